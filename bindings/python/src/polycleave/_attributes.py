"""What the input says of each geometry besides its shape, kept for a table of the pieces."""

import json
import sys
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Attributes(NamedTuple):
    """Ids, properties and the `crs` of GeoJSON may still be its bytes, which are parsed only on request."""

    table: Any = None
    """A pandas DataFrame without the geometry, or the properties of each feature."""
    ids: Sequence[Any] = ()
    crs: Any = None
    geometry_name: Any = "geometry"

    def to_geodataframe(self, pieces: NDArray[np.object_], owners: NDArray[np.intp], count: int) -> Any:
        try:
            import geopandas
            import pandas
        except ImportError as error:
            raise ImportError(f"{error}; install it with: pip install 'polycleave[geopandas]'") from error

        table, name = self.table, self.geometry_name
        if not isinstance(table, pandas.DataFrame):
            ids = list(map(_parsed, self.ids))
            has_ids = any(each is not None for each in ids)
            index = (
                pandas.Index(ids, object, tupleize_cols=False).infer_objects() if has_ids else pandas.RangeIndex(count)
            )
            # As objects first, since a gap would turn a column of integers into floats.
            records = [_parsed(properties) or {} for properties in table or ()]
            table = pandas.DataFrame(records or None, index, dtype=object)
            table = table.apply(lambda column: column if column.hasnans else column.infer_objects())
        while name in table.columns:
            name += "_"
        rows = table.take(owners)
        rows[name] = geopandas.array.from_shapely(pieces, _name_of(_parsed(self.crs)))
        return geopandas.GeoDataFrame(rows, geometry=name)


def _parsed(value: Any) -> Any:
    return json.loads(value) if isinstance(value, bytes) else value


def _name_of(crs: Any) -> Any:
    """GeoJSON names a reference system in the properties of an object."""
    if not isinstance(crs, Mapping):
        return crs
    properties = crs.get("properties") or {}
    return properties.get("name") or properties.get("code")


def is_geo_table(given: object) -> bool:
    geopandas = sys.modules.get("geopandas")
    return bool(geopandas and isinstance(given, (geopandas.GeoDataFrame, geopandas.GeoSeries)))


def split_table(given: Any) -> tuple[Any, Attributes | None]:
    """The geometries of a GeoDataFrame or of any Series, and the rest of it."""
    pandas, geopandas = sys.modules.get("pandas"), sys.modules.get("geopandas")
    if geopandas and isinstance(given, geopandas.GeoDataFrame):
        column = given.geometry
        table = given.drop(columns=column.name)
        return np.asarray(column), Attributes(table, crs=column.crs, geometry_name=column.name)
    if pandas and isinstance(given, pandas.Series):
        items = given.to_numpy(object, na_value=None) if given.dtype.name != "geometry" else np.asarray(given)
        return items, Attributes(pandas.DataFrame(index=given.index), crs=getattr(given.array, "crs", None))
    return given, None


def of_features(features: Sequence[Any], crs: Any = None) -> Attributes:
    members = [item if isinstance(item, Mapping) else {} for item in features]
    properties = [each.get("properties") for each in members]
    copies = [dict(each) if isinstance(each, Mapping) else None for each in properties]
    return Attributes(copies, [each.get("id") for each in members], crs)
