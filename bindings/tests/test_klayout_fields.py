"""Cells that overlap, flattening, and the workers that cut fields. The cluster listens on loopback alone."""

import itertools
import os
import signal
from pathlib import Path
from random import Random
from typing import Any

import distributed
import klayout.db as db
import pytest

import polycleave
from layouts import METAL, flat, layout_of, place, polygon, read
from polycleave.klayout import fracture, fracture_file, main

FIELD = 700


def memory() -> db.Layout:
    """An array of cells that share their rails, round the origin."""
    layout = layout_of(db.Text("VDD", 5, 5), db.Path([db.Point(-1500, 40), db.Point(1500, 40)], 20))
    bit = layout.create_cell("BIT")
    for shape in (
        db.Box(-20, -20, 320, 20),
        db.Box(-20, 180, 320, 220),
        polygon((50, 0), (90, 0), (190, 100), (50, 100)),
    ):
        bit.shapes(layout.layer(METAL)).insert(shape)
    bit.shapes(layout.layer(1, 0)).insert(db.Box(0, 0, 300, 200))
    place(layout.cell("TOP"), bit, db.Trans(-1500, -1000), db.Vector(300, 0), db.Vector(0, 200), 10, 10)
    return layout


def figures(layout: db.Layout) -> list[str]:
    return sorted(map(str, flat(layout).each()))


def test_overlaps_are_found_as_a_flat_merge_finds_them() -> None:
    random, outcomes = Random(2), []

    def vector(reach: int) -> db.Vector:
        return db.Vector(random.randint(-reach, reach), random.randint(-reach, reach))

    for _ in range(200):
        layout = layout_of(db.Box(0, 0, 2, 2))
        middle, leaf = layout.create_cell("MIDDLE"), layout.create_cell("LEAF")
        for box in db.Box(0, 0, 6, 2), db.Box(0, 0, 2, 6):
            leaf.shapes(layout.layer(METAL)).insert(box)
        place(
            middle, leaf, db.Trans(random.randrange(4), random.random() < 0.5, vector(9)), vector(12), vector(12), 3, 2
        )
        for child in middle, leaf:
            place(layout.cell("TOP"), child, db.Trans(random.randrange(4), random.random() < 0.5, vector(15)))
        report = fracture(layout, METAL)
        outcomes.append(report.layers[0].area > flat(layout).merged().area())
        assert ["placed cells overlap" in warning for warning in report.warnings] == [True] * outcomes[-1]
    assert 30 < sum(outcomes) < 170


def test_a_huge_array_is_not_visited_member_by_member() -> None:
    layout = layout_of()
    leaf = layout.create_cell("LEAF")
    leaf.shapes(layout.layer(METAL)).insert(db.Box(0, 0, 10, 10))
    place(layout.cell("TOP"), leaf, db.Trans(), db.Vector(10, 0), db.Vector(0, 10), 30_000, 30_000)
    report = fracture(layout, METAL)
    assert (report.layers[0].shots, report.warnings) == (30_000**2, [])


@pytest.mark.parametrize("flatten", [False, True])
def test_a_magnified_cell_and_an_odd_path_are_reported(flatten: bool) -> None:
    layout = layout_of()
    leaf = layout.create_cell("LEAF")
    leaf.shapes(layout.layer(METAL)).insert(db.Path([db.Point(0, 0), db.Point(50, 0)], 5))
    place(layout.cell("TOP"), leaf, db.ICplxTrans(1.5))
    odd, magnified = fracture(layout, METAL, flatten=flatten).warnings
    assert "paths rounded: 1" in odd
    assert "cell LEAF is placed magnified" in magnified


@pytest.mark.parametrize("field_size", [None, FIELD])
def test_flattening_exposes_each_place_once(field_size: int | None) -> None:
    layout, before = memory(), flat(memory()).merged()
    assert "placed cells overlap" in str(fracture(memory(), METAL))
    report = fracture(layout, METAL, flatten=True, field_size=field_size)
    assert (flat(layout) ^ before).is_empty()
    assert (report.layers[0].area, report.layers[0].shots) == (before.area(), flat(layout).count())
    assert (report.cells, report.shapes, report.warnings) == (2, 301, [])
    assert flat(layout, db.LayerInfo(1, 0)).count() == 100
    assert layout.cell("BIT").shapes(layout.layer(METAL)).is_empty()
    assert [text.text_string for text in layout.top_cell().each_shape(layout.layer(METAL), db.Shapes.STexts)] == ["VDD"]
    if field_size:
        assert layout.cell("FIELD_68_20_M1_0").bbox().inside(db.Box(-FIELD, 0, 0, FIELD))
        assert layout.cells() == 2 + 6 * 4


@pytest.mark.parametrize("name", ["out.gds", "out.oas", "out.gds.gz", "out.txt"])
def test_fields_in_a_file_are_those_in_memory(tmp_path: Path, name: str) -> None:
    layout = memory()
    layout.write(str(tmp_path / "in.oas"))
    how: dict[str, Any] = {"flatten": True, "field_size": FIELD}
    report = fracture_file(tmp_path / "in.oas", tmp_path / name, "68/20,1/0", threads=3, **how)
    assert report.layers == fracture(layout, "68/20,1/0", **how).layers
    written = read(tmp_path / name)
    assert figures(written) == figures(layout)
    assert flat(written, db.LayerInfo(1, 0)).count() == report.layers[1].shots == 24
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.oas", name]


