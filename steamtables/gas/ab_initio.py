"""Virial coefficients from first principles: helium-4 and carbon dioxide.

Each source also gives standard uncertainties, in the unit of the coefficient and NaN outside its
range, and says in `uncertainty_basis` what they rest on.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.chebyshev import chebvander

from steamtables.gas.constants import CUBIC_CENTIMETRE
from steamtables.gas.generated import helium_table
from steamtables.gas.series import VirialSeries
from steamtables.gas.source import VirialSource
from steamtables.numerics import Array
from steamtables.numerics.curves import inside
from steamtables.numerics.series import Curve

_BLOCK = 4096
"""Temperatures at a time, so that their Chebyshev terms stay in the processor's cache."""


@dataclass(frozen=True)
class Helium:
    """The fully quantum B of helium-4. A quantum C needs path integrals, so it is borrowed."""

    source_of_third: VirialSource | None

    temperature_range = helium_table.RANGE
    reference = (
        "B of helium-4 computed from the phase shifts of the potential of Przybytek, Cencek, "
        "Jeziorski and Szalewicz (2017); C by reference-fit"
    )
    uncertainty_basis = (
        "the change of B when the potential is raised by its authors' uncertainty, and the "
        "numerical error, added in quadrature"
    )

    def second(self, temperature: Array) -> Curve:
        low, high = np.log(self.temperature_range)
        logarithm = np.log(inside(temperature, *self.temperature_range)).ravel()
        x = (2 * logarithm - low - high) / (high - low)
        weights, parts = _helium_weights(), np.empty((3, x.size))
        for start in range(0, x.size, _BLOCK):
            block = slice(start, start + _BLOCK)
            parts[:, block] = weights @ chebvander(x[block], weights.shape[1] - 1).T
        return Curve(*parts.reshape(3, *np.shape(temperature)))

    def third(self, temperature: Array) -> Curve | None:
        return self.source_of_third.third(temperature) if self.source_of_third else None

    def second_uncertainty(self, temperature: Array) -> Array:
        at, potential, numerical = np.transpose(helium_table.ERRORS)
        x = np.log(inside(temperature, *self.temperature_range))
        errors = np.interp(x, np.log(at), np.log(np.hypot(potential, numerical)))
        return CUBIC_CENTIMETRE * np.exp(errors)


@cache
def _helium_weights() -> Array:
    """The Chebyshev coefficients of B, T dB/dT and T² d²B/dT², in m³/mol."""
    b = Chebyshev(helium_table.CHEBYSHEV, np.log(helium_table.RANGE)) * CUBIC_CENTIMETRE
    parts = b, b.deriv(), b.deriv(2) - b.deriv()
    return np.array([np.pad(part.coef, (0, len(b) - len(part))) for part in parts])


# R. Hellmann's series, as read in NIST's program potter, which cites no paper for it.
# The exponent of T/500 K; its coefficient in B, in cm³/mol; and in C, in cm⁶/mol².
# fmt: off
_HELLMANN = (
    (1.0,    -0.270554028144,   78.6961673437),
    (0.0,      32.1430299971,  -3614.49639412),
    (-0.5,     62.9342071031,   20820.4530882),
    (-1.0,    -117.805161359,  -28775.0967768),
    (-2.0,     4.45364503081,   29293.5312485),
    (-3.0,    -14.2405771665,  -34862.2101355),
    (-4.0,     4.17204966672,   35656.4101351),
    (-5.0,    -1.69100853995,  -25923.8558253),
    (-6.0,    0.284020210595,   13103.7397552),
    (-7.0,  -0.0333373334073,  -4398.84519191),
    (-8.0,               0.0,   874.608730594),
    (-9.0,               0.0,  -83.1171382285),
)
# fmt: on

# T in K, and the largest distance of B and C from those of Span and Wagner (1996) around it.
_DISTANCES = (
    (216, 0.15, 6500),
    (235, 0.15, 2400),
    (250, 0.15, 1100),
    (273, 0.15, 300),
    (300, 0.15, 200),
    (350, 0.2, 250),
    (400, 0.45, 350),
    (500, 0.75, 400),
    (1100, 0.75, 400),
)


@dataclass(frozen=True)
class CarbonDioxide:
    """B and C with quantum and three-body effects, over the range in which they were checked."""

    temperature_range = (216.0, 1100.0)
    reference = "series from first principles of Hellmann (paper unconfirmed)"
    uncertainty_basis = (
        "the distance from the reference equation of state of Span and Wagner (1996), taken as "
        "one standard uncertainty; the author's own was not seen"
    )
    _series = VirialSeries(
        {n: b * CUBIC_CENTIMETRE for n, b, _ in _HELLMANN if b},
        {n: c * CUBIC_CENTIMETRE**2 for n, _, c in _HELLMANN},
        scale=500.0,
        temperature_range=temperature_range,
    )

    def second(self, temperature: Array) -> Curve:
        return self._series.second(temperature)

    def third(self, temperature: Array) -> Curve | None:
        return self._series.third(temperature)

    def second_uncertainty(self, temperature: Array) -> Array:
        return self._distance(1, temperature)

    def third_uncertainty(self, temperature: Array) -> Array:
        return self._distance(2, temperature)

    def _distance(self, power: int, temperature: Array) -> Array:
        columns = np.transpose(_DISTANCES)
        within = inside(temperature, *self.temperature_range)
        return CUBIC_CENTIMETRE**power * np.interp(within, columns[0], columns[power])
