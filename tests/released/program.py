"""Uses all that the Python package exported in release 1.0.0. Never edit this file: see README.md."""

import pickle
from collections.abc import Iterable, Sequence

import numpy as np
import polycleave
import pytest
import shapely
from polycleave import check, guards, partition, partition_many

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
U = [(0, 0), (6, 0), (6, 4), (4, 4), (4, 2), (2, 2), (2, 4), (0, 4)]
FRAME = [[(0, 0), (9, 0), (9, 6), (0, 6)], [(3, 2), (6, 2), (6, 4), (3, 4)]]
BOW_TIE = [(0, 0), (4, 4), (4, 0), (0, 4)]
# Only one partition of it has two rectangles.
TEE = [(0, 0), (4, 0), (4, 1), (3, 1), (3, 2), (1, 2), (1, 1), (0, 1)]
# A square that covers a triangle of area 1.5 twice.
TWICE = [*SQUARE, (0, 0), (2, 1), (1, 2)]


def has_area(pieces: Iterable[np.ndarray], area: float) -> bool:
    return abs(sum(shapely.Polygon(piece).area for piece in pieces) - area) < 1e-9


def test_names() -> None:
    names = "METHODS Batch Error Fault Location Mesh Options Partition check guards partition partition_many"
    errors = "InvalidArgumentError InvalidPolygonError LimitExceededError NotRectilinearError OffGridError"
    assert {*names.split(), *errors.split()} <= set(polycleave.__all__)
    assert polycleave.__version__ == polycleave.VERSION
    assert int(polycleave.__version__.split(".")[0]) >= 1
    for name in errors.split():
        assert issubclass(getattr(polycleave, name), polycleave.Error)
        assert issubclass(getattr(polycleave, name), ValueError)


def test_methods() -> None:
    # The count is that of the U, where the method promises one.
    rows = [
        ("triangles", "triangle", 6),
        ("delaunay", "delaunay", 6),
        ("trapezoids", "trapezoid", 3),
        ("monotone", "monotone", None),
        ("monotone-min", "monotone", 1),
        ("monotone-min-any-direction", "monotone", 1),
        ("rectangles-min", "rectangle", 3),
        ("convex", "convex", None),
        ("convex-sweep", "convex", None),
        ("convex-min", "convex", 3),
        ("convex-steiner", "convex", None),
        ("convex-min-steiner", "convex", 3),
        ("rectangles-cover", "rectangle-cover", None),
    ]
    for index, (method, shape, count) in enumerate(rows):
        assert polycleave.METHODS[index] == method
        pieces = partition(U, method)
        assert count in (None, len(pieces))
        assert 1 <= pieces.lower_bound <= len(pieces)
        assert pieces.is_minimum or "-min" not in method
        assert check(U, pieces) is None
        assert check(U, list(pieces), shape, direction=pieces.direction) is None
    assert partition(U) == partition(geometry=U, method="monotone-min") != partition(U, "triangles")


def test_kinds_of_input() -> None:
    frame = shapely.Polygon(FRAME[0], FRAME[1:])

    class Foreign:
        __geo_interface__ = frame.__geo_interface__

    for geometry in (
        FRAME,
        np.array(FRAME),
        [np.ravel(ring).tolist() for ring in FRAME],
        frame,
        frame.wkt,
        frame.__geo_interface__,
        {"type": "Feature", "geometry": frame.__geo_interface__},
        Foreign(),
        shapely.MultiPolygon([frame]),
        shapely.GeometryCollection([frame]),
    ):
        pieces = partition(geometry, "rectangles-min")
        assert len(pieces) == 4
        assert has_area(pieces, 48)
    for ring in (np.array(U, np.int32), np.array(U, np.float32), np.ravel(U), np.ravel(U).tolist()):
        assert has_area(partition(ring), 20)

    parts = partition(shapely.MultiPolygon([frame, shapely.box(10, 0, 11, 1)]))
    assert (len(parts), parts.lower_bound, parts.directions.tolist()) == (3, 3, [[1, 0], [1, 0]])


