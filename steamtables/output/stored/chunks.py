"""A lazy Dataset cut into one job per chunk.

This is the only module that handles dask's graphs. It takes them from dask's protocol for
collections, knows that a block's key is its array's name and its index, and assumes nothing of
what a task looks like.
"""

from __future__ import annotations

import pickle
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import accumulate, product
from typing import Any, TypeAlias

import cloudpickle
import dask
import numpy as np
import xarray as xr
from dask.optimization import cull
from dask.sizeof import sizeof

from steamtables.numerics import Array

Index: TypeAlias = tuple[int, ...]
Region: TypeAlias = tuple[slice, ...]
Pieces: TypeAlias = dict[Hashable, tuple[Region, Array]]
"""One chunk: for each variable, where the values go and what they are."""

_RETRIES = 2
"""Of a chunk that met an OSError, as a network file system gives now and then."""
_MOST_SHIPPED = 2**22
"""Bytes of a whole graph that may go with every task."""


@dataclass
class Job:
    """Everything needed to compute one chunk of all variables, as a single task."""

    index: Index
    graph: dict[Any, Any]
    keys: dict[Hashable, tuple[Region, Any]]
    then: Callable[[Pieces], Any] | None = None
    """Runs where the chunk was computed. Its result is sent back in place of the chunk."""

    retries: int | None = None
    """After any error, if dask's annotation of that name asks for it."""

    def __call__(self) -> tuple[Index, Any]:
        retried = OSError if self.retries is None else Exception
        for attempt in range(_RETRIES if self.retries is None else self.retries):
            try:
                return self._attempt()
            except retried:
                time.sleep(min(0.1 * 4**attempt, 10))
        return self._attempt()

    def _attempt(self) -> tuple[Index, Any]:
        arrays = dask.get(self.graph, [key for _, key in self.keys.values()])
        pieces = {
            name: (region, np.asarray(array))
            for (name, (region, _)), array in zip(self.keys.items(), arrays, strict=True)
        }
        return self.index, self.then(pieces) if self.then else pieces


@dataclass
class Task:
    """What a worker is handed at one time. It gives a list of results."""

    work: Callable[[list[Any]], list[Any]]
    items: list[Any]
    known: Sequence[Any] = ()
    """Keys that the graphs of its jobs lack, and whose values come with the call."""

    def __call__(self, values: Sequence[Any] = ()) -> list[Any]:
        for job in self._jobs():
            job.graph |= dict(zip(self.known, values, strict=True))
        return self.work(self.items)

    def take_out(self, find: Callable[[list[Any]], list[Any]]) -> list[Any]:
        """The futures that `find` sees in its jobs. Their values must then come with the call."""
        futures = {f.key: f for job in self._jobs() for f in find(list(job.graph.values()))}
        for job in self._jobs():
            job.graph = {key: task for key, task in job.graph.items() if key not in futures}
        self.known = list(futures)
        return list(futures.values())

    def _jobs(self) -> list[Job]:
        return [item for item in self.items if isinstance(item, Job)]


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
        layers = getattr(self._graph(), "layers", {}).values()
        notes = [dask.get_annotations(), *(layer.annotations or {} for layer in layers)]
        asked = [note["retries"] for note in notes if isinstance(note.get("retries"), int)]
        self._retries = max(asked, default=None)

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
        graph = dict(self._graph())
        if len(indices) > 2 and (hubs := self._hubs(graph, indices)):
            values = active_scheduler() or dask.threaded.get
            graph.update(zip(hubs, values(cull(graph, hubs)[0], hubs), strict=True))
        for index in indices:
            yield self._job(graph, index, then)

    def shipped(
        self, indices: list[Index], then: Callable[[Pieces], Any], find: Callable[[Any], list[Any]]
    ) -> Callable[[list[Index]], list[Any]] | None:
        """A function with which a worker cuts out its own jobs, and runs them.

        Cutting is most of the cost of handing out a chunk. There is no such function if the graph
        holds much data or futures, which `find` sees, or has work that all chunks share.
        """
        graph = self._graph()
        if len(indices) < 3 or not hasattr(graph, "layers"):
            return None
        ends = self._part([indices[0], indices[-1]])
        if find(list(ends.values())) or self._hubs(ends, indices):
            return None
        plain = (layer for layer in graph.layers.values() if layer.is_materialized())
        if sum(sizeof(task) for layer in plain for task in layer.values()) > _MOST_SHIPPED:
            return None
        packed = cloudpickle.dumps(self)
        return partial(_run_shipped, packed, then) if len(packed) <= _MOST_SHIPPED else None

    def _graph(self) -> Any:
        arrays = xr.Dataset({f"v{k}": v for k, v in enumerate(self.variables.values())})
        return arrays.__dask_graph__() or {}

    def _part(self, indices: list[Index]) -> dict[Any, Any]:
        """The graph of a few chunks, made without spelling out that of the others."""
        keys = {key for index in indices for _, key in self._keys(index).values()}
        return dict(self._graph().cull(keys))

    def _hubs(self, graph: dict[Any, Any], indices: list[Index]) -> list[Any]:
        """What every chunk would compute again, such as a mean over the whole table."""
        first, last = (self._job(graph, index, None).graph for index in (indices[0], indices[-1]))
        shared, needs = first.keys() & last.keys(), cull(graph, list(first))[1]
        used = {key for own in needs.keys() - shared for key in needs[own]}
        return [hub for hub in shared & used if needs[hub]]

    def _job(
        self, graph: dict[Any, Any], index: Index, then: Callable[[Pieces], Any] | None
    ) -> Job:
        keys = self._keys(index)
        own = cull(graph, [key for _, key in keys.values()])[0]
        return Job(index, own, keys, then, self._retries)

    def _keys(self, index: Index) -> dict[Hashable, tuple[Region, Any]]:
        keys = {}
        for name, block in self.blocks(index).items():
            variable = self.variables[name]
            edges = (self._edges[d] for d in variable.dims)
            region = tuple(slice(e[k], e[k + 1]) for e, k in zip(edges, block, strict=True))
            keys[name] = (region, (variable.data.name, *block))
        return keys


def run_jobs(jobs: list[Job]) -> list[tuple[Index, Any]]:
    return [job() for job in jobs]


_unpacked = lru_cache(maxsize=1)(pickle.loads)


def _run_shipped(packed: bytes, then: Callable[[Pieces], Any], indices: list[Index]) -> list[Any]:
    plan = _unpacked(packed)
    graph = plan._part(indices)
    return run_jobs([plan._job(graph, index, then) for index in indices])


def active_scheduler() -> Any:
    """The `get` function that dask is set to use, if any. No documented call returns it."""
    return dask.base.get_scheduler()
