"""Layers in the Python package."""

import pickle
from typing import Any

import numpy as np
import pytest
import shapely

import polycleave
from polycleave import InvalidArgumentError, InvalidPolygonError, NotRectilinearError, partition, partition_layer

BARS = [(0, 2, 9, 4), (4, 0, 6, 6)]
BAR_POLYGONS = [shapely.box(*bar) for bar in BARS]
BOW_TIE = shapely.Polygon([(0, 0), (4, 4), (4, 0), (0, 4)])


@pytest.mark.parametrize(
    "shapes",
    [
        BARS,
        np.array(BARS, np.int32),
        np.asfortranarray(BARS, np.float32),
        np.array(BARS, object),
        np.reshape(BARS, (2, 2, 2)),
        np.array([polygon.exterior.coords for polygon in BAR_POLYGONS]),
        np.array([*BAR_POLYGONS, None, shapely.Polygon()]),
        shapely.to_ragged_array(BAR_POLYGONS),
        [shapely.MultiPolygon(BAR_POLYGONS)],
        shapely.MultiPolygon(BAR_POLYGONS),
        shapely.MultiPolygon(BAR_POLYGONS).wkt,
        [BAR_POLYGONS[0].wkt, BARS[1]],
        [BARS[0], [(4, 0), (6, 0), (6, 6), (4, 6)]],
        [(0, 2, 9, 2, 9, 4, 0, 4), (4, 0, 6, 0, 6, 6, 4, 6)],
    ],
)
def test_every_form_of_shapes(shapes: Any) -> None:
    assert sorted(map(tuple, partition_layer(shapes, "rectangles-maximal").mesh.boxes(int).tolist())) == BARS
    assert partition_layer([(0, 0, 9, 6)], cut_outs=shapes).counts.tolist() == [1, 1, 1, 1]


@pytest.mark.parametrize("method", polycleave.METHODS)
def test_parts_agree_with_shapely_and_with_a_batch_of_their_outlines(method: str) -> None:
    random = np.random.default_rng(1)
    corners = random.integers(0, 30, (90, 2))
    boxes = np.hstack([corners, corners + random.integers(1, 6, (90, 2))])
    parts = partition_layer(boxes[:70], method, cut_outs=boxes[70:])
    drawn, outlines = np.asarray(shapely.box(*boxes.T)), parts.outlines.to_shapely()
    expected = shapely.union_all(drawn[:70]) - shapely.union_all(drawn[70:])
    assert shapely.equals(shapely.multipolygons(outlines), expected)
    assert len(parts) == len(parts.outlines) == len(shapely.get_parts(expected))
    assert [shapely.Polygon(shell, holes) for shell, *holes in parts.outlines] == outlines.tolist()
    assert parts == polycleave.partition_many(parts.outlines, method) == pickle.loads(pickle.dumps(parts))
    assert all(polycleave.check(rings, pieces) is None for rings, pieces in zip(parts.outlines, parts, strict=True))
    assert parts[-1].adjacency()["piece"].max() == len(parts[-1]) - 1


@pytest.mark.parametrize("shapes", [[], np.empty((0, 4)), [None], [(0, 0, 0, 5)], [(1, 1, 2, 2)]])
def test_no_region_gives_an_empty_batch(shapes: Any) -> None:
    parts = partition_layer(shapes, cut_outs=[(1, 1, 2, 2)])
    assert (len(parts), len(parts.mesh), len(parts.outlines.to_shapely()), len(parts.to_shapely())) == (0, 0, 0, 0)


def test_an_invalid_shape_is_found_in_the_callers_own_lists() -> None:
    good = [shapely.MultiPolygon(BAR_POLYGONS), None]
    bad = [*good, shapely.MultiPolygon([BAR_POLYGONS[0], BOW_TIE])]
    for source, shapes, cut_outs in (("geometry", bad, good), ("cut-out", good, bad)):
        with pytest.raises(InvalidPolygonError, match=f"^{source} 2: part 1: invalid polygon: .*, at ring 0") as caught:
            partition_layer(shapes, cut_outs=cut_outs)
        error = caught.value
        assert (error.source, error.index, error.part) == (source, 2, 1)
        assert error.location is not None
        assert error.location.point == (2, 2)
    assert partition_layer([BOW_TIE], repair="subtract").repaired.tolist() == [True, True]


@pytest.mark.parametrize(
    "boxes",
    [
        np.array([(0, 0, 1, 1), (0, 0, 1, 2**53 + 1)]),
        [(0, 0, 0.5, 1), (0, 0, 1, 2**53 + 1)],
        [(0, 0, 1, 1), (0, 0, 1, 10**30)],
        np.array([(0, 0, 1, 1), (0, 0, 1, np.nan)]),
    ],
)
def test_a_box_that_doubles_cannot_hold_is_named(boxes: Any) -> None:
    with pytest.raises(InvalidPolygonError, match=r"^cut-out 1: "):
        partition_layer(BARS, cut_outs=boxes)


def test_large_integers_are_exact() -> None:
    box = [[-(2**53), 0, 2**53 - 1, 1]]
    assert partition_layer(box, "rectangles-min").mesh.boxes(np.int64).tolist() == box


def test_one_ring_is_not_taken_for_many_shapes() -> None:
    for ring in ([(0, 0), (4, 0), (0, 4)], np.array([(0, 0), (4, 0), (0, 4)])):
        with pytest.raises(InvalidArgumentError, match="not the point"):
            partition_layer(ring)


def test_a_refused_part_is_raised_or_kept() -> None:
    shapes: list[Any] = [*BARS, [(20, 0), (24, 0), (20, 4)]]
    with pytest.raises(NotRectilinearError, match=r"^outline 1: "):
        partition_layer(shapes, "rectangles-min")
    parts = partition_layer(shapes, "rectangles-min", errors="keep")
    assert (parts.counts.tolist(), list(parts.errors)) == ([3, 0], [1])


def test_subtract_takes_overlapping_holes_away() -> None:
    rings = [shapely.box(*box).exterior.coords for box in ((0, 0, 9, 6), (5, -1, 7, 7), (6, -1, 10, 7))]
    assert partition(np.array(rings), "rectangles-min", repair="subtract").boxes().tolist() == [[0, 0, 5, 6]]
