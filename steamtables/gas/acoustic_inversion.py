"""B and C of a monatomic gas from power series of its acoustic virial coefficients.

K. Tada, Int. J. Thermophys. 43, 64 and 43, 148 (2022), Eqs. 4 to 8 of his summary of both. With
γ0 = 5/3, the equations that tie β_a to B and R T γ_a to C are of Euler's type:

    β_a = 2 B + (4/3) T B′ + (4/15) T² B″
    R T γ_a + β_a B - (2/5) [B + (7/3) T B′ + (2/3) T² B″]² = (13/5) C + (16/15) T C′ + (2/15) T² C″

so a term T^n on the left gives a term T^n of the solution. Tada's sines and cosines of ln T are
powers of T with complex exponents. Held that way, his Eq. 5 with all its cross terms is a product
of series followed by one division per term.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from steamtables.gas.gases import GASES, Gas
from steamtables.numerics import Array
from steamtables.numerics.curves import inside
from steamtables.numerics.series import Curve

SECOND_ROOT = complex(-2, np.sqrt(7 / 2))
THIRD_ROOT = complex(-7 / 2, np.sqrt(29 / 4))
"""The exponents of the solutions that the acoustic coefficients cannot see."""


class _Series(NamedTuple):
    """Σ c T^n. Complex terms come in conjugate pairs, so the sum is real."""

    exponents: Array
    coefficients: Array

    @classmethod
    def of(cls, terms: Mapping[float, float]) -> _Series:
        return cls(np.array(list(terms), complex), np.array(list(terms.values()), complex))

    def plus(self, other: _Series) -> _Series:
        exponents, where = np.unique(
            np.concatenate([self.exponents, other.exponents]), return_inverse=True
        )
        coefficients = np.zeros_like(exponents)
        np.add.at(coefficients, where, np.concatenate([self.coefficients, other.coefficients]))
        return _Series(exponents, coefficients)

    def times(self, other: _Series) -> _Series:
        return _Series(
            np.add.outer(self.exponents, other.exponents).ravel(),
            np.outer(self.coefficients, other.coefficients).ravel(),
        )

    def scaled(self, factor: Callable[[Array], Array | float]) -> _Series:
        return _Series(self.exponents, self.coefficients * factor(self.exponents))

    def __call__(self, temperature: Array) -> Curve:
        logarithm = np.log(temperature)
        value, slope, curvature = (np.zeros(logarithm.shape) for _ in range(3))
        for n, c in zip(self.exponents, self.coefficients, strict=True):
            if n.imag < 0:
                continue
            term = 2 * c * np.exp(n * logarithm) if n.imag else c.real * np.exp(n.real * logarithm)
            value += term.real
            slope += (n * term).real
            curvature += (n * (n - 1) * term).real
        return Curve(value, slope, curvature)


def separation(root: complex, first: float, second: float) -> float:
    """From 0 to 1, how well two temperatures fix the constants: the determinant of Eq. 7 or 8."""
    return abs(float(np.sin(root.imag * np.log(first / second))))


def singular_ratio(root: complex) -> float:
    """Two temperatures in this ratio, or a power of it, fix only one constant."""
    return float(np.exp(np.pi / root.imag))


@dataclass(frozen=True, eq=False)
class AcousticInversion:
    """A `VirialSource`. Series are {exponent: coefficient} and known values {T: value}, in SI."""

    second_acoustic: Mapping[float, float]
    known_second: Mapping[float, float]
    third_acoustic: Mapping[float, float] | None = None
    known_third: Mapping[float, float] | None = None
    fitted_range: tuple[float, float] = (0.0, np.inf)
    """Where the series hold."""
    name: str | None = None

    method: ClassVar[str] = "tada"
    monatomic: ClassVar[bool] = True
    reference: ClassVar[str] = (
        "from acoustic virial coefficients by Tada, Int. J. Thermophys. 43, 64 and 148 (2022)"
    )

    @property
    def constants(self) -> Gas | None:
        return GASES.get(self.name or "")

    @property
    def molar_mass(self) -> float | None:
        return self.constants.molar_mass if self.constants else None

    @cached_property
    def temperature_range(self) -> tuple[float, float]:
        """On cooling, the sines grow until they turn B positive again, as it is for no gas."""
        start = min(self.known_second)
        cooling = np.geomspace(start, start / 1e5, 2000)
        b = self._second(cooling).value
        turns = cooling[:-1][(b[:-1] < 0) & (b[1:] >= 0)]
        return max([self.fitted_range[0], *turns[:1].tolist()]), self.fitted_range[1]

    def second(self, temperature: Array) -> Curve:
        return self._second(inside(temperature, *self.temperature_range))

    def third(self, temperature: Array) -> Curve | None:
        return (
            None
            if self._third is None
            else self._third(inside(temperature, *self.temperature_range))
        )

    @cached_property
    def _second(self) -> _Series:
        particular = _Series.of(self.second_acoustic).scaled(
            lambda n: 15 / (4 * n**2 + 16 * n + 30)
        )
        return _through(self.known_second, particular, SECOND_ROOT)

    @cached_property
    def _third(self) -> _Series | None:
        if self.third_acoustic is None or self.known_third is None:
            return None
        bracket = self._second.scaled(lambda n: (2 * n**2 + 5 * n + 3) / 3)
        left = (
            _Series.of(self.third_acoustic)
            .plus(_Series.of(self.second_acoustic).times(self._second))
            .plus(bracket.times(bracket).scaled(lambda n: -2 / 5))
        )
        particular = left.scaled(lambda n: 15 / (2 * n**2 + 14 * n + 39))
        return _through(self.known_third, particular, THIRD_ROOT)


def _through(known: Mapping[float, float], particular: _Series, root: complex) -> _Series:
    """The solution that passes through two known values.

    Eqs. 7 and 8 divide by sines and cosines that vanish at harmless temperatures, so the two
    equations are solved as they stand.
    """
    temperatures = np.array(list(known), dtype=float)
    gap = np.array(list(known.values())) - particular(temperatures).value
    angles = root.imag * np.log(temperatures)
    sine, cosine = np.linalg.solve(
        np.column_stack([np.sin(angles), np.cos(angles)]), gap * temperatures**-root.real
    )
    half = complex(cosine, -sine) / 2
    pair = _Series(np.array([root, root.conjugate()]), np.array([half, half.conjugate()]))
    return particular.plus(pair)


@dataclass(frozen=True)
class Propagation:
    """The uncertainty of an inversion, from pairs of them with one input moved by ±1 σ.

    B is linear in every input and C at most quadratic, so half the difference of a pair is the
    exact derivative times σ.
    """

    pairs: tuple[tuple[AcousticInversion, AcousticInversion], ...]

    def second(self, temperature: Array) -> Array:
        return _spread([(above._second, below._second) for above, below in self.pairs], temperature)

    def third(self, temperature: Array) -> Array:
        return _spread([(above._third, below._third) for above, below in self.pairs], temperature)


def _spread(pairs: list[tuple[_Series | None, _Series | None]], temperature: Array) -> Array:
    temperature = inside(temperature, 0.0, np.inf)
    variance = np.zeros(temperature.shape)
    for above, below in pairs:
        if above is not None and below is not None:
            variance += (above.plus(below.scaled(lambda n: -1))(temperature).value / 2) ** 2
    return np.sqrt(variance)
