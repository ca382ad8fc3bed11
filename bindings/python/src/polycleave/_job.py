"""What to cut and how."""

from ctypes import byref
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._geometries import Geometries
from ._keywords import Options
from ._library import Handle, lib
from ._solver import Progress, Solver
from ._tables import method_number


class Job(NamedTuple):
    """The same job always gives the same result. So a result that keeps its job needs no handle of the library's:
    it can be pickled, and solves again for what only a handle offers.
    """

    geometries: Geometries
    method: str
    options: Options

    def select(self, first: int, end: int) -> "Job":
        return self._replace(geometries=self.geometries.select(first, end))

    def solve(self, polygon: int, progress: Progress | None = None) -> Handle:
        partition, method = Handle(lib.pcv_partition_free), method_number(self.method)
        if self.geometries.has_z:
            first, end = self.geometries.polygon_starts[polygon : polygon + 2].tolist()
            starts = self.geometries.ring_starts[first : end + 1]
            points, starts = _aligned(self.geometries.points[starts[0] : starts[-1]], starts - starts[0])
            solve, given = lib.pcv_solve_face, [points.ctypes.data, starts.ctypes.data, end - first]
        else:
            solve, given = lib.pcv_solve, [self.geometries.polygon(polygon)]
        Solver(self.options).run(solve, *given, method, byref(partition), progress=progress)
        return partition

    def solve_all(self, progress: Progress | None = None) -> Handle:
        batch, method = Handle(lib.pcv_batch_free), method_number(self.method)
        solve = lib.pcv_solve_faces if self.geometries.has_z else lib.pcv_solve_batch
        arrays = _aligned(*self.geometries[:3])
        arguments = *(array.ctypes.data for array in arrays), self.geometries.polygon_count, method, byref(batch)
        Solver(self.options).run(solve, *arguments, progress=progress)
        return batch


def _aligned(*arrays: NDArray[Any]) -> list[NDArray[Any]]:
    """An array that was unpickled may lie anywhere in its message."""
    return [np.require(array, requirements=["C", "A"]) for array in arrays]
