"""Drawings that ezdxf makes, read into polygons and written back."""

import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import shapely
from ezdxf.filemanagement import new, readfile

import polycleave
from polycleave import InvalidArgumentError, InvalidPolygonError, LimitExceededError, dxf
from support import run, samples

SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]
DOWN = {"extrusion": (0, 0, -1)}


def drawn(*steps: Callable[[Any], object]) -> Any:
    drawing = new(units=4)
    for step in steps:
        step(drawing.modelspace())
    return drawing


def polygons(drawing: Any, tolerance: float = 1e-3, **keywords: Any) -> list[shapely.Polygon]:
    return [shapely.Polygon(shell, holes) for shell, *holes in dxf.read(drawing, tolerance=tolerance, **keywords)]


def pocket(space: Any) -> None:
    """A slot of loose lines and arcs, with a round island, a boss that has a pocket again, and a lettering."""
    space.add_line((0, 0), (100, 0))
    space.add_arc((0, 20), 20, 90, 270)
    space.add_line((0, 40), (100, 40))
    space.add_line((100, 40), (0, 40))
    space.add_arc((-100, 20), 20, 90, 270, dxfattribs=DOWN)
    space.add_circle((10, 20), 8)
    space.add_lwpolyline([(50, 10, 0), (80, 10, 1), (80, 30, 0), (50, 30, 0)], "xyb", close=True)
    space.add_ellipse((65, 20), (10, 0), 0.5)
    space.add_text("A")


@pytest.mark.parametrize("form", ["asc", "bin", "utf-8", "utf-8-sig", "utf-16"])
def test_a_pocket_goes_in_and_out(tmp_path: Path, form: str) -> None:
    path = tmp_path / "pocket.dxf"
    drawn(pocket).saveas(path, fmt="bin" if form == "bin" else "asc")
    if form.startswith("utf"):
        path.write_text(path.read_text().replace("\n", " \n"), form, newline="\r\n")
    profiles = dxf.read(path, tolerance=1e-3)
    assert ([len(rings) for rings in profiles], profiles.units) == ([3, 1], 4)
    batch = polycleave.partition_many(profiles, "convex")
    assert shapely.area(batch.to_shapely()) == pytest.approx([3400 + 286 * math.pi, 50 * math.pi], abs=0.1)

    dxf.write(batch, path, layer="Zonen ü", units=profiles.units)
    written: Any = readfile(path)
    lines = list(written.modelspace())
    assert (written.units, {(line.closed, line.dxf.layer) for line in lines}) == (4, {(True, "Zonen ü")})
    assert np.array_equal(np.concatenate([line.get_points("xy") for line in lines]), batch.mesh.corners())
    assert len(lines) == len(batch.mesh)


@pytest.mark.parametrize("tolerance", [1, 1e-2, 1e-6])
@pytest.mark.parametrize(
    "draw",
    [
        lambda space: space.add_circle((-3, 4), 50, dxfattribs=DOWN),
        lambda space: space.add_ellipse((3, 4), (30, 40), 1),
        lambda space: space.add_lwpolyline([(53, 4, -1), (-47, 4, -1)], "xyb", close=True),
        lambda space: space.add_polyline2d([(53, 4, 0.5), (-11, 52, 2)], "xyb", close=True),
    ],
)
def test_chords_stay_within_the_tolerance(draw: Callable[[Any], object], tolerance: float) -> None:
    ((ring,),) = dxf.read(drawn(draw), tolerance=tolerance)
    assert np.hypot(*(ring - (3, 4)).T) == pytest.approx(50, abs=1e-12)
    depths = 50 - np.hypot(*((ring + np.roll(ring, 1, axis=0)) / 2 - (3, 4)).T)
    assert tolerance / 2 < depths.max() <= tolerance


def test_a_spline_stays_within_the_tolerance() -> None:
    drawing = drawn(lambda space: space.add_line((0, 0), (90, 0)))
    spline = drawing.modelspace().add_open_spline([(0, 0), (0, 60), (40, 10), (50, 90), (99, 30), (90, 0)])
    (polygon,) = polygons(drawing, 0.01)
    fine = shapely.points([point.xyz[:2] for point in spline.construction_tool().approximate(5000)])
    assert shapely.distance(polygon.exterior, fine).max() <= 0.01


