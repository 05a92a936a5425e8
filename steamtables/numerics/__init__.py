"""Numerical tools that know no physics."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Mask: TypeAlias = NDArray[np.bool_]

ROUNDING = 2.0**-24
"""The relative error of float32. A value this close to a limit is on it."""

UP, DOWN = 1 + ROUNDING, 1 - ROUNDING


def within(values: Any, low: float | Array, high: float | Array) -> Any:
    """Where `values` lie between two limits that are not negative, rounding allowed."""
    return (values >= low * DOWN) & (values <= high * UP)


def slices(size: int, most: int) -> Iterator[slice]:
    """Nearly equal parts, so that none is left with too little work for its overhead."""
    count = -(-size // most)
    return (slice(k * size // count, (k + 1) * size // count) for k in range(count))
