"""The second virial coefficient of water in m³/kg, by the formulas that Yamada et al. (1988)
compare and by later ones. Each gives B, T dB/dT and T² d²B/dT² at any temperature."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.series import Curve, PowerSeries
from steamtables.water import if97
from steamtables.water.iapws95.coefficients import EXPONENTIAL, POLYNOMIAL
from steamtables.water.if97.coefficients import REGION_2_RESIDUAL
from steamtables.water.ordinary_constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE, MOLAR_MASS
from steamtables.water.virial import coefficients

_CM3_PER_G = 1e-3
_TABLE_1 = (273.15, 1273.15)


@dataclass(frozen=True)
class Formula:
    source: str
    temperature_range: tuple[float, float]
    second: Callable[[Array], Curve]
    third: Callable[[Array], Curve] | None = None
    """C in m⁶/kg²."""


def _series(terms: Iterable[tuple[float, float]], scale: float, factor: float) -> PowerSeries:
    total: dict[float, float] = defaultdict(float)
    for exponent, coefficient in terms:
        total[exponent] += factor * coefficient
    return PowerSeries(dict(total), scale)


def _le_fevre(temperature: Any) -> Any:
    alpha, beta, a1, a2, a3 = coefficients.LE_FEVRE
    x = beta / temperature
    pairs = (-np.expm1(-x)) ** 2.5 * np.exp(x) / np.sqrt(x)
    return _CM3_PER_G * (a1 / (1 + temperature / alpha) + a2 * pairs + a3 * x)


def _keyes(temperature: Any) -> Any:
    a, b, c, d = coefficients.KEYES
    return _CM3_PER_G * (a - b / temperature * np.exp(math.log(10) * c / (temperature**2 + d)))


def _ifc67(temperature: Any) -> Any:
    critical_temperature, critical_volume, b = coefficients.IFC67
    x = np.exp(b * (1 - temperature / critical_temperature))
    terms = (n * x**power for power, n in coefficients.IFC67_TERMS.items())
    return -_CM3_PER_G * critical_volume * sum(terms)


def _if97(temperature: Any) -> Any:
    shifted = 540 / temperature - 0.5
    terms = (n * shifted**j if j else n for i, j, n in REGION_2_RESIDUAL if i == 1)
    return if97.GAS_CONSTANT / 1e6 * temperature * sum(terms)


def _hgk() -> PowerSeries:
    rt = coefficients.HGK_GAS_CONSTANT * coefficients.HGK_TEMPERATURE
    terms = [(-n, b) for n, b in coefficients.HGK_BASE.items()]
    terms += [(-n - 1, g / rt) for n, g in coefficients.HGK_RESIDUAL.items()]
    return _series(terms, coefficients.HGK_TEMPERATURE, _CM3_PER_G)


def _iapws95() -> tuple[PowerSeries, PowerSeries]:
    """The terms of the residual Helmholtz energy in δ and δ².

    The Gaussian terms start at δ³, and the non-analytic ones carry a factor below exp(-28).
    """
    terms = [*POLYNOMIAL, *((d, t, n) for _, d, t, n in EXPONENTIAL)]
    terms += [(d + c, t, -n) for c, d, t, n in EXPONENTIAL]
    second, third = (
        _series(
            ((-t, n) for d, t, n in terms if d == k), CRITICAL_TEMPERATURE, k / CRITICAL_DENSITY**k
        )
        for k in (1, 2)
    )
    return second, third


FORMULAS = {
    "iapws95": Formula("the zero-density limit of IAPWS-95", _TABLE_1, *_iapws95()),
    "yamada": Formula(
        "Yamada, Kawae, Shigechi and Tokita (1988), Eq. 4",
        _TABLE_1,
        _series(coefficients.YAMADA_B.items(), 1.0, _CM3_PER_G),
    ),
    "hgk": Formula("the zero-density limit of Haar, Gallagher and Kell (1982)", _TABLE_1, _hgk()),
    "le-fevre": Formula(
        "Le Fevre, Nightingale and Rose (1975)", _TABLE_1, partial(Curve.of, _le_fevre)
    ),
    "keenan": Formula(
        "a closed form ascribed to Keyes (unconfirmed), which Yamada et al. list as Keenan et al. "
        "(1969)",
        _TABLE_1,
        partial(Curve.of, _keyes),
    ),
    "ifc67": Formula(
        "the zero-pressure limit of IFC-67, which Yamada et al. list as Schwartz (1967)",
        _TABLE_1,
        partial(Curve.of, _ifc67),
    ),
    "harvey-lemmon": Formula(
        "Harvey and Lemmon (2004)",
        (310.0, 3000.0),
        _series(coefficients.HARVEY_LEMMON.items(), 100.0, 1e-3 / MOLAR_MASS),
    ),
    "if97": Formula(
        "the zero-pressure limit of IAPWS-IF97, region 2",
        (273.15, 1073.15),
        partial(Curve.of, _if97),
    ),
}
