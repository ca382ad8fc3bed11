"""One geometry of any kind, as the rings of its polygons."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

from numpy.typing import ArrayLike

from ._errors import InvalidArgumentError, LimitExceededError
from ._features import Features
from ._geometries import Geometries, flatten
from ._library import Points
from ._numbers import exact_array, is_bytes, read_ring


class HasGeoInterface(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


Geometry: TypeAlias = HasGeoInterface | Mapping[str, Any] | str | bytes | ArrayLike | Sequence[ArrayLike]

_NESTING = 64  # As PCV_MAX_NESTING.
_WITHOUT_AREA = ("Point", "MultiPoint", "LineString", "LinearRing", "MultiLineString")
_CONTENTS = {
    "Polygon": "coordinates",
    "MultiPolygon": "coordinates",
    "Feature": "geometry",
    "GeometryCollection": "geometries",
    "FeatureCollection": "features",
}


def read_one(geometry: Geometry, width: int = 2) -> Geometries:
    if geometry is None:
        raise TypeError("expected a polygon, a ring or a list of rings, not None")
    return flatten([read_polygons(geometry, width)], width)


def read_polygons(geometry: Any, width: int = 2) -> list[list[Points]]:
    """Points and lines beside a polygon are passed over, as they have no area. A width of 3 keeps z."""
    others: list[str] = []
    polygons = _gather(geometry, width, others, 0)
    if others and not any(polygons):
        raise TypeError(f"expected a Polygon or a MultiPolygon, not {others[0]}")
    return polygons


def _gather(geometry: Any, width: int, others: list[str], depth: int) -> list[list[Points]]:
    if geometry is None:
        return []
    if isinstance(geometry, str) or is_bytes(geometry):
        return Features(geometry, width).polygons()
    # Nobody but its users pays for importing shapely.
    shapely = sys.modules.get("shapely")
    if shapely and isinstance(geometry, shapely.Polygon):
        rings = shapely.get_rings(geometry) if shapely.get_num_interior_rings(geometry) else [geometry]
        return [[shapely.get_coordinates(ring, include_z=width == 3) for ring in rings]]
    if shapely and isinstance(geometry, (shapely.MultiPolygon, shapely.GeometryCollection)):
        return _gather_all(shapely.get_parts(geometry), width, others, depth)
    geometry = getattr(geometry, "__geo_interface__", geometry)
    return (
        _gather_geo_json(geometry, width, others, depth)
        if isinstance(geometry, Mapping)
        else [_read_rings(geometry, width)]
    )


def _gather_all(members: Iterable[Any], width: int, others: list[str], depth: int) -> list[list[Points]]:
    if depth == _NESTING:
        raise LimitExceededError(f"limit exceeded: more than {_NESTING} levels of nesting")
    return [polygon for member in members for polygon in _gather(member, width, others, depth + 1)]


def _gather_geo_json(geometry: Mapping[str, Any], width: int, others: list[str], depth: int) -> list[list[Points]]:
    kind = str(geometry.get("type"))
    if kind in _WITHOUT_AREA:
        others.append(kind)
        return []
    if kind not in _CONTENTS:
        raise TypeError(f"expected a Polygon or a MultiPolygon, not {kind}")
    if _CONTENTS[kind] not in geometry:
        raise InvalidArgumentError(f"the {kind} has no {_CONTENTS[kind]!r}")
    content = geometry[_CONTENTS[kind]]
    if kind not in ("Polygon", "MultiPolygon"):
        return _gather_all([content] if kind == "Feature" else content, width, others, depth)
    polygons = [content] if kind == "Polygon" else content
    return [[_read_positions(ring, width) for ring in rings] for rings in polygons]


def _read_positions(ring: Any, width: int) -> Points:
    if not all(_has_length(point) and width <= len(point) <= 4 for point in ring):
        raise InvalidArgumentError(f"a ring of GeoJSON must have points of {width} to 4 numbers, not {ring!r:.60}")
    return read_ring([point[:width] for point in ring], width)


def _read_rings(geometry: Any, width: int) -> list[Points]:
    if hasattr(geometry, "__array__"):
        array = exact_array(geometry)
        if array.ndim != 3 and not (array.ndim == 1 and array.dtype.kind == "O"):
            return [read_ring(array, width)]
        geometry = array
    if not isinstance(geometry, Iterable):
        raise TypeError(f"expected a polygon, a ring or a list of rings, not {type(geometry).__name__}")
    items = list(geometry)
    # No flat ring has as few numbers as a point has.
    is_one_ring = not items or not _has_length(items[0]) or (0 < len(items[0]) < 6 and not _has_length(items[0][0]))
    return [read_ring(items, width)] if is_one_ring else [read_ring(ring, width) for ring in items]


def _has_length(value: object) -> bool:
    return hasattr(value, "__len__")
