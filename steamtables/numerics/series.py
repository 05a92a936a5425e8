"""Functions of one variable with their first two derivatives, and power series."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import Jet, orders_up_to


class Curve(NamedTuple):
    """A function f of x with x f' and x² f'', all three in the same unit."""

    value: Array
    slope: Array
    curvature: Array

    @classmethod
    def of(cls, function: Callable[[Any], Jet], x: Array) -> Curve:
        """Differentiate a closed form exactly."""
        jet = function(Jet.variable(x, 0, orders_up_to((2, 0))))
        return cls(jet.value, x * jet.derivative(1), x * x * jet.derivative(2))


@dataclass(frozen=True)
class PowerSeries:
    """Σ c (x/scale)^n for any real exponents n, given as {n: c}."""

    terms: Mapping[float, float]
    scale: float = 1.0

    def __call__(self, x: Array) -> Curve:
        reduced = np.asarray(x, dtype=float) / self.scale
        value, slope, curvature = (0.0 * reduced for _ in range(3))
        for n, c in self.terms.items():
            term = c * reduced**n
            value += term
            slope += n * term
            curvature += n * (n - 1) * term
        return Curve(value, slope, curvature)
