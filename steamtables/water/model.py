"""What a formulation of water has to supply."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Protocol, TypeAlias

import numpy as np

from steamtables.numerics import ROUNDING, Array, Mask, within
from steamtables.water import flags
from steamtables.water.state import State

Phase: TypeAlias = Literal["liquid", "vapour"]

NOWHERE = 0
"""The branch of a state that the model does not cover."""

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

    def move(self, index: Array, branch: int | Array, flag: int | Array) -> None:
        self.branch.put(index, branch)
        self.flags.put(index, flag)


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

    def on_line(self, temperature: Array) -> Mask:
        return within(temperature, self.lowest_saturation_temperature, self.critical_temperature)

    def is_critical(self, temperature: Array) -> Mask:
        return within(temperature, self.critical_temperature, self.critical_temperature)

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
