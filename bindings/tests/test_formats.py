"""Data as its users hold it. Shapely and GeoPandas make and read the other side of each format."""

import json
import pickle
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import shapely

import polycleave
from polycleave import InvalidArgumentError, InvalidPolygonError, check, partition, partition_layer, partition_many
from support import read_wkt

BOX = shapely.box(0, 0, 4, 4)
DART = shapely.Polygon([(10, 0), (14, 0), (11, 1), (10, 4)])
ISLET = [(7, 7), (8, 8), (7, 7)]
SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
MASKED = np.ma.masked_equal([(0, 0), (4, 0), (9, 9), (0, 4)], 9)


@pytest.fixture(scope="module")
def lands() -> Any:
    polygons = shapely.from_wkt(read_wkt("maps"))[:40]
    shapes = [*polygons[3:], shapely.MultiPolygon(list(polygons[:3]))]
    columns = {"name": [f'Côte "{k}"' for k in range(len(shapes))], "people": 2**60 + np.arange(len(shapes))}
    return geopandas.GeoDataFrame(columns, geometry=shapes, index=range(100, 100 + len(shapes)), crs=3857)


@pytest.mark.parametrize(
    "form",
    [
        BOX.wkb,
        BOX.wkb_hex,
        bytearray(BOX.wkb),
        memoryview(BOX.wkb),
        shapely.to_wkb(shapely.set_srid(shapely.force_3d(BOX), 4326), byte_order=0, include_srid=True),
        shapely.to_wkb(shapely.force_3d(BOX), flavor="iso"),
        shapely.to_geojson(BOX),
        BOX.wkt.encode("utf-16"),
        shapely.GeometryCollection([shapely.LineString(ISLET), BOX]),
        shapely.GeometryCollection([shapely.Point(9, 9), BOX]).__geo_interface__,
        shapely.from_wkt(f"MULTIPOLYGON (EMPTY, {BOX.wkt.removeprefix('POLYGON')})"),
        np.array(SQUARE, np.longdouble),
        np.ma.masked_equal(SQUARE, 9),
    ],
)
def test_each_form_gives_the_box(form: Any) -> None:
    for pieces in (partition(form, repair="non-zero"), partition_many([form])[0], partition_layer([form])[0]):
        assert (shapely.area(pieces.to_shapely()).tolist(), pieces.repaired, pieces.is_minimum) == ([16], False, True)


@pytest.mark.parametrize(
    "ring",
    [
        [(0, 0), (2**63 + 1, 0), (-1, 1)],
        [(0, 0.5), (2**53 + 1, 0), (1, 1)],
        [(0, 0.5), (np.int64(2**53 + 1), 0), (1, 1)],
        [(0, 0), (Decimal(2**53 + 1), 0), (1, 1)],
        pd.DataFrame({"x": [0, 2**53 + 1, 1], "y": [0.5, 0, 1]}),
        {"type": "Polygon", "coordinates": [[(0, 0.5), (2**53 + 1, 0), (1, 1)]]},
        f"POLYGON ((0 0, {2**53 + 1} 0, 1 1))",
        MASKED,
        list(MASKED),
        MASKED.astype(float)[None],
        pytest.param(
            np.array(SQUARE, np.longdouble) / 3,
            marks=pytest.mark.skipif(np.longdouble().itemsize == 8, reason="a longdouble is a double here"),
        ),
    ],
)
def test_no_number_is_changed_silently(ring: Any) -> None:
    for call in (lambda: partition(ring), lambda: partition_layer([ring])):
        with pytest.raises(InvalidPolygonError, match=r"2\^53|NaN|cannot hold"):
            call()
    assert partition_many([SQUARE, ring, SQUARE], errors="keep").counts.tolist() == [1, 0, 1]


