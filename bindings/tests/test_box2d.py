"""Convex pieces of at most 8 vertices, handed to the real Box2D.

Box2D welds points within 2.5 mm, and refuses what then has no area. Only a polygon's own gaps may force that on it. So
each polygon is scaled until its narrowest gap, from a vertex to an edge that does not end there, is 2 cm. Then no
piece is excused.
"""

import math
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pytest
import shapely
from shapely import affinity

from polycleave import partition
from support import ROOT, read_wkt, run

NARROWEST_GAP = 0.02
SHAPES = [
    "POLYGON ((0 2, 2 2, 2 0, 3 0, 3 2, 5 2, 5 3, 0 3, 0 2))",
    "POLYGON ((0 0, 1 0, 1 2, 3 2, 3 0, 4 0, 4 5, 3 5, 3 3, 1 3, 1 5, 0 5, 0 0))",
    "POLYGON ((2 0, 3 0, 3 2, 5 2, 5 3, 3 3, 3 5, 2 5, 2 3, 0 3, 0 2, 2 2, 2 0))",
    "POLYGON ((0 0, 7 0, 7 3, 6 3, 6 1, 4 1, 4 3, 3 3, 3 1, 1 1, 1 3, 0 3, 0 0))",
    "POLYGON ((0 0, 7 0, 7 3, 0 3, 0 0), (1 1, 3 1, 3 2, 1 2, 1 1), (4 1, 6 1, 6 2, 4 2, 4 1))",
]


def polygons(name: str) -> Iterator[shapely.Polygon]:
    if name == "turned":
        shapes = [affinity.rotate(shapely.from_wkt(text), angle, (0, 0)) for text in SHAPES for angle in range(90)]
    else:
        shapes = [shapely.from_wkt(text) for text in read_wkt(name)]
    for shape in shapes:
        scale = NARROWEST_GAP / shapely.minimum_clearance(shape)
        scaled = affinity.scale(shape, scale, scale, origin=(0, 0))
        assert isinstance(scaled, shapely.Polygon)
        yield scaled


@pytest.fixture(scope="module")
def box2d(tmp_path_factory: pytest.TempPathFactory) -> Path:
    program = tmp_path_factory.mktemp("box2d") / "box2d"
    run(os.environ.get("CXX", "c++"), "-o", program, ROOT / "bindings" / "tests" / "box2d.cpp", "-lbox2d")
    return program


def corners(piece: shapely.Polygon) -> str:
    """Moved to the origin, and without straight corners: Box2D 2.4 finds the hull in floats, and they confuse it."""
    ring = shapely.get_coordinates(piece)[:-1] @ np.array([1, 1j])
    before, after = ring - np.roll(ring, 1), np.roll(ring, -1) - ring
    turns, reach = np.abs(np.angle(after / before)), np.minimum(np.abs(before), np.abs(after))
    is_straight = (turns < 1e-3) & (turns * reach < 1e-3)
    return " ".join(f"{point.real} {point.imag}" for point in ring[~is_straight] - ring.mean())


def first_refused(box2d: Path, pieces: list[shapely.Polygon]) -> str | None:
    """The first piece of which Box2D makes no shape with the same area."""
    lines = map(corners, pieces)
    areas = subprocess.run([box2d], input="\n".join(lines), capture_output=True, text=True, timeout=600).stdout.split()
    for index, piece in enumerate(pieces):
        if index == len(areas) or not math.isclose(float(areas[index]), piece.area, rel_tol=0.01):
            return piece.wkt
    return None


def test_box2d_refuses_a_needle(box2d: Path) -> None:
    thin, needle = (shapely.Polygon([(0, 0), (1, 0), (0.5, height)]) for height in (0.01, 1e-9))
    assert first_refused(box2d, [thin, needle]) == needle.wkt


@pytest.mark.parametrize("method", ["convex", "convex-min", "convex-min-steiner"])
@pytest.mark.parametrize("name", ["turned", "glyphs", "levels"])
def test_box2d_takes_every_piece(box2d: Path, name: str, method: str) -> None:
    pieces = [
        shapely.Polygon(piece) for polygon in polygons(name) for piece in partition(polygon, method, max_vertices=8)
    ]
    assert len(pieces) > 300
    assert first_refused(box2d, pieces) is None
