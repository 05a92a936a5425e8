"""Isobars and isotherms along which a state with a given enthalpy, entropy or density is sought."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.roots import Rows
from steamtables.water.state import State


@dataclass(frozen=True)
class Path:
    fixed_name: str
    """Either "pressure" or "temperature". The other one is the unknown."""
    fixed: Array
    name: str
    target: Array

    def __getitem__(self, rows: Rows) -> Path:
        return replace(self, fixed=self.fixed[rows], target=self.target[rows])

    @property
    def isobaric(self) -> bool:
        return self.fixed_name == "pressure"

    @property
    def can_turn(self) -> bool:
        """Whether the sought property turns back where cold water is densest."""
        return (self.name == "density") if self.isobaric else (self.name == "entropy")

    def point(self, unknown: Array) -> tuple[Array, Array]:
        """Temperature and pressure."""
        return (unknown, self.fixed) if self.isobaric else (self.fixed, unknown)

    def error(self, state: State) -> tuple[Array, Array]:
        """How far a state misses, signed to rise with the unknown, and its slope by the unknown."""
        if self.name == "density":
            miss = np.log(state.density / self.target)
            if self.isobaric:
                return -miss, state.expansion_coefficient
            return miss, state.isothermal_compressibility
        miss = getattr(state, self.name) - self.target
        if not self.isobaric:
            return -miss, state.specific_volume * state.expansion_coefficient
        if self.name == "entropy":
            return miss, state.isobaric_heat_capacity / state.temperature
        return miss, state.isobaric_heat_capacity

    def is_met(self, state: State) -> Array:
        return np.abs(getattr(state, self.name) - self.target) <= 1e-10 * scale(self.name, state)


def scale(name: str, state: State) -> Array:
    """The size of the terms that a property is summed from, which sets its rounding error."""
    if name == "enthalpy":
        return state.rt + np.abs(state.enthalpy)
    if name == "entropy":
        return state.equation.gas_constant + np.abs(state.entropy)
    return state.density * state.rt if name == "pressure" else getattr(state, name)