def test_one_number_of_an_array_spoils_only_its_row() -> None:
    table = np.array([SQUARE, [(0, 0), (2**53 + 1, 0), (4, 4), (0, 4)], SQUARE])
    ragged = shapely.GeometryType.POLYGON, table.reshape(-1, 2), ([0, 4, 8, 12], [0, 1, 2, 3])
    arrow = pa.array(table[:, None].tolist(), pa.list_(pa.list_(pa.list_(pa.int64(), 2))))
    for form in (table, ragged, arrow, np.ma.masked_greater(table, 4)):
        batch = partition_many(form, errors="keep")
        assert (batch.counts.tolist(), [error.index for error in batch.errors.values()]) == ([1, 0, 1], [1])
    with pytest.raises(InvalidPolygonError, match=r"2\^53"):
        partition_layer([(0.5, 0, 1, 1), (0, 0, 2**53 + 1, 1)])


@pytest.mark.parametrize(
    "row",
    [
        *("POLYGON ((0 0, 1", "POINT (1 2)", BOX.wkb[:-1], shapely.Point(1, 2), 7, {"type": "Polygon"}, [[1], [1, 2]]),
        [(0, 0), (Fraction(10**400, 3), 0), (0, 4)],
    ],
)
def test_a_bad_row_fails_alone(row: Any) -> None:
    batch = partition_many([BOX, row, DART], "convex", errors="keep")
    assert (batch.counts.tolist(), list(batch.errors), batch[1].error) == ([1, 0, 2], [1], batch.errors[1])
    assert "no area" not in str(batch.errors[1])
    with pytest.raises((InvalidArgumentError, TypeError), match=r"^geometry 1: "):
        partition_many([BOX, row])


def test_repair_drops_a_part_without_area() -> None:
    land = shapely.MultiPolygon([shapely.Polygon([*ISLET, ISLET[0]]), DART])
    batch = partition_many([land, ISLET], "convex", repair="subtract", errors="keep")
    assert (batch.counts.tolist(), batch.repaired.tolist(), list(batch.errors)) == ([2, 0], [True, False], [1])
    assert (len(batch[0].adjacency()), check(land, batch[0])) == (6, None)
    assert len(polycleave.guards(land, repair="subtract")) == 1
    for call in (partition, polycleave.guards):
        with pytest.raises(InvalidPolygonError, match="no area"):
            call(land)


def test_the_checker_takes_a_multipolygon() -> None:
    frame = shapely.Polygon(shapely.box(20, 0, 29, 9).exterior, [shapely.box(22, 2, 27, 7).exterior])
    parts = shapely.MultiPolygon([BOX, shapely.reverse(DART), frame, shapely.box(23, 3, 24, 4)])
    assert check(parts, partition(parts, "monotone-min-any-direction")) is None
    pieces = partition(parts, "delaunay")
    assert check(parts, pieces) is check(parts, list(pieces), "delaunay", may_add_points=False) is None
    faults = [check(parts, pieces[:-1], "triangle"), check(parts, partition(parts, "convex"), "rectangle")]
    assert [fault and fault.flaw for fault in faults] == ["gap", "wrong-shape"]
    assert faults[1]
    assert faults[1].piece == 1


def test_a_mesh_stays_read_only() -> None:
    mesh = pickle.loads(pickle.dumps(partition_many([BOX]), 4)).mesh
    assert not any(array.flags.writeable for array in (mesh.points, mesh.indices, mesh.starts))


@pytest.mark.parametrize("encoding", [{}, {"interleaved": False}, {"include_z": True}, {"geometry_encoding": "WKB"}])
def test_arrays_of_arrow(lands: Any, encoding: dict[str, Any]) -> None:
    for shapes in (lands.geometry, lands.geometry[:9]):
        shapes = geopandas.GeoSeries([*shapes[:4], None, *shapes[4:]])
        lent = shapes.to_arrow(**{"geometry_encoding": "geoarrow", **encoding})
        array, expected = pa.array(lent), partition_many(shapes[2:], errors="keep")
        for form in (array[2:], pa.chunked_array([array[2:5], array[5:]])):
            assert partition_many(form, errors="keep") == expected
        assert partition_many(lent, errors="keep")[2:] == expected[:]
    with pytest.raises(TypeError, match="lines"):
        partition_many(geopandas.GeoSeries([shapely.MultiLineString([SQUARE])]).to_arrow("geoarrow"))


