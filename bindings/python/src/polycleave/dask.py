"""Spreads a batch over a Dask cluster. It needs the extra `polycleave[dask]`, and polycleave on each worker."""

import contextlib
import itertools
import uuid
from collections.abc import Callable, Generator, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ._batch import Batch, OnError, detach, finish, join, raises_errors, solve_batch
from ._errors import InvalidArgumentError
from ._job import Job
from ._keywords import Options
from ._rows import Many, read_many
from ._solver import Progress
from ._tables import lists_options

try:
    import distributed
    from tqdm.auto import tqdm
except ImportError as error:
    raise ImportError(f"{error}; install it with: pip install 'polycleave[dask]'") from error

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["partition_many"]

# Several chunks a thread even out the load. The largest is 4 MB, which the scheduler passes on with ease.
_CHUNKS_A_THREAD = 4
_LARGEST_CHUNK = 250_000

_Result = TypeVar("_Result")


@lists_options
def partition_many(
    geometries: Many,
    method: str = "monotone-min",
    *,
    client: Any = None,
    chunk_vertices: int | None = None,
    errors: OnError = "raise",
    keep_z: bool = False,
    progress: Progress | bool = True,
    **options: "Unpack[Options]",
) -> Batch:
    """As `polycleave.partition_many`, and with the same result, but on a cluster.

    `client` is a `distributed.Client`, a cluster or a scheduler's address. Without one the current client is used,
    or else a local cluster runs for the length of the call. Chunks have about `chunk_vertices` vertices each.
    `progress` shows a bar, or is called with the vertices that are done and their total.
    """
    is_strict = raises_errors(errors)
    if chunk_vertices is not None and chunk_vertices < 1:
        raise InvalidArgumentError(f"chunk_vertices must be positive, not {chunk_vertices}")
    rows = read_many(geometries, is_strict, 3 if keep_z else 2)
    job = Job(rows.geometries, method, options)
    # This refuses a bad method or option before a cluster starts.
    nothing = solve_batch(job.select(0, 0))
    given = job.geometries
    if not given.size:
        return finish(nothing, rows, is_strict)

    vertex_starts = given.ring_starts[given.polygon_starts[given.geometry_starts]].astype(np.intp)
    total = int(vertex_starts[-1])
    with contextlib.ExitStack() as stack:
        cluster = _connect(client, stack)
        bar = stack.enter_context(tqdm(total=total, unit=" vertices", unit_scale=True, disable=progress is not True))
        wanted = _CHUNKS_A_THREAD * _thread_count(cluster)
        count = -(-total // chunk_vertices) if chunk_vertices else max(wanted, -(-total // _LARGEST_CHUNK))
        bounds = _balance(vertex_starts, count)
        chunks, done = {}, 0
        tasks = (_Task(job.select(*run)) for run in itertools.pairwise(bounds))
        for k, chunk in stack.enter_context(contextlib.closing(_run(cluster, tasks))):
            chunks[k] = chunk
            vertices = int(vertex_starts[bounds[k + 1]] - vertex_starts[bounds[k]])
            done += vertices
            bar.update(vertices)
            if callable(progress):
                progress(done, total)

    return finish(join(job, bounds, [chunks[k] for k in range(len(chunks))]), rows, is_strict)


def _balance(vertex_starts: Any, count: int) -> list[int]:
    """The bounds of at most `count` runs of geometries, each bound as near to an even share as it can be."""
    size = len(vertex_starts) - 1
    shares = np.linspace(0, vertex_starts[-1], min(count, size) + 1)[1:-1]
    middles = (vertex_starts[:-1] + vertex_starts[1:]) / 2
    return sorted({0, size, *np.searchsorted(middles, shares).tolist()})


def _thread_count(client: distributed.Client) -> int:
    # An adaptive cluster has no worker until there is work.
    return max(sum(client.nthreads().values()), 2)


def _connect(client: Any, stack: contextlib.ExitStack) -> distributed.Client:
    """Whatever this starts, the stack stops."""
    if client is None:
        with contextlib.suppress(ValueError):
            client = distributed.default_client()
    if client is None:
        # It listens on loopback alone, and on ports that are free.
        local = distributed.LocalCluster(
            host="127.0.0.1",
            threads_per_worker=1,
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
        )
        client = stack.enter_context(local)
    if isinstance(client, distributed.Client):
        return client
    return stack.enter_context(distributed.Client(client, set_as_default=False))


class _Task:
    """A chunk inside its task. The scheduler keeps tasks, unlike scattered data, so it outlives any worker."""

    def __init__(self, job: Job) -> None:
        self.job = job

    def __call__(self) -> Batch:
        return detach(solve_batch(self.job))


def _run(
    client: distributed.Client, tasks: Iterable[Callable[[], _Result]], in_order: bool = False
) -> Generator[tuple[int, _Result], None, None]:
    """Yields each task's index and result as it finishes. Only a few tasks a thread are on the cluster at once."""
    waiting = enumerate(tasks)
    running: dict[distributed.Future[_Result], int] = {}
    finished = distributed.as_completed(loop=client.loop)
    try:
        while True:
            room = max(_CHUNKS_A_THREAD * _thread_count(client) - len(running), 0)
            for index, task in itertools.islice(waiting, room):
                future = client.submit(task, key=f"polycleave-{uuid.uuid4().hex}")
                running[future] = index
                if not in_order:
                    finished.add(future)
            if not running:
                return
            future = next(iter(running) if in_order else finished)
            # Should the worker have stopped since, this waits for another to solve the chunk again.
            chunk = future.result()
            yield running.pop(future), chunk
            future.release()
    finally:
        client.cancel(list(running))
