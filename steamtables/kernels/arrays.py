"""From arrays of inputs to arrays of properties, in blocks that stay in the processor's cache.

Each block is located state by state. Then each branch's formula runs over the states it has.
"""

from __future__ import annotations

import ctypes
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, Protocol, TypeAlias

import numpy as np

from steamtables.kernels.compiler.kernel import NUMPY_SECONDS, Kernel, loop
from steamtables.kernels.line import look_up
from steamtables.kernels.locating import Locator
from steamtables.numerics import Array
from steamtables.numerics.clock import working_seconds
from steamtables.water import flags
from steamtables.water.model import NOWHERE, Model
from steamtables.water.request import Request, formula

Results: TypeAlias = dict[str, Array]

OF_VAPORISATION = {"enthalpy_of_vaporisation": "enthalpy", "entropy_of_vaporisation": "entropy"}

_BLOCK = 2**16 + 72
"""Long enough that threads seldom meet at the GIL between blocks.

Not a power of two, so that the rows of a block do not compete for the same cache lines.
"""
_FEWEST_FOR_NUMPY = 24


class Follower(Protocol):
    """Work on each block while it is located. It gets the blocks of its own `arrays`."""

    arrays: list[Array]

    def begin(self, locator: Locator, results: Results, total: int) -> Results:
        """The flat arrays that it will fill."""

    def __call__(self, part: slice, own: list[Array], codes: Array, regions: Array, /) -> None: ...


def states(
    request: Request, inputs: Mapping[str, Array], follower: Follower | None = None
) -> Results:
    """The properties, `region` and `flags` for two inputs that broadcast against each other."""
    shape = np.broadcast_shapes(*map(np.shape, inputs.values()))
    total = int(np.prod(shape))
    results: Results = {name: np.empty(total) for name in request.properties}
    outputs = list(results.values())
    codes, regions = np.empty(total, flags.DTYPE), np.empty(total, np.int8)
    locator = Locator(request.model, inputs, request.phase, min(total, _BLOCK))
    a, b = (np.asarray(inputs[name]) for name in locator.names)
    # On a grid the first input varies slowest, so that a row shares what depends on it alone.
    sizes = (1,) * (len(shape) - a.ndim) + a.shape
    axes = sorted(range(len(shape)), key=lambda axis: sizes[axis] == 1 and a.size > 1)
    more = follower.arrays if follower else []
    a, b, *more = (np.broadcast_to(x, shape).transpose(axes) for x in (a, b, *more))
    if follower:
        results |= follower.begin(locator, results, total)

    evaluate = Evaluator(replace(request, phase=None), locator, outputs, total)
    limited, singular, of_line = request.limited, request.singular, request.of_line
    for part, (first, second, *own) in _blocks(a, b, *more):
        locator(first, second, codes[part], regions[part], total - part.start)
        evaluate(part.start)
        for name, rule in of_line.items():
            pressure = locator.numbers[1]
            look_up(rule, request.model, results[name][part], pressure, total - part.start)
        for name in limited:
            beyond = np.isnan(results[name][part]) & (codes[part] & flags.NO_PLAIN_PHASE == 0)
            codes[part][beyond] |= flags.PROPERTY_OUT_OF_RANGE
        if singular and codes[part].max() >= flags.CRITICAL:
            for name in singular:
                results[name][part][codes[part] & flags.CRITICAL != 0] = np.nan
        if follower:
            follower(part, own, codes[part], regions[part])
    results |= {"region": regions, "flags": codes}
    back = sorted(range(len(axes)), key=axes.__getitem__)
    return {name: values.reshape(a.shape).transpose(back) for name, values in results.items()}


def saturation(request: Request, name: str, values: Array) -> Results:
    """Both sides of the line at temperatures or pressures, liquid then vapour on a last axis."""
    differences = {n: OF_VAPORISATION[n] for n in request.properties if n in OF_VAPORISATION}
    needed = dict.fromkeys(differences.get(n, n) for n in request.properties)
    given = {name: np.asarray(values)[..., None], "quality": np.array([0.0, 1.0])}
    results = states(replace(request, properties=tuple(needed), phase=None), given)
    results |= {n: results[of][..., 1] - results[of][..., 0] for n, of in differences.items()}
    shared = needed.keys() & {"temperature", "pressure", "surface_tension", *request.of_line}
    return results | {n: results[n][..., 0] for n in shared}


def boiling(model: Model, name: str, values: Array) -> Array:
    """The saturation pressure at temperatures, or the other way round. NaN beyond the ends."""
    other = "pressure" if name == "temperature" else "temperature"
    return states(Request((other,), model.name), {name: values, "quality": np.array(0.0)})[other]


def _blocks(*arrays: Array) -> Iterator[tuple[slice, tuple[Array, ...]]]:
    """Contiguous pieces of float64, whatever the layout and the type of the inputs."""
    access: Any = [["readonly", "contig", "aligned", "nbo"]] * len(arrays)
    pieces = np.nditer(
        arrays,
        ["external_loop", "buffered", "zerosize_ok"],
        access,
        [np.float64] * len(arrays),
        order="C",
        casting="same_kind",
        buffersize=min(max(arrays[0].size, 1), _BLOCK),
    )
    start = 0
    for blocks in pieces:
        yield slice(start, start := start + blocks[0].size), blocks


@lru_cache(maxsize=1024)
def _kernel(request: Request, branch: int) -> Kernel:
    return loop(f"{request} {branch}", formula(request, branch))


class Evaluator:
    """Writes the properties of the block that `locator` holds into `outputs`."""

    def __init__(
        self, request: Request, locator: Locator, outputs: list[Array], total: int
    ) -> None:
        self.request, self.locator, self.outputs = request, locator, outputs
        self.ahead = total * NUMPY_SECONDS
        self.kernels: dict[int, Kernel] = {}
        self.addresses = (ctypes.c_void_p * len(outputs))(*(x.ctypes.data for x in outputs))
        self.members, self.numbers = locator.members.ctypes.data, locator.numbers.ctypes.data

    def __call__(self, offset: int) -> None:
        size = self.locator.size
        for branch, count in enumerate(self.locator.counts.tolist()):
            if not (count and self.outputs):
                continue
            if branch == NOWHERE:
                for output in self.outputs:
                    output[offset:][self.locator.members[branch, :count]] = np.nan
                continue
            if branch not in self.kernels:
                self.kernels[branch] = _kernel(self.request, branch)
            if compiled := self.kernels[branch].compiled(self.ahead):
                members = self.members + 4 * size * branch
                compiled(count, members, self.numbers, size, self.addresses, offset)
            else:
                self._interpret(branch, self.locator.members[branch, :count], offset)

    def _interpret(self, branch: int, members: Array, offset: int) -> None:
        properties, numbers = formula(self.request, branch), self.locator.numbers[:, members]
        began = working_seconds()
        if members.size < _FEWEST_FOR_NUMPY:
            columns = zip(*(properties(*state) for state in numbers.T.tolist()), strict=True)
        else:
            columns = properties.on_arrays(*numbers)
        where = members.astype(np.intp) + offset
        for output, values in zip(self.outputs, columns, strict=True):
            output[where] = values
        self.kernels[branch].spent += working_seconds() - began
