"""Polygons in flat arrays, on their way to the library and back."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Starts = NDArray[np.intp]
Polygons = tuple[int, NDArray[Any], tuple[Starts, Starts]]
"""A ragged array, as the library takes it."""
_POLYGON = 3  # As in shapely.GeometryType.


def starts_from(counts: Any) -> Starts:
    return np.concatenate([np.zeros(1, np.intp), np.cumsum(counts, dtype=np.intp)])


def ragged(points: NDArray[Any], ring_starts: Starts, polygon_starts: Starts) -> Polygons:
    return _POLYGON, points, (ring_starts, polygon_starts)


class Figures(NamedTuple):
    """Rings that are not closed. Figure i has the corners `corners[starts[i] : starts[i + 1]]`."""

    corners: NDArray[Any]
    starts: Starts

    @staticmethod
    def join(runs: Sequence["Figures"]) -> "Figures":
        if len(runs) == 1:
            return runs[0]
        corners = np.concatenate([np.empty((0, 2), np.int32), *(run.corners for run in runs)])
        return Figures(corners, starts_from(np.concatenate([np.empty(0, np.intp), *(run.sizes for run in runs)])))

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    @property
    def sizes(self) -> Starts:
        return self.starts[1:] - self.starts[:-1]

    def as_polygons(self) -> Polygons:
        return ragged(self.corners, self.starts, np.arange(self.size + 1))

    def select(self, wanted: NDArray[np.bool_]) -> "Figures":
        return Figures(self.corners[np.repeat(wanted, self.sizes)], starts_from(self.sizes[wanted]))

    def reduce(self, operation: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        """Combines the values at each figure's corners."""
        return np.asarray(operation.reduceat(values, self.starts[:-1]))

    def following(self, values: NDArray[Any]) -> NDArray[Any]:
        """For each corner, the value at the next one."""
        result = np.roll(values, -1, axis=0)
        result[self.starts[1:] - 1] = values[self.starts[:-1]]
        return result

    def edges(self) -> NDArray[np.int64]:
        """The vector that leaves each corner."""
        return np.asarray(self.following(self.corners).astype(np.int64) - self.corners)

    def areas(self) -> NDArray[np.float64]:
        x, y = (np.array(axis, np.float64) for axis in self.corners.T)
        x -= np.repeat(x[self.starts[:-1]], self.sizes)
        return self.reduce(np.add, (x + self.following(x)) * (self.following(y) - y) / 2)

    def extents(self) -> list[NDArray[np.int64]]:
        """The widths, then the heights."""
        return [
            np.subtract(self.reduce(np.maximum, axis), self.reduce(np.minimum, axis), dtype=np.int64)
            for axis in self.corners.T
        ]

    def are_boxes(self) -> NDArray[np.bool_]:
        moves = self.corners != self.following(self.corners)
        return np.asarray((self.sizes == 4) & ~self.reduce(np.logical_or, moves[:, 0] & moves[:, 1]))

    def only_at(self, kept: NDArray[np.bool_]) -> "Figures":
        """The same figures with fewer corners."""
        return Figures(self.corners[kept], starts_from(kept)[self.starts])

    def without_straight_corners(self) -> "Figures":
        if self.sizes.max(initial=0) <= 4:
            return self
        edge = self.edges()
        after = self.following(edge)
        # The products may wrap, but they differ by less than 2^64.
        turns_next = edge[:, 0] * after[:, 1] != edge[:, 1] * after[:, 0]
        return self._replace(corners=self.following(self.corners)).only_at(turns_next)


class Cut(NamedTuple):
    """Figures on the grid, and what it took to put them there."""

    figures: Figures
    snapped: NDArray[np.int32]
    collapsed: int = 0
    area_gained: float = 0.0
    area_lost: float = 0.0

    @staticmethod
    def join(cuts: Sequence["Cut"]) -> "Cut":
        figures, snapped, collapsed, gained, lost = zip(*cuts, strict=True)
        return Cut(Figures.join(figures), np.concatenate(snapped), sum(collapsed), sum(gained), sum(lost))
