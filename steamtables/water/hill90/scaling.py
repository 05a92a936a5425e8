"""The near-critical part of Hill's equation, in the parametric variables of scaling theory.

x is the distance from the critical point, and y runs from -1 on the vapour side of the saturation
line to 1 on the liquid side. Both are implicit functions of temperature and density.
"""

from typing import Any, NamedTuple

import numpy as np

from steamtables.numerics.jet import VALUE, Jet, orders_up_to
from steamtables.numerics.polynomial import evaluate
from steamtables.water import hill90
from steamtables.water.hill90.coefficients import (
    B2,
    BETA,
    DELTA,
    DELTA_1,
    MU,
    OFFSET,
    P11,
    A,
    C,
    K,
    P,
)

_WIDEST_Y = (B2 * (1 - 2 * BETA)) ** -0.5
"""Here, inside the two-phase region, the variables fold back and the equation ends."""

_NEAREST = 1e-17
"""The x that stands for the critical point, where the derivatives are singular."""

_NEWTON_STEPS = 7

_CRITICAL_Z = hill90.CRITICAL_PRESSURE / (
    hill90.CRITICAL_DENSITY * hill90.GAS_CONSTANT * hill90.CRITICAL_TEMPERATURE
)


class _Term(NamedTuple):
    k: float
    alpha: float
    beta: float
    p: tuple[float, float, float]
    s0: float
    s2: float


def _term(k: float, correction: float) -> _Term:
    alpha = 2 - BETA * (DELTA + 1) - correction
    gamma = BETA * (DELTA - 1) - correction
    m = BETA * (DELTA - 3) - 3 * correction
    p0 = (m - B2 * alpha * gamma) / (2 * B2**2 * (2 - alpha) * (1 - alpha) * alpha)
    p2 = -(m - B2 * alpha * (2 * BETA * DELTA - 1)) / (2 * B2 * (1 - alpha) * alpha)
    p4 = (2 * BETA * DELTA - 3) / (2 * alpha)
    return _Term(k, alpha, BETA + correction, (p0, p2, p4), (2 - alpha) * p0, -m / (2 * B2 * alpha))


_TERMS = (_term(K[0], 0.0), _term(K[1], DELTA_1))


def _parametric(x: Jet, dt: Any, r: Any) -> tuple[Jet, Jet, Jet]:
    """For a trial x: the y that gives the density, the field M, and the error in temperature."""
    mixing = [A * C * term.k * x ** (1 - term.alpha) for term in _TERMS]
    linear = sum(term.k * x**term.beta for term in _TERMS)
    square = sum(m * term.s2 for m, term in zip(mixing, _TERMS, strict=True))
    rest = r - 1 - P11 * dt - sum(m * term.s0 for m, term in zip(mixing, _TERMS, strict=True))
    y = 2 * rest / (linear + (linear * linear + 4 * square * rest) ** 0.5)
    field = A * x ** (BETA * DELTA) * y * (1 - y * y)
    return y, field, x * (1 - B2 * y * y) - C * field - dt


def near_critical(r: Jet, dt: Jet) -> Jet:
    """f/(RT) from r = ρ/ρc and dt = 1 - Tc/T. NaN deep inside the two-phase region."""

    def miss(x: Any) -> tuple[Any, Any, Any]:
        y, _, error = _parametric(Jet.variable(x, 0, orders_up_to((1, 0))), dt.value, r.value)
        return y.value, error.value, error.derivative(1)

    # The error is convex in x, so Newton's method closes in from above.
    root = np.abs(dt.value) + 1.7 * (np.abs(r.value - 1) / K[0]) ** (1 / BETA) + _NEAREST
    for _ in range(_NEWTON_STEPS):
        _, error, slope = miss(root)
        root = np.maximum(root - error / slope, np.maximum(root / 8, _NEAREST))
    y, error, slope = miss(root)
    found = (np.abs(y) < _WIDEST_Y) & (slope > 0) & (np.abs(error) < 1e-12)
    x = Jet({VALUE: np.where(found, root, np.nan)}, r.orders)
    # Each step of the chord method makes one more order of the derivatives exact.
    for _ in range(x.degree):
        x = Jet((x - _parametric(x, dt, r)[2] / slope).terms | {VALUE: x.value}, r.orders)

    y, field, _ = _parametric(x, dt, r)
    singular = sum(A * term.k * x ** (2 - term.alpha) * evaluate(term.p, y * y) for term in _TERMS)
    pressure = evaluate(P, dt) + field * (1 + P11 * dt) + singular
    potential = field + evaluate(MU, dt)
    return _CRITICAL_Z * (potential - pressure / r) + evaluate(OFFSET, dt)
