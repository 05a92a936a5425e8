"""The backward equations of IF97: T and v from pressure with enthalpy or entropy.

They are fits, off by up to 25 mK, and serve only as first guesses. Throughout, `name` says whether
x is the "enthalpy" or the "entropy".
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from steamtables.numerics import Array, Mask
from steamtables.numerics.polynomial import Polynomial, evaluate
from steamtables.water.if97 import backward_coefficients as fits
from steamtables.water.if97.backward_coefficients import Fit

_MPA, _KJ = 1e6, 1e3


@cache
def _polynomial(fit: Fit) -> tuple[Polynomial, bool]:
    """The terms, and whether they are in the fourth root of pressure, as in subregion 2a."""
    quarters = any(i % 1 for i, _, _ in fit.rows)
    return Polynomial((int(4 * i if quarters else i), j, n) for i, j, n in fit.rows), quarters


def _value(fit: Fit, first: Array, second: Array) -> Array:
    terms, quarters = _polynomial(fit)
    base = first / fit.p_star + fit.a
    return fit.y_star * terms(
        np.sqrt(np.sqrt(base)) if quarters else base, second / fit.x_star + fit.b
    )


def _piecewise(parts: Sequence[tuple[Fit, Mask]], pressure: Array, x: Array) -> Array:
    result = np.full(x.shape, np.nan)
    for fit, members in parts:
        if (index := np.flatnonzero(members)).size:
            result[index] = _value(fit, pressure.take(index) / _MPA, x.take(index) / _KJ)
    return result


def enthalpy_2bc(pressure: Array) -> Array:
    """The boundary of the subregions 2b and 2c, which lies below region 2 at low pressure."""
    _, _, n3, n4, n5 = fits.BOUNDARY_2BC
    return _KJ * (n4 + np.sqrt(np.maximum(pressure / _MPA - n5, 0) / n3))


def enthalpy_3ab(pressure: Array) -> Array:
    return _KJ * evaluate(fits.BOUNDARY_3AB, pressure / _MPA)


def region_1_temperature(name: str, pressure: Array, x: Array) -> Array:
    return _value(fits.T_PH_1 if name == "enthalpy" else fits.T_PS_1, pressure / _MPA, x / _KJ)


def region_2_temperature(name: str, pressure: Array, x: Array) -> Array:
    a = pressure <= fits.PRESSURE_2AB * _MPA
    if name == "enthalpy":
        b, equations = x >= enthalpy_2bc(pressure), (fits.T_PH_2A, fits.T_PH_2B, fits.T_PH_2C)
    else:
        b, equations = x >= fits.ENTROPY_2BC * _KJ, (fits.T_PS_2A, fits.T_PS_2B, fits.T_PS_2C)
    return _piecewise(list(zip(equations, (a, ~a & b, ~a & ~b), strict=True)), pressure, x)


def region_3_state(name: str, pressure: Array, x: Array) -> tuple[Array, Array]:
    """Temperature and specific volume."""
    if name == "enthalpy":
        a = x <= enthalpy_3ab(pressure)
        t_a, t_b, v_a, v_b = fits.T_PH_3A, fits.T_PH_3B, fits.V_PH_3A, fits.V_PH_3B
    else:
        a = x <= fits.ENTROPY_3AB * _KJ
        t_a, t_b, v_a, v_b = fits.T_PS_3A, fits.T_PS_3B, fits.V_PS_3A, fits.V_PS_3B
    temperature = _piecewise([(t_a, a), (t_b, ~a)], pressure, x)
    return temperature, _piecewise([(v_a, a), (v_b, ~a)], pressure, x)


def region_3_saturation_pressure(name: str, x: Array) -> Array:
    """For x between its saturated values at 623.15 K."""
    return _MPA * _value(fits.P_SAT_H if name == "enthalpy" else fits.P_SAT_S, x / _KJ, x / _KJ)
