"""The calls that cut polygons and place guards."""

from collections.abc import Iterable
from ctypes import byref, c_size_t
from typing import TYPE_CHECKING

import numpy as np

from ._batch import Batch, OnError, raises_errors, solve_batch
from ._errors import Error
from ._geometries import Geometry, RaggedArray, join_points, read_many, read_one
from ._job import Job
from ._keywords import Options
from ._library import Points, lib
from ._partition import Partition, adopt_partition
from ._solver import Progress, Solver
from ._tables import lists_options

if TYPE_CHECKING:
    from typing_extensions import Unpack


@lists_options
def partition(
    geometry: Geometry, method: str = "monotone-min", *, progress: Progress | None = None, **options: "Unpack[Options]"
) -> Partition:
    """Cuts one geometry into pieces.

    It is a shapely polygon or multipolygon, a ring, a list of rings of which the first is the shell, WKT, or
    GeoJSON. A ring is an array or a list of x, y pairs. The methods are in `METHODS`.
    `progress` is called with the points that are done and their total, and cancels by raising.
    """
    job = Job(read_one(geometry), method, options)
    if job.geometries.polygon_count == 1:
        return adopt_partition(job, job.solve(0, progress))
    result = solve_batch(job, progress)[0]
    if result.error:
        result.error.index = None
        raise result.error
    return result


@lists_options
def partition_many(
    geometries: Iterable[Geometry | None] | RaggedArray,
    method: str = "monotone-min",
    *,
    errors: OnError = "raise",
    progress: Progress | None = None,
    **options: "Unpack[Options]",
) -> Batch:
    """Cuts many geometries in one call of the library.

    They come as an array or any iterable of what `partition` takes, or as what `shapely.to_ragged_array` returns.
    With `errors="keep"` a refused geometry is not raised: it gets no pieces, and an entry in `Batch.errors`.
    """
    is_strict = raises_errors(errors)
    batch = solve_batch(Job(read_many(geometries), method, options), progress)
    if is_strict and batch.errors:
        raise next(iter(batch.errors.values()))
    return batch


@lists_options
def guards(geometry: Geometry, *, progress: Progress | None = None, **options: "Unpack[Options]") -> Points:
    """Vertices that together see the whole geometry: at most a third of them where it has no holes."""
    given, count, placed = read_one(geometry), c_size_t(), []
    room = np.empty_like(given.points)
    for part in range(given.polygon_count):
        arguments = given.polygon(part), room.ctypes.data, len(room), byref(count)
        try:
            Solver(options).run(lib.pcv_place_guards, *arguments, progress=progress)
        except Error as error:
            error.part = part
            raise
        placed.append(room[: count.value].copy())
    return join_points(placed)
