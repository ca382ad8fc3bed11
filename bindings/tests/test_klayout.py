"""Fracturing, judged by KLayout itself."""

import json
import os
import shutil
import sys
from pathlib import Path
from random import Random
from typing import Any

import klayout.db as db
import pytest
import shapely

import polycleave
from layouts import METAL, flat, layout_of, place, polygon, read
from polycleave.klayout import Snap, fracture, fracture_file, main, write
from support import ROOT, read_wkt, run, sample_with, samples

FRAME = db.Region(db.Box(0, 0, 900, 600)) - db.Region(db.Box(300, 200, 600, 400))
MACRO = ROOT / "bindings" / "klayout" / "polycleave_fracture.lym"


@pytest.fixture(scope="module")
def chip() -> db.Layout:
    """Real polygons, a cell for each, placed turned and in arrays; and some shapes of every other kind."""
    layout = layout_of(
        db.Path([db.Point(0, -9000), db.Point(500, -9000), db.Point(500, -8000)], 100),
        db.Box(400, -8500, 900, -8400),
        db.Text("VDD", 5, 5),
    )
    top = layout.top_cell()
    top.shapes(layout.layer(1, 0)).insert(polygon((0, 0), (70, 10), (30, 90)))
    for k, given in enumerate(shapely.from_wkt(read_wkt("ic-cells") + read_wkt("ic-large"))):
        shell, *holes = ([db.Point(int(x), int(y)) for x, y in ring.coords] for ring in shapely.get_rings(given))
        shape = db.Polygon(shell)
        for hole in holes:
            shape.insert_hole(hole)
        if shape.is_rectilinear():
            cell = layout.create_cell(f"CELL{k}")
            cell.shapes(layout.layer(METAL)).insert(shape)
            place(top, cell, db.Trans(k % 4, k % 3 == 0, k * 1_000_000, 0), db.Vector(0, 1_000_000), db.Vector(), 2, 1)
    return layout


@pytest.mark.parametrize(("source", "target"), [("in.gds", "out.oas"), ("in.oas", "out.gds.gz")])
def test_a_rectilinear_layer_keeps_its_area_and_hierarchy(
    chip: db.Layout, tmp_path: Path, source: str, target: str
) -> None:
    chip.write(str(tmp_path / source))
    assert "snapped to the grid: 0" in run("polycleave-fracture", source, target, "--layer", "68/20", cwd=tmp_path)
    before, after = read(tmp_path / source), read(tmp_path / target)
    assert (flat(before) ^ flat(after)).is_empty()
    assert flat(after, db.LayerInfo(1, 0)).to_s() == flat(before, db.LayerInfo(1, 0)).to_s()
    assert (after.cells(), after.top_cell().child_instances()) == (before.cells(), before.top_cell().child_instances())
    assert [shape.text_string for shape in after.top_cell().each_shape(after.layer(METAL), db.Shapes.STexts)] == ["VDD"]

    ours = theirs = 0
    modes = db.Polygon.TD_simple, db.Polygon.TD_htrapezoids, db.Polygon.TD_vtrapezoids
    for cell in before.each_cell():
        merged = db.Region(cell.shapes(before.layer(METAL))).merged()
        pieces = list(after.cell(cell.name).each_shape(after.layer(METAL), db.Shapes.SRegions))
        fewest = min(merged.decompose_trapezoids(mode).size() for mode in modes)
        assert all(piece.is_box() for piece in pieces)
        assert sum(piece.area() for piece in pieces) == merged.area()
        assert len(pieces) <= fewest
        ours, theirs = ours + len(pieces), theirs + fewest
    assert 1000 < ours < theirs


def test_only_slanted_edges_get_trapezoids() -> None:
    # A spine with a chamfer and three teeth. Horizontal slices alone would need 7 pieces.
    teeth = [point for y in (10, 30, 50) for point in ((10, y), (40, y), (40, y + 10), (10, y + 10))]
    layout = layout_of(polygon((0, 0), (10, 0), *teeth, (10, 70), (5, 75), (0, 75)))
    before = flat(layout)
    report = fracture(layout, METAL)
    assert (report.rectangles, report.other_pieces, report.snapped) == (4, 1, [])
    assert (flat(layout) ^ before).is_empty()


