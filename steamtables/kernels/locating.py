"""The first step for a block of states: where each lies, and which of them share a branch."""

from __future__ import annotations

from collections.abc import Collection
from functools import cache
from math import nan
from typing import Any

import numpy as np

from steamtables.kernels.compiler.kernel import Kernel, procedure
from steamtables.kernels.survey import BRANCH, HINT, survey
from steamtables.numerics import Array
from steamtables.numerics.clock import working_seconds
from steamtables.water.model import BRANCHES, NOWHERE, PHASE_CODES, Location, Model, Phase
from steamtables.water.search import pairs
from steamtables.water.search.pairs import Given, Question, Search, answer
from steamtables.water.state import TEMPERATURE

_NUMBERS = len(Location._fields) - 2
_FIRST_SLICE = 8
"""The interpreter takes so many states before their cost says whether to compile."""
_TELLING_SECONDS = 2e-3
"""A slice that takes less is mostly warming up, and says little of the rest."""

_KINDS = (
    *["int64"] * 7,
    *("float64*", "float64*", "int16*", "int8*", "float64*", "int32*", "int64*"),
)


def _locate(
    search: Search,
    model: Model,
    first: int,
    second: int,
    phase: int,
    surveyed: int,
    start: int,
    stop: int,
    size: int,
    a: Any,
    b: Any,
    flags: Any,
    regions: Any,
    numbers: Any,
    members: Any,
    counts: Any,
) -> None:
    """`numbers` and `members` have rows of `size`: for each number, and for each branch.

    If `surveyed`, the numbers are as `survey` left them.
    """
    question, temperature, line = Question(first, second, phase), nan, nan
    for k in range(start, stop):
        plain = int(numbers[BRANCH * size + k]) if surveyed and not phase else NOWHERE
        if plain != NOWHERE:
            found = Location(plain, 0, a[k], b[k])
            regions[k] = model.region(found)
        else:
            if first == TEMPERATURE and a[k] != temperature:
                temperature, line = a[k], model.saturation_pressure(a[k])
            given = Given(a[k], b[k], line, numbers[HINT * size + k] if surveyed else nan)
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
        self._surveys = self._records[0] is pairs.direct and model.survey is not None
        self._arrays = self.numbers.ravel(), self.members.ravel(), self.counts
        self._addresses = [array.ctypes.data for array in self._arrays]

    def __call__(self, a: Array, b: Array, flags: Array, regions: Array, left: int) -> None:
        """Locate a block. `left` counts the states that are yet to do, its own among them."""
        self.counts[:] = 0
        surveyed = self._surveys and survey(self._records[1], a, b, self.numbers, left)
        start = 0
        while start < a.size:
            if compiled := self._kernel.compiled((left - start) * self._seconds_each):
                addresses = (array.ctypes.data for array in (a, b, flags, regions))
                extent = start, a.size, self.size
                compiled(*self._question, surveyed, *extent, *addresses, *self._addresses)
                return
            stop = min(2 * start + _FIRST_SLICE, a.size)
            views = [array.data for array in (a, b, flags, regions, *self._arrays)]
            began = working_seconds()
            arguments: Any = *self._question, surveyed, start, stop, self.size, *views
            _locate(*self._records, *arguments)
            self._kernel.spent += (seconds := working_seconds() - began)
            if seconds > _TELLING_SECONDS:
                self._seconds_each = seconds / (stop - start)
            start = stop
