"""Where the fluid ends: the melting and sublimation lines of IAPWS R14-08(2011)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import Jet, orders_up_to
from steamtables.numerics.roots import Rows, find_roots
from steamtables.water.constants import ICE_POINT

_Terms = tuple[tuple[float, float], ...]
"""Rows of (b, a)."""


def _linear(theta: Any, terms: _Terms) -> Any:
    return 1 + sum(a * (1 - theta**b) for b, a in terms)


def _logarithmic(theta: Any, terms: _Terms) -> Any:
    return np.exp(_linear(theta, terms) - 1)


def _sublimation(theta: Any, terms: _Terms) -> Any:
    return np.exp(sum(a * theta ** (b - 1) for b, a in terms))


@dataclass(frozen=True)
class _Curve:
    form: Callable[[Any, _Terms], Any]
    reducing_temperature: float
    reducing_pressure: float
    temperatures: tuple[float, float]
    terms: _Terms

    def pressure(self, temperature: Any) -> Any:
        return self.reducing_pressure * self.form(
            temperature / self.reducing_temperature, self.terms
        )

    def temperature(self, pressure: Array) -> Array:
        """The inverse, for pressures on the curve."""
        low, high = self.temperatures
        sign = np.sign(self.pressure(high) - self.pressure(low))

        def residual(temperature: Array, rows: Rows) -> tuple[Array, Array]:
            curve = self.pressure(Jet.variable(temperature, 0, orders_up_to((1, 0))))
            error = (
                (curve / pressure[rows]).log()
                if self.form is _sublimation
                else curve - pressure[rows]
            )
            return sign * error.value, sign * error.derivative(1)

        # The published curves meet only to their printed digits, hence the margin.
        return find_roots(
            residual, low - 0.01, high + 0.01, np.full_like(pressure, (low + high) / 2)
        )


MELTING = {
    "Ih": _Curve(
        _linear,
        273.16,
        0.000611657e6,
        (251.165, 273.16),
        (
            (3, 1195393.37),
            (25.75, 80818.3159),
            (103.75, 3338.2686),
        ),
    ),
    "III": _Curve(_linear, 251.165, 208.566e6, (251.165, 256.164), ((60, -0.299948),)),
    "V": _Curve(_linear, 256.164, 350.1e6, (256.164, 273.31), ((8, -1.18721),)),
    "VI": _Curve(_linear, 273.31, 632.4e6, (273.31, 355), ((4.6, -1.07476),)),
    "VII": _Curve(
        _logarithmic,
        355,
        2216e6,
        (355, 715),
        (
            (-1, 1.73683),
            (5, -0.0544606),
            (22, 8.06106e-08),
        ),
    ),
}
SUBLIMATION = _Curve(
    _sublimation,
    273.16,
    0.000611657e6,
    (50, 273.16),
    (
        (0.00333333333, -21.2144006),
        (1.20666667, 27.3203819),
        (1.70333333, -6.1059813),
    ),
)


def melting_temperature(pressure: Array) -> Array:
    """The coldest liquid, and 273.15 K wherever ice Ih melts above that or not at all.

    Steam tables begin at 0 °C, which at one atmosphere is 2.5 mK below melting.
    """
    temperature = np.full(pressure.shape, ICE_POINT)
    curves = list(MELTING.values())
    starts = [curves[0].pressure(ICE_POINT), *(curve.reducing_pressure for curve in curves[1:])]
    for curve, low, high in zip(curves, starts, [*starts[1:], np.inf], strict=True):
        if (members := (pressure > low) & (pressure <= high)).any():
            temperature[members] = curve.temperature(pressure[members])
    return temperature


def liquid_pressures(temperature: Array) -> tuple[Array, Array]:
    """The melting pressures of ice Ih and of the denser ices, between which water is liquid."""
    ordinary, *dense = MELTING.values()
    high = np.full(temperature.shape, np.nan)
    for curve in dense:
        start, end = curve.temperatures
        high = np.where(temperature >= start, curve.pressure(temperature.clip(max=end)), high)
    return ordinary.pressure(temperature), high


def sublimation_temperature(pressure: Array, least: float) -> Array:
    """The coldest vapour, from `least` to 273.15 K."""
    ends = SUBLIMATION.pressure(np.array([least, ICE_POINT]))
    return SUBLIMATION.temperature(pressure.clip(*ends)).clip(least, ICE_POINT)
