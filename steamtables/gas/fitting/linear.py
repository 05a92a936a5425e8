"""Weighted linear least squares, and what its residuals say about its uncertainty."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import chdtrc, fdtrc, ndtri, stdtr, stdtrit

from steamtables.numerics import ROUNDING, Array

SIGNIFICANT = 0.05
"""The probability below which a term, or an excess of scatter, is taken to be real."""
ALARMING = 0.001
"""The probability below which the user is told that something is wrong."""


@dataclass(frozen=True)
class LinearFit:
    coefficients: Array
    unscaled: Array
    """The covariance if every sigma were right."""
    residuals: Array
    """In units of sigma."""
    leverage: Array
    stated: bool
    """Whether the sigmas are uncertainties, and not only relative weights."""
    rounding: float
    """A residual below this is of the arithmetic, not of the data."""

    @property
    def freedom(self) -> int:
        return self.residuals.size - self.coefficients.size

    @cached_property
    def chi_square(self) -> float:
        return float(self.residuals @ self.residuals)

    def scatter_exceeds(self, level: float) -> bool:
        """Whether stated uncertainties are too small to explain the residuals."""
        return self.stated and self.freedom > 0 and chdtrc(self.freedom, self.chi_square) < level

    @property
    def trusted(self) -> bool:
        return self.stated and not self.scatter_exceeds(SIGNIFICANT)

    @property
    def covariance(self) -> Array:
        """From the stated uncertainties if they hold, and from the scatter if not."""
        if self.trusted:
            return self.unscaled
        allowance = 1.0 if self.stated else _student_variance(self.freedom)
        return self.unscaled * (allowance * self.chi_square / self.freedom)

    def gain_over(self, simpler: LinearFit) -> float:
        """The probability that this fit's extra terms would gain so much on noise alone."""
        extra = simpler.freedom - self.freedom
        gain = max(simpler.chi_square - self.chi_square, 0.0)
        if self.trusted:
            return float(chdtrc(extra, gain))
        if not self.chi_square:
            return float(not gain)
        return float(fdtrc(extra, self.freedom, gain / extra * self.freedom / self.chi_square))

    def outlier(self) -> int | None:
        """The point, if any, that the others cannot explain (externally studentised residual)."""
        if self.freedom < 3:
            return None
        share = self.residuals**2 / np.maximum(1 - self.leverage, 1e-12)
        worst = int(share.argmax())
        others = max(self.chi_square - share[worst], 1e-300) / (self.freedom - 1)
        size = np.sqrt(share[worst] / (max(others, 1.0) if self.stated else others))
        chance = 2 * stdtr(self.freedom - 1, -size) * share.size
        return worst if chance < ALARMING and abs(self.residuals[worst]) > self.rounding else None


def solve(design: Array, values: Array, sigma: Array, stated: bool) -> LinearFit:
    """`design` has a row per value and a column per coefficient."""
    weighted = design / sigma[:, None]
    norms = np.linalg.norm(weighted, axis=0)
    left, singular, right = np.linalg.svd(weighted / norms, full_matrices=False)
    inverse = right.T / singular / norms[:, None]
    projected = left.T @ (values / sigma)
    residuals = values / sigma - left @ projected
    leverage, rounding = (left**2).sum(axis=1), ROUNDING * np.abs(values / sigma).max()
    return LinearFit(
        inverse @ projected, inverse @ inverse.T, residuals, leverage, stated, rounding
    )


def _student_variance(freedom: int) -> float:
    """How much wider than normal an error is when its scale comes from a few residuals.

    The variance of Student's t. Below three degrees of freedom that is infinite, and the 95 %
    points are matched instead.
    """
    if freedom > 2:
        return freedom / (freedom - 2)
    return float(stdtrit(freedom, 0.975) / ndtri(0.975)) ** 2
