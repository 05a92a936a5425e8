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
    of ±inf only says on which side the root lies. One that keeps its sign gives the nearer end of
    the bracket, so the caller must know that there is a root, or check. A NaN residual, or no
    convergence, gives NaN.
    """
    x = np.clip(guess, low, high)
    roots = np.full(x.shape, np.nan)
    if not x.size:
        return roots
    below, above = np.broadcast_to(low, x.shape), np.broadcast_to(high, x.shape)
    last_step = above - below
    rows: Rows = slice(None)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            value, slope = residual(x, rows)
            step = value / slope
            newton, size = x - step, np.abs(step)
            tolerance = atol + rtol * np.abs(x)
            done = size <= tolerance
            roots[rows] = newton
            if done.all():
                return roots

            left = np.flatnonzero(~done)
            if left.size < x.size:
                rows = left if isinstance(rows, slice) else rows[left]
                x, value, newton, size, tolerance, below, above, last_step = (
                    a[left] for a in (x, value, newton, size, tolerance, below, above, last_step)
                )
            short = value < 0
            below, above = np.where(short, x, below), np.where(short, above, x)
            sound = (newton > below) & (newton < above) & (size <= 0.75 * last_step)
            if sound.all():
                x, last_step = newton, size
                continue

            width = above - below
            x = np.where(sound, newton, below + 0.5 * width)
            last_step = np.where(sound, size, width)
            failed = np.isnan(value) | np.isnan(width)
            ended = failed | (width <= 1e-4 * tolerance + 4 * np.spacing(np.abs(x)))
            if ended.any():
                rows = np.arange(roots.size)[rows]
                roots[rows[ended]] = np.where(failed, np.nan, x)[ended]
                rows, x, below, above, last_step = (
                    a[~ended] for a in (rows, x, below, above, last_step)
                )
                if not x.size:
                    return roots
    roots[rows] = np.nan
    return roots
