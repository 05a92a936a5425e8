"""The first step for a block of states: where each lies, and which of them share a branch."""

from __future__ import annotations

import ctypes
from collections.abc import Collection
from functools import cache
from math import inf, nan
from typing import Any

import numpy as np

from steamtables.kernels.compiler.kernel import Kernel, loop, procedure
from steamtables.numerics import Array
from steamtables.numerics.clock import working_seconds
from steamtables.water.model import BRANCHES, PHASE_CODES, Location, Model, Phase
from steamtables.water.search import pairs
from steamtables.water.search.pairs import Given, Question, Search, answer
from steamtables.water.state import TEMPERATURE

_NUMBERS = len(Location._fields) - 2
_FIRST_SLICE = 8
"""The interpreter takes so many states before their cost says whether to compile."""

_KINDS = (
    *["int64"] * 7,
    *("float64*", "float64*", "float64*", "int32*", "int64*", "int16*", "int8*"),
)


def _locate(
    search: Search,
    model: Model,
    first: int,
    second: int,
    phase: int,
    hinted: int,
    start: int,
    stop: int,
    size: int,
    a: Any,
    b: Any,
    numbers: Any,
    members: Any,
    counts: Any,
    flags: Any,
    regions: Any,
) -> None:
    """`numbers` and `members` have rows of `size`: for each number, and for each branch.

    If `hinted`, the row of the densities comes with hints.
    """
    question, temperature, line = Question(first, second, phase), nan, nan
    for k in range(start, stop):
        if first == TEMPERATURE and a[k] != temperature:
            temperature, line = a[k], model.saturation_pressure(a[k])
        given = Given(a[k], b[k], line, numbers[2 * size + k] if hinted else nan)
        found, regions[k] = answer(search, model, question, given)
        branch, flags[k], t, p, density, quality, vapour_density = found
        numbers[k], numbers[size + k], numbers[2 * size + k] = t, p, density
        numbers[3 * size + k], numbers[4 * size + k] = quality, vapour_density
        members[branch * size + counts[branch]] = k
        counts[branch] += 1


@cache
def _kernel(search: Search, model: Model) -> Kernel:
    patience = 1.0 if search in (pairs.direct, pairs.saturated) else 2.0
    return procedure(f"{model.name} {search.__name__}", _locate, (search, model), _KINDS, patience)


@cache
def _hints(model: Model) -> Kernel:
    assert model.some_root
    return loop(f"{model.name} some_root", model.some_root, patience=0.0)


class Locator:
    """Locates block after block of one request, into arrays that it uses again."""

    def __init__(
        self, model: Model, names: Collection[str], phase: Phase | None, size: int
    ) -> None:
        self.names = pairs.ordered(names)
        self.size = size
        self.numbers = np.empty((_NUMBERS, size))
        """The five numbers of each state's `Location`, a row for each."""
        self.members = np.empty((BRANCHES, size), np.int32)
        self.counts = np.zeros(BRANCHES, np.int64)
        """For each branch, how many states it has. Its row of `members` starts with them."""
        self._records: Any = pairs.search_for(*self.names, PHASE_CODES[phase]), model
        self._question = (*map(pairs.code, self.names), PHASE_CODES[phase])
        self._kernel = _kernel(*self._records)
        self._seconds_each = 0.0
        self._hints = (
            _hints(model) if model.some_root and self._records[0] is pairs.direct else None
        )

    def __call__(self, a: Array, b: Array, flags: Array, regions: Array, left: int) -> None:
        """Locate a block. `left` counts the states that are yet to do, its own among them."""
        self.counts[:] = 0
        arrays = a, b, self.numbers.ravel(), self.members.ravel(), self.counts, flags, regions
        start = 0
        while start < a.size:
            if compiled := self._kernel.compiled((left - start) * self._seconds_each):
                addresses = (ctypes.c_void_p(array.ctypes.data) for array in arrays)
                compiled(*self._question, self._hint(a, b), start, a.size, self.size, *addresses)
                return
            stop = min(2 * start + _FIRST_SLICE, a.size)
            views = [array.data for array in arrays]
            began = working_seconds()
            arguments: Any = *self._records, *self._question, False, start, stop, self.size, *views
            _locate(*arguments)
            self._kernel.spent += (seconds := working_seconds() - began)
            self._seconds_each, start = seconds / (stop - start), stop

    def _hint(self, temperature: Array, pressure: Array) -> bool:
        """Fill the row of the densities from the model's `some_root`, if it has one."""
        if not self._hints:
            return False
        if not (compiled := self._hints.compiled(inf)):
            return False
        count, members = temperature.size, np.arange(temperature.size, dtype=np.int32)
        known = np.stack([temperature, pressure])
        output = ctypes.byref(ctypes.c_void_p(self.numbers[2].ctypes.data))
        compiled(count, members.ctypes.data, known.ctypes.data, count, output, 0)
        return True