def test_snapped_points_are_reported() -> None:
    layout = layout_of(polygon((0, 0), (100, 0), (120, 10), (10, 30)))
    report = fracture(layout, METAL)
    assert report.snapped == [Snap("TOP", 3, 10)]
    assert "points snapped to the grid: 1" in str(report)
    assert "(3, 10) in cell TOP" in str(report)


def test_crossings_that_merging_snaps_are_reported() -> None:
    bar = db.Box(-50, 0, 0, 10)
    assert fracture(layout_of(polygon((-10, 0), (20, 0), (20, 30)), bar), METAL).snapped == []
    report = fracture(layout_of(polygon((-10, 0), (20, 0), (0, 30)), bar), METAL)
    assert report.snapped == [Snap("TOP", -7, 10), Snap("TOP", 13, 10)]  # The crossing, and the end of its cut.


def test_properties_and_shapes_without_area_are_kept() -> None:
    layout = layout_of(db.Path([db.Point(0, 0), db.Point(0, 50)], 0))
    shapes = layout.top_cell().shapes(layout.layer(METAL))
    for x, net in ((0, "a"), (10, "a"), (20, "b")):
        shapes.insert(db.Box(x, 0, x + 10, 10)).set_property(1, net)
    fracture(layout, layout.layer(METAL))
    found = {(shape.property(1), shape.area()) for shape in layout.top_cell().each_shape(layout.layer(METAL))}
    assert found == {("a", 200), ("b", 100), (None, 0)}


def test_a_parametric_cell_stays_fractured(tmp_path: Path) -> None:
    import klayout.lib  # noqa: F401  It registers the library Basic.

    layout = layout_of()
    for layer in METAL, db.LayerInfo(1, 0):
        circle = layout.create_cell("CIRCLE", "Basic", {"layer": layer, "actual_radius": 1.0, "npoints": 16})
        place(layout.cell("TOP"), circle, db.Trans())
    layout.write(str(tmp_path / "in.gds"))
    names = sorted(cell.name for cell in layout.each_cell())
    report = fracture(layout, "68/20")
    layout.refresh()
    write(layout, tmp_path / "out.gds")
    fracture_file(tmp_path / "in.gds", tmp_path / "out.oas", METAL)
    assert sorted(cell.name for cell in layout.each_cell()) == names
    assert "made plain, to stay fractured: 1" in str(report)
    for result in layout, read(tmp_path / "out.gds"), read(tmp_path / "out.oas"):
        assert flat(result).count() == report.rectangles + report.other_pieces > 1
        assert sum(cell.is_pcell_variant() for cell in result.each_cell()) == 1


def test_a_library_cell_stays_fractured() -> None:
    library = db.Library()
    inner, outer = library.layout().create_cell("INNER"), library.layout().create_cell("OUTER")
    inner.shapes(library.layout().layer(METAL)).insert(FRAME)
    place(outer, inner, db.Trans())
    library.register("Frames")
    layout = layout_of()
    place(layout.cell("TOP"), layout.create_cell("OUTER", "Frames"), db.Trans(5, 5)).set_property(1, "kept")
    fracture(layout, METAL)
    library.refresh()
    layout.refresh()
    assert (flat(layout).count(), len(list(layout.each_cell()))) == (4, 3)
    assert [instance.property(1) for instance in layout.top_cell().each_inst()] == ["kept"]


@pytest.mark.parametrize(
    ("flags", "fractured"),
    [
        ("--layer 69/20,70/20", [69, 70]),
        ("--layer 70/20 --layer 68/20 --layer 70/20", [70, 68]),
        ("--layer via", [69, 70]),
        ("--layer a,b", [68]),
    ],
)
def test_several_layers(tmp_path: Path, monkeypatch: pytest.MonkeyPatch, flags: str, fractured: list[int]) -> None:
    monkeypatch.chdir(tmp_path)
    layout = layout_of()
    for number, name in (68, "a,b"), (69, "via"), (70, "via"):
        layout.top_cell().shapes(layout.layer(db.LayerInfo(number, 20, name))).insert(FRAME)
    layout.write("in.oas")
    assert main(["in.oas", "out.oas", "--json", "report.json", *flags.split()]) == 0
    counts = {number: flat(read(Path("out.oas")), db.LayerInfo(number, 20)).count() for number in (68, 69, 70)}
    assert counts == {number: 4 if number in fractured else 1 for number in counts}
    layers = json.loads(Path("report.json").read_text())["layers"]
    assert [(db.LayerInfo.from_string(each["layer"]).layer, each["shots"]) for each in layers] == [
        (number, 4) for number in fractured
    ]


