"""Computing a lazy Dataset chunk by chunk, with a bounded number of chunks in flight."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from itertools import islice
from queue import SimpleQueue
from typing import Any

import dask
from dask.system import CPU_COUNT

from steamtables.output.stored.chunks import Index, Job
from steamtables.output.stored.cluster import Cluster, active_client

_IN_FLIGHT = 8


def run(jobs: Iterable[Job], one_writer: bool = False) -> Generator[tuple[Index, Any], None, None]:
    """The results of jobs as they finish: on the active dask Client, or else on threads.

    A job is started only when an earlier result has been taken. With `one_writer`, the caller
    has work to do on every result, so only a few results wait for it.
    """
    client = active_client()
    with closing(Cluster(client) if client else _Threads()) as pool:
        waiting, running = iter(jobs), 0
        while True:
            width = min(pool.width, _IN_FLIGHT) if one_writer else pool.width
            for job in islice(waiting, max(0, width - running)):
                pool.submit(job)
                running += 1
            if not running:
                return
            yield pool.take()
            running -= 1


class _Threads:
    def __init__(self) -> None:
        threads = dask.config.get("num_workers", None) or CPU_COUNT
        if dask.config.get("scheduler", None) in ("sync", "synchronous", "single-threaded"):
            threads = 1
        self.width = threads + 2
        self._pool = ThreadPoolExecutor(threads, thread_name_prefix="steamtables")
        self._finished: SimpleQueue[Future[Any]] = SimpleQueue()

    def submit(self, job: Job) -> None:
        self._pool.submit(job).add_done_callback(self._finished.put)

    def take(self) -> Any:
        return self._finished.get().result()

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)
