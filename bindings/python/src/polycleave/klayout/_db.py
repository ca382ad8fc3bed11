"""KLayout's classes, and the ways in which this package reads and edits a layout."""

import contextlib
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import klayout.db as db
elif "pya" in sys.modules:  # The application has its own classes built in.
    import pya as db
else:
    try:
        import klayout.db as db
    except ImportError as error:
        raise ImportError(f"{error}; install it with: pip install 'polycleave[klayout]'") from error

__all__ = ["changing", "db", "own_region", "region_of", "shapes_in"]


@contextlib.contextmanager
def changing(layout: db.Layout) -> Iterator[None]:
    """Without it, KLayout brings all cells up to date between one edit and the next."""
    layout.start_changes()
    try:
        yield
    finally:
        layout.end_changes()


def shapes_in(cell: db.Cell, layer: int, window: db.Box) -> db.RecursiveShapeIterator:
    """The boxes, polygons and paths in and below a cell whose boxes touch a window."""
    # The search for those that overlap misses all children of a window that is one unit wide.
    shapes = cell.begin_shapes_rec_touching(layer, window)
    shapes.shape_flags = db.Shapes.SRegions
    return shapes


def own_region(cell: db.Cell, layer: int, kinds: int = db.Shapes.SRegions) -> db.Region:
    shapes = cell.begin_shapes_rec(layer)
    shapes.max_depth, shapes.shape_flags = 0, kinds
    return region_of(shapes)


def region_of(shapes: db.RecursiveShapeIterator | None = None) -> db.Region:
    """KLayout never merges this region unasked: that is slow, and does not end on a span of over 2^31 units."""
    region = db.Region() if shapes is None else db.Region(shapes)
    region.merged_semantics = False
    return region
