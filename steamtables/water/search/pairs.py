"""The pairs of inputs, and the search that each takes."""

from __future__ import annotations

from collections.abc import Callable, Collection
from math import isnan, nan
from typing import NamedTuple, TypeAlias

from steamtables.numerics import ROUNDING
from steamtables.water import flags
from steamtables.water.model import NOWHERE, Location, Model, flagged
from steamtables.water.search.isentrope import from_enthalpy_and_entropy
from steamtables.water.search.metastable import in_phase
from steamtables.water.search.mixtures import from_quality
from steamtables.water.search.paths import along, path_of
from steamtables.water.state import ENTHALPY, PRESSURE, QUALITY, TEMPERATURE, Point

PAIRS = (
    ("temperature", "pressure"),
    ("pressure", "enthalpy"),
    ("pressure", "entropy"),
    ("enthalpy", "entropy"),
    ("temperature", "density"),
    ("pressure", "density"),
    ("temperature", "entropy"),
    ("temperature", "quality"),
    ("pressure", "quality"),
)

_CRITICAL_PRESSURE_BAND = 8 * ROUNDING
"""The saturation pressure changes by this much within rounding of the critical temperature."""


class Question(NamedTuple):
    """The codes of two inputs, in the order of `PAIRS`, and of the phase that is asked for."""

    first: int
    second: int
    phase: int


class Given(NamedTuple):
    a: float
    b: float
    line: float
    """The saturation pressure, if `a` is the temperature."""
    hint: float = nan
    """What the model's `some_root` gave."""


Search: TypeAlias = Callable[[Model, Question, Given], Location]


def ordered(names: Collection[str]) -> tuple[str, str]:
    return next(pair for pair in PAIRS if set(pair) == set(names))


def code(name: str) -> int:
    return QUALITY if name == "quality" else Point._fields.index(name)


def search_for(first: str, second: str) -> Search:
    """The usual pair has a search of its own, which is quicker to compile and to run."""
    return direct if second == "pressure" else inverse


def direct(model: Model, question: Question, given: Given) -> Location:
    return model.locate(given.a, given.b, given.line, question.phase, given.hint)


def inverse(model: Model, question: Question, given: Given) -> Location:
    (first, second, phase), (a, b, line, _) = question, given
    if second == QUALITY:
        if first == TEMPERATURE:
            return from_quality(model, a, line, b)
        return from_quality(model, model.saturation_temperature(a), a, b)
    if first == ENTHALPY:
        found = from_enthalpy_and_entropy(model, a, b)
    else:
        path = path_of(model, first == PRESSURE, a, second, b, line)
        found = along(model, path)
        if phase:
            found = in_phase(model, path, found, phase)
    near = abs(found.pressure / model.critical_pressure - 1) <= _CRITICAL_PRESSURE_BAND
    return (
        flagged(found, flags.CRITICAL) if near and model.is_critical(found.temperature) else found
    )


def answer(search: Search, model: Model, question: Question, given: Given) -> tuple[Location, int]:
    """The state and its IF97 region."""
    if isnan(given.a) or isnan(given.b):
        return Location(NOWHERE, flags.MISSING_INPUT), 0
    found = search(model, question, given)
    return found, 4 if found.flags & (flags.ON_SATURATION | flags.TWO_PHASE) else model.region(
        found
    )
