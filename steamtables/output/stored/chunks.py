"""A lazy Dataset cut into one job per chunk.

This is the only module that handles dask's graphs. It takes them and their keys from dask's
protocol for collections, and assumes nothing of what a key or a task looks like.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, product
from operator import getitem
from typing import Any, TypeAlias

import dask
import numpy as np
import xarray as xr
from dask.optimization import cull

from steamtables.numerics import Array

Index: TypeAlias = tuple[int, ...]
Region: TypeAlias = tuple[slice, ...]
Pieces: TypeAlias = dict[Hashable, tuple[Region, Array]]
"""One chunk: for each variable, where the values go and what they are."""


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
        arrays = dask.get(graph, [key for _, key in self.keys.values()])
        pieces = {
            name: (region, np.asarray(array))
            for (name, (region, _)), array in zip(self.keys.items(), arrays, strict=True)
        }
        return self.index, self.then(pieces) if self.then else pieces

    def take_out(self, find: Callable[[list[Any]], list[Any]]) -> list[Any]:
        """The futures that `find` sees in the graph. Their values must then come with the call."""
        futures = {future.key: future for future in find(list(self.graph.values()))}
        self.graph = {key: task for key, task in self.graph.items() if key not in futures}
        self.known = list(futures)
        return list(futures.values())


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
            keys[name] = (region, reduce(getitem, block or (0,), variable.data.__dask_keys__()))
        return Job(index, cull(graph, [key for _, key in keys.values()])[0], keys, then)


def _compute_shared(graph: dict[Any, Any], first: Job, last: Job) -> None:
    """Compute once what every chunk would compute again, such as a mean over the whole table."""
    shared = first.graph.keys() & last.graph.keys()
    needs = cull(graph, list(first.graph))[1]
    hubs = [
        hub for hub in shared & {d for k in needs.keys() - shared for d in needs[k]} if needs[hub]
    ]
    if hubs:
        values = active_scheduler() or dask.threaded.get
        graph.update(zip(hubs, values(cull(graph, hubs)[0], hubs), strict=True))


def active_scheduler() -> Any:
    """The `get` function that dask is set to use, if any. No documented call returns it."""
    return dask.base.get_scheduler()
