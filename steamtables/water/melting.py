"""Where a fluid ends: its melting and sublimation lines."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf, nan
from typing import Any, TypeAlias

import numpy as np

from steamtables.numerics.formula import Formula, OneOf
from steamtables.numerics.jet import Jet, orders_up_to
from steamtables.numerics.scalar import clip, find_root, log
from steamtables.water.gibbs import GibbsEquation

Terms: TypeAlias = Sequence[tuple[float, float]]
"""Rows of (b, a)."""

LINE_WIDTH = 1e-3
"""In kelvin. The published curves are this close to the equilibrium of the equations of state."""

_SUBLIMATION, _ORDINARY_ICE, _DENSE_ICES = range(3)
_MARGIN = 0.01
"""In kelvin. The published curves meet only to their printed digits."""


def linear(theta: Any, terms: Terms) -> Any:
    return 1 + sum(a * (1 - theta**b) for b, a in terms)


def logarithmic(theta: Any, terms: Terms) -> Any:
    return np.exp(sum(a * (1 - theta**b) for b, a in terms))


@dataclass(frozen=True)
class Curve:
    """p/p* as a function of θ = T/T*."""

    form: Callable[[Any, Terms], Any]
    reducing_temperature: float
    reducing_pressure: float
    temperatures: tuple[float, float]
    terms: Terms

    def pressure(self, temperature: Any) -> Any:
        theta = temperature / self.reducing_temperature
        return self.reducing_pressure * self.form(theta, self.terms)

    def with_slope(self, temperature: Any) -> tuple[Any, Any]:
        pressure = self.pressure(Jet.variable(temperature, 0, orders_up_to((1, 0))))
        return pressure.value, pressure.derivative(1)


@dataclass(frozen=True, eq=False)
class Solid:
    """The equation of state of ordinary ice."""

    name: str
    title: str
    source: str
    equation: GibbsEquation
    highest_pressure: float
    fluid_model: str
    """The formulation of the fluid whose zero it shares, and with which it is in equilibrium."""


@dataclass(eq=False)
class IceLines:
    sublimation: Curve
    melting: dict[str, Curve]
    """By the name of the ice, in the order of rising pressure."""
    freezing_point: float
    """The fluid is taken as stable from here up, wherever ordinary ice is the solid."""
    source: str = ""

    def __post_init__(self) -> None:
        self.ordinary, *self._dense = self.melting.values()
        self.coldest_liquid = self._dense[0].reducing_temperature
        self.ordinary_ice_ends = self._dense[0].reducing_pressure
        self._hottest_ice = self._dense[-1].temperatures[1]
        self._melts_at_freezing_point = float(self.ordinary.pressure(self.freezing_point))
        curves = self.sublimation.with_slope, self.ordinary.with_slope, self._dense_ices
        self._curve = OneOf(dict(enumerate(map(Formula, curves))))
        self.liquid_pressures = Formula(self._liquid_pressures)

    def _dense_ices(self, temperature: Any) -> tuple[Any, Any]:
        pressure, slope = self._dense[0].with_slope(temperature)
        for curve in self._dense[1:]:
            here, (value, rate) = (
                temperature >= curve.temperatures[0],
                curve.with_slope(temperature),
            )
            pressure, slope = np.where(here, value, pressure), np.where(here, rate, slope)
        return pressure, slope

    def _liquid_pressures(self, temperature: Any) -> tuple[Any, Any]:
        """The pressures between which no ice is stable: NaN if the liquid is never so cold."""
        low = np.where(temperature < self.freezing_point, self.ordinary.pressure(temperature), 0)
        high = np.where(temperature > self._hottest_ice, inf, self._dense_ices(temperature)[0])
        return low, np.where(temperature < self.coldest_liquid, nan, high)

    def is_ordinary_ice(self, temperature: float, pressure: float) -> bool:
        """Below the triple temperature: whether it neither sublimes nor melts."""
        if pressure < self.sublimation.reducing_pressure:
            return pressure >= self.sublimation_pressure(temperature)
        if temperature < self.coldest_liquid:
            return pressure <= self.ordinary_ice_ends
        return pressure <= self._curve(_ORDINARY_ICE, temperature)[0]

    def sublimation_pressure(self, temperature: float) -> float:
        return self._curve(_SUBLIMATION, temperature)[0]

    def melting_temperature(self, pressure: float) -> float:
        """The coldest liquid: the freezing point, if ordinary ice melts above it or not at all."""
        if pressure <= self._melts_at_freezing_point:
            return self.freezing_point
        low = self.coldest_liquid - _MARGIN
        if pressure <= self.ordinary_ice_ends:
            curve, high = _ORDINARY_ICE, self.freezing_point
        else:
            curve, high = _DENSE_ICES, self._hottest_ice
        data = curve, pressure
        return find_root(IceLines._excess, self, data, low, high + _MARGIN, 260.0, rtol=1e-9)

    def sublimation_temperature(self, pressure: float, least: float) -> float:
        """The coldest vapour, from `least` to the freezing point."""
        most = self.freezing_point
        pressure = clip(pressure, self.sublimation_pressure(least), self.sublimation_pressure(most))
        data, low, high = (_SUBLIMATION, pressure), least - _MARGIN, most + _MARGIN
        return clip(
            find_root(IceLines._excess, self, data, low, high, 200.0, rtol=1e-9), least, most
        )

    def _excess(self, data: tuple[int, float], temperature: float) -> tuple[float, float]:
        curve, target = data
        pressure, slope = self._curve(curve, temperature)
        if curve == _SUBLIMATION:
            return log(pressure / target), slope / pressure
        return (target - pressure, -slope) if curve == _ORDINARY_ICE else (pressure - target, slope)
