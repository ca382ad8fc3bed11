"""The Python package, as pip has installed it."""

import ctypes
import faulthandler
import gc
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

import abi
import polycleave
from polycleave import InvalidArgumentError, InvalidPolygonError, _check, _library, partition, partition_many
from support import read_wkt, run, samples

SHELL, HOLE = [(0, 0), (9, 0), (9, 6), (0, 6)], [(3, 2), (6, 2), (6, 4), (3, 4)]
FRAME = shapely.Polygon(SHELL, [HOLE])
BOW_TIE = shapely.Polygon([(0, 0), (4, 4), (4, 0), (0, 4)])
NOTCHED = shapely.Polygon([(20, 0), (29, 0), (29, 6), (25, 2), (20, 6)])
BOTH = shapely.MultiPolygon([FRAME, NOTCHED])


@pytest.mark.parametrize("method", polycleave.METHODS)
def test_every_method_tiles_a_polygon_with_a_hole(method: str) -> None:
    pieces = partition(FRAME, method=method)
    assert len(pieces) >= pieces.lower_bound >= 1
    assert polycleave.check(FRAME, pieces) is None
    assert shapely.union_all([shapely.Polygon(piece) for piece in pieces]).symmetric_difference(FRAME).area < 1e-9
    assert partition_many([FRAME], method)[0] == pieces


@pytest.mark.parametrize(
    "geometry",
    [
        [SHELL, HOLE],
        (np.array(SHELL, np.int32), np.array(HOLE, np.float32)),
        np.array([SHELL, HOLE]),
        [np.asfortranarray(SHELL, float), np.array(HOLE, ">f8")],
        [np.ravel(SHELL).tolist(), np.ravel(HOLE)],
        iter([SHELL, HOLE]),
        FRAME.wkt,
        FRAME.__geo_interface__,
        shapely.force_3d(FRAME).__geo_interface__,
        shapely.force_3d(FRAME),
        shapely.MultiPolygon([FRAME]),
    ],
)
def test_every_form_of_input_gives_the_same(geometry: Any) -> None:
    assert partition(geometry, "rectangles-min") == partition(FRAME, "rectangles-min")


@pytest.mark.parametrize("ring", [SHELL, [SHELL], np.array(SHELL), np.ravel(SHELL), np.ravel(SHELL).tolist()])
def test_a_lone_ring_is_a_polygon(ring: Any) -> None:
    assert partition(ring, "rectangles-min").boxes(int).tolist() == [[0, 0, 9, 6]]


@pytest.mark.parametrize(
    ("geometry", "options", "kind", "message"),
    [
        ([0, 0, 1, 0, 1], {}, InvalidArgumentError, "odd number of coordinates"),
        (np.zeros((4, 3)), {}, InvalidArgumentError, r"shape \(n, 2\), not \(4, 3\)"),
        ([(0, 0, 0), (1, 0, 0), (1, 1, 0)], {}, InvalidArgumentError, r"shape \(n, 2\)"),
        ([(0, 0), (1,), (1, 1)], {}, InvalidArgumentError, "differ in length"),
        ([("a", "b")] * 3, {}, TypeError, "real numbers"),
        (np.ones((3, 2), complex), {}, TypeError, "real numbers"),
        (None, {}, TypeError, "not None"),
        (7, {}, TypeError, "not int"),
        (shapely.Point(1, 2), {}, TypeError, "not Point"),
        ("POLYGON ((0 0, 1", {}, InvalidArgumentError, "line 1"),
        ([], {}, InvalidPolygonError, "no area"),
        (shapely.Polygon(), {}, InvalidPolygonError, "no area"),
        (shapely.MultiPolygon(), {}, InvalidPolygonError, "no area"),
        ([(0, 0), (np.nan, 0), (1, 1)], {}, InvalidPolygonError, "NaN"),
        ([(0, 0), (2**53 + 1, 0), (1, 1)], {}, InvalidPolygonError, r"over 2\^53"),
        ([(0, 0), (-(2**70), 0), (1, 1)], {}, InvalidPolygonError, r"over 2\^53"),
        (shapely.MultiPolygon([NOTCHED, BOW_TIE]), {}, InvalidPolygonError, "^part 1: invalid polygon"),
        (NOTCHED, {"method": "rectangles-min"}, polycleave.NotRectilinearError, "slanted"),
        (FRAME, {"method": "best"}, InvalidArgumentError, "triangles, delaunay, .*rectangles-cover"),
        (FRAME, {"direction": (0, 0)}, InvalidArgumentError, "direction"),
        (FRAME, {"direction": 1}, InvalidArgumentError, "pair"),
        (FRAME, {"fairing": 2**32}, InvalidArgumentError, "from 0 to 4294967295"),
        (FRAME, {"work_limit": -1}, InvalidArgumentError, "from 0 to 2"),
        (FRAME, {"sliver_width": -1}, InvalidArgumentError, "sliver"),
        (FRAME, {"repair": True}, InvalidArgumentError, "non-zero, even-odd"),
        (FRAME, {"speed": 3}, TypeError, "unknown option 'speed'"),
    ],
)
def test_bad_input_is_explained(geometry: Any, options: dict[str, Any], kind: type[Exception], message: str) -> None:
    with pytest.raises(kind, match=message):
        partition(geometry, **options)