def test_a_geodataframe_keeps_its_index_its_columns_and_its_crs(lands: Any) -> None:
    batch = partition_many(lands.rename_geometry("shape"), "convex")
    pieces = pickle.loads(pickle.dumps(batch)).to_geodataframe()
    assert (pieces.crs, pieces.geometry.name, len(pieces)) == (lands.crs, "shape", len(batch.mesh))
    assert pieces[["name", "people"]].drop_duplicates().equals(lands[["name", "people"]])
    assert pieces.area.groupby(level=0).sum().to_numpy() == pytest.approx(lands.area.to_numpy())
    assert partition_many(lands.geometry).to_geodataframe().index.unique().equals(lands.index)
    assert partition_many(lands.geometry.to_wkb()) == partition_many(lands)
    assert partition_layer(lands).to_geodataframe().crs == lands.crs
    assert partition_many([BOX, DART], "convex").to_geodataframe().index.tolist() == [0, 1, 1]
    assert len(partition_many(lands[:0]).to_geodataframe()) == len(partition_many([]).to_geodataframe()) == 0


def test_geojson_keeps_its_ids_and_properties(lands: Any, tmp_path: Path) -> None:
    text, path = lands.to_json(), tmp_path / "lands.geojson"
    path.write_text(json.dumps(json.loads(text), indent=2, ensure_ascii=False), "utf-16", newline="\r\n")
    expected = partition_many(lands, "convex").to_geodataframe()
    for form in (text, path, json.loads(text)):
        pieces = partition_many(form, "convex").to_geodataframe()
        assert pieces.crs == lands.crs
        assert pieces.index.tolist() == expected.index.astype(str).tolist()
        assert pieces.to_numpy().tolist() == expected.to_numpy().tolist()


def test_a_table_that_gdal_exports(lands: Any, tmp_path: Path) -> None:
    lands.to_file(tmp_path / "lands.csv", GEOMETRY="AS_WKT", SEPARATOR="SEMICOLON", LINEFORMAT="CRLF", WRITE_BOM="YES")
    pieces = partition_many(tmp_path / "lands.csv").to_geodataframe()
    assert pieces["name"].unique().tolist() == lands["name"].tolist()
    assert pieces.area.groupby(level=0).sum().to_numpy() == pytest.approx(lands.area.to_numpy())


def test_the_command_agrees_with_geopandas(lands: Any, tree: Path) -> None:
    def cut(given: bytes, *flags: str) -> str:
        command = [str(tree / "bin" / "polycleave"), "--method", "convex", "--rows", *flags]
        return subprocess.run(command, input=given, capture_output=True, check=True).stdout.decode()

    expected = partition_many(lands, "convex").to_geodataframe()
    pieces = geopandas.GeoDataFrame.from_features(json.loads(cut(lands.to_json().encode(), "--format", "geojson")))
    assert pieces[expected.columns].to_numpy().tolist() == expected.to_numpy().tolist()
    assert (pieces["source_row"] + 99).tolist() == expected.index.tolist()

    given = b"".join(shapely.to_wkb(shapely.set_srid(lands.geometry.to_numpy(), 3857), include_srid=True))
    rows, digits = zip(*(line.split("\t") for line in cut(given, "--format", "wkb").splitlines()), strict=True)
    collections = shapely.from_wkb(list(digits))
    assert (rows[-4:], set(shapely.get_srid(collections))) == (("37", "38", "38", "38"), {3857})
    assert shapely.get_parts(collections).tolist() == expected.geometry.tolist()
