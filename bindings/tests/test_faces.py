"""Faces in space, through the Python package."""

import pickle
from typing import Any

import geopandas
import numpy as np
import pyarrow as pa
import pytest
import shapely

from polycleave import InvalidArgumentError, InvalidPolygonError, partition, partition_many

WALL = shapely.Polygon([(0, 0, 0), (6, 8, 0), (6, 8, 5), (0, 0, 5)], [[(1.5, 2, 1), (3, 4, 1), (3, 4, 3), (1.5, 2, 3)]])
ROOF = shapely.Polygon([(0, 0, 5), (0, 4, 8), (4, 4, 8), (1, 3, 7.25)])
RINGS = [list(ring.coords) for ring in shapely.get_rings(WALL)]


def normal(ring: Any) -> Any:
    return np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0) / 2


@pytest.mark.parametrize(
    "wall", [WALL, WALL.wkt, WALL.wkb, WALL.__geo_interface__, RINGS, np.array(RINGS).reshape(2, -1).tolist()]
)
def test_a_wall_comes_back_whole_and_faces_as_it_did(wall: Any) -> None:
    pieces = partition(wall, "convex-min", keep_z=True)
    assert (len(pieces), pieces.is_minimum) == (4, True)
    assert pieces.mesh.points.tolist() == np.concatenate(RINGS).tolist()
    assert all(normal(piece)[0] > 0 for piece in pieces)
    assert np.sum([normal(piece) for piece in pieces], axis=0).tolist() == [36, -27, 0]
    assert shapely.has_z(pieces.to_shapely()).all()
    assert np.count_nonzero(pickle.loads(pickle.dumps(pieces)).adjacency()["neighbour"] < 0) == 8


def test_every_form_of_batch_equals_one_by_one() -> None:
    faces = [WALL, ROOF]
    nested = [[list(ring.coords) for ring in shapely.get_rings(face)] for face in faces]
    forms: list[Any] = [
        faces,
        nested,
        shapely.to_ragged_array(faces),
        f"{WALL.wkt}\n{ROOF.wkt}",
        pa.array(nested, pa.list_(pa.list_(pa.list_(pa.float64(), 3)))),
        pa.array(nested, pa.list_(pa.list_(pa.struct([(axis, pa.float64()) for axis in "xyz"])))),
        geopandas.GeoSeries(faces),
    ]
    expected = [partition(face, "triangles", keep_z=True) for face in faces]
    for form in forms:
        batch = partition_many(form, "triangles", keep_z=True)
        assert list(batch) == expected
        assert batch.to_geodataframe().has_z.all()
        assert batch[1].adjacency().tobytes() == expected[1].adjacency().tobytes()
    assert len(partition(shapely.MultiPolygon(faces), "triangles", keep_z=True)) == 10
    assert partition_many([], "triangles", keep_z=True).mesh.points.shape == (0, 3)


def test_a_row_without_z_fails_alone() -> None:
    flat = shapely.box(0, 0, 1, 1)
    rows: list[Any] = [flat, flat.wkt, flat.__geo_interface__, list(flat.exterior.coords), None]
    for row in rows:
        batch = partition_many([row, ROOF], "convex", keep_z=True, errors="keep")
        assert (list(batch.errors), batch.counts.tolist()) == ([0], [0, 2])


def test_what_has_no_meaning_in_space_is_refused() -> None:
    with pytest.raises(InvalidArgumentError, match="monotone-min adds points"):
        partition(WALL, keep_z=True)
    with pytest.raises(InvalidArgumentError, match="not an axis-parallel rectangle"):
        partition(shapely.force_3d(shapely.box(0, 0, 1, 1)), "convex", keep_z=True).boxes()
    with pytest.raises(InvalidPolygonError, match="no area"):
        partition(WALL, "convex")