def test_partition() -> None:
    pieces = partition(TEE, "rectangles-min")
    assert isinstance(pieces, polycleave.Partition)
    assert isinstance(pieces, Sequence)
    assert (pieces.lower_bound, pieces.is_minimum, pieces.repaired, pieces.error) == (2, True, False, None)
    assert (pieces[-1].shape, pieces[-1].dtype, len(pieces[1:])) == ((4, 2), np.float64, 1)
    assert all(shapely.LinearRing(piece).is_ccw for piece in pieces)
    assert sorted(pieces.boxes().tolist()) == [[0, 0, 4, 1], [1, 1, 3, 2]]
    assert pieces.boxes(dtype=np.int32).dtype == np.int32
    assert sorted(shapely.area(pieces.to_shapely())) == [2, 4]
    assert pickle.loads(pickle.dumps(pieces)) == pieces
    assert "a tee" in pieces.to_svg(caption="a tee")
    assert all("</svg>" in picture for picture in (pieces.to_svg(), pieces._repr_svg_()))
    with pytest.raises(IndexError):
        pieces[2]

    contacts = pieces.adjacency()
    shared = contacts[contacts["neighbour"] != -1]
    assert (len(contacts), shared["piece"].tolist(), shared["neighbour"].tolist()) == (10, [0, 1], [1, 0])
    assert sorted(shared["start"].tolist()) == sorted(shared["end"].tolist()) == [[1, 1], [3, 1]]
    assert all(pieces[contact["piece"]][contact["edge"]][1] == 1 for contact in shared)


def test_mesh() -> None:
    pieces = partition(TEE, "rectangles-min")
    mesh = pieces.mesh
    assert (len(mesh), mesh.starts.tolist(), mesh.starts.dtype, mesh.indices.dtype) == (2, [0, 4, 8], "u4", "u4")
    assert np.array_equal(mesh.points[:8], TEE)
    assert np.array_equal(mesh.corners(), mesh.points[mesh.indices])
    assert np.array_equal(mesh.corners(dtype=np.int64), np.concatenate(list(pieces)))
    assert np.array_equal(mesh.boxes(dtype=np.int64), pieces.boxes())
    assert shapely.union_all(mesh.to_shapely()).equals(shapely.Polygon(TEE))
    assert mesh == polycleave.Mesh(mesh.points, mesh.indices, mesh.starts)
    assert mesh == polycleave.Mesh(points=mesh.points, indices=mesh.indices, starts=mesh.starts)


def test_options() -> None:
    for fairing, order in (0, "as-found"), (2, "tour"):
        options = polycleave.Options(direction=(0, 1), fairing=fairing, order=order, threads=0)
        pieces = partition(U, **options)
        assert (len(pieces), pieces.direction) == (2, (0, 1))
    assert [len(piece) for piece in partition(SQUARE, "convex-min", max_vertices=3)] == [3, 3]
    assert has_area(partition(U, "convex-min", work_limit=0), 20)

    # One of this polygon's two minimum partitions has a rectangle of width 1.
    step = [(0, 0), (10, 0), (10, 5), (9, 5), (9, 10), (0, 10)]
    assert all(x1 - x0 >= 2 for x0, _, x1, _ in partition(step, "rectangles-min", sliver_width=2).boxes())

    for fill, area in ("non-zero", 16), ("even-odd", 14.5):
        pieces = partition(TWICE, repair=fill)
        assert pieces.repaired
        assert has_area(pieces, area)
    with pytest.raises(polycleave.InvalidPolygonError):
        partition(TWICE, repair="off")


def test_progress() -> None:
    def stop(done: int, total: int) -> None:
        raise ZeroDivisionError

    for call in (
        lambda progress: partition(U, progress=progress),
        lambda progress: partition_many([SQUARE, SQUARE], progress=progress),
        lambda progress: guards(U, progress=progress),
        lambda progress: check(U, [U], "monotone", progress=progress),
    ):
        reports = []
        call(lambda done, total, reports=reports: reports.append((done, total)))
        assert reports[-1] == (8, 8)
        with pytest.raises(ZeroDivisionError):
            call(stop)


def test_batch() -> None:
    batch = partition_many(geometries=[U, BOW_TIE, SQUARE, None], method="convex-min", errors="keep", threads=2)
    assert isinstance(batch, polycleave.Batch)
    assert isinstance(batch, Sequence)
    assert batch.counts.tolist() == batch.lower_bounds.tolist() == [len(pieces) for pieces in batch] == [3, 0, 1, 0]
    assert (batch.starts.tolist(), batch.owners.tolist(), len(batch.mesh)) == ([0, 3, 3, 4, 4], [0, 0, 0, 2], 4)
    assert shapely.area(batch.to_shapely()).tolist() == [20, 0, 16, 0]
    assert (list(batch.errors), batch.errors[1].index, batch.errors[1].location.point) == ([1, 3], 1, (2, 2))
    assert isinstance(batch[1].error, polycleave.InvalidPolygonError)
    assert (len(batch[1:]), batch[-2].is_minimum, batch[1].is_minimum, len(batch[2].adjacency())) == (3, True, False, 4)
    assert pickle.loads(pickle.dumps(batch)) == batch
    assert partition_many([U, BOW_TIE], repair="even-odd").repaired.tolist() == [False, True]

    shapes = [shapely.Polygon(U), shapely.Polygon(FRAME[0], FRAME[1:])]
    for geometries in (shapes, np.array(shapes), iter(shapes), shapely.to_ragged_array(shapes)):
        assert partition_many(geometries).counts.tolist() == [1, 2]
    for keywords in ({}, {"errors": "raise"}):
        with pytest.raises(polycleave.InvalidPolygonError) as raised:
            partition_many([U, BOW_TIE], **keywords)
        assert raised.value.index == 1


