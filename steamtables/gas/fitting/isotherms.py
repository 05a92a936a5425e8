"""B and C from one measured p-ρ-T or p-Z-T isotherm.

    Leiden    Z = 1 + B ρ + C ρ² + ...
    Berlin    Z = 1 + B′ p + C′ p² + ...,    B = B′ R T,    C = (C′ + B′²) (R T)²

Eqs. 2, 7, 12 and 13 of the review in Bussei Teisū 8 (1970). Densities are molar.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from steamtables.arguments import Form
from steamtables.gas.fitting.leading_terms import Limit, Samples, TooFewPoints, fit_limit
from steamtables.gas.fitting.linear import ALARMING
from steamtables.gas.source import GAS_CONSTANT
from steamtables.numerics import Array, Mask

STATE = ("temperature", "pressure", "density", "compressibility_factor")

_CLOSEST_INTERCEPT = 2e-5
"""An offset of Z that an older value of R could explain."""

# ln T - ln p + ln ρ + ln Z is constant.
_SIGNS = dict(zip(STATE, (1, -1, 1, 1), strict=True))


@dataclass(frozen=True)
class IsothermFit:
    temperature: float
    limit: Limit
    leiden: Array
    """B and C."""
    leiden_covariance: Array
    berlin: Array
    """B′ and C′."""
    berlin_covariance: Array
    intercept: float | None
    """Z at zero density if it is left free, where the data show that it is not 1."""


def complete(measured: Mapping[str, Array]) -> dict[str, Array]:
    """All four of `STATE` from three."""
    (lacking,) = set(STATE) - set(measured)
    product = GAS_CONSTANT * np.prod([v ** _SIGNS[name] for name, v in measured.items()], axis=0)
    return {**measured, lacking: product ** -_SIGNS[lacking]}


def fit_isotherm(
    measured: Mapping[str, Array],
    relative: Mapping[str, Array],
    allowed: Mask,
    form: Form,
    order: int | None,
) -> IsothermFit:
    """`relative` has u/value for any of the measured three. With none, Z is equally precise."""
    state = complete(measured)
    variable = "density" if form == "leiden" else "pressure"
    x, z = state[variable], state["compressibility_factor"]
    temperature = float(state["temperature"].mean())
    samples = Samples(x, z - 1, z, False, 1, state["temperature"] - temperature)
    if relative:
        # An error in x moves a point along the curve, so the weights need its slope.
        powers = np.arange(1, 4)
        terms = (x[:, None] / x.max()) ** powers
        slope = terms @ (powers * np.linalg.lstsq(terms, z - 1, rcond=1e-6)[0])
        variance = np.zeros_like(z)
        for name, u in relative.items():
            rise = z * _response("compressibility_factor", name, measured)
            variance += (u * (rise - slope * _response(variable, name, measured))) ** 2
        samples = replace(samples, sigma=np.sqrt(variance), stated=True)
    limit = fit_limit(samples, allowed, order)
    intercept = _intercept(limit, allowed, order)

    own, covariance = limit.coefficients[:2], limit.covariance[:2, :2]
    rt = GAS_CONSTANT * temperature
    if form == "leiden":
        other = np.array([own[0] / rt, (own[1] - own[0] ** 2) / rt**2])
        jacobian = np.array([[1 / rt, 0], [-2 * own[0] / rt**2, 1 / rt**2]])
        converted = jacobian @ covariance @ jacobian.T
        return IsothermFit(temperature, limit, own, covariance, other, converted, intercept)
    other = np.array([own[0] * rt, (own[1] + own[0] ** 2) * rt**2])
    jacobian = np.array([[rt, 0], [2 * own[0] * rt**2, rt**2]])
    converted = jacobian @ covariance @ jacobian.T
    return IsothermFit(temperature, limit, other, converted, own, covariance, intercept)


def _intercept(held: Limit, allowed: Mask, order: int | None) -> float | None:
    """It is also tried with a range of its own, since the held fit may have shrunk to hide it."""
    for points, power in ((allowed, order), (held.used, held.order)):
        try:
            free = fit_limit(replace(held.samples, first=0), points, power)
        except TooFewPoints:
            continue
        offset, error = float(free.coefficients[0]), np.sqrt(free.covariance[0, 0])
        ideal = replace(free.samples, first=1).fit(free.order, free.used)
        if free.fit.gain_over(ideal) < ALARMING and abs(offset) > max(error, _CLOSEST_INTERCEPT):
            return 1 + offset
    return None


def _response(result: str, cause: str, measured: Mapping[str, Array]) -> int:
    """d ln(result) / d ln(cause), with the other two measured quantities held."""
    return int(result == cause) if result in measured else -_SIGNS[cause] * _SIGNS[result]
