"""The one place that runs physics over labelled inputs, at once or chunk by chunk with dask."""

from __future__ import annotations

import math
import os
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from functools import cache
from operator import getitem
from typing import Any, TypeAlias

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike
from threadpoolctl import ThreadpoolController

from steamtables.datasets.frames import Frame
from steamtables.errors import BuildError, InputError, unknown
from steamtables.numerics import Array
from steamtables.quantities.units import Unit
from steamtables.version import __version__

Chunks: TypeAlias = int | str | Mapping[Any, Any] | None
Kernel: TypeAlias = Callable[[dict[str, Array]], Mapping[str, Array]]
"""From SI inputs that broadcast against each other to SI results. It must pickle.

One that multiplies no matrices may say `uses_blas = False`.
"""

CHUNK_STATES = 2**20
"""The size of an automatic chunk: 8 MiB per property, and some tens of milliseconds of work."""

MOST_CHUNKS = 2_000_000


@dataclass(frozen=True)
class Output:
    """One result of a kernel."""

    attributes: Mapping[str, Any]
    unit: Unit | None = None
    dtype: DTypeLike = np.float64
    extra: Mapping[str, int] = field(default_factory=dict)
    """The sizes of dimensions that the kernel adds after those of the inputs."""


@dataclass(frozen=True)
class _Task:
    """All the work on one chunk."""

    kernel: Kernel
    units: Mapping[str, Unit]
    expanders: tuple[tuple[slice | None, ...], ...]
    outputs: Mapping[str, Output]
    version: str

    def __call__(self, *blocks: Array) -> dict[str, Array]:
        if self.version != __version__:
            raise BuildError(f"a worker has steamtables {__version__}, and needs {self.version}.")
        inputs = {
            name: np.asarray(unit.to_si(np.asarray(block, dtype=float)[expander]))
            for (name, unit), expander, block in zip(
                self.units.items(), self.expanders, blocks, strict=True
            )
        }
        with _one_blas_thread() if getattr(self.kernel, "uses_blas", True) else nullcontext():
            results = dict(self.kernel(inputs))
        converted = {}
        with np.errstate(over="ignore"):
            for name, output in self.outputs.items():
                values = results.pop(name)
                values = output.unit.from_si(values) if output.unit else values
                converted[name] = np.asarray(values, dtype=output.dtype)
        return converted


def map_chunks(
    kernel: Kernel, frame: Frame, outputs: Mapping[str, Output], chunks: Chunks
) -> dict[Hashable, Any]:
    """Apply `kernel`, lazily if `chunks` is given or an input is dask-backed.

    Each result is a variable as xarray takes it: its dimensions, data and attributes.
    """
    dimensions = frame.dimensions
    variables = [_in_order(given.array.variable, dimensions) for given in frame.inputs]
    task = _Task(
        kernel,
        {given.name: given.unit for given in frame.inputs},
        tuple(tuple(slice(None) if d in v.dims else None for d in dimensions) for v in variables),
        outputs,
        __version__,
    )
    if chunks is None and all(isinstance(v.data, np.ndarray) for v in variables):
        _check_memory(frame, outputs)
        arrays = task(*(v.values for v in variables))
    else:
        arrays = _lazily(task, variables, frame, chunks)
    return {
        name: ((*dimensions, *output.extra), arrays[name], output.attributes)
        for name, output in outputs.items()
    }


def _in_order(variable: xr.Variable, dimensions: list[Hashable]) -> xr.Variable:
    order = tuple(d for d in dimensions if d in variable.dims)
    return variable if order == variable.dims else variable.transpose(*order)


def automatic_chunks(sizes: Mapping[Hashable, int]) -> dict[Hashable, int]:
    """Even chunks of about `CHUNK_STATES`, as near to a square as the sizes allow."""
    chunks, room = {}, float(CHUNK_STATES)
    for k, (dimension, size) in enumerate(sorted(sizes.items(), key=lambda item: item[1])):
        side = max(1, round(room ** (1 / (len(sizes) - k))))
        chunks[dimension] = max(1, math.ceil(size / max(1, math.ceil(size / side))))
        room /= chunks[dimension]
    return chunks


