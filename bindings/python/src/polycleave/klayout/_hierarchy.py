"""How cells are placed, and cells that KLayout builds itself."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ._db import changing, db


class Placements(NamedTuple):
    counts: Counter[int]
    """For each cell's index, how often it stands in the flat layout."""
    distorted: set[int]
    """The cells that are somewhere magnified, or turned by other than right angles."""

    @staticmethod
    def of(layout: db.Layout) -> "Placements":
        counts, distorted = Counter(layout.each_top_cell()), set()
        for parent in layout.each_cell_top_down():
            for instance in layout.cell(parent).each_inst():
                child = instance.cell_index
                counts[child] += counts[parent] * instance.size()
                if parent in distorted or instance.is_complex():
                    distorted.add(child)
        return Placements(counts, distorted)


def rebuilt_cells(layout: db.Layout, layers: Sequence[int]) -> list[db.Cell]:
    """The parametric and library cells whose refresh would bring back the shapes on some layers."""
    proxies = (cell for cell in layout.each_cell() if cell.is_proxy())
    return [cell for cell in proxies if not all(cell.bbox_per_layer(layer).empty() for layer in layers)]


def make_plain(layout: db.Layout, cells: Sequence[db.Cell]) -> None:
    """Puts a plain copy of the same name in the place of each cell."""
    names = {cell.cell_index(): cell.name for cell in cells}
    with changing(layout):
        parents = [cell for cell in layout.each_cell() if any(each.cell_index in names for each in cell.each_inst())]
        copies = {index: layout.create_cell(name) for index, name in names.items()}
        for cell in cells:
            copy = copies[cell.cell_index()]
            copy.prop_id = cell.prop_id
            copy.copy_shapes(cell)
            _move_instances(cell, copy, copies)
        for parent in parents:
            if parent.cell_index() not in copies:
                _move_instances(parent, parent, copies)
    layout.delete_cells(list(copies))
    for index, copy in copies.items():
        copy.name = names[index]


def _move_instances(source: db.Cell, target: db.Cell, copies: dict[int, db.Cell]) -> None:
    """They then place the copies. All move, as only an editable layout lets a single one change."""
    arrays = [(instance.cell_inst.dup(), instance.prop_id) for instance in source.each_inst()]
    source.clear_insts()
    for array, properties in arrays:
        if array.cell_index in copies:
            array.cell_index = copies[array.cell_index].cell_index()
        if properties:
            target.insert(array, properties)
        else:
            target.insert(array)
