"""Runs tasks here, on threads or on a Dask cluster. Results come in the order of the tasks."""

import contextlib
import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from ._figures import Cut

Task = Callable[[], Cut]
Results = Generator[Cut, None, None]
# Tasks hold their shapes, so only a few are made ahead.
_TASKS_A_THREAD = 2


class Workers:
    """Whatever it connects to, the stack closes."""

    def __init__(self, scheduler: Any, stack: contextlib.ExitStack) -> None:
        self.stack, self.client = stack, None
        if scheduler is not None:
            from ..dask import _connect

            self.client = _connect(scheduler, stack)

    def run(self, tasks: Iterable[Task], threads: int = 1) -> Results:
        if self.client:
            results = _on_cluster(self.client, tasks)
        elif threads == 1:
            results = (task() for task in tasks)
        else:
            results = _on_threads(threads or os.cpu_count() or 1, tasks)
        return self.stack.enter_context(contextlib.closing(results))


def _on_threads(count: int, tasks: Iterable[Task]) -> Results:
    pool = ThreadPoolExecutor(count)
    running: deque[Future[Cut]] = deque()
    try:
        for task in tasks:
            running.append(pool.submit(task))
            if len(running) >= _TASKS_A_THREAD * count:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(client: Any, tasks: Iterable[Task]) -> Results:
    from distributed import KilledWorker

    from ..dask import _run

    try:
        yield from (cut for _, cut in _run(client, tasks, in_order=True))
    except KilledWorker as error:
        raise RuntimeError(f"one task stopped several workers; try smaller fields ({error})") from error
