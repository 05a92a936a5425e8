"""What a formulation of water has to supply."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np

from steamtables.numerics import ROUNDING, Array, Mask, slices, within
from steamtables.water import flags
from steamtables.water.state import State

Phase: TypeAlias = Literal["liquid", "vapour"]
PHASES: tuple[Phase, Phase] = ("liquid", "vapour")

NOWHERE = 0
"""The branch of a state that the model does not cover."""

WET = -1
"""The branch of a mixture of saturated liquid and vapour."""

LEAST_PRESSURE = 1e-100
"""Where the search for a pressure ends."""

_BLOCK = 2**14
"""How many scattered states to evaluate at once, so that their arrays stay in cache."""

SATURATION_BAND = 1e-9
"""A pressure this close (relative) to the saturation pressure is on the line."""


class Branch(Protocol):
    """An equation on a domain where temperature and pressure fix the state."""

    def state(self, temperature: Array, pressure: Array, density: Array | None = None) -> State: ...


@dataclass
class Location:
    """Where states lie: all that is needed to compute their properties."""

    temperature: Array
    pressure: Array
    branch: Array
    """Keys of `Model.branches`, as int8."""
    flags: Array
    density: Array | None = None
    """Where it is known already, which saves a Helmholtz branch the search."""
    quality: Array | None = None

    @classmethod
    def on(cls, branch: Array, temperature: Array, pressure: Array) -> Location:
        """States on the given branches, flagged where those are NOWHERE."""
        outside = (branch == NOWHERE).astype(flags.DTYPE)
        outside *= flags.OUT_OF_RANGE
        return cls(temperature, pressure, branch, outside)

    def at(self, index: Array) -> tuple[Array, Array]:
        """Temperature and pressure of the states with these flat indices."""
        if self.branch.ndim == 1:
            return self.temperature.take(index), self.pressure.take(index)
        rows = index // self.branch.shape[1]
        return self.temperature.take(rows), self.pressure.take(index - rows * self.branch.shape[1])

    def state(self, branch: Branch, index: Array) -> State:
        return branch.state(*self.at(index), None if self.density is None else self.density[index])

    def move(self, index: Array, branch: int | Array, flag: int | Array) -> None:
        self.branch.put(index, branch)
        self.flags.put(index, flag)


@dataclass(frozen=True)
class Stretch:
    """The part of an isobar or an isotherm that lies on one branch.

    Along an isobar the unknown is the temperature, along an isotherm the pressure.
    """

    branch: int
    span: Callable[[Array, Array], tuple[Any, Any]] = lambda fixed, line: (line, line)
    """(fixed input, the unknown's value on the saturation line) -> its limits, NaN where absent."""
    guess: Callable[[str, Array, Array], tuple[Array, Array | None] | None] | None = None
    """(name, fixed input, other input) -> the unknown, NaN if it cannot be here, and a density."""
    side: Phase | None = None


class Model(ABC):
    name: str
    title: str
    source: str
    temperature_range: tuple[float, float]
    highest_pressure: float
    critical_temperature: float
    critical_pressure: float
    lowest_saturation_temperature: float
    branches: Mapping[int, Branch]
    critical_branch: int
    isobar: Sequence[Stretch]
    """Where two stretches overlap, the earlier one has the state."""
    isotherm: Sequence[Stretch]
    industrial: bool = False
    """Whether the releases on transport properties prescribe their short forms for it."""

    @abstractmethod
    def locate(self, temperature: Array, pressure: Array, phase: Phase | None = None) -> Location:
        """Scattered states, or a grid from a column of temperatures and a row of pressures."""

    @abstractmethod
    def region(self, location: Location) -> Array:
        """The IF97 region of each state, or 0."""

    @abstractmethod
    def saturation_pressure(self, temperature: Array) -> Array:
        """NaN beyond the ends of the line."""

    @abstractmethod
    def saturation_temperature(self, pressure: Array) -> Array:
        """NaN beyond the ends of the line."""

    @abstractmethod
    def saturated_branch(self, temperature: Array, phase: Phase) -> Array:
        """The branch of one side of the saturation line, short of the critical point."""

    @abstractmethod
    def lowest_temperature(self, pressure: Array) -> Array:
        """Where an isobar begins."""

    def on_line(self, temperature: Array) -> Mask:
        return within(temperature, self.lowest_saturation_temperature, self.critical_temperature)

    def is_critical(self, temperature: Array) -> Mask:
        return within(temperature, self.critical_temperature, self.critical_temperature)

    def line(self, name: str, values: Array) -> tuple[Array, Array]:
        """Temperature and pressure on the saturation line, from the one that is named."""
        if name == "temperature":
            return values, self.saturation_pressure(values)
        return self.saturation_temperature(values), values

    def pieces(
        self, location: Location, skip: Container[int] = ()
    ) -> Iterator[tuple[Array, State]]:
        """The single-phase states in blocks of one branch each, with their flat indices."""
        top = location.branch.max(initial=NOWHERE)
        for code, branch in self.branches.items():
            if code <= top and code not in skip:
                members = np.flatnonzero(location.branch == code)
                for part in slices(members.size, _BLOCK):
                    yield members[part], location.state(branch, members[part])

    def sample(
        self, location: Location, read: Callable[[State, Array], Sequence[Array]], count: int = 2
    ) -> Array:
        """`count` rows of whatever `read` takes from states and their indices. NaN where wet."""
        values = np.full((count, location.branch.size), np.nan)
        for index, state in self.pieces(location):
            values[:, index] = read(state, index)
        return values

    def mix(self, location: Location, wet: Array, read: Callable[[Location], Array]) -> Array:
        """The lever rule, for whatever `read` takes from the saturated phases of wet states."""
        assert location.quality is not None
        liquid, vapour = (read(self.saturated(*location.at(wet), phase)) for phase in PHASES)
        return liquid + location.quality[wet] * (vapour - liquid)

    def saturated(self, temperature: Array, pressure: Array, phase: Phase) -> Location:
        """One side of the saturation line. Either input is NaN beyond its ends."""
        critical = self.is_critical(temperature)
        branch = np.where(critical, self.critical_branch, self.saturated_branch(temperature, phase))
        branch[np.isnan(temperature + pressure)] = NOWHERE
        location = Location.on(branch.astype(np.int8), temperature, pressure)
        location.flags[branch != NOWHERE] = flags.ON_SATURATION
        location.flags[branch == self.critical_branch] |= flags.CRITICAL
        return location

    def settle_saturation(self, location: Location, line: Array, phase: Phase | None) -> None:
        """Move states that are on the saturation line `line`, or critical, to their branches."""
        temperature, pressure = location.temperature, location.pressure
        on_line = pressure >= line * (1 - SATURATION_BAND)
        on_line &= pressure <= line * (1 + SATURATION_BAND)
        if (critical := self.is_critical(temperature)).any():
            on_line |= critical & (np.abs(pressure / self.critical_pressure - 1) <= ROUNDING)
        if (index := np.flatnonzero(on_line)).size:
            side = self.saturated(*location.at(index), phase or "liquid")
            location.move(index, side.branch, side.flags)