def _chunk_sizes(chunks: Chunks, sizes: Mapping[Hashable, int]) -> dict[Hashable, Any]:
    asked = dict(chunks) if isinstance(chunks, Mapping) else dict.fromkeys(sizes, chunks)
    automatic = automatic_chunks(sizes)
    for dimension in asked.keys() - sizes.keys():
        raise unknown("dimension in chunks:", dimension, map(str, sizes))
    for size in asked.values() if isinstance(chunks, Mapping) else [chunks]:
        whole = isinstance(size, int | np.integer) and (size > 0 or size == -1)
        listed = isinstance(size, tuple) and isinstance(chunks, Mapping)
        if not (whole or listed or size in ("auto", None)):
            raise InputError(
                f'a chunk size is a positive whole number, -1 or "auto", not {size!r}.'
            )
    for dimension, size in asked.items():
        if isinstance(size, tuple) and sum(size) != sizes[dimension]:
            raise InputError(
                f"the chunks {size} of {dimension!r} do not add up to its size, {sizes[dimension]}."
            )
    chosen = {d: automatic[d] if s == "auto" else s for d, s in asked.items() if s is not None}
    count = math.prod(-(-sizes[d] // s) for d, s in chosen.items() if isinstance(s, int) and s > 0)
    if count > MOST_CHUNKS:
        raise InputError(
            f"that makes {count:,} chunks; the limit is {MOST_CHUNKS:,}. Use larger ones."
        )
    return chosen


def _lazily(
    task: _Task, variables: list[xr.Variable], frame: Frame, chunks: Chunks
) -> dict[str, Any]:
    import dask.array as da
    from dask.base import tokenize

    if chunks == {} and all(v.chunks is None for v in variables):
        chunks = "auto"
    sizes = _chunk_sizes(chunks, frame.sizes)
    arguments: list[Any] = []
    for variable in variables:
        own = tuple(sizes.get(d, None if variable.chunks else -1) for d in variable.dims)
        data = (
            variable.data.rechunk(own) if variable.chunks else da.asarray(variable.data, chunks=own)
        )
        arguments += [data, variable.dims]
    token = tokenize(task, *arguments)
    index = tuple(frame.dimensions)
    # Asked to align inputs that share no dimension, dask warns of the number of chunks.
    shared = sum(v.ndim for v in variables) > len(index)
    packed = da.blockwise(
        task,
        index,
        *arguments,
        name=f"steamtables-{token}",
        align_arrays=shared,
        meta=np.empty((0,) * len(index), object),
    )
    return {
        name: da.blockwise(
            getitem,
            (*index, *output.extra),
            *(packed, index, name, None),
            name=f"{name}-{token}",
            new_axes=dict(output.extra),
            meta=np.empty((0,) * (len(index) + len(output.extra)), output.dtype),
        )
        for name, output in task.outputs.items()
    }


def _check_memory(frame: Frame, outputs: Mapping[str, Output]) -> None:
    states = math.prod(frame.sizes.values())
    if states < CHUNK_STATES:
        return
    need = states * sum(
        np.dtype(o.dtype).itemsize * math.prod(o.extra.values()) for o in outputs.values()
    )
    if hasattr(os, "sysconf") and need > os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"):
        raise InputError(
            f"{states:,} states need {need / 2**30:,.0f} GiB, more than this machine's memory. "
            'Pass chunks="auto" to compute them piece by piece.'
        )


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


_lock = threading.Lock()
_limits: list[Any] = []


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """Hold BLAS to one thread while a chunk runs: its products are small and dask has the cores."""
    with _lock:
        _limits.append(None if _limits else _thread_pools().limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        with _lock:
            if limit := _limits.pop():
                limit.restore_original_limits()
