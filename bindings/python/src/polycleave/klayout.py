"""Fractures a layer of a KLayout layout into the fewest rectangles, with trapezoids where edges slant.

It runs inside KLayout, or with the extra `polycleave[klayout]` as the command `polycleave-fracture`.
"""

import argparse
import itertools
import os
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._errors import Error, InvalidArgumentError
from ._keywords import Options
from ._library import VERSION
from ._mesh import Mesh
from ._solve import partition_many
from ._solver import Progress
from ._tables import KINDS, METHODS, OPTIONS

if TYPE_CHECKING:
    import klayout.db as db
    from typing_extensions import Unpack
elif "pya" in sys.modules:  # The application has its own classes built in.
    import pya as db
else:
    try:
        import klayout.db as db
    except ImportError as error:
        raise ImportError(f"{error}; install it with: pip install 'polycleave[klayout]'") from error

__all__ = ["Report", "Snap", "fracture", "fracture_file", "main", "write"]

_SNAPS_SHOWN = 10


class Snap(NamedTuple):
    """A grid point, in its cell's database units, that stands for a point off the grid."""

    cell: str
    x: int
    y: int


@dataclass
class Report:
    """What was done. A cell counts once, however often it is placed."""

    cells: int = 0
    shapes: int = 0
    """The boxes, polygons and paths that were replaced."""
    rectangles: int = 0
    other_pieces: int = 0
    collapsed: int = 0
    """The pieces that snapping left without area, and that were dropped."""
    snapped: list[Snap] = field(default_factory=list)

    def __str__(self) -> str:
        lines = [
            f"cells: {self.cells}, shapes: {self.shapes}, rectangles: {self.rectangles}, "
            f"other pieces: {self.other_pieces}",
            f"points snapped to the grid: {len(self.snapped)}, pieces that collapsed: {self.collapsed}",
            *(f"  ({x}, {y}) in cell {cell}" for cell, x, y in self.snapped[:_SNAPS_SHOWN]),
        ]
        if len(self.snapped) > _SNAPS_SHOWN:
            lines.append(f"  and {len(self.snapped) - _SNAPS_SHOWN} more")
        return "\n".join(lines)


def fracture(
    layout: db.Layout,
    layer: int | str | db.LayerInfo,
    method: str | None = None,
    *,
    progress: Progress | None = None,
    **options: "Unpack[Options]",
) -> Report:
    """Merges and fractures a layer in each cell of a layout, in place. After an error the layout is as it was.

    The layer is an index, a `LayerInfo` or text such as "68/20". A method, if given, cuts every polygon.
    The options are `polycleave.Options`, with lengths in database units, but trapezoids are horizontal unless they
    say otherwise. `progress` is told the cells done and their total.
    """
    source, report = _find_layer(layout, layer), Report()
    options = {"direction": (0, 1), **options}  # It comes first, so that any option of the caller's overrides it.
    partition_many([], method or "rectangles-min", **options)  # Even an empty layer refuses a bad option.
    cells = [cell for cell in layout.each_cell() if not cell.shapes(source).is_empty()]
    target = layout.insert_layer(db.LayerInfo())
    try:
        for done, cell in enumerate(cells, 1):
            _Cell(cell, source, target, report).fracture(method, options)
            if progress:
                progress(done, len(cells))
        layout.swap_layers(source, target)
    finally:
        layout.delete_layer(target)
    return report


def fracture_file(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    layer: str | db.LayerInfo,
    method: str | None = None,
    *,
    progress: Progress | None = None,
    **options: "Unpack[Options]",
) -> Report:
    """Reads a layout file, fractures a layer as `fracture` does, and writes all of the layout to another file."""
    Path(source).open("rb").close()
    if Path(target).exists() and Path(target).samefile(source):
        raise InvalidArgumentError(f"the output must be a new file, not the input {source}")
    _save_options(target)
    layout = db.Layout()
    layout.read(os.fspath(source))
    report = fracture(layout, layer, method, progress=progress, **options)
    write(layout, target)
    return report


def write(layout: db.Layout, target: str | os.PathLike[str]) -> None:
    """Writes the format that the name's extension stands for: all of the file, or none."""
    path, options = Path(target), _save_options(target)
    with tempfile.TemporaryDirectory(prefix=".polycleave-", dir=path.parent) as folder:
        draft = Path(folder, path.name)
        layout.write(str(draft), options)
        draft.replace(path)