def test_the_report_counts_shots_as_they_are_placed() -> None:
    layout = layout_of(db.Box(-100, 0, -95, 100))
    row, leaf = layout.create_cell("ROW"), layout.create_cell("LEAF")
    leaf.shapes(layout.layer(METAL)).insert(db.Box(0, 0, 50, 10))
    leaf.shapes(layout.layer(METAL)).insert(polygon((0, 100), (100, 100), (120, 110), (10, 130)))
    alone = fracture(layout.dup(), METAL, sliver_width=11, direction=(0, 1))
    place(row, leaf, db.Trans(), db.Vector(200, 0), db.Vector(0, 200), 3, 2)
    for y in 0, 1000:
        place(layout.cell("TOP"), row, db.Trans(0, y))
    told: list[tuple[int, int]] = []
    report = fracture(layout, METAL, sliver_width=11, direction=(0, 1), progress=lambda *now: told.append(now))
    (layer,) = report.layers
    assert (layer.figures, layer.shots, layer.slivers, told) == (4, 37, 25, [(1, 2), (2, 2)])
    assert layer.area == sum(piece.area2() for piece in flat(layout).each()) / 2
    assert layer.area_gained == pytest.approx(12 * alone.layers[0].area_gained)
    assert layer.area - layer.area_gained + layer.area_lost == pytest.approx(500 + 12 * (500 + 2250))
    assert report == alone
    assert json.loads(report.to_json())["snapped"] == [list(snap) for snap in report.snapped] != []


@pytest.mark.parametrize("max_size", [0, 70])
@pytest.mark.parametrize("direction", [None, (0, 1), (1, 0)])
def test_trapezoids_follow_a_direction_only_when_it_is_given(direction: tuple[int, int] | None, max_size: int) -> None:
    lying = polygon((0, 0), (400, 0), (300, 100), (100, 100))
    layout = layout_of(lying, lying.transformed(db.Trans(1, False, -100, 0)), FRAME.moved(1000, 0))
    before = flat(layout)
    options: polycleave.Options = {"direction": direction} if direction else {}
    options["max_size"] = max_size
    report = fracture(layout, METAL, **options)
    assert (flat(layout) ^ before).is_empty()
    assert report.layers[0].area == before.area()
    for piece in flat(layout).each():
        assert max(piece.bbox().width(), piece.bbox().height()) <= (max_size or 900)
        if direction:
            box = piece.bbox()
            sides = (box.left, box.right) if direction[0] else (box.bottom, box.top)
            assert all((point.x if direction[0] else point.y) in sides for point in piece.each_point_hull())
    assert max_size or report.layers[0].figures == (8 if direction else 6)


def test_a_polygon_that_crosses_itself_is_filled_as_in_klayout() -> None:
    layout = layout_of(polygon((0, 0), (10, 10), (10, 0), (0, 10)))
    assert fracture(layout, METAL).layers[0].area == 50


def test_rounding_never_writes_a_piece_that_crosses_itself() -> None:
    refusals, random = 0, Random(1)
    for _ in range(150):
        layout = layout_of(*(polygon(*((random.randrange(12), random.randrange(12)) for _ in "abc")) for _ in "abc"))
        try:
            (layer,) = fracture(layout, METAL, "trapezoids", direction=(3, 4)).layers
        except polycleave.OffGridError:
            refusals += 1
            continue
        pieces = [[(point.x, point.y) for point in piece.each_point_hull()] for piece in flat(layout).each()]
        assert not polycleave.partition_many(pieces, "triangles", errors="keep").errors
        assert layer.area == sum(shapely.Polygon(piece).area for piece in pieces)
    assert refusals < 75


