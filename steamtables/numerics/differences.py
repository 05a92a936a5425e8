"""Finite differences combined in one pass, as code that can be compiled."""

from math import sqrt
from typing import Any

STEPS = 1024.0
"""To a standard deviation: too short to feel curvature, and long enough not to feel rounding."""
LEAST_STEP = 1e-8
"""Relative to the input."""


def in_quadrature(size: int, factor: float, out: Any, here: Any, first: Any, second: Any) -> None:
    """`out` becomes `factor` times the root of the summed squares of both steps from `here`."""
    for k in range(size):
        a, b = first[k] - here[k], second[k] - here[k]
        out[k] = factor * sqrt(a * a + b * b)


def step_ahead(size: int, values: Any, deviations: Any, counts: Any) -> None:
    """Move `values` by one step. `counts` are the steps that make up their `deviations`."""
    for k in range(size):
        step = max(deviations[k] / STEPS, LEAST_STEP * abs(values[k]))
        values[k] += step
        counts[k] = deviations[k] / step


def weighted_quadrature(
    size: int, out: Any, here: Any, first: Any, second: Any, first_counts: Any, second_counts: Any
) -> None:
    """As `in_quadrature`, with a factor for each step of each state."""
    for k in range(size):
        a, b = (first[k] - here[k]) * first_counts[k], (second[k] - here[k]) * second_counts[k]
        out[k] = sqrt(a * a + b * b)
