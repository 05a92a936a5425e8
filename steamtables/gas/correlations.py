"""Corresponding states: B pc/(R Tc) and C (pc/(R Tc))² as power series in T/Tc.

The coefficients were read in other programs, not in the papers, and confirmed by calculation.
None of these correlations knows quantum effects.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass

from steamtables.gas.constants import ATMOSPHERE
from steamtables.gas.gases import Gas
from steamtables.gas.series import Terms, VirialSeries
from steamtables.gas.source import GAS_CONSTANT

LOWEST_REDUCED_TEMPERATURE = 0.3
"""The authors state no range. This one ends far below any useful vapour pressure."""

Polar = tuple[float, float]
"""a and b of the terms a/Tr⁶ - b/Tr⁸ of Tsonopoulos."""


@dataclass(frozen=True)
class Correlation:
    """Each coefficient is a series for simple fluids plus the acentric factor times another."""

    reference: str
    second: tuple[Terms, Terms]
    third: tuple[Terms, Terms]
    fourth: tuple[Terms, Terms] | None = None
    polar: bool = False

    def series(self, gas: Gas, polar: Polar | None = None) -> VirialSeries:
        volume = GAS_CONSTANT * gas.critical_temperature / gas.critical_pressure
        a, b = (polar or polar_terms(gas)) if self.polar else (0.0, 0.0)

        def terms(parts: tuple[Terms, ...], power: int) -> Terms:
            total: dict[float, float] = defaultdict(float)
            for weight, part in zip((1, gas.acentric_factor, 1), parts, strict=False):
                for exponent, coefficient in part.items():
                    total[exponent] += weight * coefficient * volume**power
            return {exponent: value for exponent, value in total.items() if value}

        dipolar: Terms = {-6: a, -8: -b}
        return VirialSeries(
            terms((*self.second, dipolar), 1),
            terms(self.third, 2),
            self.fourth and terms(self.fourth, 3),
            scale=gas.critical_temperature,
            temperature_range=(LOWEST_REDUCED_TEMPERATURE * gas.critical_temperature, math.inf),
            reference=self.reference,
        )


def polar_terms(gas: Gas) -> Polar:
    m = 1e5 * gas.dipole**2 * (gas.critical_pressure / ATMOSPHERE) / gas.critical_temperature**2
    match gas.family:
        case "nonpolar":
            return 0.0, 0.0
        case "water":
            return -0.0109, 0.0
        case "methanol":
            return 0.0878, 0.0525
        case "alkanol":
            return 0.0878, 0.00908 + 0.0006957 * m
        case "alkyl-halide" | "mercaptan" | "sulfide":
            return -2.188e-11 * m**4 - 7.831e-21 * m**8, 0.0
        case _:
            return -2.14e-4 * m - 4.308e-21 * m**8, 0.0


_ORBEY_VERA = (
    {0: 0.01407, -2.8: 0.02432, -10.5: -0.00313},
    {0: -0.02676, -2.8: 0.01770, -3: 0.040, -6: -0.003, -10.5: -0.00228},
)
_SIMPLE_FLUID: Terms = {0: 0.1445, -1: -0.330, -2: -0.1385, -3: -0.0121}

# The constants of Redlich and Kwong that put the critical point where it belongs
_A, _B = 1 / (9 * (2 ** (1 / 3) - 1)), (2 ** (1 / 3) - 1) / 3

CORRELATIONS = {
    "tsonopoulos": Correlation(
        "B by Tsonopoulos (1974) with its polar terms, C by Orbey and Vera (1983)",
        ({**_SIMPLE_FLUID, -8: -0.000607}, {0: 0.0637, -2: 0.331, -3: -0.423, -8: -0.008}),
        _ORBEY_VERA,
        polar=True,
    ),
    "pitzer-curl": Correlation(
        "B by Pitzer and Curl (1957), C by Orbey and Vera (1983)",
        (_SIMPLE_FLUID, {0: 0.073, -1: 0.46, -2: -0.50, -3: -0.097, -8: -0.0073}),
        _ORBEY_VERA,
    ),
    "abbott": Correlation(
        "B by Abbott, C by Orbey and Vera (1983)",
        ({0: 0.083, -1.6: -0.422}, {0: 0.139, -4.2: -0.172}),
        _ORBEY_VERA,
    ),
    "redlich-kwong": Correlation(
        "the equation of state of Redlich and Kwong, expanded in density",
        ({0: _B, -1.5: -_A}, {}),
        ({0: _B**2, -1.5: _A * _B}, {}),
        ({0: _B**3, -1.5: -_A * _B**2}, {}),
    ),
}
