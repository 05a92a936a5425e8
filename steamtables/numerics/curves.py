"""Arithmetic on Curves, by way of Jets in the variable x/x₀ at x = x₀."""

from collections.abc import Callable

import numpy as np

from steamtables.numerics import Array, within
from steamtables.numerics.jet import VALUE, Jet, orders_up_to
from steamtables.numerics.series import Curve

_ORDERS = orders_up_to((2, 0))


def as_jet(curve: Curve) -> Jet:
    return Jet({VALUE: curve.value, (1, 0): curve.slope, (2, 0): curve.curvature / 2}, _ORDERS)


def as_curve(jet: Jet) -> Curve:
    return Curve(jet.value, jet.derivative(1), jet.derivative(2))


def identity(x: Array) -> Jet:
    """The variable itself, to be combined with the results of `as_jet`."""
    return Jet({VALUE: x, (1, 0): x}, _ORDERS)


def scaled(curve: Curve, factor: float | Array) -> Curve:
    return Curve(*(part * factor for part in curve))


def cube_root(curve: Curve) -> Curve:
    """The real root, whose derivatives are infinite where the curve crosses zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        slope, curvature = curve.slope / curve.value, curve.curvature / curve.value
    root = np.cbrt(curve.value)
    return Curve(root, root * slope / 3, root * (curvature / 3 - 2 * slope * slope / 9))


def inside(x: Array, low: float, high: float) -> Array:
    """`x` where it is positive, finite and within the limits, and NaN elsewhere."""
    x = np.asarray(x, dtype=float)
    if x.size and max(low, 0.0) < x.min() and x.max() < high:
        return x
    return np.where(within(x, low, high) & (x > 0) & np.isfinite(x), x, np.nan)


def tabulated(function: Callable[[Array], Curve], x: Array) -> Curve:
    """A costly, smooth function of x > 0 at any number of points, for the price of a few.

    Each of the three parts is interpolated on its own, by Chebyshev polynomials in ln x over
    half-octaves. Those are fixed, so that a value does not depend on which others are asked for.
    """
    known = np.isfinite(x)
    result = np.full((3, *np.shape(x)), np.nan)
    if not known.any():
        return Curve(*result)
    position = _PANELS_PER_OCTAVE * np.log2(x[known])
    panels, panel_of = np.unique(np.floor(position), return_inverse=True)
    nodes = 2.0 ** ((panels[:, None] + (_NODES + 1) / 2) / _PANELS_PER_OCTAVE)
    samples = np.array(function(nodes.ravel())).reshape(3, *nodes.shape)
    coefficients = samples @ _TO_COEFFICIENTS.T

    # Clenshaw's recurrence
    twice = 4 * (position - panels[panel_of]) - 2
    last, before = np.zeros((2, 3, position.size))
    for k in range(_NODES.size - 1, 0, -1):
        last, before = coefficients[:, panel_of, k] + twice * last - before, last
    result[:, known] = coefficients[:, panel_of, 0] + twice / 2 * last - before
    return Curve(*result)


_PANELS_PER_OCTAVE = 2
_NODES = np.polynomial.chebyshev.chebpts1(16)
_TO_COEFFICIENTS = np.linalg.inv(np.polynomial.chebyshev.chebvander(_NODES, _NODES.size - 1))
