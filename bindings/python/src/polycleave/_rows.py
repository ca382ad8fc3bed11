"""Many geometries of any kind. A bad one can fail alone."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrow import MULTIPOLYGON, POLYGON, from_arrow, is_arrow, points_of
from ._attributes import Attributes, of_features, split_table
from ._errors import Error, InvalidArgumentError, InvalidPolygonError, LimitExceededError
from ._features import Features
from ._geometries import Geometries, Offsets, flatten
from ._library import Points
from ._numbers import exact_array, is_bytes, read_ring
from ._polygons import Geometry, read_polygons

RaggedArray: TypeAlias = tuple[int, ArrayLike, Sequence[ArrayLike]]
Many: TypeAlias = Iterable[Geometry | None] | RaggedArray | os.PathLike[str]

_FILE_BYTES = 2**34  # As PCV_MAX_FILE_BYTES.


class Rows(NamedTuple):
    geometries: Geometries
    errors: dict[int, Error]
    """The rows that could not be read. Each stands among the geometries as an empty one."""
    attributes: Attributes | None = None


def is_ragged(given: object) -> bool:
    return isinstance(given, tuple) and len(given) == 3 and isinstance(given[0], int)


def is_content(given: object) -> bool:
    """Whether this is a file, or what one holds."""
    return isinstance(given, (str, os.PathLike)) or is_bytes(given)


def is_feature_collection(given: object) -> bool:
    return isinstance(given, Mapping) and given.get("type") == "FeatureCollection"


def read_many(geometries: Many, is_strict: bool, width: int = 2) -> Rows:
    """If strict, it raises for the first row that cannot be read. A width of 3 keeps z."""
    given, attributes = split_table(geometries)
    if is_content(given):
        return _read_content(given, is_strict, width)
    if is_arrow(given):
        given = from_arrow(given, width)
    if is_ragged(given):
        return _read_ragged(given, is_strict, width)
    crs = None
    if is_feature_collection(given):
        given, crs = given.get("features"), given.get("crs")
    if isinstance(given, Mapping) or not isinstance(given, Iterable):
        raise TypeError(f"expected many geometries, not one {type(given).__name__}")
    items: Any = exact_array(given) if hasattr(given, "__array__") else list(given)

    if isinstance(items, np.ndarray) and items.dtype.kind in "iuf" and items.shape[2:] == (width,):
        each = np.arange(len(items) + 1)
        return _read_ragged((POLYGON, items.reshape(-1, width), (each * items.shape[1], each)), is_strict, width)

    shapely, kinds = sys.modules.get("shapely"), set(map(type, items)) - {type(None)}
    if shapely and kinds and all(issubclass(kind, (shapely.Polygon, shapely.MultiPolygon)) for kind in kinds):
        without_m = {"include_m": False} if hasattr(shapely, "has_m") else {}
        rows = _read_ragged(shapely.to_ragged_array(items, include_z=width == 3, **without_m), is_strict, width)
    else:
        rows = _read_each(items, partial(read_polygons, width=width), is_strict, width)
    if attributes is None and (crs or any(issubclass(kind, Mapping) for kind in kinds)):
        attributes = of_features(items, crs)
    return rows._replace(attributes=attributes)


def _read_each(items: Iterable[Any], read: Callable[[Any], list[list[Points]]], is_strict: bool, width: int) -> Rows:
    parts = []
    errors: dict[int, Error] = {}
    for index, item in enumerate(items):
        try:
            parts.append(read(item))
        except (TypeError, ValueError, LookupError, OverflowError) as cause:
            if is_strict and isinstance(cause, TypeError):
                raise TypeError(f"geometry {index}: {cause}") from None
            error = cause if isinstance(cause, Error) else InvalidArgumentError(str(cause))
            error.index = index
            if is_strict:
                raise error from None
            parts.append([])
            errors[index] = error.with_traceback(None)
    return Rows(flatten(parts, width), errors)


def _read_content(content: Any, is_strict: bool, width: int) -> Rows:
    if isinstance(content, os.PathLike):
        if Path(content).stat().st_size > _FILE_BYTES:
            raise LimitExceededError(f"limit exceeded: more than {_FILE_BYTES >> 30} GiB in a file")
        content = Path(content).read_bytes()
    read = Features(content, width)
    errors = read.refusals()
    for index, error in errors.items():
        error.index = index
        if is_strict:
            raise error
    return Rows(read.geometries, errors, read.attributes())


def _read_offsets(given: ArrayLike, item_count: int) -> Offsets:
    offsets = exact_array(given)
    if offsets.ndim != 1 or offsets.dtype.kind not in "iu" or not len(offsets):
        raise InvalidArgumentError("offsets must be a flat array of at least one integer")
    if offsets[0] < 0 or offsets[-1] > item_count or (offsets[1:] < offsets[:-1]).any():
        raise InvalidArgumentError(f"offsets must lie from 0 to {item_count}, and must not decrease")
    return offsets.astype(np.uintp)


def _read_ragged(ragged: Any, is_strict: bool, width: int) -> Rows:
    kind, coordinates, offsets = ragged
    if (kind, len(offsets)) not in ((POLYGON, 2), (MULTIPOLYGON, 3)):
        raise InvalidArgumentError("a ragged array must hold polygons (2 arrays of offsets) or multipolygons (3)")
    coordinates = points_of(coordinates, width) if is_arrow(coordinates) else coordinates
    with suppress(InvalidPolygonError):
        return Rows(_arrange(read_ring(coordinates, width), offsets), {})
    # Some number is not a double. Reading row by row finds whose it is.
    given = _arrange(exact_array(coordinates).reshape(-1, width), offsets)

    def read_row(row: int) -> list[list[Points]]:
        return [[read_ring(ring, width) for ring in rings] for rings in given.select(row, row + 1).nested()]

    return _read_each(range(given.size), read_row, is_strict, width)


def _arrange(points: Points, offsets: Sequence[ArrayLike]) -> Geometries:
    rings = _read_offsets(offsets[0], len(points))
    polygons = _read_offsets(offsets[1], len(rings) - 1)
    if len(offsets) == 2:
        parts = np.arange(len(polygons), dtype=np.uintp)
    else:
        parts = _read_offsets(offsets[2], len(polygons) - 1)
        if (is_empty := parts[1:] == parts[:-1]).any():
            at = parts[:-1][is_empty].astype(np.intp)
            polygons = np.insert(polygons, at, polygons[at])
            parts[1:] += np.cumsum(is_empty, dtype=np.uintp)
    # Slices of Arrow arrays start above 0. Their indices then count from their own first point.
    return Geometries(points, rings, polygons, parts).select(0, len(parts) - 1)
