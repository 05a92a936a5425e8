"""The backward equations of IF97: T and v from pressure with enthalpy or entropy.

They are fits, off by up to 25 mK, and serve only as first guesses. Throughout, `name` says whether
x is the ENTHALPY or the ENTROPY.
"""

from typing import Any

import numpy as np

from steamtables.numerics.formula import Formula
from steamtables.numerics.polynomial import evaluate, power_sum
from steamtables.water.if97 import backward_coefficients as fits
from steamtables.water.state import ENTHALPY

_MPA, _KJ = 1e6, 1e3


def _equation(fit: fits.Fit, unit: float = _MPA) -> Formula:
    def value(first: Any, second: Any) -> Any:
        x, y = first * (1 / (unit * fit.p_star)) + fit.a, second * (1 / (_KJ * fit.x_star)) + fit.b
        return fit.y_star * power_sum(fit.rows, x, y)

    return Formula(value)


_T_PH_1, _T_PS_1 = _equation(fits.T_PH_1), _equation(fits.T_PS_1)
_T_PH_2A, _T_PH_2B, _T_PH_2C = map(_equation, (fits.T_PH_2A, fits.T_PH_2B, fits.T_PH_2C))
_T_PS_2A, _T_PS_2B, _T_PS_2C = map(_equation, (fits.T_PS_2A, fits.T_PS_2B, fits.T_PS_2C))
_T_PH_3A, _T_PH_3B = _equation(fits.T_PH_3A), _equation(fits.T_PH_3B)
_T_PS_3A, _T_PS_3B = _equation(fits.T_PS_3A), _equation(fits.T_PS_3B)
_V_PH_3A, _V_PH_3B = _equation(fits.V_PH_3A), _equation(fits.V_PH_3B)
_V_PS_3A, _V_PS_3B = _equation(fits.V_PS_3A), _equation(fits.V_PS_3B)
_P_SAT_H, _P_SAT_S = _equation(fits.P_SAT_H, _KJ), _equation(fits.P_SAT_S, _KJ)


@Formula
def enthalpy_2bc(pressure: Any) -> Any:
    """The boundary of the subregions 2b and 2c, which lies below region 2 at low pressure."""
    _, _, n3, n4, n5 = fits.BOUNDARY_2BC
    return _KJ * (n4 + np.sqrt(np.maximum(pressure / _MPA - n5, 0) / n3))


@Formula
def enthalpy_3ab(pressure: Any) -> Any:
    return _KJ * evaluate(fits.BOUNDARY_3AB, pressure / _MPA)


def region_1_temperature(name: int, p: float, x: float) -> float:
    return _T_PH_1(p, x) if name == ENTHALPY else _T_PS_1(p, x)


def region_2_temperature(name: int, p: float, x: float) -> float:
    if p <= fits.PRESSURE_2AB * _MPA:
        return _T_PH_2A(p, x) if name == ENTHALPY else _T_PS_2A(p, x)
    if name == ENTHALPY:
        return _T_PH_2B(p, x) if x >= enthalpy_2bc(p) else _T_PH_2C(p, x)
    return _T_PS_2B(p, x) if x >= fits.ENTROPY_2BC * _KJ else _T_PS_2C(p, x)


def region_3_state(name: int, p: float, x: float) -> tuple[float, float]:
    """Temperature and specific volume."""
    if name == ENTHALPY:
        if x <= enthalpy_3ab(p):
            return _T_PH_3A(p, x), _V_PH_3A(p, x)
        return _T_PH_3B(p, x), _V_PH_3B(p, x)
    if x <= fits.ENTROPY_3AB * _KJ:
        return _T_PS_3A(p, x), _V_PS_3A(p, x)
    return _T_PS_3B(p, x), _V_PS_3B(p, x)


def region_3_saturation_pressure(name: int, x: float) -> float:
    """For x between its saturated values at 623.15 K. Both factors of a term are powers of x."""
    return _MPA * (_P_SAT_H(x, x) if name == ENTHALPY else _P_SAT_S(x, x))
