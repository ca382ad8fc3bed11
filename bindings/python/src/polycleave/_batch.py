"""The pieces of many geometries."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from ._attributes import Attributes
from ._errors import Error, LimitExceededError, choose, error_of
from ._job import Job
from ._library import Handle, Points, lib
from ._mesh import Mesh, borrow_mesh
from ._partition import Partition, position
from ._rows import Rows
from ._solver import Progress

OnError = Literal["raise", "keep"]


@dataclass(eq=False, repr=False)
class Batch(Sequence[Partition]):
    """A sequence with the partition of each geometry, stored in flat arrays."""

    mesh: Mesh
    """The pieces of all geometries, in order."""
    errors: dict[int, Error]
    """For the index of each refused geometry, why. A multipolygon keeps the pieces of its other parts."""
    _job: Job
    # These have an entry for each polygon, of which a geometry may have several.
    _piece_starts: NDArray[np.uint32]
    _lower_bounds: NDArray[np.uint32]
    _directions: Points
    _repaired: NDArray[np.bool_]
    _attributes: Attributes | None = None

    @cached_property
    def starts(self) -> NDArray[np.intp]:
        """Where each geometry's pieces start in the mesh, and then where the last one's end."""
        return self._piece_starts[self._job.geometries.geometry_starts].astype(np.intp)

    @property
    def counts(self) -> NDArray[np.intp]:
        """The number of pieces of each geometry."""
        return np.diff(self.starts)

    @property
    def lower_bounds(self) -> NDArray[np.intp]:
        """The lower bound of each geometry."""
        return self._sums(self._lower_bounds)

    @property
    def repaired(self) -> NDArray[np.bool_]:
        """Whether each geometry was repaired."""
        return self._sums(self._repaired) > 0

    @property
    def owners(self) -> NDArray[np.intp]:
        """For each piece, the index of its geometry."""
        return np.repeat(np.arange(len(self)), self.counts)

    def __len__(self) -> int:
        return self._job.geometries.size

    @overload
    def __getitem__(self, index: int) -> Partition: ...
    @overload
    def __getitem__(self, index: slice) -> list[Partition]: ...
    def __getitem__(self, index: int | slice) -> Partition | list[Partition]:
        if isinstance(index, slice):
            return [self[geometry] for geometry in range(len(self))[index]]
        geometry = position(index, len(self))
        parts = slice(*self._job.geometries.geometry_starts[geometry : geometry + 2].tolist())
        starts = self.mesh.starts[self.starts[geometry] : self.starts[geometry + 1] + 1]
        return Partition(
            int(self._lower_bounds[parts].sum()),
            self._directions[parts],
            bool(self._repaired[parts].any()),
            self.errors.get(geometry),
            self._job.select(geometry, geometry + 1),
            replace(self.mesh, indices=self.mesh.indices[starts[0] : starts[-1]], starts=starts - starts[0]),
            _counts=np.diff(self._piece_starts[parts.start : parts.stop + 1]),
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Batch):
            return NotImplemented
        arrays = "starts", "_lower_bounds", "_directions", "_repaired"
        same_arrays = all(np.array_equal(getattr(self, name), getattr(other, name)) for name in arrays)
        return same_arrays and self.mesh == other.mesh and self._messages() == other._messages()

    def __repr__(self) -> str:
        refused = f", {len(self.errors)} refused" if self.errors else ""
        return f"<Batch {self._job.method}: {len(self)} geometries, {len(self.mesh)} pieces{refused}>"

    def to_shapely(self) -> NDArray[np.object_]:
        """An array with a shapely GeometryCollection of pieces for each geometry."""
        import shapely

        collections = np.full(len(self), shapely.GeometryCollection(), object)
        if len(self.mesh):
            shapely.geometrycollections(self.mesh.to_shapely(), indices=self.owners, out=collections)
        return collections

    def to_geodataframe(self) -> Any:
        """A GeoDataFrame with a row for each piece, which has the index, the columns and the CRS of its geometry.

        For GeoJSON those are the ids and the properties. Other input is indexed by position.
        """
        return (self._attributes or Attributes()).to_geodataframe(self.mesh.to_shapely(), self.owners, len(self))

    def _sums(self, values: NDArray[Any]) -> NDArray[np.intp]:
        running = np.concatenate([np.zeros(1, np.intp), np.cumsum(values, dtype=np.intp)])
        return np.diff(running[self._job.geometries.geometry_starts])

    def _messages(self) -> list[str]:
        return [str(error) for error in self.errors.values()]


def raises_errors(errors: OnError) -> bool:
    return choose("errors", errors, ("keep", "raise")) == 1


def solve_batch(job: Job, progress: Progress | None = None) -> Batch:
    return adopt_batch(job, job.solve_all(progress))


def finish(batch: Batch, rows: Rows, is_strict: bool) -> Batch:
    """Adds what only the reader knows. A row that it could not read was refused as empty."""
    batch.errors |= rows.errors
    batch._attributes = rows.attributes
    if is_strict and batch.errors:
        raise next(iter(batch.errors.values()))
    return batch


def adopt_batch(job: Job, handle: Handle) -> Batch:
    """The arrays are the library's own, without a copy."""
    count = job.geometries.polygon_count
    mesh = borrow_mesh(handle, lib.pcv_batch_mesh(handle))
    lower_bounds = handle.lend(lib.pcv_batch_lower_bounds(handle), np.uint32, count)
    piece_starts = handle.lend(lib.pcv_batch_polygon_starts(handle), np.uint32, count + 1)
    repaired = handle.lend(lib.pcv_batch_repaired(handle), np.bool_, count)

    errors: dict[int, Error] = {}
    if lib.pcv_batch_failure_count(handle):
        refused, part_starts = np.flatnonzero(lower_bounds == 0), job.geometries.geometry_starts.astype(np.intp)
        owners = np.searchsorted(part_starts, refused, side="right") - 1
        has_pieces = np.diff(piece_starts[part_starts]) > 0
        is_empty = np.diff(job.geometries.ring_starts[job.geometries.polygon_starts]) == 0
        repaired = repaired.copy()
        for polygon, geometry in zip(refused.tolist(), owners.tolist(), strict=True):
            # Beside a part with pieces, an empty one is valid, and repair drops one without area.
            may_drop = is_empty[polygon] or job.options.get("repair", "off") != "off"
            if may_drop and has_pieces[geometry] and lib.pcv_batch_lacks_area(handle, polygon):
                repaired[polygon] = not is_empty[polygon]
                continue
            locate = partial(lib.pcv_batch_error_location, handle, polygon)
            error = error_of(lib.pcv_batch_status(handle, polygon), lib.pcv_batch_error(handle, polygon), locate)
            error.index, error.part = geometry, polygon - int(part_starts[geometry])
            errors.setdefault(geometry, error)

    return Batch(
        mesh,
        errors,
        _with_points_of(mesh, job),
        piece_starts,
        lower_bounds,
        handle.lend(lib.pcv_batch_directions(handle), np.float64, count, 2),
        repaired,
    )