def test_flattening_merges_across_properties() -> None:
    layout = layout_of()
    for x in 0, 5:
        layout.top_cell().shapes(layout.layer(METAL)).insert(db.Box(x, 0, x + 10, 10)).set_property(1, f"net {x}")
    (warning,) = fracture(layout, METAL, flatten=True).warnings
    assert "whatever their properties" in warning
    assert [(shape.box, shape.prop_id) for shape in layout.top_cell().each_shape(0)] == [(db.Box(0, 0, 15, 10), 0)]


@pytest.mark.parametrize("field_size", [1, 2, 3, 7])
def test_fields_lose_nothing_however_narrow(field_size: int) -> None:
    layout = layout_of()
    leaf = layout.create_cell("LEAF")
    leaf.shapes(layout.layer(METAL)).insert(polygon((-1, -1), (8, -1), (8, 1), (1, 8), (-1, 8)))
    place(layout.cell("TOP"), leaf, db.Trans())
    before = flat(layout)
    fracture(layout, METAL, flatten=True, field_size=field_size)
    assert (flat(layout) ^ before).is_empty()


def test_the_list_of_snapped_points_does_not_grow_with_the_fields() -> None:
    layout = layout_of()
    leaf = layout.create_cell("LEAF")
    leaf.shapes(layout.layer(METAL)).insert(polygon((1, 1), (5, 2), (2, 4)))
    place(layout.cell("TOP"), leaf, db.Trans(), db.Vector(10, 0), db.Vector(0, 10), 110, 100)
    whole = fracture(layout.dup(), METAL, "trapezoids", flatten=True)
    report = fracture(layout, METAL, "trapezoids", flatten=True, field_size=500)
    assert (len(whole.snapped), whole.snapped_unlisted) == (11_000, 0)
    assert (len(report.snapped), report.snapped_unlisted) == (10_000, 1000)
    assert set(report.snapped) < set(whole.snapped)
    assert "points snapped to the grid: 11000," in str(report)


def test_fields_keep_to_a_coarse_grid_though_a_text_does_not() -> None:
    layout = layout_of(db.Text("A", -3, -3), polygon((0, 0), (500, 0), (0, 170)))
    report = fracture(layout, METAL, flatten=True, field_size=100, grid=5)
    corners = {(point.x, point.y) for piece in flat(layout).each() for point in piece.each_point_hull()}
    assert {(x % 5, y % 5) for x, y in corners} == {(0, 0)}
    assert set() < {(x, y) for _, x, y in report.snapped} <= corners
    (layer,) = report.layers
    assert layer.area - layer.area_gained + layer.area_lost == pytest.approx(500 * 170 / 2)


def test_each_top_cell_is_flattened() -> None:
    layout = memory()
    place(layout.create_cell("OTHER"), layout.cell("BIT"), db.Trans(100, 100))
    fracture(layout, METAL, flatten=True, field_size=FIELD)
    assert db.Region(layout.cell("OTHER").begin_shapes_rec(layout.layer(METAL))).count() == 3


def test_a_run_that_is_stopped_leaves_the_layout_as_it_was() -> None:
    def stop(done: int, _total: int) -> None:
        if done == 30:
            raise KeyboardInterrupt

    layout = memory()
    with pytest.raises(KeyboardInterrupt):
        fracture(layout, "68/20,1/0", flatten=True, field_size=FIELD, threads=2, progress=stop)
    assert (figures(layout), layout.cells(), layout.layer_infos()) == (figures(memory()), 2, memory().layer_infos())


def test_a_cluster_gives_the_same_figures_though_a_worker_stops(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.chdir(tmp_path)
    memory().write("in.gds")
    here, there = memory(), memory()
    expected = fracture(here, METAL, flatten=True, field_size=300)
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster,
        distributed.Client(cluster) as client,
    ):
        flags = f"--layer 68/20 --flatten --field-size 300 --progress --scheduler {cluster.scheduler_address}"
        with distributed.get_task_stream(client) as stream:
            assert main(["in.gds", "out.gds", *flags.split()]) == 0
        assert len({task["worker"] for task in stream.data}) == 2
        assert "100%" in capsys.readouterr().err
        with pytest.raises(polycleave.NotRectilinearError, match=r"^cell BIT: "):
            fracture(memory(), METAL, "rectangles-min", scheduler=client)

        victims, calls = [min(client.run(os.getpid).values())], itertools.count(1)

        def stop_a_worker(done: int, total: int) -> None:
            assert done == next(calls)
            if victims and done > total / 4:
                os.kill(victims.pop(), signal.SIGKILL)

        report = fracture(there, METAL, flatten=True, field_size=300, scheduler=client, progress=stop_a_worker)
    assert not victims
    assert (report, report.layers) == (expected, expected.layers)
    assert figures(there) == figures(read(Path("out.gds"))) == figures(here)
