"""The new file is the old one but for the fractured layers, and the report says where it cannot be."""

from pathlib import Path
from typing import Any

import klayout.db as db
import pytest

from layouts import METAL, flat, layout_of, place, polygon, read
from polycleave.klayout import fracture_file

OTHER = db.LayerInfo(1, 0)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


def convert(layout: db.Layout, source: str, target: str) -> tuple[Any, list[str]]:
    options = db.SaveLayoutOptions()
    options.set_format_from_filename(source)
    options.gds2_write_cell_properties = options.gds2_write_file_properties = options.gds2_multi_xy_records = True
    options.gds2_libname, options.gds2_user_units = "CHIP.DB", 0.001
    layout.write(source, options)
    warnings = fracture_file(source, target, METAL).warnings
    return read(Path(target)), warnings


def drawing(*key_for_each: int | str) -> db.Layout:
    """The file, a cell, a placement and a shape have a property each."""
    layout = layout_of(db.Box(0, 0, 10, 10))
    layout.dbu = 0.00025
    top = layout.top_cell()
    shapes = top.shapes(layout.layer(OTHER))
    owners: Any = (
        layout,
        top,
        place(top, layout.create_cell("EMPTY"), db.Trans(3, 4)),
        shapes.insert(db.Box(0, 0, 5, 5)),
    )
    for owner, key in zip(owners, key_for_each, strict=True):
        owner.set_property(key, "value")
    return layout


def test_gdsii_comes_back_whole() -> None:
    layout = drawing(1, 2, 3, 4)
    shapes = layout.top_cell().shapes(layout.layer(OTHER))
    shapes.insert(db.Path([db.Point(0, 0), db.Point(50, 0)], 5))
    shapes.insert(db.Text("A", db.Trans(1, False, 7, 7), 400_000, -1))
    written, warnings = convert(layout, "in.gds", "out.gds")
    given = read(Path("in.gds"))
    assert warnings == []
    assert db.LayoutDiff().compare(given, written, 0)
    assert (written.property(1), written.top_cell().property(2)) == ("value", "value")
    sizes = [
        [text.text_size for text in each.top_cell().each_shape(each.layer(OTHER), db.Shapes.STexts)]
        for each in (given, written)
    ]
    assert sizes[0] == sizes[1] != [0]
    for name in "libname", "dbuu", "dbum":
        assert written.meta_info_value(name) == given.meta_info_value(name)


def test_oasis_comes_back_whole() -> None:
    layout = drawing("file", "cell", "placement", "shape")
    layout.layer(db.LayerInfo(9, 9, "unused"))
    written, warnings = convert(layout, "in.oas", "out.oas")
    assert warnings == []
    assert db.LayoutDiff().compare(read(Path("in.oas")), written, 0)
    assert (written.property("file"), written.top_cell().property("cell")) == ("value", "value")


@pytest.mark.parametrize(("vertices", "warning_count"), [(8190, 0), (8191, 1), (20_000, 1)])
def test_a_long_polygon_stays_in_one_piece(vertices: int, warning_count: int) -> None:
    saw = polygon(*((x, 10 + x % 2) for x in range(vertices - 2)), (vertices, 0), (0, 0))
    layout = layout_of(db.Box(0, 0, 10, 10))
    layout.top_cell().shapes(layout.layer(OTHER)).insert(saw)
    written, warnings = convert(layout, "in.oas", "out.gds")
    assert list(flat(written, OTHER).each()) == [saw]
    assert ["several records" in warning for warning in warnings] == [True] * warning_count


def test_what_gdsii_cannot_hold_is_reported() -> None:
    layout = drawing("file", "cell", "placement", "shape")
    layout.top_cell().shapes(layout.layer(db.LayerInfo(2, 0, "poly"))).insert(db.Box(0, 0, 5, 5)).set_property(7, "a")
    written, warnings = convert(layout, "in.oas", "out.gds")
    assert warnings == [
        "GDSII has no named properties; dropped: 4 (cell, file, placement, shape)",
        "GDSII has no layer names; dropped: poly (2/0)",
    ]
    assert [shape.property(7) for shape in written.top_cell().each_shape(written.layer(2, 0))] == ["a"]


def test_what_oasis_cannot_hold_is_reported() -> None:
    layout = drawing(1, 2, 3, 4)
    ends = [db.Point(0, 0), db.Point(50, 0)]
    texts = db.Text("A", db.Trans(), 400_000, -1), db.Text("B", db.Trans(1, False, 0, 0)), db.Text("C", 0, 0)
    for shape in (*texts, db.Path(ends, 5), db.Path(ends, 6), db.Path(ends, 6, 3, 3, True)):
        layout.top_cell().shapes(layout.layer(OTHER)).insert(shape)
    written, warnings = convert(layout, "in.gds", "out.oas")
    assert [warning.rpartition(": ")[2] for warning in warnings] == ["CHIP.DB", "0.001 um", "2", "1", "1"]
    assert (written.property(1), written.top_cell().property(2), written.dbu) == ("value", "value", 0.00025)