@pytest.mark.parametrize("how", [{}, {"flatten": True}, {"flatten": True, "field_size": 2**30}])
def test_a_layer_may_span_all_coordinates(how: dict[str, Any]) -> None:
    far = 2_000_000_000
    layout = layout_of(db.Box(-far, -far, far, 8 - far), db.Box(-far, -far, 8 - far, far))
    layout.top_cell().shapes(layout.layer(METAL)).insert(db.Box(far - 8, far - 8, far, far))
    leaf = layout.create_cell("LEAF")
    leaf.shapes(layout.layer(METAL)).insert(db.Box(0, 0, 8, 8))
    place(layout.cell("TOP"), leaf, db.Trans())
    (layer,) = fracture(layout, METAL, **how).layers
    assert layer.area == 2 * 8 * 2 * far + 64
    assert flat(layout).count() == layer.shots == (10 if "field_size" in how else 4)


def test_a_piece_may_pass_one_record() -> None:
    saw = polygon(*((x, 10 + x % 2) for x in range(20_000)), (20_000, 0), (0, 0))
    layout = layout_of(saw)
    fracture(layout, METAL, "monotone", direction=(1, 0))
    assert list(flat(layout).each()) == [saw]


@pytest.mark.parametrize("method", polycleave.METHODS)
def test_every_method_can_be_chosen(method: str) -> None:
    layout = layout_of(FRAME)
    before = flat(layout)
    fracture(layout, METAL, method)
    assert flat(layout).count() >= 2
    assert (flat(layout) ^ before).is_empty()


def test_a_refusal_leaves_the_layout_as_it_was() -> None:
    layout = layout_of(db.Box(50, 50, 60, 60), polygon((0, 0), (9, 0), (0, 9)))
    before = flat(layout).to_s()
    with pytest.raises(polycleave.NotRectilinearError, match=r"^cell TOP: not rectilinear"):
        fracture(layout, METAL, "rectangles-min")
    assert (flat(layout).to_s(), layout.layer_infos()) == (before, [METAL])


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("absent.gds out.gds --layer 68/20", 2, "No such file"),
        ("noise.gds out.gds --layer 68/20", 2, "noise.gds"),
        ("in.gds out.gds --layer 5/0", 2, "there is no layer 5/0; the layers are 68/20"),
        ("in.gds out.gds --layer metal", 2, "there is no layer metal"),
        ("in.gds out.gds --layer 68/20,5/0", 2, "there is no layer 5/0"),
        ("in.gds out.gds --layer 68/20;5/0", 2, "there is no layer 68/20;5/0"),
        ("in.gds out.gds --layer 68/20 --json in.gds", 2, "not the input"),
        ("in.gds out.gds --layer 68/20 --json out.gds", 2, "not the output"),
        ("in.gds out.gds --layer 68/20 --json absent/a.json", 2, "no folder absent"),
        ("in.gds out.gds --layer 68/20 --field-size 5", 2, "needs flatten"),
        ("in.gds out.gds --layer 68/20 --flatten --field-size 0", 2, "a positive multiple"),
        ("in.gds out.gds --layer 68/20 --flatten --field-size 5 --grid 3", 2, "a positive multiple"),
        ("in.gds out.gds --layer 68/20 --max-size 0.5", 2, "invalid argument"),
        ("in.gds out.gds --layer 68/20 --grid 2", 1, "cell TOP: off grid"),
        ("in.gds out.gds --layer 68/20 --flatten --field-size 4 --json a.json --method rectangles-min", 1, "TOP: not"),
        ("in.gds ./in.gds --layer 68/20", 2, "must be a new file"),
        ("in.gds out.png --layer 68/20", 2, "no format"),
        ("in.gds absent/out.gds --layer 68/20", 2, "no folder absent"),
        ("in.gds out.gds --layer 68/20 --max-vertices 2", 2, "invalid argument"),
        ("in.gds out.gds --layer 68/20 --method rectangles-min", 1, "cell TOP: not rectilinear"),
    ],
)
def test_a_failure_writes_nothing(
    tmp_path: Path,
    monkeypatch: pytest.MonkeyPatch,
    capsys: pytest.CaptureFixture[str],
    arguments: str,
    status: int,
    message: str,
) -> None:
    monkeypatch.chdir(tmp_path)
    layout_of(polygon((0, 0), (9, 0), (0, 9))).write("in.gds")
    Path("noise.gds").write_bytes(Path("in.gds").read_bytes()[:90])
    Path("out.gds").write_text("earlier")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(arguments.split()) == status
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_write_that_fails_midway_leaves_nothing(tmp_path: Path) -> None:
    layout = layout_of(db.Box(0, 0, 1, 1))
    layout.top_cell().shapes(layout.layer(70_000, 0)).insert(db.Box(0, 0, 1, 1))  # GDSII has no such layer.
    with pytest.raises(RuntimeError):
        write(layout, tmp_path / "out.gds")
    assert not list(tmp_path.iterdir())


