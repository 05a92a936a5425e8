"""Numerical tools that know no physics."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Mask: TypeAlias = NDArray[np.bool_]

ROUNDING = 2.0**-24
"""The relative error of float32. A value this close to a limit is on it."""


def within(values: Array, low: float | Array, high: float | Array) -> Mask:
    """Where `values` lie between two limits that are not negative, rounding allowed."""
    return (values >= low * (1 - ROUNDING)) & (values <= high * (1 + ROUNDING))
