"""Arrays of pyarrow, in the encodings of GeoArrow."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidArgumentError

POLYGON, MULTIPOLYGON = 3, 6  # As in shapely.GeometryType.
_OTHER_EXTENSIONS = {f"geoarrow.{name}" for name in ("point", "linestring", "multipoint", "multilinestring", "box")}


def is_arrow(given: object) -> bool:
    pyarrow = sys.modules.get("pyarrow")
    is_pyarrow = pyarrow and isinstance(given, (pyarrow.Array, pyarrow.ChunkedArray, pyarrow.Table))
    return bool(is_pyarrow or (hasattr(given, "__arrow_c_array__") and not hasattr(given, "__array__")))


def from_arrow(given: Any, width: int) -> Any:
    """A ragged array for polygons and multipolygons. For anything else, such as WKB and WKT, a list."""
    import pyarrow as pa

    if isinstance(given, (pa.Table, pa.RecordBatch)):
        raise TypeError("expected an array, such as the column of this table that has the geometries")
    array = given.combine_chunks() if isinstance(given, pa.ChunkedArray) else given
    array = array if isinstance(array, pa.Array) else pa.array(array)
    extension = getattr(array.type, "extension_name", None)
    whole = array = getattr(array, "storage", array)

    offsets: list[NDArray[np.int64]] = []
    has_gaps, names = False, set()
    while pa.types.is_list(array.type) or pa.types.is_large_list(array.type):
        lengths = array.value_lengths().fill_null(0).to_numpy()
        offsets.insert(0, np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)]))
        names.add(array.type.value_field.name)
        array = array.flatten()
        has_gaps |= array.null_count > 0
    # Lines are nested as polygons are, and differ only by name.
    if extension in _OTHER_EXTENSIONS or names & {"linestrings", "points"} or names == {"vertices"}:
        raise TypeError("expected an array of polygons or multipolygons, not of points or lines")
    if len(offsets) not in (2, 3) or not (pa.types.is_struct(array.type) or pa.types.is_fixed_size_list(array.type)):
        return whole.to_pylist()
    if has_gaps:
        raise InvalidArgumentError("only a whole geometry of an array may be null, not a part, a ring or a point")
    return POLYGON if len(offsets) == 2 else MULTIPOLYGON, points_of(array, width), offsets


def points_of(array: Any, width: int) -> Any:
    """The x, y and perhaps z of an array of points, interleaved or in a struct. A null number becomes NaN."""
    import pyarrow as pa

    if pa.types.is_struct(array.type):
        axes = [
            _numbers(array.field(name))
            for name in "xyz"[:width]
            if name != "z" or array.type.get_field_index(name) >= 0
        ]
        return np.stack(axes if len({axis.dtype for axis in axes}) == 1 else [axis.astype(object) for axis in axes], 1)
    if pa.types.is_fixed_size_list(array.type):
        size, width = array.type.list_size, 2 if array.type.value_field.name == "xym" else width
        return _numbers(array.values[array.offset * size :][: len(array) * size]).reshape(-1, size)[:, :width]
    return _numbers(array)


def _numbers(array: Any) -> NDArray[Any]:
    # NumPy would get floats for integers with a gap.
    return np.array(array.to_pylist(), object) if array.null_count else np.asarray(array)
