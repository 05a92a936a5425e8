"""Tools for code that is written for one state, and runs in the interpreter or compiled.

Python raises where compiled code gives an infinity or NaN. These functions give the latter in both.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from math import inf, isinf, isnan, nan
from typing import Any

_MOST_STEPS = 200


def sqrt(x: float) -> float:
    return math.sqrt(x) if x >= 0 else nan


def log(x: float) -> float:
    if x > 0:
        return math.log(x)
    return -inf if x == 0 else nan


def exp(x: float) -> float:
    return inf if x > 709.0 else math.exp(x)


def ratio(above: float, below: float) -> float:
    return above / below if below != 0 else above * inf


def clip(x: float, low: float, high: float) -> float:
    """NaN stays NaN, and a limit that is NaN is no limit."""
    if x < low:
        return low
    return high if x > high else x


def find_root(
    residual: Callable[[Any, Any, float], tuple[float, float]],
    owner: Any,
    data: Any,
    low: float,
    high: float,
    guess: float,
    rtol: float = 0.0,
    atol: float = 0.0,
) -> float:
    """Where `residual(owner, data, x)`, a value and its slope, passes from negative to positive.

    Newton's method, with bisection whenever a step leaves the bracket or fails to shrink. A step
    within the tolerance is still taken, so a simple root is good to the square of it. A residual
    of ±inf only says on which side the root lies, and where it jumps across zero the jump is
    returned. A residual that keeps its sign or is NaN, or no convergence, gives NaN.
    """
    x = clip(guess, low, high)
    if not low <= x <= high:
        return nan
    # Until a sign has been seen on its side, an end stays open to be tried.
    below, above, last_step = -inf, inf, inf
    for _ in range(_MOST_STEPS):
        value, slope = residual(owner, data, x)
        step, tolerance = ratio(value, slope), atol + rtol * abs(x)
        if abs(step) <= tolerance:
            return x - step
        if isnan(value):
            return nan
        if value < 0:
            below = x
        else:
            above = x
        newton = clip(x - step, low, high)
        if below < newton < above and abs(newton - x) <= 0.75 * last_step:
            x, last_step = newton, abs(newton - x)
            continue
        start = max(below, low)
        last_step = min(above, high) - start
        x = start + 0.5 * last_step
        if last_step <= 1e-4 * tolerance + 1e-15 * abs(x):
            return nan if isinf(above - below) else x
    return nan
