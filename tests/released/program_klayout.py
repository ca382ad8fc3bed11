"""Uses all of `polycleave.klayout` and `polycleave-fracture` in release 1.0.0. Never edit this file: see README.md."""

import subprocess
import sys
from pathlib import Path

import klayout.db as db
import polycleave
import pytest
from polycleave.klayout import Report, Snap, fracture, fracture_file, main, write

FRAME = db.Region(db.Box(0, 0, 900, 600)) - db.Region(db.Box(300, 200, 600, 400))
# A horizontal cut from its corner at y = 10 ends at x = 3.33.
SLANTED = db.Polygon([db.Point(0, 0), db.Point(100, 0), db.Point(120, 10), db.Point(10, 30)])
# One of its two minimum partitions has a rectangle of width 10.
STEP = db.Region(db.Box(0, 0, 100, 100)) - db.Region(db.Box(90, 50, 100, 100))
TRAPEZOID = db.Polygon([db.Point(0, 0), db.Point(40, 0), db.Point(30, 10), db.Point(10, 10)])


def layout_of(shapes: db.Region | db.Polygon) -> db.Layout:
    layout = db.Layout()
    top = layout.create_cell("TOP")
    top.shapes(layout.layer(db.LayerInfo(68, 20, "metal"))).insert(shapes)
    top.shapes(layout.layer(1, 0)).insert(FRAME)
    return layout


def shapes_of(layout: db.Layout | Path, layer: int = 68, datatype: int = 20) -> list[db.Polygon]:
    if isinstance(layout, Path):
        path, layout = layout, db.Layout()
        layout.read(str(path))
    return [shape.polygon for shape in layout.top_cell().shapes(layout.layer(layer, datatype)).each()]


def is_fractured_frame(layout: db.Layout | Path) -> bool:
    pieces = shapes_of(layout)
    is_tiled = (db.Region(pieces) ^ FRAME).is_empty() and sum(piece.area() for piece in pieces) == FRAME.area()
    return is_tiled and [piece.is_box() for piece in pieces] == [True] * 4 and len(shapes_of(layout, 1, 0)) == 1


@pytest.fixture(autouse=True)
def _in_a_folder_with_layouts(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    for name, shapes in ("frame.gds", FRAME), ("step.oas", STEP), ("trapezoid.gds", TRAPEZOID):
        layout_of(shapes).write(name)


def test_fracture() -> None:
    for layer in (0, "68/20", "metal", db.LayerInfo(68, 20)):
        layout = layout_of(FRAME)
        report = fracture(layout, layer)
        assert is_fractured_frame(layout)
        assert isinstance(report, Report)
        assert (report.cells, report.shapes, report.rectangles) == (1, 1, 4)
        assert (report.other_pieces, report.collapsed, report.snapped) == (0, 0, [])

    reports = []
    report = fracture(layout=layout_of(FRAME), layer=0, method="triangles", progress=lambda *told: reports.append(told))
    assert (report.rectangles, report.other_pieces, reports[-1]) == (0, 8, (1, 1))


def test_snapping() -> None:
    (snap,) = fracture(layout_of(SLANTED), "68/20", "trapezoids", direction=(0, 1)).snapped
    assert isinstance(snap, Snap)
    assert snap[:3] == (snap.cell, snap.x, snap.y)
    assert snap[:3] in [("TOP", 3, 10), ("TOP", 4, 10)]


def test_report() -> None:
    snapped = [Snap(cell="TOP", x=6, y=7)]
    report = Report(cells=1, shapes=2, rectangles=3, other_pieces=4, collapsed=5, snapped=snapped)
    assert report == Report(1, 2, 3, 4, 5, [Snap("TOP", 6, 7)]) != Report()
    assert "cells: 1, shapes: 2, rectangles: 3, other pieces: 4" in str(report)
    assert "points snapped to the grid: 1, pieces that collapsed: 5" in str(report)
    assert "(6, 7) in cell TOP" in str(report)


def test_errors_leave_the_layout_as_it_was() -> None:
    layout = layout_of(SLANTED)
    with pytest.raises(polycleave.InvalidArgumentError):
        fracture(layout, "99/99")
    with pytest.raises(polycleave.NotRectilinearError):
        fracture(layout, "68/20", "rectangles-min")
    assert shapes_of(layout) == [SLANTED]


def test_files() -> None:
    assert fracture_file("frame.gds", Path("a.oas"), "68/20").rectangles == 4
    reports = []
    fracture_file(
        source=Path("frame.gds"),
        target="b.gds",
        layer=db.LayerInfo(68, 20),
        method="rectangles-min",
        progress=lambda *told: reports.append(told),
        threads=2,
    )
    layout = layout_of(FRAME)
    fracture(layout, "68/20")
    write(layout, "c.gds")
    write(layout=layout, target=Path("d.oas"))
    assert main(["frame.gds", "e.gds", "--layer", "68/20"]) == 0
    assert main(arguments=["frame.gds", "frame.gds", "--layer", "68/20"]) == 2
    assert all(is_fractured_frame(Path(name)) for name in ("a.oas", "b.gds", "c.gds", "d.oas", "e.gds"))
    assert Path("a.oas").read_bytes().startswith(b"%SEMI-OASIS")
    assert reports[-1] == (1, 1)


def cut(source: str, flags: str) -> list[db.Polygon]:
    assert main([source, "out.gds", *flags.split()]) == 0
    return shapes_of(Path("out.gds"))


def test_flags() -> None:
    assert len(cut("trapezoid.gds", "--layer 68/20 --direction 0,1")) == 1
    assert len(cut("trapezoid.gds", "--layer 68/20 --direction 1,0")) == 3
    assert len(cut("trapezoid.gds", "--layer=68/20 --method convex-min --max-vertices 3 --work-limit 1000000")) == 2
    assert sorted(piece.bbox().width() for piece in cut("step.oas", "--layer metal --sliver-width 20")) == [90, 100]
    for flags in (
        "--order as-found --repair off --threads 1",
        "--order tour --repair non-zero --threads 0",
        "--fairing 2 --repair even-odd",
    ):
        assert len(cut("frame.gds", f"--layer 68/20 --method monotone-min {flags}")) == 2


def run(arguments: str, status: int) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(["polycleave-fracture", *arguments.split()], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done


def test_the_command() -> None:
    report = run("frame.gds out.oas --layer 68/20", 0).stdout
    assert "cells: 1, shapes: 1, rectangles: 4, other pieces: 0" in report
    assert "points snapped to the grid: 0, pieces that collapsed: 0" in report
    assert is_fractured_frame(Path("out.oas"))

    assert run("trapezoid.gds none.gds --layer 68/20 --method rectangles-min", 1).stderr
    assert run("missing.gds none.gds --layer 68/20", 2).stderr
    assert run("frame.gds none.gds --layer 68/20 --no-such-flag", 2).stderr
    assert not Path("none.gds").exists()

    assert run("--version", 0).stdout == f"polycleave-fracture {polycleave.__version__}\n"
    assert "--layer" in run("--help", 0).stdout
    assert "--layer" in subprocess.check_output([sys.executable, "-m", "polycleave.klayout", "-h"], text=True)
