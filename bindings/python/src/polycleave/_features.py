"""WKT, GeoJSON and WKB, through the library's readers."""

from ctypes import byref
from typing import Any

import numpy as np

from ._attributes import Attributes
from ._errors import Error, InvalidArgumentError, InvalidPolygonError
from ._geometries import Geometries
from ._library import Handle, Points, lib
from ._solver import Solver

_GEO_JSON = 2  # As PCV_FORMAT_GEOJSON.


class Features:
    """What a text or some bytes hold. A row is one geometry or feature, and its parts are polygons."""

    def __init__(self, content: Any, width: int = 2) -> None:
        data = content.encode(errors="surrogatepass") if isinstance(content, str) else bytes(content)
        self.handle = handle = Handle(lib.pcv_features_free)
        Solver({}).run(lib.pcv_features_read, data, len(data), byref(handle))
        self.size: int = lib.pcv_features_row_count(handle)
        rows = handle.lend(lib.pcv_features_row_starts(handle), np.uintp, self.size + 1)
        polygons = handle.lend(lib.pcv_features_polygon_starts(handle), np.uintp, int(rows[-1]) + 1)
        rings = handle.lend(lib.pcv_features_ring_starts(handle), np.uintp, int(polygons[-1]) + 1)
        points = handle.lend(lib.pcv_features_points(handle), np.float64, int(rings[-1]), 2)
        if width == 3:
            heights = lib.pcv_features_heights(handle)
            z = handle.lend(heights, np.float64, len(points)) if heights else np.full(len(points), np.nan)
            points = np.column_stack([points, z])
        self.geometries = Geometries(points, rings, polygons, rows)

    def refusals(self) -> dict[int, Error]:
        """Only a row without rings can be refused."""
        rings = self.geometries.polygon_starts[self.geometries.geometry_starts]
        causes = {
            row: lib.pcv_features_refusal(self.handle, row) for row in np.flatnonzero(np.diff(rings) == 0).tolist()
        }
        return {row: _error_of(cause.decode()) for row, cause in causes.items() if cause}

    def polygons(self) -> list[list[Points]]:
        """The rings of each polygon of all rows together."""
        for error in self.refusals().values():
            raise error
        return self.geometries.nested()

    def attributes(self) -> Attributes | None:
        """GeoJSON has them, and so has a table, where every row has properties."""
        handle, rows = self.handle, range(self.size)
        is_geo_json = lib.pcv_features_format(handle) == _GEO_JSON
        if not is_geo_json and not lib.pcv_features_properties(handle, 0):
            return None
        properties = [lib.pcv_features_properties(handle, row) for row in rows]
        crs = (lib.pcv_features_crs(handle) or "EPSG:4326") if is_geo_json else None
        return Attributes(properties, [lib.pcv_features_id(handle, row) for row in rows], crs)


def _error_of(cause: str) -> Error:
    return InvalidPolygonError(f"invalid polygon: {cause}") if "2^53" in cause else InvalidArgumentError(cause)