def test_an_error_has_a_place_and_can_travel() -> None:
    with pytest.raises(ValueError, match=r"^geometry 1: invalid polygon: the edge crosses") as caught:
        partition_many([FRAME, BOW_TIE])
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.index, error.location.ring, error.location.point) == (1, 0, (2, 2))


def test_options_reach_the_solver() -> None:
    assert (len(partition(NOTCHED)), len(partition(NOTCHED, direction=(0, 1)))) == (1, 2)
    assert len(partition(NOTCHED, max_vertices=3)) == 3
    assert partition(BOW_TIE, repair="non-zero").repaired
    assert not partition(FRAME, repair="even-odd", fairing=0, threads=2).repaired
    cells = [*read_wkt("ic-cells"), *read_wkt("ic-large")]
    plain = partition_many(cells, "rectangles-min", errors="keep")
    preferences: list[polycleave.Options] = [{"order": "tour"}, {"sliver_width": 200}]
    for options in preferences:
        changed = partition_many(cells, "rectangles-min", errors="keep", **options)
        assert changed.counts.tolist() == plain.counts.tolist()
        assert changed != plain
    glyphs = read_wkt("glyphs-simple")
    searched, hurried = partition_many(glyphs, "convex-min"), partition_many(glyphs, "convex-min", work_limit=0)
    assert (searched.counts == searched.lower_bounds).all()
    assert (hurried.counts > hurried.lower_bounds).any()


def test_a_partition_is_a_sequence_that_can_travel() -> None:
    pieces = partition(FRAME, "rectangles-min")
    copy = pickle.loads(pickle.dumps(pieces))
    for each in (pieces, copy):
        assert repr(each) == "<Partition rectangles-min: 4 pieces, a proved minimum>"
        assert each[-1].tolist() == each[1:][2].tolist() == list(each)[3].tolist()
        assert (each.adjacency()["neighbour"] >= 0).sum() == 8
        assert shapely.area(each.to_shapely()).sum() == 48
        with pytest.raises(IndexError):
            each[4]


def test_indices_count_the_given_points_and_outlive_the_result() -> None:
    mesh = partition([SHELL, HOLE], "triangles").mesh
    gc.collect()
    partition(NOTCHED, "triangles").mesh.corners()
    assert mesh.points.tolist() == np.array(SHELL + HOLE).tolist()
    assert sorted(set(mesh.indices)) == list(range(8))
    assert not mesh.points.flags.writeable


def test_integers_are_never_rounded() -> None:
    with pytest.raises(polycleave.OffGridError, match=r"0\.5"):
        partition(shapely.box(0, 0, 0.5, 1), "rectangles-min").boxes(np.int64)
    with pytest.raises(polycleave.OffGridError, match="int32"):
        partition(shapely.box(0, 0, 2**31, 1)).mesh.corners(np.int32)
    for ring in (NOTCHED, [(0, 0), (2, 0), (3, 1), (0, 1)]):
        with pytest.raises(InvalidArgumentError, match="piece 0 is not"):
            partition(ring).boxes()


def test_a_multipolygon_is_the_sum_of_its_parts() -> None:
    pieces = partition(BOTH, "triangles")
    assert (len(pieces), pieces.lower_bound, pieces.direction) == (11, 11, (1, 0))
    contacts = pieces.adjacency()
    inner = contacts[contacts["neighbour"] >= 0]
    assert set(contacts["piece"]) == set(range(11))
    assert ((inner["piece"] < 8) == (inner["neighbour"] < 8)).all()
    assert len(polycleave.guards(BOTH)) == len(polycleave.guards(FRAME)) + 1


