"""Many bracketed roots at once."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from steamtables.numerics import Array

Rows: TypeAlias = slice | Array
Residual: TypeAlias = Callable[[Array, Rows], tuple[Array, Array]]
"""(x, rows) -> (value, slope) for the problems numbered `rows`."""

_MOST_STEPS = 200


def find_roots(
    residual: Residual,
    low: float | Array,
    high: float | Array,
    guess: Array,
    *,
    rtol: float = 1e-9,
    atol: float = 0.0,
) -> Array:
    """Where each residual passes from negative to positive between `low` and `high`.

    Newton's method, with bisection whenever a step leaves the bracket or fails to shrink. A step
    within the tolerance is still taken, so a simple root is good to the square of it. A residual
    of ±inf only says on which side the root lies, and where it jumps across zero the jump is
    returned. A residual that keeps its sign or is NaN, or no convergence, gives NaN.
    """
    x = np.clip(guess, low, high)
    roots = np.full(x.shape, np.nan)
    if not x.size:
        return roots
    low, high = np.broadcast_to(low, x.shape), np.broadcast_to(high, x.shape)
    # Until a sign has been seen on its side, an end stays open to be tried.
    below, above = np.full(x.shape, -np.inf), np.full(x.shape, np.inf)
    last_step = above
    rows: Rows = slice(None)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            value, slope = residual(x, rows)
            step = value / slope
            newton, tolerance = x - step, atol + rtol * np.abs(x)
            done = np.abs(step) <= tolerance
            roots[rows] = newton
            if done.all():
                return roots

            left = np.flatnonzero(~done)
            if left.size < x.size:
                rows = left if isinstance(rows, slice) else rows[left]
                x, value, newton, tolerance, below, above, last_step = (
                    a[left] for a in (x, value, newton, tolerance, below, above, last_step)
                )
            short = value < 0
            below, above = np.where(short, x, below), np.where(short, above, x)
            least, most = low[rows], high[rows]
            newton = np.minimum(np.maximum(newton, least), most)
            size = np.abs(newton - x)
            sound = (newton > below) & (newton < above) & (size <= 0.75 * last_step)
            if sound.all():
                x, last_step = newton, size
                continue

            start = np.maximum(below, least)
            width = np.minimum(above, most) - start
            x = np.where(sound, newton, start + 0.5 * width)
            last_step = np.where(sound, size, width)
            failed = np.isnan(value + 0 * width)
            ended = failed | (~sound & (width <= 1e-4 * tolerance + 4 * np.spacing(np.abs(x))))
            if ended.any():
                rows = np.arange(roots.size)[rows]
                roots[rows[ended]] = np.where(failed | np.isinf(above - below), np.nan, x)[ended]
                rows, x, below, above, last_step = (
                    a[~ended] for a in (rows, x, below, above, last_step)
                )
                if not x.size:
                    return roots
    roots[rows] = np.nan
    return roots
