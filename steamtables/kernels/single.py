"""One state at a time: a single call locates it and computes the usual properties."""

from __future__ import annotations

import ctypes
import struct
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache, lru_cache
from math import isnan, nan
from typing import Any

from steamtables.kernels.compiler.kernel import Kernel, procedure
from steamtables.numerics.clock import working_seconds
from steamtables.numerics.formula import Formula, OneOf
from steamtables.water import flags
from steamtables.water.declaration import LineRule
from steamtables.water.model import PHASE_CODES, Model
from steamtables.water.request import Request, formula
from steamtables.water.search import pairs
from steamtables.water.search.pairs import Given, Question, Search, answer
from steamtables.water.state import TEMPERATURE

_USUAL = (
    *("density", "specific_volume", "enthalpy", "entropy", "internal_energy"),
    *("isobaric_heat_capacity", "isochoric_heat_capacity", "speed_of_sound"),
)
_LOCATION = ("temperature", "pressure", "_density", "quality", "_vapour_density")
FIELDS = (*_LOCATION, "_branch", "_flags", "_region", *_USUAL)
"""The floats of a state."""

ask = struct.Struct("3d").pack_into
"""Puts the two inputs and the question in the first three, where the call expects them."""

_FIRST_USUAL = FIELDS.index(_USUAL[0])
_FLOATS = ctypes.POINTER(ctypes.c_double)
_PATIENCE = 0.3
"""In seconds. So many single calls come from a solver or a loop, which will go on."""


def _one(search: Search, model: Model, usual: OneOf, singular: tuple[int, ...], state: Any) -> None:
    a, b, code = state[0], state[1], int(state[2])
    question = Question(code & 15, code >> 4 & 15, code >> 8)
    line = model.saturation_pressure(a) if question.first == TEMPERATURE else nan
    found, region = answer(search, model, question, Given(a, b, line))
    branch, flag, t, p, density, quality, vapour_density = found
    state[0], state[1] = (t, p) if branch else (nan, nan)
    state[2], state[3], state[4] = density, quality, vapour_density
    state[5], state[6], state[7] = branch, flag, region
    values = usual(branch, t, p, density, quality, vapour_density)
    for k in range(len(values)):
        state[_FIRST_USUAL + k] = values[k]
    if flag & flags.CRITICAL:
        for k in singular:
            state[k] = nan


@cache
def _kernel(search: Search, model: Model) -> tuple[Kernel, tuple[Any, ...]]:
    request = Request(_USUAL, model.name)
    usual = OneOf({branch: formula(request, branch) for branch in model.branches})
    records = search, model, usual, tuple(map(FIELDS.index, request.singular))
    key = f"{model.name} {search.__name__}"
    return procedure(key, _one, records, ["float64*"], _PATIENCE, brief=True), records


class OneState:
    """`run` fills the `FIELDS` at a ctypes pointer, and becomes the machine code when that pays."""

    def __init__(self, request: Request, names: Collection[str]) -> None:
        self.names = pairs.ordered(names)
        first, second = map(pairs.code, self.names)
        self.question = float(first | second << 4 | PHASE_CODES[request.phase] << 8)
        self.run: Callable[[Any], None] = self._interpret
        search = pairs.search_for(*self.names, PHASE_CODES[request.phase])
        self._kernel, self._records = _kernel(search, request.model)

    def _interpret(self, state: Any) -> None:
        if compiled := self._kernel.compiled():
            self.run = compiled
            return compiled(state)
        began = working_seconds()
        _one(*self._records, ctypes.cast(state, _FLOATS))  # type: ignore[call-arg]
        self._kernel.spent += working_seconds() - began
        return None


@lru_cache(maxsize=1024)
def _reader(request: Request, name: str, branch: int) -> tuple[Formula, bool, LineRule | None]:
    request = replace(request, properties=(name,))
    return formula(request, branch), bool(request.singular), request.of_line.get(name)


def read(request: Request, name: str, state: Any) -> float:
    """A property that is not among the usual ones."""
    compute, singular, line = _reader(request, name, int(state._branch))
    if singular and int(state._flags) & flags.CRITICAL:
        return nan
    value = compute(*(getattr(state, field) for field in _LOCATION))[0]
    return line(request.model, value, state.pressure) if line and not isnan(value) else value
