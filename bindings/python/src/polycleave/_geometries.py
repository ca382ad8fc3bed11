"""Every kind of input, brought into the flat arrays that the library takes."""

import itertools
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from ctypes import byref
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import Error, InvalidArgumentError, InvalidPolygonError
from ._library import Handle, Points, lib, require
from ._solver import Solver


class HasGeoInterface(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


Geometry: TypeAlias = HasGeoInterface | Mapping[str, Any] | str | ArrayLike | Sequence[ArrayLike]
RaggedArray: TypeAlias = tuple[int, ArrayLike, Sequence[ArrayLike]]
Offsets = NDArray[np.uintp]

LARGEST_INTEGER = 2**53
_POLYGON, _MULTIPOLYGON = 3, 6  # As in shapely.GeometryType.


class Geometries(NamedTuple):
    """Geometry g owns the polygons from `geometry_starts[g]` up to the next start, and so on down to the points."""

    points: Points
    ring_starts: Offsets
    polygon_starts: Offsets
    geometry_starts: Offsets

    @property
    def size(self) -> int:
        return len(self.geometry_starts) - 1

    @property
    def polygon_count(self) -> int:
        return len(self.polygon_starts) - 1

    def select(self, first: int, end: int) -> "Geometries":
        """A run of geometries, with their own points alone."""
        levels = []
        for starts in (self.geometry_starts, self.polygon_starts, self.ring_starts):
            run = starts[first : end + 1]
            first, end = int(run[0]), int(run[-1])
            levels.append(run - run[0])
        return Geometries(self.points[first:end], *reversed(levels))

    def polygon(self, index: int) -> Handle:
        """One polygon as the library's own."""
        first, end = self.polygon_starts[index : index + 2].tolist()
        points = np.require(self.points, requirements=["C", "A"])
        address, stride = points.ctypes.data, 2 * points.itemsize
        starts = self.ring_starts[first : end + 1].tolist()
        shell, *holes = [(address + a * stride, b - a) for a, b in itertools.pairwise(starts)] or [(None, 0)]
        polygon = Handle(lib.pcv_polygon_free)
        require(lib.pcv_polygon_new(*shell, byref(polygon)))
        for hole in holes:
            require(lib.pcv_polygon_add_hole(polygon, *hole))
        return polygon


def starts_of(counts: Iterable[int]) -> Offsets:
    return np.fromiter(itertools.accumulate(counts, initial=0), np.uintp)


def join_points(rings: Sequence[Points]) -> Points:
    return np.concatenate(rings) if rings else np.empty((0, 2))


def read_ring(ring: Any) -> Points:
    """Takes x, y pairs, or x, y, x, y and so on."""
    try:
        array = np.asarray(ring)
    except ValueError:
        raise InvalidArgumentError("a ring must have the shape (n, 2), but its points differ in length") from None
    if array.dtype.kind not in "iufO" or array.ndim == 0:
        raise TypeError(f"a ring must be an array of real numbers, not {ring!r:.60}")
    if array.ndim == 1 and len(array) % 2:
        raise InvalidArgumentError(f"a ring has an odd number of coordinates, {len(array)}")
    if array.ndim != 1 and array.shape[1:] != (2,):
        raise InvalidArgumentError(f"a ring must have the shape (n, 2), not {array.shape}")
    if array.dtype.kind != "f" and array.size:
        integers = array if array.dtype.kind != "O" else np.array([0, *(v for v in array.flat if isinstance(v, int))])
        if max(int(integers.max()), -int(integers.min())) > LARGEST_INTEGER:
            raise InvalidPolygonError("invalid polygon: an integer coordinate has a magnitude over 2^53")
    return np.require(array, np.float64, ["C", "A"]).reshape(-1, 2)


def _shapely_of(value: object) -> Any:
    """The shapely module, if this is one of its geometries. Nobody else pays for importing it."""
    shapely = sys.modules.get("shapely")
    return shapely if shapely and isinstance(value, shapely.Geometry) else None


def _read_wkt(text: str) -> list[list[Points]]:
    encoded, wkt = text.encode(), Handle(lib.pcv_wkt_free)
    Solver({}).run(lib.pcv_wkt_read, encoded, len(encoded), byref(wkt))
    polygons = wkt.lend(lib.pcv_wkt_polygon_starts(wkt), np.uintp, lib.pcv_wkt_polygon_count(wkt) + 1).tolist()
    starts = wkt.lend(lib.pcv_wkt_ring_starts(wkt), np.uintp, polygons[-1] + 1).tolist()
    points = wkt.lend(lib.pcv_wkt_points(wkt), np.float64, starts[-1], 2)
    rings = [points[a:b] for a, b in itertools.pairwise(starts)]
    return [rings[a:b] for a, b in itertools.pairwise(polygons)]


def _read_geo_json(geometry: Mapping[str, Any]) -> list[list[Points]]:
    kind = geometry.get("type")
    if kind == "Feature":
        return read_polygons(geometry["geometry"])
    if kind == "GeometryCollection":
        return [polygon for member in geometry["geometries"] for polygon in read_polygons(member)]
    if kind not in ("Polygon", "MultiPolygon"):
        raise TypeError(f"expected a Polygon or a MultiPolygon, not {kind}")
    polygons = [geometry["coordinates"]] if kind == "Polygon" else geometry["coordinates"]
    return [[read_ring([point[:2] for point in ring]) for ring in rings] for rings in polygons]


def read_polygons(geometry: Any) -> list[list[Points]]:
    """The rings of each polygon of one geometry."""
    if geometry is None:
        return []
    if shapely := _shapely_of(geometry):
        if isinstance(geometry, shapely.Polygon):
            rings = shapely.get_rings(geometry) if shapely.get_num_interior_rings(geometry) else [geometry]
            return [[shapely.get_coordinates(ring) for ring in rings]]
        if isinstance(geometry, (shapely.MultiPolygon, shapely.GeometryCollection)):
            return [polygon for part in shapely.get_parts(geometry) for polygon in read_polygons(part)]
    if isinstance(geometry, str):
        return _read_wkt(geometry)
    geometry = getattr(geometry, "__geo_interface__", geometry)
    if isinstance(geometry, Mapping):
        return _read_geo_json(geometry)
    if hasattr(geometry, "__array__"):
        array = np.asarray(geometry)
        if array.ndim != 3 and not (array.ndim == 1 and array.dtype.kind == "O"):
            return [[read_ring(array)]]
        geometry = array
    if not isinstance(geometry, Iterable):
        raise TypeError(f"expected a polygon, a ring or a list of rings, not {type(geometry).__name__}")
    items = list(geometry)
    # No flat ring has as few numbers as a point has.
    is_one_ring = not items or not _has_length(items[0]) or (0 < len(items[0]) < 6 and not _has_length(items[0][0]))
    return [[read_ring(items)] if is_one_ring else [read_ring(ring) for ring in items]]


def _has_length(value: object) -> bool:
    return hasattr(value, "__len__")


def _flatten(geometries: list[list[list[Points]]]) -> Geometries:
    # An empty geometry becomes one polygon without rings, which the library refuses like any other without area.
    polygons = [polygon for parts in geometries for polygon in parts or [[]]]
    rings = [ring for polygon in polygons for ring in polygon]
    part_starts = starts_of(len(parts) or 1 for parts in geometries)
    return Geometries(join_points(rings), starts_of(map(len, rings)), starts_of(map(len, polygons)), part_starts)


def read_one(geometry: Geometry) -> Geometries:
    if geometry is None:
        raise TypeError("expected a polygon, a ring or a list of rings, not None")
    return _flatten([read_polygons(geometry)])


def _read_offsets(given: ArrayLike, item_count: int) -> Offsets:
    offsets = np.asarray(given)
    if offsets.ndim != 1 or offsets.dtype.kind not in "iu" or not len(offsets):
        raise InvalidArgumentError("offsets must be a flat array of at least one integer")
    if offsets[0] < 0 or offsets[-1] > item_count or (offsets[1:] < offsets[:-1]).any():
        raise InvalidArgumentError(f"offsets must lie from 0 to {item_count}, and must not decrease")
    return offsets.astype(np.uintp)


def _read_ragged(kind: int, coordinates: ArrayLike, offsets: Sequence[ArrayLike]) -> Geometries:
    if (kind, len(offsets)) not in ((_POLYGON, 2), (_MULTIPOLYGON, 3)):
        raise InvalidArgumentError("a ragged array must hold polygons (2 arrays of offsets) or multipolygons (3)")
    points = read_ring(coordinates)
    rings = _read_offsets(offsets[0], len(points))
    polygons = _read_offsets(offsets[1], len(rings) - 1)
    if kind == _POLYGON:
        parts = np.arange(len(polygons), dtype=np.uintp)
    else:
        parts = _read_offsets(offsets[2], len(polygons) - 1)
        if (is_empty := parts[1:] == parts[:-1]).any():
            at = parts[:-1][is_empty].astype(np.intp)
            polygons = np.insert(polygons, at, polygons[at])
            parts[1:] += np.cumsum(is_empty, dtype=np.uintp)
    # Slices of Arrow arrays start above 0. Their indices then count from their own first point.
    return Geometries(points, rings, polygons, parts).select(0, len(parts) - 1)


def is_ragged(given: object) -> bool:
    return isinstance(given, tuple) and len(given) == 3 and isinstance(given[0], int)


def read_many(geometries: Iterable[Geometry | None] | RaggedArray) -> Geometries:
    given: Any = geometries
    if is_ragged(given):
        return _read_ragged(*given)
    if isinstance(given, (str, Mapping)) or not isinstance(given, Iterable):
        raise TypeError(f"expected many geometries, not one {type(given).__name__}")
    items = np.asarray(given) if hasattr(given, "__array__") else list(given)

    if isinstance(items, np.ndarray) and items.dtype.kind in "iuf" and items.shape[2:] == (2,):
        with suppress(Error):  # The loop below finds the geometry that is at fault.
            each = np.arange(len(items) + 1, dtype=np.uintp)
            return Geometries(read_ring(items.reshape(-1, 2)), each * np.uintp(items.shape[1]), each, each)

    shapely, kinds = sys.modules.get("shapely"), set(map(type, items)) - {type(None)}
    if shapely and kinds and all(issubclass(kind, (shapely.Polygon, shapely.MultiPolygon)) for kind in kinds):
        return _read_ragged(*shapely.to_ragged_array(items, include_z=False, **_without_m(shapely)))

    parts: list[list[list[Points]]] = []
    try:
        parts.extend(map(read_polygons, items))
    except Error as error:
        error.index = len(parts)
        raise
    return _flatten(parts)


def _without_m(shapely: Any) -> dict[str, bool]:
    return {"include_m": False} if hasattr(shapely, "has_m") else {}
