"""The C ABI through ctypes, which releases the GIL for each call."""

import ctypes
from collections.abc import Callable
from ctypes import byref, c_bool, c_char_p, c_double, c_int32, c_size_t, c_uint32, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._errors import error_of

Points = NDArray[np.float64]
NO_PIECE = c_size_t(-1).value
Callback = ctypes.CFUNCTYPE(c_int32, c_void_p, c_size_t, c_size_t)

_status, _pointer, _size = c_int32, c_void_p, c_size_t
_BUFFER = (_pointer, _size, _pointer)
_PLACE = (_pointer, _pointer, _pointer, _pointer)
_SOLVE_BATCH = (_status, _pointer, _pointer, _pointer, _pointer, _size, c_uint32, _pointer)

# The result, then the parameters.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "pcv_version": (c_char_p,),
    "pcv_status_name": (c_char_p, _status),
    "pcv_method_name": (c_char_p, c_uint32),
    "pcv_method_shape": (c_uint32, c_uint32),
    "pcv_method_heeds": (c_bool, c_uint32, _size),
    "pcv_option_name": (c_char_p, _size),
    "pcv_option_kind": (c_char_p, _size),
    "pcv_option_default": (c_char_p, _size),
    "pcv_option_range": (c_char_p, _size),
    "pcv_option_help": (c_char_p, _size),
    "pcv_solver_new": (_pointer,),
    "pcv_solver_free": (None, _pointer),
    "pcv_solver_error": (c_char_p, _pointer),
    "pcv_solver_error_location": (c_bool, _pointer, *_PLACE),
    "pcv_solver_error_shape": (c_bool, _pointer, _pointer),
    "pcv_solver_set_option": (_status, _pointer, c_char_p, c_char_p),
    "pcv_solver_set_progress": (_status, _pointer, _pointer, _pointer),
    "pcv_polygon_new": (_status, _pointer, _size, _pointer),
    "pcv_polygon_add_hole": (_status, _pointer, _pointer, _size),
    "pcv_polygon_free": (None, _pointer),
    "pcv_mesh_piece_count": (_size, _pointer),
    "pcv_mesh_point_count": (_size, _pointer),
    "pcv_mesh_points": (_pointer, _pointer),
    "pcv_mesh_points_xyz": (_pointer, _pointer),
    "pcv_mesh_indices": (_pointer, _pointer),
    "pcv_mesh_starts": (_pointer, _pointer),
    "pcv_mesh_moved_count": (_size, _pointer),
    "pcv_mesh_moved_points": (_pointer, _pointer),
    "pcv_mesh_area_gained": (c_double, _pointer),
    "pcv_mesh_area_lost": (c_double, _pointer),
    "pcv_solve": (_status, _pointer, _pointer, c_uint32, _pointer),
    "pcv_partition_count": (_size, _pointer),
    "pcv_partition_lower_bound": (_size, _pointer),
    "pcv_partition_direction": (_status, _pointer, _pointer, _pointer),
    "pcv_partition_is_repaired": (c_bool, _pointer),
    "pcv_partition_piece": (_status, _pointer, _size, *_BUFFER),
    "pcv_partition_mesh": (_status, _pointer, _pointer),
    "pcv_partition_adjacency": (_status, _pointer, *_BUFFER),
    "pcv_partition_free": (None, _pointer),
    "pcv_place_guards": (_status, _pointer, _pointer, *_BUFFER),
    "pcv_solve_batch": _SOLVE_BATCH,
    "pcv_solve_face": (_status, _pointer, _pointer, _pointer, _size, c_uint32, _pointer),
    "pcv_solve_faces": _SOLVE_BATCH,
    "pcv_batch_polygon_count": (_size, _pointer),
    "pcv_batch_failure_count": (_size, _pointer),
    "pcv_batch_mesh": (_pointer, _pointer),
    "pcv_batch_polygon_starts": (_pointer, _pointer),
    "pcv_batch_lower_bounds": (_pointer, _pointer),
    "pcv_batch_directions": (_pointer, _pointer),
    "pcv_batch_repaired": (_pointer, _pointer),
    "pcv_batch_status": (_status, _pointer, _size),
    "pcv_batch_error": (c_char_p, _pointer, _size),
    "pcv_batch_error_location": (c_bool, _pointer, _size, *_PLACE),
    "pcv_batch_lacks_area": (c_bool, _pointer, _size),
    "pcv_batch_free": (None, _pointer),
    "pcv_layer_new": (_pointer,),
    "pcv_layer_add_polygons": (_status, _pointer, _pointer, _pointer, _pointer, _size, c_uint32),
    "pcv_layer_free": (None, _pointer),
    "pcv_solve_layer": (_status, _pointer, _pointer, c_uint32, _pointer),
    "pcv_batch_outline_ring_starts": (_pointer, _pointer),
    "pcv_batch_outline_polygon_starts": (_pointer, _pointer),
    "pcv_check": (_status, _pointer, _pointer, _pointer, _pointer, _size, c_uint32, c_bool, _pointer),
    "pcv_features_read": (_status, _pointer, _pointer, _size, _pointer),
    "pcv_features_format": (c_uint32, _pointer),
    "pcv_features_row_count": (_size, _pointer),
    "pcv_features_heights": (_pointer, _pointer),
    "pcv_features_points": (_pointer, _pointer),
    "pcv_features_ring_starts": (_pointer, _pointer),
    "pcv_features_polygon_starts": (_pointer, _pointer),
    "pcv_features_row_starts": (_pointer, _pointer),
    "pcv_features_refusal": (c_char_p, _pointer, _size),
    "pcv_features_id": (c_char_p, _pointer, _size),
    "pcv_features_properties": (c_char_p, _pointer, _size),
    "pcv_features_crs": (c_char_p, _pointer),
    "pcv_features_free": (None, _pointer),
    "pcv_picture_new": (_pointer, _size),
    "pcv_picture_add": (_status, _pointer, _pointer, _size, _size, c_char_p),
    "pcv_picture_svg": (_status, _pointer, *_BUFFER),
    "pcv_picture_free": (None, _pointer),
}


