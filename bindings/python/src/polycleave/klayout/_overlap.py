"""Looks for a place that a fractured layer exposes twice because its cells overlap."""

import math
from collections import Counter
from collections.abc import Iterator

from ._db import db, own_region, region_of, shapes_in
from ._fields import fields

# A chip may place more figures than can be visited. The search takes in this many, and a few for each in the file.
_VISITS, _VISITS_A_FIGURE = 200_000, 4
_FIGURES_A_FIELD, _COST_OF_A_FIELD = 2000, 10
# KLayout's merge does not end on a wider span.
_WIDEST = 2**31 - 1


def overlap_warning(layout: db.Layout, layer: int, figures: int) -> str | None:
    """No two figures of one cell overlap, so only the places where the boxes of its children do need a look."""
    budget, is_complete = _VISITS + _VISITS_A_FIGURE * figures, True
    flat_counts: Counter[int] = Counter()
    for index in layout.each_cell_bottom_up():
        cell = layout.cell(index)
        flat_counts[index] = cell.shapes(layer).size()
        box = cell.bbox_per_layer(layer)
        if box.empty() or cell.is_leaf():
            continue
        children = [instance for instance in cell.each_inst() if flat_counts[instance.cell_index]]
        flat_counts[index] += sum(flat_counts[child.cell_index] * child.size() for child in children)
        if not children:
            continue
        width, height = box.right - box.left, box.top - box.bottom
        if max(width, height) > _WIDEST or budget < 0:
            is_complete = False
            continue
        size = 1 + math.isqrt(width * height * _FIGURES_A_FIELD // flat_counts[index])
        for field in (each for window in _windows(cell, layer, children) for each in fields(cell, layer, window, size)):
            placed = region_of(shapes_in(cell, layer, field.box))
            for twice in placed.merged(True, 2).each():
                point = next(twice.each_point_hull())
                return (
                    f"placed cells overlap, as at ({point.x}, {point.y}) in cell {cell.name}, "
                    "and are exposed more than once; flatten to merge them"
                )
            budget -= placed.count() + _COST_OF_A_FIELD
            if budget < 0:
                is_complete = False
                break
    return None if is_complete else "too large to search in full for cells that overlap; flatten to merge any that do"


def _windows(cell: db.Cell, layer: int, children: list[db.Instance]) -> Iterator[db.Box]:
    boxes = region_of()
    if not cell.shapes(layer).is_empty():
        boxes.insert(own_region(cell, layer).bbox())
    for child in children:
        boxes.insert(child.bbox_per_layer(layer))
        if child.is_regular_array():
            # Whichever two members overlap, a pair in the same position includes one of these two corners.
            first = child.cell.bbox_per_layer(layer).transformed(child.cplx_trans)
            yield from (first, first.moved(child.a * max(child.na - 1, 0)))
        elif child.size() > 1:
            yield child.bbox_per_layer(layer)
    yield from (shared.bbox() for shared in boxes.merged(True, 2).each())
