"""States of a fluid. Their numbers may be floats, arrays or the Symbols of a formula."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from math import nan
from typing import Any, NamedTuple, Protocol, TypeAlias

from steamtables.numerics.jet import orders_up_to
from steamtables.numerics.lazy import lazy
from steamtables.water.declaration import Critical, Property, lever_rule

SECOND_ORDER = orders_up_to((2, 0), (1, 1), (0, 2))
THIRD_ORDER = orders_up_to((3, 0), (2, 1), (1, 2))

Gradient: TypeAlias = tuple[Any, Any]

_DIFFERENTIALS: dict[str, dict[str, Callable[[State], Any]]] = {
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

_SAME_IN_BOTH_PHASES = {"temperature", "pressure", "gibbs_energy"}

STATE_FUNCTIONS = ("temperature", "pressure", "specific_volume", "entropy", *_DIFFERENTIALS)


class Point(NamedTuple):
    """What a search needs to know of a single-phase state."""

    temperature: float
    pressure: float
    density: float
    enthalpy: float
    entropy: float
    internal_energy: float
    cp: float
    cv: float
    expansion: float
    """-(∂ ln ρ/∂T) at constant pressure."""
    p_t: float
    """(∂p/∂T) at constant density."""
    p_rho: float
    """(∂p/∂ρ) at constant temperature."""


TEMPERATURE, PRESSURE, DENSITY, ENTHALPY, ENTROPY, INTERNAL_ENERGY = range(6)
"""How code for one state names a quantity: by its place in a Point."""
QUALITY, SPECIFIC_VOLUME = 6, 7
"""Two inputs that a Point does not hold."""


def value_of(name: int, point: Point) -> float:
    if name == ENTHALPY:
        return point.enthalpy
    if name == ENTROPY:
        return point.entropy
    if name == DENSITY:
        return point.density
    if name == PRESSURE:
        return point.pressure
    return point.temperature if name == TEMPERATURE else point.internal_energy


def gradient(name: int, point: Point) -> tuple[float, float]:
    """The derivatives of a quantity by T and by ln ρ."""
    t, rho = point.temperature, point.density
    if name == TEMPERATURE:
        return 1.0, 0.0
    if name == DENSITY:
        return 0.0, rho
    if name == PRESSURE:
        return point.p_t, rho * point.p_rho
    if name == ENTROPY:
        return point.cv / t, -point.p_t / rho
    if name == ENTHALPY:
        return point.cv + point.p_t / rho, point.p_rho - t * point.p_t / rho
    return point.cv, (point.pressure - t * point.p_t) / rho


class Equation(Protocol):
    @property
    def gas_constant(self) -> float: ...

    @property
    def ideal_gibbs_energy(self) -> Callable[[Any, Any], Any]:
        """g/(RT) of the ideal gas at T and p, on the equation's reference state."""


class State(ABC):
    """One phase. The formulas of these properties are those of the potential, in a subclass."""

    equation: Equation
    temperature: Any
    pressure: Any

    density: Any = Property(wet=lambda wet, _: 1 / wet.mean(lambda side: side.specific_volume))
    specific_volume: Any = Property(wet=lever_rule)
    enthalpy: Any = Property(wet=lever_rule)
    entropy: Any = Property(wet=lever_rule)
    internal_energy: Any = Property(wet=lever_rule)
    gibbs_energy: Any = Property(wet=lever_rule)
    helmholtz_energy: Any = Property(wet=lever_rule)
    compressibility_factor: Any = Property(wet=lever_rule)
    isobaric_heat_capacity: Any = Property(critical=Critical.DIVERGES)
    isochoric_heat_capacity: Any = Property(critical=Critical.WEAKLY_SINGULAR)
    # Sound in a solid depends on its shear modulus as well, which no Gibbs energy g(T, p) has.
    speed_of_sound: Any = Property(critical=Critical.WEAKLY_SINGULAR, fluid_only=True)
    expansion_coefficient: Any = Property(critical=Critical.DIVERGES)
    isothermal_compressibility: Any = Property(critical=Critical.DIVERGES)
    isothermal_throttling_coefficient: Any = Property(critical=Critical.DIVERGES)

    pressure_slopes: lazy[Gradient]
    """(∂p/∂T) at constant density, and (∂p/∂ρ) at constant temperature."""
    density_curvature: lazy[Any]
    """(∂²ρ/∂T²) at constant pressure."""

    @abstractmethod
    def natural_gradients(self) -> dict[str, Gradient]:
        """The gradients of T, p, v and s in the potential's own variables."""

    def gradient(self, name: str) -> Gradient:
        """The derivatives of a state function by T, and by p (Gibbs) or ρ (Helmholtz)."""
        known = self.natural_gradients()
        if name in known:
            return known[name]
        parts = [(factor(self), known[by]) for by, factor in _DIFFERENTIALS[name].items()]
        first, second = (sum(factor * slopes[k] for factor, slopes in parts) for k in (0, 1))
        return first, second

    def partial(self, of: str, by: str, constant: str) -> Any:
        """(∂of/∂by) at `constant`."""
        return _ratio_of_jacobians(*map(self.gradient, (of, by, constant)))

    @lazy
    def rt(self) -> Any:
        return self.equation.gas_constant * self.temperature

    def point(self) -> Point:
        return Point(
            self.temperature,
            self.pressure,
            self.density,
            self.enthalpy,
            self.entropy,
            self.internal_energy,
            self.isobaric_heat_capacity,
            self.isochoric_heat_capacity,
            self.expansion_coefficient,
            *self.pressure_slopes,
        )


class Mixture(NamedTuple):
    """Wet steam: saturated liquid and vapour, the latter being the share `quality` of the mass."""

    liquid: State
    vapour: State
    quality: Any
    saturation_slope: Callable[[Point, Point], Any]
    """The model's dp/dT along the line, from its two sides."""

    def mean(self, read: Callable[[State], Any]) -> Any:
        """The lever rule."""
        liquid = read(self.liquid)
        return liquid + self.quality * (read(self.vapour) - liquid)

    def gradient(self, name: str) -> Gradient:
        """The derivatives of a state function by T and by the quality, in equilibrium."""
        slope = self.saturation_slope(self.liquid.point(), self.vapour.point())
        if name in ("temperature", "pressure"):
            return 1.0 if name == "temperature" else slope, 0.0
        if name == "density":
            factor = -1 / self.mean(lambda side: side.specific_volume) ** 2
            by_temperature, by_quality = self.gradient("specific_volume")
            return factor * by_temperature, factor * by_quality

        def along_line(side: State) -> Any:
            isobaric = side.partial(name, "temperature", "pressure")
            return isobaric + slope * side.partial(name, "pressure", "temperature")

        jump = getattr(self.vapour, name) - getattr(self.liquid, name)
        return self.mean(along_line), 0.0 if name in _SAME_IN_BOTH_PHASES else jump

    def partial(self, of: str, by: str, constant: str) -> Any:
        """(∂of/∂by) at `constant`. NaN if the one fixes the other, as p does T."""
        if {by, constant} <= _SAME_IN_BOTH_PHASES:
            return nan
        return _ratio_of_jacobians(*map(self.gradient, (of, by, constant)))


def _ratio_of_jacobians(of: Gradient, by: Gradient, constant: Gradient) -> Any:
    (a1, a2), (b1, b2), (c1, c2) = of, by, constant
    return (a1 * c2 - a2 * c1) / (b1 * c2 - b2 * c1)
