"""The form of the fitted tables, which the programs in scripts/ generate."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from steamtables.numerics import Array
from steamtables.numerics.curves import inside
from steamtables.numerics.lazy import lazy
from steamtables.numerics.series import Curve

Coefficients: TypeAlias = tuple[float, ...]
"""Those of a `LogSeries`."""


class Fit(NamedTuple):
    """B, C, cp0 and the dew line of a reference equation of state."""

    equation: str
    """First author and year."""
    lowest_temperature: float
    highest_temperature: float
    second: Coefficients
    """B/Vc."""
    third: Coefficients
    """C/Vc²."""
    ideal_range: tuple[float, float]
    heat_capacity: Coefficients
    """cp0/R."""
    dew_range: tuple[float, float]
    dew_line: Coefficients
    """ln(p/pc)."""


class PairFit(NamedTuple):
    """The cross coefficients of a mixture model, in units of 100 cm³/mol and its square."""

    model: str
    basis: str
    """What the model has for this pair: a "departure" function, fitted "reducing" functions, or
    only a combining "rule"."""
    lowest_temperature: float
    highest_temperature: float
    misfits: tuple[tuple[float, ...], ...]
    """The `Misfit.rows` of B, and then those of C if it was fitted."""
    b12: Coefficients
    c112: Coefficients = ()
    c122: Coefficients = ()


PAIR_VOLUME = 1e-4


@dataclass(frozen=True)
class LogSeries:
    """A Chebyshev series in ln T, which runs from -1 to 1 over the range. NaN outside it."""

    coefficients: Coefficients
    temperature_range: tuple[float, float]
    unit: float = 1.0

    def __call__(self, temperature: Array) -> Curve:
        x = self._variable(temperature)
        value, first, second = (horner(powers, x) for powers in self._powers)
        return Curve(value, first, second - first)

    def value(self, temperature: Array) -> Array:
        return horner(self._powers[0], self._variable(temperature))

    @lazy
    def _stretch(self) -> float:
        low, high = self.temperature_range
        return 2 / math.log(high / low)

    @lazy
    def _powers(self) -> list[Array]:
        """The series and its two derivatives by ln T, as plain polynomials."""
        powers = self.unit * chebyshev.cheb2poly(self.coefficients)
        return [polynomial.polyder(powers, n, self._stretch) for n in range(3)]

    def _variable(self, temperature: Array) -> Array:
        low, high = self.temperature_range
        return np.log(inside(temperature, low, high) / math.sqrt(low * high)) * self._stretch


MISFIT_SHARES = (0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99)


@dataclass(frozen=True)
class Misfit:
    """How far a mixture model's B or C lies from the polynomial that was fitted to it."""

    rows: tuple[tuple[float, ...], ...]
    """That distance over x y, for the mole fractions x and y of the pair. A row is for one of the
    `MISFIT_SHARES` of y, and its temperatures are evenly spaced in ln T."""
    temperature_range: tuple[float, float]
    unit: float = 1.0

    def __call__(self, x: float | Array, y: float | Array, temperature: Array) -> Array:
        low, high = self.temperature_range
        nodes = np.log(np.geomspace(low, high, len(self.rows[0])))
        share, logarithm = y / np.maximum(x + y, 1e-300), np.log(temperature)
        # The roots vary more evenly than the distances, which grow steeply towards the cold end.
        root = sum(
            np.interp(share, MISFIT_SHARES, hat) * np.interp(logarithm, nodes, np.sqrt(row))
            for hat, row in zip(np.eye(len(self.rows)), self.rows, strict=True)
        )
        # What no polynomial fits is of a higher degree, so it fades as other gases dilute the pair.
        return self.unit * x * y * (x + y) * np.square(root)


def horner(powers: Array, x: Array) -> Array:
    """The polynomial with these coefficients, in rising order. It keeps the NaN of x."""
    total = x * 0.0 + powers[-1]
    for coefficient in powers[-2::-1]:
        total *= x
        total += coefficient
    return total
