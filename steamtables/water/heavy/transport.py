"""The transport correlations of heavy water."""

import numpy as np

from steamtables.numerics.polynomial import evaluate
from steamtables.water.heavy.coefficients import CRITICAL_PRESSURE, CRITICAL_TEMPERATURE
from steamtables.water.transport.conductivity import Conductivity
from steamtables.water.transport.surface import SurfaceTension
from steamtables.water.transport.viscosity import Viscosity

_REDUCING_DENSITY = 356.0
"""Exactly, and so not quite the critical density of the equation of state."""

# R17-20: the numerator and denominator of the dilute gas, from the constant term
_MU_ABOVE = (0.889754, 61.22217, -44.8866, 111.5812, 3.547412)
_MU_BELOW = (0.79637, 2.38127, -0.33463, 2.669, 0.000211366)
# R17-20: a row for each j, from i = 0
_H = (
    (0.510953, 0.0, -0.558947, -2.71882, 0.48099, 2.40451, -1.82432),
    (0.275847, 0.762957, 0.0, 1.76034, 0.0819086, 0.0, 1.41775),
    (-0.228148, -0.321497, 0.0, 0.0, 0.0, -2.3025),
    (0.0661035, 0.0449393, 1.46667, 0.0, 0.0, 0.938984, -0.108354),
    (-0.00481265, 0.0, -1.54571, -0.0570938, 0.0, -0.0753783),
    (0.0, 0.0, 0.55308),
    (0.0, 0.0, -0.0650201),
)

# R18-21: the same for the conductivity
_LAMBDA_ABOVE = (1.0, 3.3620798, -1.0191198, 2.8518117)
_LAMBDA_BELOW = (0.10779213, -0.034637234, 0.036603464, 0.0091018912)
_L = (
    (1.50933576, 2.8414715, 4.86095723, 2.06156007, -2.06105687),
    (-0.65831078, -2.9826577, -6.19784468, -3.48612456, 0.416240028),
    (0.111174263, 1.34357932, 2.20941867, 1.47962309, 2.92524513),
    (0.140185152, -0.599233641, 0.224691518, 0.625101458, -2.81703583),
    (-0.0656227722, 0.28116337, -0.322191265, -0.56123225, 1.00551476),
    (0.00785155213, -0.0533292833, 0.0596204654, 0.0974446139, -0.127884416),
)

VISCOSITY = Viscosity(
    "Viscosity: IAPWS R17-20",
    CRITICAL_TEMPERATURE,
    _REDUCING_DENSITY,
    CRITICAL_PRESSURE,
    dilute_gas=lambda t: 1e-6 * np.sqrt(t) * evaluate(_MU_ABOVE, t) / evaluate(_MU_BELOW, t),
    density_terms=_H,
    limits=((100e6, 775.0), (200e6, 473.0), (960e6, 373.0)),
    industrial_zeta=None,
    cutoffs=(1.9e-9, 0.4e-9),
    series_ends=0.03021806692e-9,
)
CONDUCTIVITY = Conductivity(
    "Thermal conductivity: IAPWS R18-21",
    CRITICAL_TEMPERATURE,
    _REDUCING_DENSITY,
    CRITICAL_PRESSURE,
    dilute_gas=lambda t: (
        1e-3 * np.sqrt(t) * evaluate(_LAMBDA_ABOVE, t) / evaluate(_LAMBDA_BELOW, t)
    ),
    density_terms=_L,
    limits=((250e6, 825.0),),
    industrial_zeta=None,
    amplitude=175.987,
    gas_constant=0.415151994e3,
    cutoff=0.36e-9,
)
SURFACE_TENSION = SurfaceTension(
    "Surface tension: IAPWS R5-85(1994)", CRITICAL_TEMPERATURE, B=238e-3, b=-0.639, mu=1.25
)
