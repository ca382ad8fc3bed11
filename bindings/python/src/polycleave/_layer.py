"""Shapes that may overlap, merged and then cut."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from ctypes import byref, c_size_t
from dataclasses import dataclass
from numbers import Number
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from ._arrow import is_arrow
from ._attributes import Attributes, is_geo_table
from ._batch import Batch, OnError, adopt_batch, raises_errors
from ._errors import Error, InvalidArgumentError
from ._geometries import Geometries, Offsets
from ._job import Job
from ._keywords import Options
from ._library import Handle, Points, lib, new_handle, require
from ._numbers import exact_array
from ._partition import position
from ._polygons import Geometry
from ._rows import Many, Rows, is_content, is_feature_collection, is_ragged, read_many
from ._solver import Progress, Solver
from ._tables import lists_options, method_number

if TYPE_CHECKING:
    from typing_extensions import Unpack

Shapes: TypeAlias = Many | Geometry

# In the order of the library's roles.
_SOURCES: tuple[Literal["geometry", "cut-out"], ...] = ("geometry", "cut-out")
_PLAIN = (tuple, list, np.ndarray)
_BOX_SHAPES = ((4,), (2, 2))
# The ring of a box, as indices into x0, y0, x1, y1.
_BOX_RING = [[0, 1], [2, 1], [2, 3], [0, 3]]


@dataclass(frozen=True, eq=False)
class Outlines(Sequence[list[Points]]):
    """A sequence with the rings of each part: its shell, counter-clockwise, and its holes. They are not closed."""

    points: Points
    ring_starts: Offsets
    """Where each ring starts among the points, and then where the last one ends."""
    polygon_starts: Offsets
    """Where each part starts among the rings, and then where the last one ends."""

    def __len__(self) -> int:
        return len(self.polygon_starts) - 1

    @overload
    def __getitem__(self, index: int) -> list[Points]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[Points]]: ...
    def __getitem__(self, index: int | slice) -> list[Points] | list[list[Points]]:
        if isinstance(index, slice):
            return [self[part] for part in range(len(self))[index]]
        first, end = self.polygon_starts[position(index, len(self)) :][:2].tolist()
        return [self.points[a:b] for a, b in itertools.pairwise(self.ring_starts[first : end + 1].tolist())]

    def to_shapely(self) -> NDArray[np.object_]:
        """An array with a shapely polygon for each part."""
        import shapely

        if not len(self):
            return np.empty(0, object)
        rings = np.asarray(shapely.linearrings(self.points, indices=_owners(self.ring_starts)))
        return np.asarray(shapely.polygons(rings, indices=_owners(self.polygon_starts)))


def _owners(starts: Offsets) -> NDArray[np.intp]:
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts).astype(np.intp))


class LayerBatch(Batch):
    """A batch whose geometries are the connected parts of a merged layer."""

    @property
    def outlines(self) -> Outlines:
        """The merged region. Its points are the first ones of the mesh."""
        return Outlines(*self._job.geometries[:3])


@lists_options
def partition_layer(
    shapes: Shapes,
    method: str = "monotone-min",
    *,
    cut_outs: Shapes = (),
    errors: OnError = "raise",
    progress: Progress | None = None,
    **options: "Unpack[Options]",
) -> LayerBatch:
    """Cuts the union of the shapes, less the union of the cut-outs, and returns an entry for each connected part.

    Both come as an array with a row x0, y0, x1, y1 for each box, as whatever `partition_many` takes, as a list that
    mixes boxes and geometries, or as one shapely geometry. An invalid one is raised, unless `repair` is set.
    With `errors="keep"` a part that the method refuses gets no pieces, and an entry in `Batch.errors`.
    """
    is_strict = raises_errors(errors)
    solver, by_role = Solver(options), [_read(shapes, "geometry"), _read(cut_outs, "cut-out")]
    handle = _solve([rows.geometries for rows in by_role], method, solver, progress)
    batch = LayerBatch(**vars(adopt_batch(Job(_borrow_outlines(handle), method, options), handle)))
    if attributes := by_role[0].attributes:
        batch._attributes = Attributes(crs=attributes.crs)
    for error in batch.errors.values():
        error.source = "outline"
        if is_strict:
            raise error
    return batch


def _solve(by_role: list[Geometries], method: str, solver: Solver, progress: Progress | None) -> Handle:
    layer, batch = new_handle(lib.pcv_layer_free, lib.pcv_layer_new()), Handle(lib.pcv_batch_free)
    for role, given in enumerate(by_role):
        arrays = [np.require(array, requirements=["C", "A"]) for array in given[:3]]
        require(lib.pcv_layer_add_polygons(layer, *(array.ctypes.data for array in arrays), given.polygon_count, role))
    try:
        solver.run(lib.pcv_solve_layer, layer, method_number(method), byref(batch), progress=progress)
    except Error as error:
        shape = c_size_t()
        if lib.pcv_solver_error_shape(solver.handle, byref(shape)):
            _blame(error, shape.value, [given.geometry_starts for given in by_role])
        raise
    return batch


def _read(shapes: Shapes, source: Literal["geometry", "cut-out"]) -> Rows:
    try:
        return read_many(_as_geometries(shapes), is_strict=True)
    except Error as error:
        error.source = source
        raise


def _blame(error: Error, shape: int, geometry_starts: list[Offsets]) -> None:
    """The library counts the polygons of both roles together, and the caller the geometries of each."""
    error.args = (error.args[0].replace(f"shape {shape}, ", "", 1),)
    material = int(geometry_starts[0][-1])
    role, polygon = (0, shape) if shape < material else (1, shape - material)
    starts = geometry_starts[role].astype(np.intp)
    geometry = int(np.searchsorted(starts, polygon, side="right")) - 1
    error.source, error.index, error.part = _SOURCES[role], geometry, polygon - int(starts[geometry])


def _borrow_outlines(batch: Handle) -> Geometries:
    count = lib.pcv_batch_polygon_count(batch)
    parts = batch.lend(lib.pcv_batch_outline_polygon_starts(batch), np.uintp, count + 1)
    rings = batch.lend(lib.pcv_batch_outline_ring_starts(batch), np.uintp, int(parts[-1]) + 1)
    points = batch.lend(lib.pcv_mesh_points(lib.pcv_batch_mesh(batch)), np.float64, int(rings[-1]), 2)
    return Geometries(points, rings, parts, np.arange(count + 1, dtype=np.uintp))


def _as_geometries(shapes: Any) -> Any:
    """The shapes as `read_many` takes them, with a ring for each box."""
    if any(is_kind(shapes) for is_kind in (is_ragged, is_content, is_arrow, is_feature_collection, is_geo_table)):
        return shapes
    if isinstance(shapes, Mapping) or not (isinstance(shapes, Iterable) or hasattr(shapes, "__array__")):
        return [shapes]
    items = exact_array(shapes) if hasattr(shapes, "__array__") else list(shapes)
    is_array = isinstance(items, np.ndarray) and items.ndim > 1
    if not is_array and not any(issubclass(kind, _PLAIN) for kind in set(map(type, items))):
        return items
    table = _as_numbers(items)
    if table is not None and table.shape[1:] != (2,):
        return _rings_of(table) if table.shape[1:] in _BOX_SHAPES else table
    return list(itertools.starmap(_as_geometry, enumerate(items)))


def _as_numbers(value: Any) -> NDArray[Any] | None:
    try:
        array = exact_array(value)
    except ValueError:
        return None
    is_real = array.dtype.kind in "iuf" or (array.dtype.kind == "O" and all(isinstance(v, Number) for v in array.flat))
    return array if is_real else None


def _rings_of(boxes: NDArray[Any]) -> NDArray[Any]:
    return boxes.reshape(-1, 4).take(_BOX_RING, axis=1)


def _as_geometry(index: int, shape: Any) -> Any:
    numbers = _as_numbers(shape) if isinstance(shape, _PLAIN) else None
    if numbers is not None and numbers.shape == (2,):
        # One ring in place of a list of shapes would silently add nothing.
        error = InvalidArgumentError(f"expected a box or a polygon, not the point {numbers.tolist()}")
        error.index = index
        raise error
    return _rings_of(numbers)[0] if numbers is not None and numbers.shape in _BOX_SHAPES else shape
