"""Functions of one variable with their first two derivatives, and power series."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import Jet, orders_up_to
from steamtables.numerics.polynomial import Monomials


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
        n, c = np.array(list(self.terms.items()), dtype=float).reshape(-1, 2).T
        weights, flat = np.array([c, c * n, c * n * (n - 1)]), reduced.ravel()
        if n.any() and not (n % 1).any():
            sums = Monomials((int(k), 0) for k in n).combine(weights, flat, flat)
        else:
            # Adding 0 x keeps a NaN, which the power zero would lose.
            sums = weights @ flat ** n[:, None] + 0.0 * flat
        return Curve(*sums.reshape(3, *reduced.shape))
