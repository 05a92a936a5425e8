"""The pairs of inputs, and the search that each takes."""

from __future__ import annotations

from collections.abc import Callable, Collection
from itertools import combinations
from math import isnan, nan
from typing import NamedTuple, TypeAlias

from steamtables.numerics import ROUNDING
from steamtables.numerics.scalar import ratio
from steamtables.water import flags
from steamtables.water.model import NOWHERE, Location, Model, Path, flagged
from steamtables.water.search.energies import from_energy
from steamtables.water.search.isentrope import from_enthalpy_and_entropy
from steamtables.water.search.isochore import from_density
from steamtables.water.search.metastable import in_phase
from steamtables.water.search.mixtures import from_quality
from steamtables.water.search.paths import along, path_of
from steamtables.water.search.saturation_line import at_quality
from steamtables.water.state import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    INTERNAL_ENERGY,
    PRESSURE,
    QUALITY,
    SPECIFIC_VOLUME,
    TEMPERATURE,
)

_CODES = {
    "temperature": TEMPERATURE,
    "pressure": PRESSURE,
    "density": DENSITY,
    "specific_volume": SPECIFIC_VOLUME,
    "enthalpy": ENTHALPY,
    "entropy": ENTROPY,
    "internal_energy": INTERNAL_ENERGY,
    "quality": QUALITY,
}

PAIRS = tuple(
    pair
    for pair in combinations(_CODES, 2)
    if pair != ("density", "specific_volume")
    and pair not in (("enthalpy", "internal_energy"), ("entropy", "internal_energy"))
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
    """A density that has this T and p, from the model's `survey`."""


Search: TypeAlias = Callable[[Model, Question, Given], Location]


def ordered(names: Collection[str]) -> tuple[str, str]:
    return next(pair for pair in PAIRS if set(pair) == set(names))


def code(name: str) -> int:
    return _CODES[name]


def search_for(first: str, second: str, phase: int) -> Search:
    """The least search that serves. Each is compiled apart, so the usual ones are quick to have."""
    if second == "pressure":
        return direct
    if first in ("temperature", "pressure") and second == "quality":
        return saturated
    turns = first == "temperature" and second in ("enthalpy", "internal_energy")
    on_a_path = first in ("temperature", "pressure") or (first, second) == ("enthalpy", "entropy")
    return along_a_path if on_a_path and not (turns or phase) else any_pair


def direct(model: Model, question: Question, given: Given) -> Location:
    return model.locate(given.a, given.b, given.line, question.phase, given.hint)


def saturated(model: Model, question: Question, given: Given) -> Location:
    a, quality, line, _ = given
    if question.first == TEMPERATURE:
        return from_quality(model, a, line, quality)
    return from_quality(model, model.saturation_temperature(a), a, quality)


def along_a_path(model: Model, question: Question, given: Given) -> Location:
    """The stable state on an isobar, an isotherm or an isentrope."""
    if question.first == ENTHALPY:
        return _marked(model, from_enthalpy_and_entropy(model, given.a, given.b))
    return _marked(model, along(model, _path(model, question, given)))


def any_pair(model: Model, question: Question, given: Given) -> Location:
    """All that the other searches leave."""
    first, second, phase = question
    name, value = _by_density(first, given.a)
    if second == QUALITY:
        return at_quality(model, given.b, name, value, phase)
    if name == DENSITY:
        return _marked(model, from_density(model, value, second, given.b))
    path = _path(model, question, given)
    turns = first == TEMPERATURE and second in (ENTHALPY, INTERNAL_ENERGY)
    found = from_energy(model, path, phase) if turns else along(model, path)
    return _marked(model, in_phase(model, path, found, phase) if phase else found)


def _by_density(name: int, value: float) -> tuple[int, float]:
    return (DENSITY, ratio(1.0, value)) if name == SPECIFIC_VOLUME else (name, value)


def _path(model: Model, question: Question, given: Given) -> Path:
    name, target = _by_density(question.second, given.b)
    return path_of(model, question.first == PRESSURE, given.a, name, target, given.line)


def _marked(model: Model, found: Location) -> Location:
    near = abs(found.pressure / model.critical_pressure - 1) <= _CRITICAL_PRESSURE_BAND
    return flagged(found, flags.CRITICAL if near and model.is_critical(found.temperature) else 0)


def answer(search: Search, model: Model, question: Question, given: Given) -> tuple[Location, int]:
    """The state and its IF97 region."""
    if isnan(given.a) or isnan(given.b):
        return Location(NOWHERE, flags.MISSING_INPUT), 0
    found = search(model, question, given)
    on_line = found.flags & (flags.ON_SATURATION | flags.TWO_PHASE)
    return found, model.saturation_region if on_line else model.region(found)