def test_a_result_draws_itself() -> None:
    for pieces in (partition(FRAME), partition(BOTH), partition_many([NOTCHED, FRAME])[1]):
        picture = ElementTree.fromstring(pieces._repr_svg_() or "")
        assert f"{len(pieces)} pieces" in "".join(picture.itertext())


def test_the_checker_judges_other_pieces() -> None:
    halves = [shapely.box(0, 0, 4, 6), shapely.box(4, 0, 9, 6)]
    assert polycleave.check(SHELL, halves, "rectangle") is None
    faults = [
        polycleave.check(SHELL, halves[:1], "convex"),
        polycleave.check(SHELL, halves, "triangle"),
        polycleave.check(SHELL, halves, "convex", may_add_points=False),
        polycleave.check(NOTCHED, [NOTCHED], "monotone", direction=(0, 1)),
    ]
    assert [fault and fault.flaw for fault in faults] == ["gap", "wrong-shape", "added-point", "wrong-shape"]
    with pytest.raises(InvalidArgumentError, match="without holes"):
        polycleave.check(FRAME, [FRAME], "monotone")


def test_every_form_of_batch_equals_one_by_one() -> None:
    texts = read_wkt("maps")
    geometries = shapely.from_wkt(texts)
    batch = partition_many(geometries, "convex")
    assert list(batch) == [partition(geometry, "convex") for geometry in geometries]
    for form in (shapely.to_ragged_array(geometries), list(geometries), iter(texts)):
        assert partition_many(form, "convex", threads=2) == batch
    assert pickle.loads(pickle.dumps(batch)) == batch
    assert shapely.area(batch.to_shapely()) == pytest.approx(shapely.area(geometries))
    assert len(partition_many([])) == len(partition_many(geometries[:0]).to_shapely()) == 0


@pytest.mark.parametrize("form", [list, lambda items: [None if item is None else item.wkt for item in items]])
def test_a_batch_can_keep_its_errors(form: Callable[[Any], Any]) -> None:
    items = [None, BOTH, BOW_TIE, None, None, shapely.MultiPolygon([NOTCHED, BOW_TIE]), FRAME, None]
    batch = partition_many(form(items), "triangles", errors="keep")
    assert batch.counts.tolist() == batch.lower_bounds.tolist() == [0, 11, 0, 0, 0, 3, 8, 0]
    assert {index: error.part for index, error in batch.errors.items()} == {0: 0, 2: 0, 3: 0, 4: 0, 5: 1, 7: 0}
    assert [pieces.is_minimum for pieces in batch] == [False, True, False, False, False, False, True, False]
    assert shapely.get_num_geometries(batch.to_shapely()).tolist() == batch.counts.tolist()
    assert partition_many([FRAME, BOW_TIE], repair="even-odd").repaired.tolist() == [False, True]


@pytest.mark.parametrize(
    "offsets", [([0, 5], [0, 1]), ([0, 4], [0, 2]), ([-1, 4], [0, 1]), ([0, 9, 4], [0, 2]), ([0, 4],)]
)
def test_offsets_never_reach_beyond_their_arrays(offsets: Any) -> None:
    with pytest.raises(InvalidArgumentError, match="offsets"):
        partition_many((shapely.GeometryType.POLYGON, np.array(SHELL, float), offsets))


@pytest.fixture(scope="module")
def much_work() -> Any:
    return shapely.to_ragged_array(np.tile(shapely.from_wkt(read_wkt("maps")), 300))


def test_progress_is_reported_and_can_raise() -> None:
    reports: list[tuple[int, int]] = []
    partition([SHELL, HOLE], progress=lambda *report: reports.append(report))
    assert (reports[0], reports[-1]) == ((0, 8), (8, 8))
    with pytest.raises(ZeroDivisionError):
        partition(FRAME, progress=lambda done, total: total / done)


@pytest.mark.parametrize("kind", [GeneratorExit, StopIteration])
def test_progress_may_raise_what_ends_a_generator(kind: type[BaseException]) -> None:
    def report(_done: int, _total: int) -> None:
        raise kind

    with pytest.raises(kind):
        partition(FRAME, progress=report)