def _save_options(target: str | os.PathLike[str]) -> db.SaveLayoutOptions:
    options = db.SaveLayoutOptions()
    if not Path(target).parent.is_dir():
        raise FileNotFoundError(f"there is no folder {Path(target).parent}")
    try:
        options.set_format_from_filename(os.fspath(target))
    except RuntimeError:
        raise InvalidArgumentError(f"the name {target} stands for no format; end it in .gds or .oas") from None
    # With it, KLayout would rebuild parametric and library cells on reading, unfractured.
    options.write_context_info = False
    return options


def _find_layer(layout: db.Layout, layer: int | str | db.LayerInfo) -> int:
    present = {index: layout.get_info(index) for index in layout.layer_indexes()}
    wanted = db.LayerInfo.from_string(layer) if isinstance(layer, str) else layer
    for index, info in present.items():
        if index == wanted if isinstance(wanted, int) else info.is_equivalent(wanted) or info.name == str(wanted) != "":
            return index
    raise InvalidArgumentError(
        f"there is no layer {layer}; the layers are {', '.join(map(str, present.values())) or 'none'}"
    )


def _rings(polygon: db.Polygon) -> list[list[tuple[int, int]]]:
    contours = [polygon.each_point_hull(), *map(polygon.each_point_hole, range(polygon.holes()))]
    return [[(point.x, point.y) for point in contour] for contour in contours]


def _merged(region: db.Region) -> list[db.Polygon]:
    # Polygons that only touch at a corner stay apart, as no piece could span them.
    return [polygon.dup() for polygon in region.merged(True, 0).each()]


class _Cell:
    """The work on one cell, whose pieces go to another layer."""

    def __init__(self, cell: db.Cell, source: int, target: int, report: Report) -> None:
        self.name, self.report = cell.name, report
        self.given, self.output = cell.shapes(source), cell.shapes(target)
        self.snapped: set[tuple[int, int]] = set()

    def fracture(self, method: str | None, options: Options) -> None:
        # Shapes merge only with those of the same properties, such as a net's name, which their pieces keep.
        regions: defaultdict[int, db.Region] = defaultdict(db.Region)
        for shape in self.given.each():
            polygon = shape.polygon
            if polygon is None or (polygon.area2() == 0 and not _merged(db.Region(polygon))):
                self.output.insert(shape)
            else:
                regions[shape.prop_id].insert(polygon)
                self.report.shapes += 1
        try:
            for properties, region in regions.items():
                for piece in self.pieces(region, method, options):
                    self.insert(piece, properties)
        except Error as error:
            error.args, error.index = (f"cell {self.name}: {error.args[0]}",), None
            raise
        self.report.cells += bool(regions)
        self.report.snapped += [Snap(self.name, *point) for point in sorted(self.snapped)]

    def pieces(self, region: db.Region, method: str | None, options: Options) -> Iterator[db.Box | db.Polygon]:
        polygons = _merged(region)
        self.note_snapped_crossings(region, polygons)
        if method is None:
            # The rectangles among the trapezoids are merged again, and get the fewest pieces too.
            rectangles = db.Region()
            for piece in self.cut([each for each in polygons if not each.is_rectilinear()], "trapezoids", options):
                if isinstance(piece, db.Box):
                    rectangles.insert(piece)
                else:
                    yield piece
            polygons = [each for each in polygons if each.is_rectilinear()] + _merged(rectangles)
        yield from self.cut(polygons, method or "rectangles-min", options)

    def cut(self, polygons: list[db.Polygon], method: str, options: Options) -> Iterator[db.Box | db.Polygon]:
        if not polygons:
            return
        mesh = partition_many(map(_rings, polygons), method, **options).mesh
        if method.startswith("rectangles"):
            yield from itertools.starmap(db.Box, mesh.boxes(np.int32).tolist())
            return
        corners = self.snap(mesh)
        for first, end in itertools.pairwise(mesh.starts.tolist()):
            piece = db.Polygon([db.Point(x, y) for x, y in corners[first:end]])
            if piece.area2() == 0:
                self.report.collapsed += 1
            else:
                yield piece.bbox() if piece.is_box() else piece

    def snap(self, mesh: Mesh) -> list[list[int]]:
        """Pieces that share a point snap it alike, so they still meet."""
        exact = mesh.corners()
        on_grid = np.floor(exact + 0.5).astype(np.int64)
        self.snapped.update(map(tuple, on_grid[(on_grid != exact).any(axis=1)].tolist()))
        corners: list[list[int]] = on_grid.tolist()
        return corners

    def note_snapped_crossings(self, region: db.Region, merged: list[db.Polygon]) -> None:
        """Merging snaps too, where a slanted edge crosses another edge off the grid."""
        slanted = [polygon for polygon in region.each() if not polygon.is_rectilinear()]
        if not slanted:
            return
        vertices = {point for polygon in region.each() for ring in _rings(polygon) for point in ring}
        crossings = {point for polygon in merged for ring in _rings(polygon) for point in ring} - vertices
        if not crossings:
            return
        edges = db.Shapes()
        for polygon in region.each():
            for edge in polygon.each_edge():
                edges.insert(edge)
        for x, y in crossings:
            near = [shape.edge for shape in edges.each_touching(db.Box(x, y, x, y))]
            through = [(e.dx(), e.dy()) for e in near if e.dx() * (y - e.y1) == e.dy() * (x - e.x1)]
            if not any(a[0] * b[1] != a[1] * b[0] for a, b in itertools.combinations(through, 2)):
                self.snapped.add((x, y))

    def insert(self, piece: db.Box | db.Polygon, properties: int) -> None:
        if properties:
            self.output.insert(piece, properties)
        else:
            self.output.insert(piece)
        if isinstance(piece, db.Box):
            self.report.rectangles += 1
        else:
            self.report.other_pieces += 1