def test_the_manual(tmp_path: Path) -> None:
    for code, output in samples("docs/klayout.md", "python"):
        assert run(sys.executable, "-c", code, cwd=tmp_path) == output
    run("sh", "-ec", sample_with("docs/klayout.md", "sh", "--layer"), cwd=tmp_path)
    assert flat(read(tmp_path / "fractured.oas")).count() > 1


# Stands in for the user: closes the tips, answers the two dialogs, and picks the macro from the menu.
CLICKS = """
import pya
pya.FileDialog = type("Dialog", (), {"ask_save_file_name": lambda *_: "out.gds"})
pya.MessageBox = type("Box", (), {"info": lambda _, text, __: print(text), "Ok": 0})
pya.Application.instance().set_config("tip-window-hidden", "only-top-level-shown-by-default=0,editor-mode=0")
window = pya.Application.instance().main_window()
window.load_layout("in.gds", 1)
view = window.current_view()
pya.Application.instance().process_events()
view.current_layer = view.begin_layers()
menu = window.menu()
(item,) = [item for item in menu.items("tools_menu") if "polycleave" in menu.action(item).title]
menu.action(item).trigger()
print("still open:", view.cellview(0).layout().top_cell().shapes(0).size())
"""


def test_the_macro_in_the_application(tmp_path: Path) -> None:
    application = shutil.which("klayout")
    if not application:
        pytest.skip("the KLayout application is not installed")

    def run_application(*arguments: str | Path) -> str:
        # It finds its Python by PATH, which must not lead to the tests' own.
        return run(
            application, *arguments, cwd=tmp_path, KLAYOUT_HOME=home, QT_QPA_PLATFORM="offscreen", PATH=os.defpath
        )

    home, packages = tmp_path / "home", tmp_path / "home" / "python"
    (home / "pymacros").mkdir(parents=True)
    shutil.copy(MACRO, home / "pymacros")
    shutil.copytree(Path(polycleave.__file__).parent, packages / "polycleave")
    (tmp_path / "version.py").write_text("import sys; print('%d.%d' % sys.version_info[:2])")
    version = run_application("-b", "-r", "version.py").split()[-1]
    wanted = f"--python-version={version}", "--only-binary=:all:", "--no-compile", f"--target={packages}"
    run(sys.executable, "-m", "pip", "install", *wanted, "numpy")

    layout = layout_of(FRAME)
    layout.write(str(tmp_path / "in.gds"))
    (tmp_path / "clicks.py").write_text(CLICKS)
    in_batch = run_application("-b", "-r", MACRO, "-rd", "source=in.gds", "-rd", "target=out.oas", "-rd", "layer=68/20")
    settings = "source=in.gds", "target=fields.oas", "layer=68/20", "flatten=1", "field_size=450"
    run_application("-b", "-r", MACRO, *(word for setting in settings for word in ("-rd", setting)))
    in_fields = read(tmp_path / "fields.oas")
    assert (in_fields.cells(), (flat(in_fields) ^ FRAME).is_empty()) == (5, True)
    by_menu = run_application("-z", "-nc", "-r", "clicks.py")
    assert "still open: 1" in by_menu
    for output, target in ((in_batch, "out.oas"), (by_menu, "out.gds")):
        assert "rectangles: 4" in output
        assert (flat(read(tmp_path / target)) ^ flat(layout)).is_empty()