def test_small_gaps_close_and_short_lines_stay() -> None:
    corners = [(0, 0), (0.01, 0), (0.02, 0.01), (10, 0), (10, 10)]
    drawing = drawn(lambda space: space.add_line((0.03, 0.04), (10, 10)))
    for k in (2, 0, 3, 1):
        drawing.modelspace().add_line(corners[k], corners[k + 1])
    ((ring,),) = dxf.read(drawing, tolerance=0.1)
    assert len(ring) == 5
    assert set(corners[1:]) < set(map(tuple, ring.tolist()))


def test_blocks_and_layers() -> None:
    drawing = drawn(lambda space: space.add_line((-9, 5), (99, 5), dxfattribs={"layer": "Axes"}))
    drawing.blocks.new("pad").add_lwpolyline(SQUARE, close=True)
    reference = drawing.modelspace().add_blockref("pad", (0, 0), {"layer": "Cut", "xscale": -2})
    reference.grid((1, 2), (0, 50))
    assert [each.bounds for each in polygons(drawing, layers="cut")] == [(-20, 0, 0, 10), (30, 0, 50, 10)]
    with pytest.raises(InvalidArgumentError, match="choose from Axes, Cut"):
        polygons(drawing, layers=["Cuts"])
    kept = dxf.read(drawing, tolerance=1, errors="keep")
    assert (len(kept), len(kept.errors)) == (2, 1)


@pytest.mark.parametrize(
    ("draw", "kind", "message"),
    [
        (lambda space: space.add_lwpolyline([(2, 2), (4, 2), (2, 4)]), InvalidArgumentError, r"\(2, 2\) to \(2, 4\)"),
        (lambda space: space.add_circle((12, 5), 3), InvalidPolygonError, "cross or overlap"),
        (lambda space: space.add_circle((9, 5), 3), InvalidPolygonError, "cross or overlap"),
        (lambda space: space.add_circle((5, 5), 3, {"extrusion": (1, 0, 1)}), InvalidArgumentError, "not level"),
        (lambda space: space.add_circle((5, 5), math.nan), InvalidArgumentError, "NaN"),
        (lambda space: space.add_region(), InvalidArgumentError, "REGION .* cannot be read"),
        (lambda space: space.add_circle((5, 5), 1e30), LimitExceededError, "points in a drawing"),
    ],
)
def test_nothing_is_lost_silently(draw: Callable[[Any], object], kind: type[Exception], message: str) -> None:
    with pytest.raises(kind, match=message):
        polygons(drawn(lambda space: space.add_lwpolyline(SQUARE, close=True), draw))


@pytest.mark.parametrize(("copies", "depth", "message"), [(10, 30, "entities"), (1, 70, "nesting"), (1, 0, "nesting")])
def test_blocks_are_limited_before_they_are_placed(copies: int, depth: int, message: str) -> None:
    drawing = drawn(lambda space: space.add_blockref("0", (0, 0)))
    for level in range(depth + 1):
        block = drawing.blocks.new(str(level))
        for _ in range(copies if level < depth or not depth else 0):
            block.add_blockref(str(min(level + 1, depth)), (0, 0))
    with pytest.raises(LimitExceededError, match=message):
        polygons(drawing)


def test_a_broken_file_is_refused_with_its_cause(tmp_path: Path) -> None:
    path = tmp_path / "broken.dxf"
    drawn(pocket).saveas(path)
    text = path.read_text()
    for broken, cause in [
        (text[: text.index("AcDbEllipse")], "invalid DXF"),
        (text.replace("\n100.0\n", "\n100,0\n", 1), r"line:? \d+"),
        ("AC1032", "DWG"),
        ("", "not a DXF file"),
    ]:
        path.write_text(broken)
        with pytest.raises(InvalidArgumentError, match=cause):
            dxf.read(path, tolerance=1)


def test_the_manual(tmp_path: Path) -> None:
    ((code, output),) = samples("docs/dxf.md", "python")
    assert run(sys.executable, "-c", code, cwd=tmp_path) == output
