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
    sign: float = 1.0,
) -> float:
    """Where `residual(owner, data, x)`, a value and its slope, passes from negative to positive.

    Newton's method, with bisection whenever a step leaves the bracket or fails to shrink. A step
    within the tolerance is still taken, so a simple root is good to the square of it. A residual
    of ±inf only says on which side the root lies, and where it jumps across zero the jump is
    returned. A residual that keeps its sign or is NaN, or no convergence, gives NaN. With a
    `sign` of -1 it passes from positive to negative.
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
        if sign * value < 0:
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


def roots_between(
    residual: Callable[[Any, Any, float], tuple[float, float]],
    owner: Any,
    data: Any,
    low: float,
    high: float,
    at_low: tuple[float, float],
    at_high: tuple[float, float],
    atol: float,
    touching: float,
) -> tuple[float, float]:
    """Up to two roots, in rising order, of a residual that turns at most once. NaN for the rest.

    Its values and slopes at the ends are given. If it comes within `touching` of zero where it
    turns, that is a double root.
    """
    sign = 1.0 if at_low[0] < 0 else -1.0
    if (at_low[0] < 0) != (at_high[0] < 0):
        rise, width = at_high[0] - at_low[0], high - low
        share = -at_low[0] / rise
        # Hermite's cubic for the inverse function, unless that is far from straight
        first, second = (ratio(rise, width * at_low[1]) - 1, ratio(rise, width * at_high[1]) - 1)
        if abs(first) < 0.5 and abs(second) < 0.5:
            share += share * (1 - share) * (first * (1 - share) - second * share)
        return find_root(
            residual, owner, data, low, high, low + share * width, 0.0, atol, sign
        ), nan
    left, right = low, high
    while sign * at_low[1] > 0 > sign * at_high[1]:
        # Bisect towards the turning point, as long as the tangents could still reach zero.
        reach = 2 * (right - left) * max(abs(at_low[1]), abs(at_high[1]))
        if min(abs(at_low[0]), abs(at_high[0])) > reach + touching:
            break
        middle = (left + right) / 2
        here = residual(owner, data, middle)
        if sign * here[0] >= 0:
            first = find_root(residual, owner, data, left, middle, left, 0.0, atol, sign)
            return first, find_root(residual, owner, data, middle, right, right, 0.0, atol, -sign)
        if abs(here[0]) <= touching:
            return middle, middle
        if right - left <= atol:
            break
        if sign * here[1] > 0:
            left, at_low = middle, here
        else:
            right, at_high = middle, here
    return nan, nan
