"""The transport correlations of ordinary water."""

from typing import Any

import numpy as np

from steamtables.numerics.polynomial import evaluate
from steamtables.water.iapws95 import GAS_CONSTANT
from steamtables.water.if97.borders import REGION_2_END
from steamtables.water.ordinary_constants import (
    CRITICAL_DENSITY,
    CRITICAL_PRESSURE,
    CRITICAL_TEMPERATURE,
)
from steamtables.water.transport.conductivity import Conductivity
from steamtables.water.transport.surface import SurfaceTension
from steamtables.water.transport.viscosity import Viscosity

# R12-08, Table 1
_H0 = (1.67752, 2.20462, 0.6366564, -0.241605)
# R12-08, Table 2: a row for each j, from i = 0
_H1 = (
    (0.520094, 0.0850895, -1.08374, -0.289555),
    (0.222531, 0.999115, 1.88797, 1.26613, 0.0, 0.120573),
    (-0.281378, -0.906851, -0.772479, -0.489837, -0.25704),
    (0.161913, 0.257399),
    (-0.0325372, 0.0, 0.0, 0.0698452),
    (0.0, 0.0, 0.0, 0.0, 0.00872102),
    (0.0, 0.0, 0.0, -0.00435673, 0.0, -0.000593264),
)

# R15-11, Table 1
_L0 = (0.002443221, 0.01323095, 0.006770357, -0.003454586, 0.0004096266)
# R15-11, Table 2: a row for each j, from i = 0
_L1 = (
    (1.60397357, 2.33771842, 2.19650529, -1.21051378, -2.720337),
    (-0.646013523, -2.78843778, -4.54580785, 1.60812989, 4.57586331),
    (0.111443906, 1.53616167, 3.55777244, -0.621178141, -3.18369245),
    (0.102997357, -0.463045512, -1.40944978, 0.0716373224, 1.1168348),
    (-0.0504123634, 0.0832827019, 0.275418278, 0.0, -0.19268305),
    (0.00609859258, -0.00719201245, -0.0205938816, 0.0, 0.012913842),
)

# fmt: off
# R15-11, Table 6: a row for each interval j of the reduced density, from i = 0
_A = (
    (6.53786807199516, -5.61149954923348, 3.39624167361325,
     -2.27492629730878, 10.2631854662709, 1.97815050331519),
    (6.52717759281799, -6.30816983387575, 8.08379285492595,
     -9.82240510197603, 12.1358413791395, -5.54349664571295),
    (5.35500529896124, -3.96415689925446, 8.91990208918795,
     -12.033872950579, 9.19494865194302, -2.16866274479712),
    (1.55225959906681, 0.464621290821181, 8.93237374861479,
     -11.0321960061126, 6.1678099993336, -0.965458722086812),
    (1.11999926419994, 0.595748562571649, 9.8895256507892,
     -10.325505114704, 4.66861294457414, -0.503243546373828),
)
# fmt: on
_INTERVAL_ENDS = (0.310559006, 0.776397516, 1.242236025, 1.863354037)


def industrial_zeta(density: Any) -> Any:
    """Eq. 25 of R15-11, for IF97, which does not reach the higher densities at that temperature."""
    total = evaluate(_A[0], density)
    for end, row in zip(_INTERVAL_ENDS, _A[1:], strict=True):
        total = np.where(density > end, evaluate(row, density), total)
    return 1 / total


VISCOSITY = Viscosity(
    "Viscosity: IAPWS R12-08",
    CRITICAL_TEMPERATURE,
    CRITICAL_DENSITY,
    CRITICAL_PRESSURE,
    dilute_gas=lambda t: 100e-6 * np.sqrt(t) / evaluate(_H0, 1 / t),
    density_terms=_H1,
    limits=((300e6, 1173.15), (350e6, 873.15), (500e6, 433.15), (1000e6, 373.15)),
    industrial_zeta=None,
    cutoffs=(1.9e-9, 1.1e-9),
    series_ends=0.3817016416e-9,
)
CONDUCTIVITY = Conductivity(
    "Thermal conductivity: IAPWS R15-11",
    CRITICAL_TEMPERATURE,
    CRITICAL_DENSITY,
    CRITICAL_PRESSURE,
    dilute_gas=lambda t: 1e-3 * np.sqrt(t) / evaluate(_L0, 1 / t),
    density_terms=_L1,
    limits=((100e6, 1173.15), (250e6, 874.0), (687e6, 573.0), (785e6, 403.0), (1000e6, 348.0)),
    industrial_zeta=industrial_zeta,
    amplitude=177.8514,
    gas_constant=GAS_CONSTANT,
    cutoff=0.4e-9,
    industrial_enhancement_ends=REGION_2_END,
    industrial_steps=_INTERVAL_ENDS,
)
SURFACE_TENSION = SurfaceTension(
    "Surface tension: IAPWS R1-76(2014)", CRITICAL_TEMPERATURE, B=235.8e-3, b=-0.625, mu=1.256
)
