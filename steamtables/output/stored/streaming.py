"""Computing a lazy Dataset chunk by chunk, with a bounded number of chunks in flight."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from functools import partial
from itertools import islice
from queue import SimpleQueue
from typing import Any

import dask
from dask.system import CPU_COUNT

from steamtables.output.stored.chunks import ChunkPlan, Index, Pieces, Task, run_jobs
from steamtables.output.stored.cluster import Cluster, active_client

_IN_FLIGHT = 8
_MOST_PER_TASK = 128
_WAITING_THREADS = 16


def computed(
    plan: ChunkPlan, indices: list[Index], then: Callable[[Pieces], Any] | None = None
) -> Generator[tuple[Index, Any], None, None]:
    """Chunks as they finish: on the active dask Client, or else on threads.

    With `then`, its result comes in place of each chunk. Without, the caller has work to do on
    every chunk, so only a few wait for it.
    """
    if then and active_client():
        from distributed import futures_of

        if work := plan.shipped(indices, then, futures_of):
            return _run(work, indices, len(indices))
    return _run(run_jobs, plan.jobs(indices, then), len(indices), one_writer=then is None)


def each(
    function: Callable[[Any], Any], items: list[Any], waits: bool = False
) -> Generator[Any, None, None]:
    """The results for all items, in any order. A function that `waits` gets more threads."""
    return _run(partial(_map, function), items, len(items), waits=waits)


def task_size(count: int, threads: int) -> int:
    """How many of `count` chunks go into one task.

    It grows with the cluster, so that tasks end at a rate that one client can keep up with, and
    is then cut so that every thread gets the same number of tasks.
    """
    most = min(max(1, threads // 2), _MOST_PER_TASK)
    rounds = math.ceil(count / (threads * most))
    return math.ceil(count / (threads * rounds))


def _map(function: Callable[[Any], Any], items: list[Any]) -> list[Any]:
    return list(map(function, items))


def _run(
    work: Callable[[list[Any]], list[Any]],
    items: Iterable[Any],
    count: int,
    one_writer: bool = False,
    waits: bool = False,
) -> Generator[Any, None, None]:
    """A task is started only when the results of an earlier one have been taken."""
    if not count:
        return
    client = active_client()
    with closing(Cluster(client) if client else _Threads(waits)) as pool:
        waiting, running = iter(items), 0
        while True:
            width = min(pool.width, _IN_FLIGHT) if one_writer else pool.width
            size = task_size(count, pool.threads) if client and not one_writer else 1
            while running < width and (batch := list(islice(waiting, size))):
                pool.submit(Task(work, batch))
                running += 1
            if not running:
                return
            yield from pool.take()
            running -= 1


class _Threads:
    def __init__(self, waits: bool) -> None:
        threads = dask.config.get("num_workers", None) or (_WAITING_THREADS if waits else CPU_COUNT)
        if dask.config.get("scheduler", None) in ("sync", "synchronous", "single-threaded"):
            threads = 1
        self.threads, self.width = threads, threads + 2
        self._pool = ThreadPoolExecutor(threads, thread_name_prefix="steamtables")
        self._finished: SimpleQueue[Future[Any]] = SimpleQueue()

    def submit(self, task: Task) -> None:
        self._pool.submit(task).add_done_callback(self._finished.put)

    def take(self) -> Any:
        return self._finished.get().result()

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)
