"""Geometries in the flat arrays that the library takes."""

import itertools
from collections.abc import Iterable, Sequence
from ctypes import byref
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._library import Handle, Points, lib, require

Offsets = NDArray[np.uintp]


class Geometries(NamedTuple):
    """Geometry g owns the polygons from `geometry_starts[g]` up to the next start, and so on down to the points."""

    points: Points
    ring_starts: Offsets
    polygon_starts: Offsets
    geometry_starts: Offsets

    @property
    def size(self) -> int:
        return len(self.geometry_starts) - 1

    @property
    def has_z(self) -> bool:
        """Whether these are faces in space."""
        return bool(self.points.shape[1] == 3)

    @property
    def polygon_count(self) -> int:
        return len(self.polygon_starts) - 1

    def select(self, first: int, end: int) -> "Geometries":
        """A run of geometries, with their own points alone."""
        levels = []
        for starts in (self.geometry_starts, self.polygon_starts, self.ring_starts):
            run = starts[first : end + 1]
            first, end = int(run[0]), int(run[-1])
            levels.append(run - run[0])
        return Geometries(self.points[first:end], *reversed(levels))

    def nested(self) -> list[list[Points]]:
        """The rings of each polygon."""
        rings = [self.points[a:b] for a, b in itertools.pairwise(self.ring_starts.tolist())]
        return [rings[a:b] for a, b in itertools.pairwise(self.polygon_starts.tolist())]

    def polygon(self, index: int) -> Handle:
        """One polygon as the library's own."""
        first, end = self.polygon_starts[index : index + 2].tolist()
        points = np.require(self.points, requirements=["C", "A"])
        address, stride = points.ctypes.data, 2 * points.itemsize
        starts = self.ring_starts[first : end + 1].tolist()
        shell, *holes = [(address + a * stride, b - a) for a, b in itertools.pairwise(starts)] or [(None, 0)]
        polygon = Handle(lib.pcv_polygon_free)
        require(lib.pcv_polygon_new(*shell, byref(polygon)))
        for hole in holes:
            require(lib.pcv_polygon_add_hole(polygon, *hole))
        return polygon


def starts_of(counts: Iterable[int]) -> Offsets:
    return np.fromiter(itertools.accumulate(counts, initial=0), np.uintp)


def join_points(rings: Sequence[Points], width: int = 2) -> Points:
    return np.concatenate(rings) if rings else np.empty((0, width))


def flatten(geometries: list[list[list[Points]]], width: int = 2) -> Geometries:
    # An empty geometry becomes one polygon without rings, which the library refuses like any other without area.
    polygons = [polygon for parts in geometries for polygon in parts or [[]]]
    rings = [ring for polygon in polygons for ring in polygon]
    part_starts = starts_of(len(parts) or 1 for parts in geometries)
    return Geometries(join_points(rings, width), starts_of(map(len, rings)), starts_of(map(len, polygons)), part_starts)