def test_guards() -> None:
    (guard,) = guards(geometry=SQUARE).tolist()
    assert tuple(guard) in SQUARE
    assert guards(TWICE, repair="non-zero").shape[1] == 2


def test_flaws() -> None:
    straight, kite = [0, 0, 2, 0, 4, 0, 0, 4], [0, 0, 4, -1, 8, 0, 4, 1]
    half = [0, 0, 4, 0, 4, 4]
    thirds = [half, [0, 0, 2, 2, 0, 4], [2, 2, 4, 4, 0, 4]]
    faults = {}
    for flaw, polygon, shape, may_add_points, pieces in [
        ("invalid-polygon", BOW_TIE, "convex", False, [SQUARE]),
        ("out-of-range", SQUARE, "convex", True, [[0, 0, 4, 0, 1e300, 4]]),
        ("not-simple", SQUARE, "monotone", False, [BOW_TIE]),
        ("wrong-shape", U, "convex", False, [U]),
        ("added-point", SQUARE, "convex", False, thirds),
        ("gap", SQUARE, "convex", False, [half]),
        ("overlap", SQUARE, "convex", False, [SQUARE, half]),
        ("outside", straight, "convex", True, [SQUARE]),
        ("missing-vertex", straight, "triangle", False, [[0, 0, 4, 0, 0, 4]]),
        ("t-junction", SQUARE, "triangle", True, thirds),
        ("not-delaunay", kite, "delaunay", False, [[0, 0, 4, -1, 8, 0], [0, 0, 8, 0, 4, 1]]),
    ]:
        fault = faults[flaw] = check(polygon=polygon, pieces=pieces, shape=shape, may_add_points=may_add_points)
        assert isinstance(fault, polycleave.Fault)
        assert fault[:5] == (flaw, fault.piece, fault.other_piece, fault.point, fault.message)
        assert (fault.flaw, bool(fault.message)) == (flaw, True)
    assert (faults["wrong-shape"].piece, faults["wrong-shape"].other_piece) == (0, None)
    assert faults["missing-vertex"].point == (2, 0)
    assert check(SQUARE, thirds, "convex") is None
    assert check(SQUARE, shapely.MultiPolygon([shapely.Polygon(SQUARE)]), "rectangle") is None


def test_errors() -> None:
    with pytest.raises(polycleave.InvalidPolygonError) as raised:
        partition(shapely.MultiPolygon([shapely.box(10, 0, 11, 1), shapely.Polygon(BOW_TIE)]))
    error = raised.value
    ring, edge, point = error.location
    assert (error.part, error.index, ring, edge in (0, 2), point, bool(str(error))) == (1, None, 0, True, (2, 2), True)
    assert error.location == polycleave.Location(ring=ring, edge=edge, point=point)

    triangle = [(0, 0), (1, 0), (0, 0.5)]
    with pytest.raises(polycleave.NotRectilinearError) as slanted:
        partition(triangle, "rectangles-min")
    assert (slanted.value.location.ring, slanted.value.location.edge) == (0, 1)

    for kind, call in [
        (polycleave.InvalidArgumentError, lambda: partition(U, "no-such-method")),
        (polycleave.InvalidArgumentError, lambda: partition(U, direction=(0, 0))),
        (polycleave.InvalidArgumentError, lambda: partition("POLYGON ((0 0, 1")),
        (polycleave.InvalidArgumentError, lambda: partition(triangle).boxes()),
        (polycleave.LimitExceededError, lambda: partition(U, threads=10**9)),
        (polycleave.OffGridError, lambda: partition(triangle).mesh.corners(np.int32)),
        (TypeError, lambda: partition(U, no_such_option=1)),
        (TypeError, lambda: partition(object())),
    ]:
        with pytest.raises(kind):
            call()