# The flags of release 1.0. They have the first claim on an abbreviation, so that no later flag changes its meaning.
_SENIOR_FLAGS = (
    *("--help", "--version", "--layer", "--method", "--direction", "--sliver-width"),
    *("--max-vertices", "--order", "--fairing", "--work-limit", "--repair", "--threads"),
)


def _spell_out(arguments: Sequence[str]) -> Iterator[str]:
    """Expands what abbreviates just one senior flag, and leaves the rest to argparse."""
    words = iter(arguments)
    for word in words:
        flag, equals, value = word.partition("=")
        meant = [senior for senior in _SENIOR_FLAGS if senior.startswith(flag)]
        yield meant[0] + equals + value if len(meant) == 1 else word
        if word == "--":
            yield from words


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="polycleave-fracture",
        description="Fractures a layer into the fewest rectangles, with trapezoids where edges slant, cell by cell. "
        "Lengths are in database units.",
        epilog="Exits with 0, with 1 when a polygon was refused, and with 2 for wrong usage or an unusable file.",
        argument_default=argparse.SUPPRESS,
    )
    add = parser.add_argument
    add("source", help="a GDSII or OASIS file")
    add("target", help="the new file, whose extension chooses the format")
    add("--layer", required=True, help="such as 68/20, or a name")
    add("--method", choices=METHODS, metavar="NAME", help="cut every polygon this way instead: %(choices)s")
    for keyword, option in OPTIONS.items():
        if keyword == "direction":
            effect = "0,1 gives horizontal trapezoids (default), 1,0 vertical ones"
        else:
            effect = f"{option.help} (default {option.default})".replace("%", "%%")
        metavar = {"choice": None, "vector": "X,Y"}.get(option.kind, "N")
        add(
            "--" + option.name,
            type=KINDS[option.kind].read,
            choices=option.choices or None,
            metavar=metavar,
            help=effect,
        )
    add("--version", action="version", version=f"%(prog)s {VERSION}")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """The command `polycleave-fracture`."""
    words = _spell_out(sys.argv[1:] if arguments is None else arguments)
    settings: dict[str, Any] = vars(_parser().parse_args(list(words)))
    try:
        print(fracture_file(**settings))
    except (Error, OSError, RuntimeError) as error:  # KLayout raises RuntimeError.
        print(f"polycleave-fracture: {error}", file=sys.stderr)
        return 1 if isinstance(error, Error) and not isinstance(error, InvalidArgumentError) else 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
