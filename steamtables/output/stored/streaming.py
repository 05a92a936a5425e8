"""Computing a lazy Dataset chunk by chunk, with a bounded number of chunks in flight."""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from itertools import accumulate, islice, product
from queue import SimpleQueue
from typing import Any, TypeAlias

import dask
import numpy as np
import xarray as xr
from dask.core import get_dependencies
from dask.local import get_sync
from dask.optimization import cull
from dask.system import CPU_COUNT

from steamtables.numerics import Array
from steamtables.output.stored.cluster import Cluster, active_client

Index: TypeAlias = tuple[int, ...]
Region: TypeAlias = tuple[slice, ...]
Pieces: TypeAlias = dict[Hashable, tuple[Region, Array]]
"""One chunk: for each variable, where the values go and what they are."""

_IN_FLIGHT = 8


@dataclass
class Job:
    """Everything needed to compute one chunk of all variables, as a single task."""

    index: Index
    graph: dict[Any, Any]
    keys: dict[Hashable, tuple[Region, Any]]
    then: Callable[[Pieces], Any] | None = None
    """Runs where the chunk was computed. Its result is sent back in place of the chunk."""

    known: Sequence[Any] = ()
    """Keys that the graph lacks, and whose values come with the call."""

    def __call__(self, values: Sequence[Any] = ()) -> tuple[Index, Any]:
        graph = self.graph | dict(zip(self.known, values, strict=True))
        arrays = get_sync(graph, [key for _, key in self.keys.values()])
        pieces = {
            name: (region, np.asarray(array))
            for (name, (region, _)), array in zip(self.keys.items(), arrays, strict=True)
        }
        return self.index, self.then(pieces) if self.then else pieces


class ChunkPlan:
    """The lazy numeric variables of a Dataset, cut along one common grid of chunks."""

    def __init__(self, dataset: xr.Dataset) -> None:
        unified = dataset.unify_chunks()
        self.variables = {
            name: variable
            for name, variable in unified.variables.items()
            if variable.chunks is not None and variable.size and variable.dtype.kind in "fiub"
        }
        self.chunks = {d: c for v in self.variables.values() for d, c in v.chunksizes.items()}
        self._edges = {d: [0, *accumulate(sizes)] for d, sizes in self.chunks.items()}

    def indices(self) -> list[Index]:
        if not self.variables:
            return []
        return list(product(*(range(len(sizes)) for sizes in self.chunks.values())))

    def blocks(self, index: Index) -> dict[Hashable, Index]:
        """The block of each variable in a chunk. One without some dimension comes only once."""
        position = dict(zip(self.chunks, index, strict=True))
        return {
            name: tuple(position[d] for d in variable.dims)
            for name, variable in self.variables.items()
            if not any(k for d, k in position.items() if d not in variable.dims)
        }

    def jobs(
        self, indices: list[Index], then: Callable[[Pieces], Any] | None = None
    ) -> Iterator[Job]:
        if not indices:
            return
        arrays = xr.Dataset({f"v{k}": v for k, v in enumerate(self.variables.values())})
        graph = dict(arrays.__dask_graph__() or {})
        if len(indices) > 2:
            _compute_shared(graph, *(self._job(graph, i, None) for i in (indices[0], indices[-1])))
        for index in indices:
            yield self._job(graph, index, then)

    def _job(
        self, graph: dict[Any, Any], index: Index, then: Callable[[Pieces], Any] | None
    ) -> Job:
        keys = {}
        for name, block in self.blocks(index).items():
            variable = self.variables[name]
            edges = (self._edges[d] for d in variable.dims)
            region = tuple(slice(e[k], e[k + 1]) for e, k in zip(edges, block, strict=True))
            keys[name] = (region, (variable.data.name, *block))
        return Job(index, cull(graph, [key for _, key in keys.values()])[0], keys, then)


def _compute_shared(graph: dict[Any, Any], first: Job, last: Job) -> None:
    """Compute once what every chunk would compute again, such as a mean over the whole table."""
    shared = first.graph.keys() & last.graph.keys()
    needs = {key: get_dependencies(graph, key) for key in first.graph}
    hubs = [
        hub for hub in {d for k in needs.keys() - shared for d in needs[k] & shared} if needs[hub]
    ]
    if hubs:
        values = dask.base.get_scheduler() or dask.threaded.get
        graph.update(zip(hubs, values(cull(graph, hubs)[0], hubs), strict=True))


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
