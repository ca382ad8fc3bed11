"""Batches on a local cluster, which listens on loopback alone."""

import itertools
import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import distributed
import numpy as np
import pytest
import shapely

import polycleave
import polycleave.dask
from support import read_wkt, run, sample_with

METHOD = "convex-steiner"  # It adds points, which each chunk numbers for itself.


@pytest.fixture(scope="module")
def client() -> Iterator[Any]:
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster,
        distributed.Client(cluster) as connected,
    ):
        yield connected


@pytest.fixture(scope="module")
def geometries() -> Any:
    real = shapely.from_wkt(read_wkt("maps") + read_wkt("glyphs"))
    bow_tie = shapely.Polygon([(0, 0), (4, 4), (4, 0), (0, 4)])
    return np.array([None, *real[:90], bow_tie, shapely.MultiPolygon(list(real[:3])), *real[90:], None])


def assert_same(spread: polycleave.Batch, local: polycleave.Batch) -> None:
    assert spread == local
    assert np.array_equal(spread.mesh.points, local.mesh.points)
    assert np.array_equal(spread.mesh.indices, local.mesh.indices)
    assert not spread.mesh.points.flags.writeable
    assert spread[5].to_svg() == local[5].to_svg()


def test_faces_keep_their_z(client: Any, geometries: Any) -> None:
    faces, settings = shapely.force_3d(geometries[1:20], 7), dict[str, Any](method="convex", keep_z=True)
    spread = polycleave.dask.partition_many(faces, chunk_vertices=500, progress=False, **settings)
    assert_same(spread, polycleave.partition_many(faces, **settings))
    assert set(spread.mesh.corners()[:, 2]) == {7}


def test_two_workers_equal_the_local_result(client: Any, geometries: Any, capsys: pytest.CaptureFixture[str]) -> None:
    with distributed.get_task_stream(client) as stream:
        spread = polycleave.dask.partition_many(geometries, METHOD, errors="keep", chunk_vertices=500, max_vertices=5)
    assert_same(spread, polycleave.partition_many(geometries, METHOD, errors="keep", max_vertices=5))
    assert list(spread.errors) == [0, 91, len(geometries) - 1]
    assert len({task["worker"] for task in stream.data}) == 2
    assert "100%" in capsys.readouterr().err


def test_errors_are_those_of_the_local_call(client: Any, geometries: Any) -> None:
    with pytest.raises(polycleave.InvalidPolygonError, match=r"^geometry 90: "):
        polycleave.dask.partition_many(geometries[1:], client=client.scheduler.address, progress=False)
    with pytest.raises(polycleave.InvalidArgumentError, match="unknown method"):
        polycleave.dask.partition_many(geometries, "best", client=client)
    assert len(polycleave.dask.partition_many([], client=client)) == 0


def test_chunks_are_balanced_by_vertices(client: Any) -> None:
    circles = [shapely.Point(0, 0).buffer(1, quad_segs=segments) for segments in [2] * 400 + [25] * 40]
    done = [0]
    polycleave.dask.partition_many(circles, client=client, progress=lambda vertices, _: done.append(vertices))
    sizes = [b - a for a, b in itertools.pairwise(done)]
    assert len(sizes) == 8
    assert max(sizes) - min(sizes) <= 2 * 101


def test_a_worker_may_stop_midway(client: Any, geometries: Any) -> None:
    victims = [min(client.run(os.getpid).values())]
    stopped_at = []

    def stop_a_worker(done: int, total: int) -> None:
        if victims and done > total / 4:
            os.kill(victims.pop(), signal.SIGKILL)
            stopped_at.append(done / total)

    spread = polycleave.dask.partition_many(
        geometries, METHOD, client=client, errors="keep", chunk_vertices=300, progress=stop_a_worker
    )
    assert 0 < stopped_at[0] < 0.75
    assert_same(spread, polycleave.partition_many(geometries, METHOD, errors="keep"))


def test_the_manual_starts_a_cluster_of_its_own(tmp_path: Path) -> None:
    (tmp_path / "sample.py").write_text(sample_with("docs/python.md", "python", "polycleave.dask"))
    assert "<Batch convex: 1000 geometries" in run(sys.executable, "sample.py", cwd=tmp_path)


def test_a_row_that_cannot_be_read_fails_alone(client: Any) -> None:
    rows: list[Any] = ["POLYGON ((0 0, 1", shapely.box(0, 0, 1, 1).wkb, shapely.Point(1, 2)]
    spread = polycleave.dask.partition_many(rows, client=client, chunk_vertices=1, errors="keep", progress=False)
    assert spread == polycleave.partition_many(rows, errors="keep")
    assert (spread.counts.tolist(), "invalid WKT" in str(spread.errors[0])) == ([0, 1, 0], True)