def _with_points_of(mesh: Mesh, job: Job) -> Job:
    """The mesh starts with a copy of the input, which the caller cannot change afterwards."""
    return job._replace(geometries=job.geometries._replace(points=mesh.points[: len(job.geometries.points)]))


def detach(batch: Batch) -> Batch:
    """The batch without the input, which `join` already has, so that it travels light."""
    given = batch._job.geometries
    batch.mesh = replace(batch.mesh, points=batch.mesh.points[len(given.points) :])
    batch._job = batch._job.select(0, 0)
    return batch


def join(job: Job, bounds: Sequence[int], chunks: Sequence[Batch]) -> Batch:
    """What solving the job at once gives, from the detached batches of the geometries between the bounds."""
    given = job.geometries
    points = np.concatenate([given.points, *(chunk.mesh.points for chunk in chunks)])
    if max(len(points), sum(len(chunk.mesh.indices) for chunk in chunks)) >= 2**32 - 1:
        raise LimitExceededError("limit exceeded: too many points or corners in a result")
    point_bounds = given.ring_starts[given.polygon_starts[given.geometry_starts[list(bounds)]]].tolist()

    indices, errors, first_added = [], {}, len(given.points)
    for k, chunk in enumerate(chunks):
        first, count = point_bounds[k], point_bounds[k + 1] - point_bounds[k]
        shifts = np.where(chunk.mesh.indices < count, np.uint32(first), np.uint32(first_added - count))
        indices.append(chunk.mesh.indices + shifts)
        first_added += len(chunk.mesh.points)
        for index, error in chunk.errors.items():
            error.index = bounds[k] + index
            errors[error.index] = error

    mesh = Mesh(
        points,
        np.concatenate(indices),
        _join_starts([chunk.mesh.starts for chunk in chunks]),
        np.concatenate([chunk.mesh.moved for chunk in chunks]),
        sum(chunk.mesh.area_gained for chunk in chunks),
        sum(chunk.mesh.area_lost for chunk in chunks),
    )
    return Batch(
        mesh,
        errors,
        _with_points_of(mesh, job),
        _join_starts([chunk._piece_starts for chunk in chunks]),
        np.concatenate([chunk._lower_bounds for chunk in chunks]),
        np.concatenate([chunk._directions for chunk in chunks]),
        np.concatenate([chunk._repaired for chunk in chunks]),
    )


def _join_starts(runs: list[NDArray[np.uint32]]) -> NDArray[np.uint32]:
    return np.cumsum(np.concatenate([np.zeros(1, np.uint32), *map(np.diff, runs)]), dtype=np.uint32)
