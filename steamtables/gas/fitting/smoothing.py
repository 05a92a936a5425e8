"""Power series in temperature through values of a virial coefficient."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from steamtables.gas.fitting.leading_terms import TooFewPoints
from steamtables.gas.fitting.linear import SIGNIFICANT, LinearFit, solve
from steamtables.numerics import Array

EXPONENTS = (0.0, -1.0, -2.0, -0.5, -3.0, -4.0, 0.5, -5.0, -6.0)
"""In the order in which they are tried. The half powers follow the slow fall of a hot gas."""
FEWEST_TERMS = 3
"""Fewer would leave the second derivative to the choice of exponents alone."""


def fit_power_series(
    temperature: Array, values: Array, sigma: Array | None, exponents: Sequence[float] | None
) -> tuple[Array, LinearFit]:
    """The exponents and their fit. Unless they are given, terms are added while they gain."""

    def fit(chosen: Sequence[float]) -> LinearFit:
        weights = np.ones_like(values) if sigma is None else sigma
        return solve(temperature[:, None] ** np.array(chosen), values, weights, sigma is not None)

    spare, distinct = int(sigma is None), np.unique(np.round(np.log(temperature), 3)).size
    fewest = FEWEST_TERMS if exponents is None else len(exponents)
    if min(distinct, values.size - spare) < fewest:
        raise TooFewPoints(fewest + spare, distinct)
    if exponents is not None:
        return np.array(exponents, dtype=float), fit(exponents)

    most = max(fewest, min(distinct, values.size - 2 * spare, len(EXPONENTS)))
    fits = {count: fit(EXPONENTS[:count]) for count in range(fewest, most + 1)}
    count = next(
        k
        for k in fits
        if all(fits[m].gain_over(fits[k]) >= SIGNIFICANT for m in (k + 1, k + 2) if m in fits)
    )
    return np.array(EXPONENTS[:count]), fits[count]
