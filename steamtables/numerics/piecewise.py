"""A smooth function as one polynomial per interval, for code that is written for one state."""

from __future__ import annotations

import numpy as np

from steamtables.numerics import Array

DEGREE = 12
_NODES = -np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)


def nodes(edges: Array) -> Array:
    """Chebyshev's points, a row for each interval. They include its ends."""
    return edges[:-1, None] + np.diff(edges)[:, None] * (_NODES + 1) / 2


class Piecewise:
    """Interpolates `y` at `x`. Each row is an interval, with x rising much as `nodes` do."""

    def __init__(self, x: Array, y: Array) -> None:
        middle, half = (x[:, -1] + x[:, 0]) / 2, (x[:, -1] - x[:, 0]) / 2
        powers = ((x - middle[:, None]) / half[:, None])[..., None] ** np.arange(DEGREE, -1, -1)
        coefficients = np.linalg.solve(powers, (y - y[:, :1])[..., None])[..., 0]
        coefficients[:, -1] += y[:, 0]
        self.count = len(x)
        self.starts: list[float] = x[:, 0].tolist()
        self.rows: list[float] = np.column_stack([middle, 1 / half, coefficients]).ravel().tolist()

    def __call__(self, x: float) -> float:
        interval, left = 0, self.count
        while left > 1:
            half = left // 2
            interval += half if self.starts[interval + half] <= x else 0
            left -= half
        row = interval * (DEGREE + 3)
        z, value = (x - self.rows[row]) * self.rows[row + 1], 0.0
        for k in range(2, DEGREE + 3):
            value = value * z + self.rows[row + k]
        return value
