"""The calls that fracture a layout or a file."""

import contextlib
import itertools
import operator
import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._errors import InvalidArgumentError
from .._keywords import Options
from .._solver import Progress
from ._cut import Cutter
from ._db import db
from ._files import FileName, require_new, save_options, write_with
from ._hierarchy import Placements, make_plain, rebuilt_cells
from ._layers import Layers, find_layers
from ._passes import ByCell, Flat, Pass
from ._report import Report
from ._spool import Spool
from ._tally import Tally
from ._workers import Workers

if TYPE_CHECKING:
    from typing_extensions import Unpack

_LARGEST_FIELD = 2**32


def fracture(
    layout: db.Layout,
    layer: Layers,
    method: str | None = None,
    *,
    flatten: bool = False,
    field_size: int | None = None,
    scheduler: Any = None,
    progress: Progress | None = None,
    **options: "Unpack[Options]",
) -> Report:
    """Merges and fractures layers of a layout, in place. After an error the layout is as it was.

    A layer is an index, a `LayerInfo` or text such as "68/20". Several come as a list, or as text with commas.
    The method is "fracture" unless another is given, and with a direction all trapezoids follow it.
    The options are `polycleave.Options`, with lengths in database units.

    Each cell is cut by itself. `flatten` merges all cells instead, one square of `field_size` at a time if that is
    given. `scheduler` is a Dask client, cluster or address whose workers do the cutting.
    `progress` is told the cells done, or the fields, and their total.
    """
    with contextlib.ExitStack() as stack:
        run = _Run(Cutter.choose(method, options), flatten, field_size)
        return run.fracture(layout, find_layers(layout, layer), Workers(scheduler, stack), progress)


def fracture_file(
    source: FileName,
    target: FileName,
    layer: Layers,
    method: str | None = None,
    *,
    flatten: bool = False,
    field_size: int | None = None,
    scheduler: Any = None,
    progress: Progress | None = None,
    **options: "Unpack[Options]",
) -> Report:
    """Reads a layout file, fractures layers as `fracture` does, and writes all of the layout to another file.

    The figures of finished fields wait on disk, beside the target.
    """
    Path(source).open("rb").close()
    require_new(target, source)
    file_format = save_options(target).format
    run = _Run(Cutter.choose(method, options), flatten, field_size)
    with contextlib.ExitStack() as stack:
        workers = Workers(scheduler, stack)
        spool = Spool(stack.enter_context(tempfile.TemporaryFile(dir=Path(target).parent)), file_format)
        layout = db.Layout(False)  # An editable one would expand the arrays of shapes in an OASIS file.
        layout.read(os.fspath(source))
        layers = find_layers(layout, layer)
        report = run.fracture(layout, layers, workers, progress, spool)
        report.warnings += write_with(layout, target, spool, layers if method in (None, "fracture") else ())
    return report


class _Run:
    def __init__(self, cutter: Cutter, flatten: bool, field_size: int | None) -> None:
        if field_size is not None:
            field_size, grid = operator.index(field_size), cutter.options.get("grid", 1)
            if not flatten:
                raise InvalidArgumentError("a field size needs flatten")
            if not 0 < field_size <= _LARGEST_FIELD or field_size % grid:
                raise InvalidArgumentError(
                    f"the field size must be a positive multiple of {grid:g} up to 2^32, not {field_size}"
                )
        self.cutter, self.flatten, self.field_size = cutter, flatten, field_size

    def fracture(
        self,
        layout: db.Layout,
        layers: list[int],
        workers: Workers,
        progress: Progress | None,
        spool: Spool | None = None,
    ) -> Report:
        placements, report = Placements.of(layout), Report()
        passes: list[Pass] = []
        for layer in layers:
            tally = Tally(report, str(layout.get_info(layer)), float(self.cutter.options.get("sliver_width", 0)))
            given = layout, layer, placements, tally
            passes.append(Flat(*given, self.field_size, spool) if self.flatten else ByCell(*given))
        report.cells = len({drawn.cell.cell_index() for each in passes for drawn in each.drawn if drawn.regions})

        done, total = itertools.count(1), sum(each.steps for each in passes)

        def step() -> None:
            if progress:
                progress(next(done), total)

        for each in passes:
            each.cut(self.cutter, workers, step)
        rebuilt = rebuilt_cells(layout, layers)
        _replace_layers(layout, passes)
        if rebuilt:
            make_plain(layout, rebuilt)
            report.warnings.append(f"parametric and library cells made plain, to stay fractured: {len(rebuilt)}")
        return report


def _replace_layers(layout: db.Layout, passes: Sequence[Pass]) -> None:
    spares = [layout.insert_layer(db.LayerInfo()) for _ in passes]
    try:
        for each, spare in zip(passes, spares, strict=True):
            each.fill(spare)
    except BaseException:
        layout.delete_cells([cell for each in passes for cell in each.created])
        raise
    else:
        for each, spare in zip(passes, spares, strict=True):
            layout.swap_layers(each.layer, spare)
    finally:
        for spare in spares:
            layout.delete_layer(spare)
