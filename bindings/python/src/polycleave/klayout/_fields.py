"""Divides the plane into square fields, from the origin."""

from collections.abc import Iterator
from typing import NamedTuple

from ._db import db, shapes_in


class Field(NamedTuple):
    column: int
    row: int
    box: db.Box
    """As much of it as lies in the window."""


def fields(cell: db.Cell, layer: int, window: db.Box, size: int) -> Iterator[Field]:
    """Those that a shape's box touches. Halving passes over empty space at once."""
    if window.empty():
        return
    left, bottom, right, top = window.left, window.bottom, window.right, window.top
    blocks = [(left // size, bottom // size, -(-right // size), -(-top // size))]
    while blocks:
        x0, y0, x1, y1 = blocks.pop()
        box = db.Box(max(x0 * size, left), max(y0 * size, bottom), min(x1 * size, right), min(y1 * size, top))
        if x0 == x1 or y0 == y1 or shapes_in(cell, layer, box).at_end():
            continue
        if (x1 - x0, y1 - y0) == (1, 1):
            yield Field(x0, y0, box)
        elif x1 - x0 > y1 - y0:
            blocks += [((x0 + x1) // 2, y0, x1, y1), (x0, y0, (x0 + x1) // 2, y1)]
        else:
            blocks += [(x0, (y0 + y1) // 2, x1, y1), (x0, y0, x1, (y0 + y1) // 2)]
