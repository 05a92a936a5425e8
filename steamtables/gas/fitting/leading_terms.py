"""The first terms of an infinite power series, from noisy values at finite x.

The coefficients of a polynomial that merely fits are not those of the series: they absorb the
terms that were left out (section 4 of the review in Bussei Teisū 8, 1970). So the order is raised
until further terms gain nothing, and then once more. That last term is lost in the noise, but
carrying it turns the bias of truncation into a variance that the covariance shows. Where no order
will do, the highest points are left out.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from steamtables.gas.fitting.linear import ALARMING, SIGNIFICANT, LinearFit, solve
from steamtables.numerics import Array, Mask

LOWEST_ORDER = 2
HIGHEST_ORDER = 7
_MOST_RANGES = 16
_SAME_X = 2e-3
"""Points this close, relatively, are repeats: they show the noise, but fix no further term."""


class TooFewPoints(Exception):
    def __init__(self, needed: int, distinct: int) -> None:
        self.needed, self.distinct = needed, distinct


@dataclass(frozen=True)
class Samples:
    """y = Σ a_k x^k from k = `first`, for x above zero."""

    x: Array
    y: Array
    sigma: Array
    stated: bool
    first: int
    drift: Array | None = None
    """A disturbance of each point, to which the coefficient of x may respond."""

    def design(self, order: int) -> Array:
        powers = self.x[:, None] ** np.arange(self.first, order + 1)
        return powers if self.drift is None else np.column_stack([powers, self.drift * self.x])

    def fit(self, order: int, used: Mask) -> LinearFit:
        return solve(self.design(order)[used], self.y[used], self.sigma[used], self.stated)

    def highest_order(self, used: Mask, freedom: int) -> int:
        """The highest that these points fix with so many degrees of freedom to spare."""
        terms = min(_distinct(self.x[used]), used.sum() - freedom - (self.drift is not None))
        return int(terms) + self.first - 1


@dataclass(frozen=True)
class Limit:
    samples: Samples
    order: int
    used: Mask
    fit: LinearFit
    truncation: Array | None = None
    """Where no order was enough: how much the last term moved the coefficients."""

    @property
    def coefficients(self) -> Array:
        """a_k from k = `first`."""
        return self.fit.coefficients[: self.order + 1 - self.samples.first]

    @property
    def covariance(self) -> Array:
        count = self.coefficients.size
        covariance = self.fit.covariance[:count, :count]
        if self.truncation is None:
            return covariance
        return covariance + np.outer(self.truncation, self.truncation)

    def fitted(self) -> Array:
        return self.samples.design(self.order) @ self.fit.coefficients

    def outlier(self) -> int | None:
        worst = self.fit.outlier()
        return None if worst is None else int(np.flatnonzero(self.used)[worst])


def fit_limit(samples: Samples, allowed: Mask, order: int | None) -> Limit:
    """Fit the `allowed` points to a given order, or choose the order and the range."""
    steady = replace(samples, drift=None)
    spare = 0 if samples.stated and order else 1
    if steady.highest_order(allowed, spare) < (lowest := order or LOWEST_ORDER + 1):
        raise TooFewPoints(lowest - samples.first + 1 + spare, _distinct(samples.x[allowed]))
    limit = _fit(steady, allowed, order)
    if samples.drift is None or not np.ptp(samples.drift[allowed]):
        return limit
    if samples.highest_order(allowed, 3) < lowest:
        return limit
    drifting = _fit(samples, allowed, order)
    gain = drifting.fit.gain_over(steady.fit(drifting.order, drifting.used))
    return drifting if gain < ALARMING else limit


def _fit(samples: Samples, allowed: Mask, order: int | None) -> Limit:
    if order is not None:
        return Limit(samples, order, allowed, samples.fit(order, allowed))
    unsettled = []
    for used in _ranges(samples, allowed):
        top = max(min(samples.highest_order(used, 2), HIGHEST_ORDER + 1), LOWEST_ORDER + 1)
        fits = {k: samples.fit(k, used) for k in range(LOWEST_ORDER, top + 1)}
        for k in range(LOWEST_ORDER, min(top, HIGHEST_ORDER)):
            further = (fits[m] for m in (k + 1, k + 2) if m in fits)
            if all(fit.gain_over(fits[k]) >= SIGNIFICANT for fit in further):
                return Limit(samples, k + 1, used, fits[k + 1])
        top = min(top, HIGHEST_ORDER)
        last = Limit(samples, top, used, fits[top])
        before = Limit(samples, top - 1, used, fits[top - 1])
        moved = last.coefficients - np.append(before.coefficients, 0.0)
        unsettled.append(replace(last, truncation=moved))
    slope = 1 - samples.first
    return min(unsettled, key=lambda limit: limit.covariance[slope, slope])


def _ranges(samples: Samples, allowed: Mask) -> Iterator[Mask]:
    """All the points, and then fewer and fewer of the lowest."""
    yield allowed
    ordered = np.sort(samples.x[allowed])
    counts = np.geomspace(ordered.size, LOWEST_ORDER + 1, _MOST_RANGES).round().astype(int)
    for top in np.unique(ordered[counts - 1])[-2::-1]:
        used = allowed & (samples.x <= top)
        if samples.highest_order(used, 3) > LOWEST_ORDER:
            yield used


def _distinct(x: Array) -> int:
    if not x.size:
        return 0
    ordered = np.sort(x)
    gaps = 1 + np.count_nonzero(np.diff(ordered) > _SAME_X * ordered[1:])
    # A dense sweep has no gaps, yet it is not one point repeated.
    dense = np.unique(np.floor(np.log(ordered) / (25 * _SAME_X))).size // 2
    return max(int(gaps), dense)
