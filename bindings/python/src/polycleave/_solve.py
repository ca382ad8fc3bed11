"""The calls that cut polygons and place guards."""

from ctypes import byref, c_size_t
from typing import TYPE_CHECKING

import numpy as np

from ._batch import Batch, OnError, finish, raises_errors, solve_batch
from ._geometries import join_points
from ._job import Job
from ._keywords import Options
from ._library import Points, lib
from ._partition import Partition, adopt_partition
from ._polygons import Geometry, read_one
from ._rows import Many, read_many
from ._solver import Progress, Solver
from ._tables import lists_options

if TYPE_CHECKING:
    from typing_extensions import Unpack


@lists_options
def partition(
    geometry: Geometry,
    method: str = "monotone-min",
    *,
    keep_z: bool = False,
    progress: Progress | None = None,
    **options: "Unpack[Options]",
) -> Partition:
    """Cuts one geometry into pieces.

    It is a shapely polygon or multipolygon, a ring, a list of rings of which the first is the shell, WKT, WKB
    or GeoJSON. A ring is an array or a list of x, y pairs. The methods are in `METHODS`.
    With `keep_z` it is a face in space, such as a wall: points come and go as x, y, z, and the method must add none.
    `progress` is called with the points that are done and their total, and cancels by raising.
    """
    job = Job(read_one(geometry, 3 if keep_z else 2), method, options)
    if job.geometries.polygon_count == 1:
        return adopt_partition(job, job.solve(0, progress))
    return _solve_parts(job, progress)


def _solve_parts(job: Job, progress: Progress | None = None) -> Partition:
    result = solve_batch(job, progress)[0]
    if result.error:
        result.error.index = None
        raise result.error
    return result


@lists_options
def partition_many(
    geometries: Many,
    method: str = "monotone-min",
    *,
    errors: OnError = "raise",
    keep_z: bool = False,
    progress: Progress | None = None,
    **options: "Unpack[Options]",
) -> Batch:
    """Cuts many geometries in one call of the library.

    They come as an array or any iterable of what `partition` takes, as what `shapely.to_ragged_array` returns, as a
    GeoDataFrame, as an array of pyarrow, or as a file in WKT, WKB or GeoJSON: its `Path`, its text or its bytes.
    With `errors="keep"` a refused geometry is not raised: it gets no pieces, and an entry in `Batch.errors`.
    """
    is_strict = raises_errors(errors)
    rows = read_many(geometries, is_strict, 3 if keep_z else 2)
    return finish(solve_batch(Job(rows.geometries, method, options), progress), rows, is_strict)


@lists_options
def guards(geometry: Geometry, *, progress: Progress | None = None, **options: "Unpack[Options]") -> Points:
    """Vertices that together see the whole geometry: at most a third of them where it has no holes."""
    given, count, placed = read_one(geometry), c_size_t(), []
    room = np.empty_like(given.points)
    # Only a batch tells which parts are dropped.
    for part in [0] if given.polygon_count == 1 else _solve_parts(Job(given, "triangles", options))._parts():
        arguments = given.polygon(part), room.ctypes.data, len(room), byref(count)
        Solver(options).run(lib.pcv_place_guards, *arguments, progress=progress)
        placed.append(room[: count.value].copy())
    return join_points(placed)
