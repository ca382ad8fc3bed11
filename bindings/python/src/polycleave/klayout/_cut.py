"""Merges and cuts the shapes of one cell or field. Only arrays come in and go out, so it can run on any worker."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._errors import Error, InvalidArgumentError, NotRectilinearError
from .._keywords import Options
from .._layer import LayerBatch, partition_layer
from .._solve import partition_many
from ._figures import Cut, Figures, Polygons, ragged, starts_from
from ._snap import on_grid

Box = tuple[int, int, int, int]
_BEYOND = 2**32
_DIRECTIONS = {"direction", "angle"}


class Cutter(NamedTuple):
    """A method with its options. No method stands for rectangles, and trapezoids that all follow one direction."""

    method: str | None
    options: dict[str, Any]

    @staticmethod
    def choose(method: str | None, given: Options) -> "Cutter":
        """It tries a small polygon, so that even an empty layer refuses a bad option."""
        options: dict[str, Any] = {"straight_vertices": "drop", **given}
        if method in (None, "fracture"):
            method = None if _DIRECTIONS & options.keys() else "fracture"
        elif not _DIRECTIONS & options.keys():
            options["direction"] = (0, 1)
        if options.get("repair", "off") == "off":
            options["repair"] = "non-zero"  # As KLayout fills a polygon that crosses itself.

        grid = options.pop("grid", 0)
        partition_many([], "triangles", grid=grid)
        step = max(grid, 1)
        corners = [(0, 0), (step, 0), (step, step), (0, step)][: 4 if (method or "").startswith("rectangles") else 3]
        trial = Figures(np.array(corners), np.array([0, len(corners)])).as_polygons()
        cutter = Cutter(method, options | {"grid": step})
        try:
            cutter._cut(trial)
        except InvalidArgumentError:
            if grid > 1 or options.get("max_size"):
                raise
            cutter = Cutter(method, options)
            cutter._cut(trial)
        return cutter

    def cut(self, cell: str, shapes: Polygons, field: Box | None = None) -> Cut:
        try:
            return self._cut(shapes) if field is None else self._cut_within(shapes, field)
        except Error as error:
            error.args, error.index, error.part = (f"cell {cell}: {error.args[0]}",), None, 0
            raise

    def _cut_within(self, shapes: Polygons, field: Box) -> Cut:
        left, bottom, right, top = field
        # The frame reaches past all coordinates, and lies on the grid.
        step = self.options.get("grid", 1)
        far = (_BEYOND + right - left) // step * step
        frame = [(-far, -far, left, far), (right, -far, far, far), (-far, -far, far, bottom), (-far, top, far, far)]
        cut = self._cut(shapes, frame)
        return cut._replace(snapped=cut.snapped[((cut.snapped >= field[:2]) & (cut.snapped <= field[2:])).all(axis=1)])

    def _cut(self, shapes: Polygons, cut_outs: Sequence[Box] = ()) -> Cut:
        if self.method:
            return on_grid(partition_layer(shapes, self.method, cut_outs=cut_outs, **self.options))
        merged = partition_layer(shapes, "rectangles-min", cut_outs=cut_outs, errors="keep", **self.options)
        if not merged.errors:
            return on_grid(merged)
        slices = self._slice(_slanted_parts(merged))
        # The rectangles among the trapezoids are merged again, and get the fewest pieces too.
        figures = slices.figures.without_straight_corners()
        is_box = figures.are_boxes()
        boxes = partition_layer(figures.select(is_box).as_polygons(), "rectangles-min", **self.options)
        return Cut.join([on_grid(merged), on_grid(boxes), self._within_size(slices, figures.select(~is_box))])

    def _slice(self, polygons: Polygons) -> Cut:
        options = {name: value for name, value in self.options.items() if name != "max_size"}
        return on_grid(partition_many(polygons, "trapezoids", **options))

    def _within_size(self, slices: Cut, trapezoids: Figures) -> Cut:
        if not self.options.get("max_size"):
            return slices._replace(figures=trapezoids)
        # Only `fracture` keeps trapezoids within a size, and it may turn them, so its shots are sliced once more.
        shots = on_grid(partition_many(trapezoids.as_polygons(), "fracture", **self.options))
        turned_back = self._slice(shots.figures.as_polygons())
        return Cut.join([slices, shots, turned_back])._replace(figures=turned_back.figures)


def _slanted_parts(merged: LayerBatch) -> Polygons:
    is_slanted = np.zeros(len(merged), np.bool_)
    for part, error in merged.errors.items():
        if not isinstance(error, NotRectilinearError):
            raise error
        is_slanted[part] = True
    outlines = merged.outlines
    ring_counts = np.diff(outlines.polygon_starts).astype(np.intp)
    rings = Figures(outlines.points, outlines.ring_starts.astype(np.intp)).select(np.repeat(is_slanted, ring_counts))
    return ragged(*rings, starts_from(ring_counts[is_slanted]))
