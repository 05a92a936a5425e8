"""Acoustic virial coefficients from B and C: Eqs. 1 and 2 of Tada (2022), for any γ = cp0/cv0.

w² = (γ R T/M) (1 + β_a p/(R T) + γ_a p²/(R T) + ...)
"""

from steamtables.numerics import Array
from steamtables.numerics.series import Curve

MONATOMIC = 5 / 3


def second_acoustic(b: Curve, ratio: float | Array = MONATOMIC) -> Array:
    """β_a, in the unit of B."""
    return 2 * b.value + 2 * (ratio - 1) * b.slope + (ratio - 1) ** 2 / ratio * b.curvature


def third_acoustic(b: Curve, c: Curve, ratio: float | Array = MONATOMIC) -> Array:
    """R T γ_a, in the unit of C. The coefficient of ρ² in w² is this plus β_a B."""
    excess = ratio - 1
    pairs = excess * (b.value + (2 * ratio - 1) * b.slope + excess * b.curvature) ** 2
    triplets = (2 * ratio + 1) * c.value + (ratio**2 - 1) * c.slope + excess**2 / 2 * c.curvature
    return (pairs + triplets) / ratio - second_acoustic(b, ratio) * b.value