@pytest.mark.parametrize(("number", "kind"), [(signal.SIGINT, KeyboardInterrupt), (signal.SIGTERM, SystemExit)])
def test_a_signal_from_a_running_thread_stops_a_solve(much_work: Any, number: int, kind: type[BaseException]) -> None:
    """The other thread gets its turn only while the library has released the GIL."""
    handler = signal.default_int_handler if number == signal.SIGINT else lambda *_: sys.exit()
    has_started, reports = threading.Event(), []

    def interrupt() -> None:
        has_started.wait()
        signal.raise_signal(number)

    def report(done: int, total: int) -> None:
        reports.append(done / total)
        has_started.set()

    previous, interval = signal.signal(number, handler), sys.getswitchinterval()
    thread = threading.Thread(target=interrupt)
    try:
        sys.setswitchinterval(1000)
        thread.start()
        with pytest.raises(kind):
            partition_many(much_work, "delaunay", progress=report)
        assert signal.getsignal(number) is handler
    finally:
        sys.setswitchinterval(interval)
        signal.signal(number, previous)
        thread.join()
    assert reports[-1] < 1


def test_a_signal_stops_a_solve_without_a_progress_callback(much_work: Any) -> None:
    """The timer counts the time spent in this process, and goes off again until its signal comes inside the call."""

    def interrupt(_number: int, frame: Any) -> None:
        if frame.f_code.co_name == "answers":
            raise KeyboardInterrupt

    previous = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.001, 0.001)
        with pytest.raises(KeyboardInterrupt):
            partition_many(much_work, "delaunay")
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


def test_handlers_set_in_c_stay_during_a_solve_and_after_it() -> None:
    def actions() -> list[bytes]:
        """The handler and the flags of each, from glibc's `struct sigaction`."""
        found = []
        for number in (signal.SIGINT, signal.SIGTERM):
            action = ctypes.create_string_buffer(256)
            assert ctypes.CDLL(None).sigaction(number, None, action) == 0
            found.append(action.raw[:8] + action.raw[136:140])
        return found

    previous, during = signal.signal(signal.SIGTERM, lambda *_: None), []
    try:
        signal.siginterrupt(signal.SIGTERM, False)
        faulthandler.register(signal.SIGINT, file=2)
        before = actions()
        partition(FRAME, progress=lambda *_: during.append(actions()))
        assert [*during, actions()] == [before] * 3
    finally:
        faulthandler.unregister(signal.SIGINT)
        signal.signal(signal.SIGTERM, previous)


def test_the_declarations_agree_with_the_header() -> None:
    listing = abi.current()
    scalars: dict[str, Any] = {"void": None, "bool": ctypes.c_bool}
    scalars |= {"double": ctypes.c_double, "size_t": ctypes.c_size_t}
    scalars |= {"pcv_status": ctypes.c_int32, "uint64_t": ctypes.c_uint64, "pcv_progress": ctypes.c_void_p}
    scalars |= dict.fromkeys(["uint32_t", "pcv_method", "pcv_shape"], ctypes.c_uint32)
    declared = abi.functions(listing)
    for name, signature in _library.SIGNATURES.items():
        expected = [ctypes.c_void_p if kind.endswith("*") else scalars[kind] for kind in declared[name]]
        assert [ctypes.c_void_p if kind is ctypes.c_char_p else kind for kind in signature] == expected, name
    for prefix, names in (("SHAPE", _check.SHAPES), ("FLAW", ("none", *_check.FLAWS))):
        numbered = enumerate(names, prefix == "SHAPE")
        constants = {f"#define PCV_{prefix}_{name.upper().replace('-', '_')} {int(k)}" for k, name in numbered}
        assert constants == {line for line in listing if line.startswith(f"#define PCV_{prefix}_")}
    setters = {name.removeprefix("pcv_solver_set_") for name in declared if name.startswith("pcv_solver_set_")}
    assert setters == {"option", "progress", *polycleave.OPTIONS}


def test_the_manual(tmp_path: Path) -> None:
    blocks = [block for block in samples("docs/python.md", "python") if "polycleave.dask" not in block.code]
    output = run(sys.executable, "-c", "".join(block.code for block in blocks), cwd=tmp_path)
    assert output == "".join(block.output or "" for block in blocks)


def test_a_grid_lists_what_it_has_moved() -> None:
    mesh = partition_many([[(0, 0), (4, 1), (1, 3)]] * 2, "trapezoids", grid=1).mesh
    assert (mesh.moved.tolist(), mesh.area_gained, mesh.area_lost) == ([[[1, 0.25], [1, 0]]] * 2, 1, 0)
    with pytest.raises(polycleave.OffGridError, match="ring 0, edge 1"):
        partition([(0, 0), (4, 1), (2, 4)], "fracture", grid=2)