def _load() -> ctypes.CDLL:
    here = Path(__file__).parent
    files = (here / name for name in ("libpolycleave.so", "libpolycleave.dylib", "polycleave.dll"))
    path = next(filter(Path.is_file, files), None)
    if path is None:
        raise ImportError(f"the polycleave library is missing from {here}; install the package with pip")
    library = ctypes.CDLL(str(path))
    for name, (result, *parameters) in SIGNATURES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, parameters
    return library


lib = _load()
VERSION: str = lib.pcv_version().decode()


class Handle(c_void_p):
    """Owns what the library has made."""

    def __init__(self, free: Callable[["Handle"], None], address: int | None = None) -> None:
        super().__init__(address)
        self._free = free

    def __del__(self) -> None:
        self._free(self)

    def lend(self, address: int | None, dtype: DTypeLike, *shape: int) -> NDArray[Any]:
        """A read-only array over the handle's own memory, which it keeps alive."""
        if 0 in shape:
            return np.empty(shape, dtype)
        return np.asarray(_Loan(self, address, np.dtype(dtype), shape))


class _Loan:
    def __init__(self, owner: Handle, address: int | None, dtype: np.dtype[Any], shape: tuple[int, ...]) -> None:
        self._owner = owner
        self.__array_interface__ = {"version": 3, "data": (address, True), "typestr": dtype.str, "shape": shape}


def new_handle(free: Callable[[Handle], None], address: int | None) -> Handle:
    if not address:
        raise MemoryError
    return Handle(free, address)


def require(status: int) -> None:
    """For the calls that have no solver to keep a message."""
    if status:
        raise error_of(status, lib.pcv_status_name(status).removeprefix(b"PCV_").replace(b"_", b" ").lower())


def read(fill: Callable[..., int], *arguments: object, item: DTypeLike) -> NDArray[Any]:
    """Asks a call that fills a buffer for its size, and then for its items."""
    count = c_size_t()
    require(fill(*arguments, None, 0, byref(count)))
    items = np.empty(count.value, item)
    require(fill(*arguments, items.ctypes.data, count, byref(count)))
    return items
