"""The pieces of one geometry."""

import operator
from collections.abc import Sequence
from ctypes import byref, c_double, c_void_p
from dataclasses import dataclass, field
from typing import Any, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._errors import Error
from ._job import Job
from ._library import Handle, Points, lib, new_handle, read, require
from ._mesh import Mesh, borrow_mesh

_POINT = np.dtype((np.float64, 2))
# As pcv_contact. Read as signed, PCV_NO_PIECE is -1.
_CONTACT = np.dtype(
    [("piece", np.intp), ("edge", np.intp), ("neighbour", np.intp), ("start", _POINT), ("end", _POINT)], align=True
)
_MOST_PIECES_IN_A_NOTEBOOK = 50_000


@dataclass(eq=False, repr=False)
class Partition(Sequence[Points]):
    """A sequence of pieces, each a counter-clockwise array of shape (n, 2) that is not closed.

    With `keep_z` it is (n, 3) and winds as its shell does. Directions, contacts and pictures then lie in the view.
    """

    lower_bound: int
    """No partition of the same kind has fewer pieces. For a multipolygon it is the sum over the parts."""
    directions: Points
    """The scan direction of each part."""
    repaired: bool
    """Whether the geometry was invalid, and these are the pieces of its repaired region."""
    error: Error | None
    """Why the geometry, or a part of it, was refused by a batch that keeps its errors."""
    _job: Job
    # At least one of these is there. With the handle alone, each piece is built on request.
    _mesh: Mesh | None = field(default=None)
    _handle: Handle | None = field(default=None)
    # The pieces of each part, where they came from a batch.
    _counts: NDArray[np.uint32] | None = field(default=None)

    @property
    def direction(self) -> tuple[float, float]:
        """The scan direction: the given one, or the one that monotone-min-any-direction found."""
        directions = self.directions[list(self._parts())]
        if (directions != directions[0]).any():
            raise ValueError("each part has a direction of its own; see `directions`")
        return float(directions[0, 0]), float(directions[0, 1])

    @property
    def is_minimum(self) -> bool:
        """Whether the count is a proved minimum."""
        return self.error is None and len(self) == self.lower_bound

    @property
    def mesh(self) -> Mesh:
        """The pieces as indices into the caller's own points. For a member of a batch, those of the whole batch."""
        if self._mesh is None:
            self._mesh = borrow_mesh(*self._native_mesh())
        return self._mesh

    def __len__(self) -> int:
        return int(lib.pcv_partition_count(self._handle)) if self._mesh is None else len(self._mesh)

    @overload
    def __getitem__(self, index: int) -> Points: ...
    @overload
    def __getitem__(self, index: slice) -> list[Points]: ...
    def __getitem__(self, index: int | slice) -> Points | list[Points]:
        if isinstance(index, slice):
            return [self[piece] for piece in range(len(self))[index]]
        piece = position(index, len(self))
        if self._mesh is None:
            return read(lib.pcv_partition_piece, self._handle, piece, item=_POINT)
        first, end = self._mesh.starts[piece : piece + 2]
        return self._mesh.points.take(self._mesh.indices[first:end], axis=0)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Partition):
            return NotImplemented
        return self.lower_bound == other.lower_bound and self.mesh == other.mesh

    def boxes(self, dtype: DTypeLike = np.float64) -> NDArray[Any]:
        """As `Mesh.boxes`."""
        return self.mesh.boxes(dtype)

    def to_shapely(self) -> NDArray[np.object_]:
        """As `Mesh.to_shapely`."""
        return self.mesh.to_shapely()

    def adjacency(self) -> NDArray[np.void]:
        """A record for each stretch of each piece's edges: `piece`, `edge`, `neighbour`, `start` and `end`.

        The neighbour is -1 on the boundary. A shared stretch is listed from both sides.
        """
        parts, first_piece = [], 0
        for part in self._parts():
            handle = self._handle or self._job.solve(part)
            contacts = read(lib.pcv_partition_adjacency, handle, item=_CONTACT)
            contacts["piece"] += first_piece
            contacts["neighbour"][contacts["neighbour"] >= 0] += first_piece
            first_piece += lib.pcv_partition_count(handle)
            parts.append(contacts)
        return np.concatenate(parts)

    def to_svg(self, caption: str | None = None) -> str:
        """A picture of the pieces, as a complete SVG document."""
        owner, mesh = self._native_mesh()
        picture = new_handle(lib.pcv_picture_free, lib.pcv_picture_new(1))
        require(
            lib.pcv_picture_add(picture, mesh, 0, len(self), (self._summary() if caption is None else caption).encode())
        )
        del owner  # It had to outlive the drawing.
        return read(lib.pcv_picture_svg, picture, item=np.uint8)[:-1].tobytes().decode()

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if 0 < len(self) <= _MOST_PIECES_IN_A_NOTEBOOK else None

    def __repr__(self) -> str:
        return f"<Partition {self._summary()}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_mesh": self.mesh, "_handle": None}

    def _parts(self) -> dict[int, int]:
        """The number of pieces of each part that was not dropped."""
        counts = [len(self)] if self._counts is None else self._counts.tolist()
        return {part: count for part, count in enumerate(counts) if count or self.error}

    def _summary(self) -> str:
        proof = (
            "a proved minimum" if self.is_minimum else "refused" if self.error else f"lower bound {self.lower_bound}"
        )
        return f"{self._job.method}: {len(self)} piece{'s' * (len(self) != 1)}, {proof}"

    def _native_mesh(self) -> tuple[Handle, int | None]:
        if self._handle is None:
            batch = self._job.solve_all()
            return batch, lib.pcv_batch_mesh(batch)
        mesh = c_void_p()
        require(lib.pcv_partition_mesh(self._handle, byref(mesh)))
        return self._handle, mesh.value


def adopt_partition(job: Job, handle: Handle) -> Partition:
    dx, dy = c_double(), c_double()
    require(lib.pcv_partition_direction(handle, byref(dx), byref(dy)))
    lower_bound, repaired = lib.pcv_partition_lower_bound(handle), lib.pcv_partition_is_repaired(handle)
    partition = Partition(lower_bound, np.array([[dx.value, dy.value]]), repaired, None, job, _handle=handle)
    if job.geometries.has_z:
        partition._mesh = borrow_mesh(*partition._native_mesh())  # The handle's own pieces are those of the view.
    return partition


def position(index: int, count: int) -> int:
    """An index that may count from the end."""
    if not -count <= operator.index(index) < count:
        raise IndexError(f"index {index} is out of range for {count} items")
    return operator.index(index) % count
