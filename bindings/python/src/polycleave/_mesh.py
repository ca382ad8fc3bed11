"""Pieces in flat arrays."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._errors import InvalidArgumentError, OffGridError
from ._library import Handle, Points, lib


@dataclass(frozen=True, eq=False)
class Mesh:
    """Piece i has the corners `points[indices[starts[i] : starts[i + 1]]]`, counter-clockwise."""

    points: Points
    """The input points as they were given, then the added ones. With `keep_z` they have three columns."""
    indices: NDArray[np.uint32]
    starts: NDArray[np.uint32]
    moved: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 2, 2)))
    """For each point at which the grid has moved the outline, its true place and its place on the pieces.

    Like `points`, this and the two areas belong to the whole batch, also in the mesh of one of its polygons.
    """
    area_gained: float = 0.0
    area_lost: float = 0.0

    def __post_init__(self) -> None:
        # Members of a batch share these arrays, and solve again from the points.
        for name in ("points", "indices", "starts", "moved"):
            array = np.asarray(getattr(self, name))
            if array.flags.writeable:
                array = array.view()
                array.flags.writeable = False
                object.__setattr__(self, name, array)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(vars(self).values())

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __eq__(self, other: object) -> bool:
        """Whether the pieces are the same, corner for corner."""
        if not isinstance(other, Mesh):
            return NotImplemented
        return np.array_equal(self.starts, other.starts) and np.array_equal(self.corners(), other.corners())

    def corners(self, dtype: DTypeLike = np.float64) -> NDArray[Any]:
        """The corners of all pieces, one piece after the other. An integer type never rounds, it raises."""
        return _convert(self.points.take(self.indices, axis=0), dtype)

    def boxes(self, dtype: DTypeLike = np.float64) -> NDArray[Any]:
        """A row x0, y0, x1, y1 for each piece, all of which must be axis-parallel rectangles."""
        is_wrong = (np.diff(self.starts) != 4) | (self.points.shape[1] != 2)
        if not is_wrong.any():
            corners = self.corners().reshape(-1, 4, 2)
            is_wrong = (corners != np.roll(corners, 1, axis=1)).all(axis=2).any(axis=1)
        if is_wrong.any():
            raise InvalidArgumentError(f"piece {is_wrong.argmax()} is not an axis-parallel rectangle")
        first, opposite = corners[:, 0], corners[:, 2]
        return _convert(np.hstack([np.minimum(first, opposite), np.maximum(first, opposite)]), dtype)

    def to_shapely(self) -> NDArray[np.object_]:
        """An array with a shapely polygon for each piece."""
        import shapely

        if not len(self):
            return np.empty(0, object)
        owners = np.repeat(np.arange(len(self)), np.diff(self.starts))
        return np.asarray(shapely.polygons(shapely.linearrings(self.corners(), indices=owners)))


def borrow_mesh(owner: Handle, mesh: int | None) -> Mesh:
    starts = owner.lend(lib.pcv_mesh_starts(mesh), np.uint32, lib.pcv_mesh_piece_count(mesh) + 1)
    xyz = lib.pcv_mesh_points_xyz(mesh)
    points = owner.lend(xyz or lib.pcv_mesh_points(mesh), np.float64, lib.pcv_mesh_point_count(mesh), 3 if xyz else 2)
    indices = owner.lend(lib.pcv_mesh_indices(mesh), np.uint32, int(starts[-1]))
    moved = owner.lend(lib.pcv_mesh_moved_points(mesh), np.float64, lib.pcv_mesh_moved_count(mesh), 2, 2)
    return Mesh(points, indices, starts, moved, lib.pcv_mesh_area_gained(mesh), lib.pcv_mesh_area_lost(mesh))


def _convert(values: Points, dtype: DTypeLike) -> NDArray[Any]:
    if np.dtype(dtype).kind in "iu":
        limits = np.iinfo(np.dtype(dtype).name)
        is_off = (values != np.floor(values)) | (values < float(limits.min)) | (values >= float(limits.max + 1))
        if is_off.any():
            raise OffGridError(f"off grid: {limits.dtype} cannot hold the coordinate {values[is_off][0]}")
    return values.astype(dtype, copy=False)
