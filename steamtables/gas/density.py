"""The gas root of p = ρ R T (1 + B ρ + C ρ²)."""

import numpy as np

from steamtables.gas import flags
from steamtables.numerics import Array
from steamtables.numerics.roots import Rows, find_roots


def compressibility(ideal: Array, b: Array, c: Array, densest: Array) -> tuple[Array, Array]:
    """Z and flags, from the density of the ideal gas and the highest one that is trusted."""
    with np.errstate(all="ignore"):
        # The unknown is x = 1/Z, for which x (1 + b x + c x²) = 1.
        b, c, limit = np.broadcast_arrays(b * ideal, c * ideal**2, densest / ideal)
        limit = np.minimum(limit, 100.0)
        inverse = np.sqrt(b * b - 3 * c) - b
        spinodal = np.where(inverse > 0, 1 / inverse, np.nan)
        rootless = spinodal * (1 + spinodal * (b + c * spinodal)) < 1
        high = np.fmin(limit, spinodal)
        reach = high * (1 + high * (b + c * high))
    solvable = reach >= 1
    b, c = b[solvable], c[solvable]

    def residual(x: Array, rows: Rows) -> tuple[Array, Array]:
        pairs, triplets = b[rows] * x, c[rows] * x * x
        return x * (1 + pairs + triplets) - 1, 1 + 2 * pairs + 3 * triplets

    z = np.full(solvable.shape, np.nan)
    z[solvable] = 1 / find_roots(residual, 0.0, high[solvable], np.ones(b.size))
    codes = np.where(rootless, flags.NO_GAS_ROOT, np.where(reach < 1, flags.TOO_DENSE, 0))
    return z, codes
