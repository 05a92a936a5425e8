"""Standard uncertainties of B and C, and the likely size of the coefficients that a series lacks.

No author states these envelopes. Their round constants are this package's estimates, chosen so that
twice the uncertainty covers about 95 % of the evidence that each one's `basis` names.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from steamtables.gas.gases import UNKNOWN_DIPOLES, Gas, known_name
from steamtables.gas.source import GAS_CONSTANT
from steamtables.gas.substance import Substance, Uncertainty
from steamtables.numerics import Array

SIMPLE_COMPRESSIBILITY = 0.29
"""pc Vc/(R Tc) of argon, nitrogen and methane."""

_EQUATION_FACTORS = {
    "He": 0.25,
    **dict.fromkeys(("Ne", "Ar", "H2", "N2", "O2", "air", "CO2", "CH4"), 1.0),
    **dict.fromkeys(("C2H4", "C2H6", "C3H8", "SF6"), 2.0),
}
_OTHER_EQUATIONS = 3.0
_MODEL_FACTORS = {"departure": 2.0, "reducing": 4.0, "rule": 15.0}
_CORRELATION_FACTORS = {"tsonopoulos": 1.0, "pitzer-curl": 1.2, "abbott": 1.2, "redlich-kwong": 3.0}


@dataclass(frozen=True)
class Envelope:
    """u(B) = Vc (b0 + b1/Tr⁵) + b2 |B|  and  u(C) = Vc² (c0 + c1/Tr⁸) + c2 |C|.

    Where C is negative, which is in a gas too cold to be dense, half of it is added.
    """

    gas: Gas
    second: tuple[float, float, float]
    third: tuple[float, float, float]
    basis: str

    def __call__(self, order: int, temperature: Array, value: Array) -> Array:
        gas = self.gas
        volume = gas.critical_volume or (
            SIMPLE_COMPRESSIBILITY * GAS_CONSTANT * gas.critical_temperature / gas.critical_pressure
        )
        inverse = gas.critical_temperature / temperature
        floor, cold, share = self.second if order == 2 else self.third
        if order == 2:
            return volume * (floor + cold * inverse**5) + share * np.abs(value)
        doubt = share * np.abs(value) + 0.5 * np.maximum(-value, 0)
        return volume**2 * (floor + cold * inverse**8) + doubt


def _fitted(gas: Gas, factor: float, basis: str) -> Envelope:
    third = min(factor, 3.0)
    return Envelope(
        gas, (0.003 * factor, 0.005 * factor, 0), (0.01 * third, 0.01 * third, 0), basis
    )


def of_equation(gas: Gas) -> Envelope:
    """For a reference equation of state, or a method that is as good."""
    factor = _EQUATION_FACTORS.get(str(gas.name), _OTHER_EQUATIONS)
    basis = "an estimate, from how far reference equations lie from measured and ab initio values"
    return _fitted(gas, factor, basis)


def of_mixture_model(pair: Gas, basis: str) -> Envelope:
    """For a pair by its pseudo-critical constants, and the `basis` of its `PairFit`."""
    evidence = "an estimate, from how far the mixture model lies from evaluated measurements"
    return _fitted(pair, _MODEL_FACTORS[basis], evidence)


def is_polar(gas: Gas) -> bool:
    doubtful = known_name(gas) in UNKNOWN_DIPOLES
    return doubtful or gas.dipole > 0.7 or gas.family in ("water", "methanol", "alkanol")


def of_correlation(gas: Gas, method: str) -> Envelope:
    factor = _CORRELATION_FACTORS[method]
    share = 0.15 * abs(gas.acentric_factor) + (0.1 if is_polar(gas) else 0.0)
    third = 0.4 if is_polar(gas) else 0.08
    basis = "an estimate, from how far the correlation lies from the reference equations of state"
    return Envelope(
        gas, (0.02 * factor, 0.015 * factor, share * factor), (third, third, 0.1), basis
    )


def of_rule(pair: Gas, one: Gas, other: Gas) -> Envelope:
    """For a pair by pseudo-critical constants."""
    share = 0.25 if is_polar(one) or is_polar(other) else 0.15
    basis = "an estimate, from how far the combining rule lies from the mixture model"
    return Envelope(pair, (0.08, 0.0, share), (0.1, 0.06, 0.1), basis)


@dataclass(frozen=True)
class Compared:
    """The distance from a better method and that method's uncertainty, in quadrature."""

    best: Substance
    otherwise: Uncertainty | None
    """For the temperatures at which the better method has no value."""

    basis = "the distance from the best method, and that method's estimated uncertainty"

    def __call__(self, order: int, temperature: Array, value: Array) -> Array:
        distance = value - self.best.value(order, temperature)
        total = np.hypot(distance, self.best.standard_uncertainty(order, temperature))
        if self.otherwise is None:
            return total
        return np.where(np.isnan(total), self.otherwise(order, temperature, value), total)


@dataclass(frozen=True)
class Widened:
    """That of a fit within its limits. Beyond them, that of its fall-back is phased in."""

    inner: Uncertainty
    outer: Uncertainty
    limits: tuple[float, float]

    @property
    def basis(self) -> str:
        return f"{self.inner.basis}; wider in the fall-back"

    def __call__(self, order: int, temperature: Array, value: Array) -> Array:
        distance = np.abs(np.log(temperature / np.clip(temperature, *self.limits)))
        outer = -np.expm1(-distance / 0.2) * self.outer(order, temperature, value)
        return np.hypot(self.inner(order, temperature, value), outer)


@dataclass(frozen=True)
class Stated:
    """That which a source gives by its methods `second_uncertainty` and `third_uncertainty`."""

    source: Any
    borrowed: Uncertainty | None = None
    """For a C that the source takes from elsewhere."""

    @property
    def basis(self) -> str:
        rest = f"; for C, {self.borrowed.basis}" if self.borrowed else ""
        return self.source.uncertainty_basis + rest

    def __call__(self, order: int, temperature: Array, value: Array) -> Array:
        if order == 2:
            return self.source.second_uncertainty(temperature)
        if self.borrowed:
            return self.borrowed(order, temperature, value)
        return self.source.third_uncertainty(temperature)


@dataclass(frozen=True)
class ByOrder:
    second: Uncertainty
    third: Uncertainty

    @property
    def basis(self) -> str:
        return f"{self.second.basis}; for C, {self.third.basis}"

    def __call__(self, order: int, temperature: Array, value: Array) -> Array:
        return (self.second if order == 2 else self.third)(order, temperature, value)


def likely_third(b: Array, critical_volume: Array) -> Array:
    """The standard uncertainty of taking C as zero."""
    return 0.2 * critical_volume**2 + 0.2 * b**2


def likely_fourth(b: Array, c: Array) -> Array:
    """The standard uncertainty of ending the series after C, as a coefficient of ρ³."""
    return 0.3 * np.abs(c) ** 1.5 + 0.01 * np.abs(b) ** 3
