"""Gauss-Legendre rules on panels, for integrals that are wanted for many parameters at once."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev, legendre

from steamtables.numerics import Array

ORDER = 16
_MOST_PANELS = 2000


@cache
def _rule(order: int) -> tuple[Array, Array]:
    nodes, weights = legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def gauss(edges: Sequence[float] | Array, order: int = ORDER) -> tuple[Array, Array]:
    """Nodes and weights, panel after panel. The last edge may be infinite."""
    edges = np.asarray(edges, dtype=float)
    t, w = _rule(order)
    finite = edges[np.isfinite(edges)]
    width = np.diff(finite)[:, None]
    nodes, weights = (finite[:-1, None] + width * t).ravel(), (width * w).ravel()
    if finite.size == edges.size:
        return nodes, weights
    return np.append(nodes, finite[-1] / t), np.append(weights, finite[-1] * w / t**2)


def refine(function: Callable[[Array], Array], edges: Array, tolerance: float) -> Array | None:
    """Halve panels until the rule integrates each row of `function` to about the tolerance.

    This closes in on jumps and kinks by itself. None means that the function is too rough.
    """
    # These points include a panel's ends, so that no jump can hide beside one.
    points = chebyshev.chebpts2(ORDER + 1)
    last_terms = np.linalg.inv(chebyshev.chebvander(points, ORDER))[-2:]
    low, high = edges[:-1], edges[1:]
    while low.size and edges.size < _MOST_PANELS:
        x = low[:, None] + (high - low)[:, None] * (points + 1) / 2
        rows = function(x.ravel()).reshape(-1, *x.shape)
        rough = np.abs(rows @ last_terms.T).max(axis=(0, 2)) * (high - low) > tolerance
        low, high = low[rough], high[rough]
        middle = (low + high) / 2
        edges = np.append(edges, middle)
        low, high = np.append(low, middle), np.append(middle, high)
    return None if low.size else np.sort(edges)


def slopes(values: Array, edges: Array) -> Array:
    """The derivative of a function that the panels resolve, from its values at their nodes."""
    nodes = 2 * _rule(ORDER)[0] - 1
    to_series = np.linalg.inv(legendre.legvander(nodes, ORDER - 1))
    matrix = legendre.legvander(nodes, ORDER - 2) @ legendre.legder(to_series)
    return (values.reshape(-1, ORDER) @ matrix.T * (2 / np.diff(edges))[:, None]).ravel()
