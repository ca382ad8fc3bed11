"""Small layouts for the tests of `polycleave.klayout`."""

from pathlib import Path
from typing import Any

import klayout.db as db

METAL = db.LayerInfo(68, 20)


def polygon(*points: tuple[int, int]) -> db.Polygon:
    return db.Polygon([db.Point(x, y) for x, y in points])


def layout_of(*shapes: Any) -> db.Layout:
    layout = db.Layout()
    cell = layout.create_cell("TOP")
    for shape in shapes:
        cell.shapes(layout.layer(METAL)).insert(shape)
    return layout


def read(path: Path) -> db.Layout:
    layout = db.Layout()
    layout.read(str(path))
    return layout


def flat(layout: db.Layout, layer: db.LayerInfo = METAL) -> db.Region:
    region = db.Region()
    region.insert(layout.top_cell().begin_shapes_rec(layout.layer(layer)))
    return region


def place(parent: db.Cell, child: db.Cell, *how: Any) -> db.Instance:
    return parent.insert(db.CellInstArray(child.cell_index(), *how))
