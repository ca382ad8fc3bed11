"""Uses all that `polycleave.dask` exported in release 1.0.0. Never edit this file: see README.md."""

from collections.abc import Iterator

import distributed
import polycleave
import pytest
from polycleave.dask import partition_many

U = [(0, 0), (6, 0), (6, 4), (4, 4), (4, 2), (2, 2), (2, 4), (0, 4)]
BOW_TIE = [(0, 0), (4, 4), (4, 0), (0, 4)]


@pytest.fixture
def cluster() -> Iterator[distributed.LocalCluster]:
    with distributed.LocalCluster(
        n_workers=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as started:
        yield started


def test_every_way_to_name_a_cluster(cluster: distributed.LocalCluster) -> None:
    local = polycleave.partition_many([U] * 5, direction=(0, 1))
    assert local.counts.tolist() == [2] * 5
    with distributed.Client(cluster) as current:
        for client in (None, current, cluster, cluster.scheduler_address):
            assert partition_many([U] * 5, client=client, progress=False, direction=(0, 1)) == local


def test_keywords(cluster: distributed.LocalCluster) -> None:
    reports = []
    batch = partition_many(
        geometries=[U, BOW_TIE, U],
        method="convex-min",
        client=cluster,
        chunk_vertices=8,
        errors="keep",
        progress=lambda done, total: reports.append((done, total)),
    )
    assert isinstance(batch, polycleave.Batch)
    assert (batch.counts.tolist(), list(batch.errors), reports[-1]) == ([3, 0, 3], [1], (20, 20))
    for keywords in ({}, {"errors": "raise", "progress": True}):
        with pytest.raises(polycleave.InvalidPolygonError) as raised:
            partition_many([U, BOW_TIE], client=cluster, **keywords)
        assert raised.value.index == 1


def test_without_a_cluster() -> None:
    assert partition_many([U, U], "rectangles-min").counts.tolist() == [3, 3]
