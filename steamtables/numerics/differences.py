"""Finite differences combined in one pass, as code that can be compiled."""

from math import sqrt
from typing import Any


def in_quadrature(size: int, factor: float, out: Any, here: Any, first: Any, second: Any) -> None:
    """`out` becomes `factor` times the root of the summed squares of both steps from `here`."""
    for k in range(size):
        a, b = first[k] - here[k], second[k] - here[k]
        out[k] = factor * sqrt(a * a + b * b)
