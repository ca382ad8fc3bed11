"""What to cut and how."""

from ctypes import byref
from typing import NamedTuple

import numpy as np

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
        arguments = self.geometries.polygon(polygon), method, byref(partition)
        Solver(self.options).run(lib.pcv_solve, *arguments, progress=progress)
        return partition

    def solve_all(self, progress: Progress | None = None) -> Handle:
        batch, method = Handle(lib.pcv_batch_free), method_number(self.method)
        # An array that was unpickled may lie anywhere in its message.
        arrays = [np.require(array, requirements=["C", "A"]) for array in self.geometries[:3]]
        arguments = *(array.ctypes.data for array in arrays), self.geometries.polygon_count, method, byref(batch)
        Solver(self.options).run(lib.pcv_solve_batch, *arguments, progress=progress)
        return batch
