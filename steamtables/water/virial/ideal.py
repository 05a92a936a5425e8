"""Steam as an ideal gas: cp0 as a power series, and its integrals (Yamada et al. 1988, Eq. 5).

The constants of integration make h0 and s0 those of IAPWS-IF97's ideal gas at the triple point,
so that the saturated liquid there has no internal energy and no entropy.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.curves import inside
from steamtables.numerics.series import PowerSeries
from steamtables.water.if97 import GAS_CONSTANT
from steamtables.water.if97.coefficients import REGION_2_IDEAL
from steamtables.water.ordinary_constants import TRIPLE_TEMPERATURE
from steamtables.water.virial.coefficients import HGK_GAS_CONSTANT, WOOLLEY, YAMADA_CP0

_GIBBS, _SLOPE, _ = PowerSeries(dict(REGION_2_IDEAL))(np.array(540 / TRIPLE_TEMPERATURE))


@dataclass(frozen=True)
class IdealSteam:
    source: str
    temperature_range: tuple[float, float]
    series: PowerSeries

    def heat_capacity(self, temperature: Array) -> Array:
        return self.series(inside(temperature, *self.temperature_range)).value

    def enthalpy(self, temperature: Array) -> Array:
        at_triple_point = GAS_CONSTANT * TRIPLE_TEMPERATURE * _SLOPE
        return at_triple_point + self.series.scale * self._integral(temperature, 1)

    def entropy(self, temperature: Array, pressure: float) -> Array:
        at_triple_point = GAS_CONSTANT * (_SLOPE - _GIBBS - math.log(pressure / 1e6))
        return at_triple_point + self._integral(temperature, 0)

    def _integral(self, temperature: Array, power: int) -> Array:
        """∫ cp0 x^(power - 1) dx from the triple point, where x is the series' own variable."""
        x = inside(temperature, *self.temperature_range) / self.series.scale
        start = TRIPLE_TEMPERATURE / self.series.scale
        total = np.zeros_like(x)
        for n, c in self.series.terms.items():
            k = n + power
            total += c * (x**k - start**k) / k if k else c * np.log(x / start)
        return total


def _woolley() -> PowerSeries:
    c1, c2, *rest = WOOLLEY
    terms = {n: n * (n + 1) * c for n, c in enumerate(rest, -3)} | {-1: -c1, 0: c2}
    return PowerSeries({n: 1e3 * HGK_GAS_CONSTANT * c for n, c in terms.items()}, 100.0)


IDEAL_GASES = {
    "yamada": IdealSteam(
        "Yamada et al. (1988), Eq. 6, with three coefficients recovered from their Table 2",
        (270.0, 1300.0),
        PowerSeries({n: 1e3 * c for n, c in YAMADA_CP0.items()}),
    ),
    "woolley": IdealSteam("Woolley (1980)", (250.0, 3000.0), _woolley()),
}
