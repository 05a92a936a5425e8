"""The properties of single-phase states that follow alike from either potential."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import Order
from steamtables.numerics.lazy import lazy

SECOND_ORDER = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))

Gradient: TypeAlias = tuple[Any, Any]

_DIFFERENTIALS: dict[str, dict[str, Callable[[State], Array]]] = {
    "density": {"specific_volume": lambda s: -s.density * s.density},
    "internal_energy": {
        "entropy": lambda s: s.temperature,
        "specific_volume": lambda s: -s.pressure,
    },
    "enthalpy": {"entropy": lambda s: s.temperature, "pressure": lambda s: s.specific_volume},
    "gibbs_energy": {"temperature": lambda s: -s.entropy, "pressure": lambda s: s.specific_volume},
    "helmholtz_energy": {
        "temperature": lambda s: -s.entropy,
        "specific_volume": lambda s: -s.pressure,
    },
}
"""du = T ds - p dv, and its kin."""

STATE_FUNCTIONS = ("temperature", "pressure", "specific_volume", "entropy", *_DIFFERENTIALS)


class Derivatives(dict[Order, Array]):
    """Reduced derivatives of a potential, each group of them computed when one is first read."""

    def __init__(
        self, compute: Callable[[Sequence[Order]], Sequence[Array]], *groups: Sequence[Order]
    ) -> None:
        self.compute = compute
        self.groups = groups

    def __missing__(self, order: Order) -> Array:
        group = next((group for group in self.groups if order in group), [order])
        self.update(zip(group, self.compute(group), strict=True))
        return self[order]


class Equation(Protocol):
    @property
    def gas_constant(self) -> float: ...

    def ideal_gibbs_energy(self, temperature: Array, pressure: Array) -> Array:
        """g/(RT) of the ideal gas, on the equation's reference state."""


class State(ABC):
    """Single-phase states. Each property is computed when it is first read.

    A subclass derives the annotated ones from its potential.
    """

    equation: Equation
    temperature: Array
    pressure: lazy[Array]
    density: lazy[Array]
    specific_volume: lazy[Array]
    enthalpy: lazy[Array]
    entropy: lazy[Array]
    internal_energy: lazy[Array]
    gibbs_energy: lazy[Array]
    helmholtz_energy: lazy[Array]
    isobaric_heat_capacity: lazy[Array]
    isochoric_heat_capacity: lazy[Array]
    speed_of_sound: lazy[Array]
    compressibility_factor: lazy[Array]
    expansion_coefficient: lazy[Array]
    isothermal_compressibility: lazy[Array]
    density_curvature: lazy[Array]
    """(∂²ρ/∂T²) at constant pressure."""

    @abstractmethod
    def natural_gradients(self) -> dict[str, Gradient]:
        """The gradients of T, p, v and s in the potential's own variables."""

    @lazy
    def _gradients(self) -> dict[str, Gradient]:
        return self.natural_gradients()

    def gradient(self, name: str) -> Gradient:
        """The derivatives of a state function by T, and by p (Gibbs) or ρ (Helmholtz)."""
        if name not in self._gradients:
            parts = [(f(self), self._gradients[by]) for by, f in _DIFFERENTIALS[name].items()]
            first, second = (sum(factor * slopes[k] for factor, slopes in parts) for k in (0, 1))
            self._gradients[name] = first, second
        return self._gradients[name]

    def partial(self, of: str, by: str, constant: str) -> Array:
        """(∂of/∂by) at `constant`, as a ratio of Jacobians."""
        (a1, a2), (b1, b2), (c1, c2) = map(self.gradient, (of, by, constant))
        return (a1 * c2 - a2 * c1) / (b1 * c2 - b2 * c1 + 0 * self.density)

    @lazy
    def rt(self) -> Array:
        return self.equation.gas_constant * self.temperature

    @lazy
    def isothermal_throttling_coefficient(self) -> Array:
        return self.specific_volume * (1 - self.temperature * self.expansion_coefficient)

    @lazy
    def joule_thomson_coefficient(self) -> Array:
        return -self.isothermal_throttling_coefficient / self.isobaric_heat_capacity

    @lazy
    def isentropic_exponent(self) -> Array:
        return self.speed_of_sound**2 * self.density / self.pressure

    @lazy
    def fugacity_coefficient(self) -> Array:
        ideal = self.equation.ideal_gibbs_energy(self.temperature, self.pressure)
        return np.exp(self.gibbs_energy / self.rt - ideal)
