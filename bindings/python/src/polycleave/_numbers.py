"""The caller's numbers as doubles, without the rounding that NumPy does unasked."""

import itertools
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidArgumentError, InvalidPolygonError
from ._library import Points

LARGEST_INTEGER = 2**53


def is_bytes(value: object) -> bool:
    return isinstance(value, (bytes, bytearray)) or (isinstance(value, memoryview) and value.format in "Bbc")


def exact_array(value: Any) -> NDArray[Any]:
    """As `np.asarray`, but every number keeps its value, and a masked one becomes NaN."""
    masks = sys.modules.get("numpy.ma")
    if masks and isinstance(value, masks.MaskedArray) and masks.is_masked(value):
        return np.asarray(masks.filled(value if value.dtype.kind == "f" else value.astype(object), np.nan))
    array = np.asarray(value)
    if masks and isinstance(value, (list, tuple)) and _holds(masks.MaskedArray, value, array.ndim - 1):
        return exact_array(list(map(exact_array, value)))
    # Integers beside floats, or beside unsigned ones, have become floats. Only the large ones can have changed.
    if (
        not isinstance(value, np.ndarray)
        and array.dtype.kind == "f"
        and (abs(array) >= np.float64(LARGEST_INTEGER)).any()
    ):
        return np.asarray(value.astype(object) if hasattr(value, "iloc") else value, object)
    return array


def _holds(kind: type, items: Any, levels: int) -> bool:
    """Whether nested lists have an item of this kind within so many levels."""
    for level in range(levels):
        if level:
            items = list(itertools.chain.from_iterable(item for item in items if isinstance(item, (list, tuple))))
        if any(issubclass(each, kind) for each in set(map(type, items))):
            return True
    return False


def read_ring(ring: Any, width: int = 2) -> Points:
    """Takes x, y pairs, or x, y, x, y and so on. With a width of 3, the same with z."""
    try:
        array = exact_array(ring)
    except ValueError:
        raise InvalidArgumentError(
            f"a ring must have the shape (n, {width}), but its points differ in length"
        ) from None
    if array.dtype.kind not in "iufO" or array.ndim == 0 or is_bytes(ring):
        raise TypeError(f"a ring must be an array of real numbers, not {ring!r:.60}")
    if array.ndim == 1 and len(array) % width:
        amount = "an odd number of" if width == 2 else "no multiple of three"
        raise InvalidArgumentError(f"a ring has {amount} coordinates, {len(array)}")
    if array.ndim != 1 and array.shape[1:] != (width,):
        raise InvalidArgumentError(f"a ring must have the shape (n, {width}), not {array.shape}")
    if array.dtype.kind == "O":
        for number in array.flat:
            _judge(number)
    elif array.dtype.kind != "f" and array.size:
        _judge(int(array.max()))
        _judge(int(array.min()))
    elif array.dtype.itemsize > 8:
        _require_doubles(array)
    return np.require(array, np.float64, ["C", "A"]).reshape(-1, width)


def _judge(number: Any) -> None:
    """A decimal or a fraction becomes the nearest double, as a number in a text does."""
    if isinstance(number, np.longdouble):
        _require_doubles(np.asarray(number))
    elif isinstance(number, (str, bytes)):
        raise TypeError(f"a coordinate must be a real number, not {number!r:.60}")
    elif _is_integer(number) and abs(int(number)) > LARGEST_INTEGER:
        raise InvalidPolygonError("invalid polygon: an integer coordinate has a magnitude over 2^53")


def _is_integer(number: Any) -> bool:
    is_whole_decimal = hasattr(number, "as_tuple") and number.as_tuple().exponent == 0
    return is_whole_decimal or getattr(number, "denominator", None) == 1


def _require_doubles(array: NDArray[Any]) -> None:
    with np.errstate(all="ignore"):
        is_lost = (array.astype(np.float64) != array) & ~np.isnan(array)
    if is_lost.any():
        cause = f"a double cannot hold the coordinate {array[is_lost][0]!s}"
        raise InvalidPolygonError(f"invalid polygon: {cause}; round it first, with astype(float)")
