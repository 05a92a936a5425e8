"""Sources that are put together: B and C from separate functions, and a fit with a fall-back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.lazy import lazy
from steamtables.numerics.series import Curve


class Coefficient(Protocol):
    """One virial coefficient as a function of a 1-D array of temperatures."""

    def __call__(self, temperature: Array) -> Curve: ...

    def value(self, temperature: Array) -> Array:
        """The same without the derivatives."""


@dataclass(frozen=True)
class Separate:
    """A source whose B and C have a function each."""

    b: Coefficient
    c: Coefficient
    fourth: Callable[[Array], Curve | None] | None = None

    def second(self, temperature: Array) -> Curve:
        return self.b(temperature)

    def third(self, temperature: Array) -> Curve:
        return self.c(temperature)

    def value(self, order: int, temperature: Array) -> Array:
        return (self.b if order == 2 else self.c).value(temperature)


@dataclass(frozen=True)
class Part:
    """B or C, for the order 2 or 3, of a source."""

    source: Any
    order: int

    def __call__(self, temperature: Array) -> Curve:
        return (self.source.second if self.order == 2 else self.source.third)(temperature)

    def value(self, temperature: Array) -> Array:
        if hasattr(self.source, "value"):
            return self.source.value(self.order, temperature)
        return self(temperature).value


_HAIR = 1e-15
_DECAYS = (0.0, 2.0)
"""k below and above the limits. Below, the coefficient itself soon outgrows the correction."""


@dataclass(frozen=True)
class Joined:
    """`inner` within the limits, and beyond them `outer` with a correction.

    With s = ln(T/limit), the correction is (a0 + a1 s + a2 s²) exp(-k s). It makes the value and
    both derivatives continuous, so that heat capacities have no jump either.
    """

    inner: Coefficient
    outer: Coefficient
    limits: tuple[float, float]

    def __call__(self, temperature: Array) -> Curve:
        parts = np.array(self.inner(temperature))
        for beyond, s, k, (a0, a1, a2) in self._sides(temperature):
            p, slope = a0 + s * (a1 + s * a2), a1 + 2 * a2 * s
            first, second = slope - k * p, 2 * a2 - 2 * k * slope + k * k * p
            correction = np.exp(-k * s) * [p, first, second - first]
            parts[:, beyond] = correction + self.outer(temperature[beyond])
        return Curve(*parts)

    def value(self, temperature: Array) -> Array:
        # Limiting the temperatures is quicker than marking them as outside the range.
        low, high = self.limits
        values = self.inner.value(temperature.clip(low * (1 + _HAIR), high * (1 - _HAIR)))
        for beyond, s, k, (a0, a1, a2) in self._sides(temperature):
            correction = (a0 + s * (a1 + s * a2)) * np.exp(-k * s)
            values[beyond] = correction + self.outer.value(temperature[beyond])
        return values

    def _sides(self, temperature: Array) -> list[tuple[Array, Array, float, Array]]:
        """For each side that has temperatures: their indices, s, k and the three a."""
        low, high = self.limits
        sides = []
        for side, outside in enumerate([temperature < low, temperature > high]):
            if (beyond := np.flatnonzero(outside)).size:
                s = np.log(temperature[beyond] / self.limits[side])
                sides.append((beyond, s, _DECAYS[side], self._corrections[side]))
        return sides

    @lazy
    def _corrections(self) -> Array:
        ends, k = np.array(self.limits, float), np.array(_DECAYS)
        gap, slope, curvature = np.subtract(self.inner(ends), self.outer(ends))
        bend = (curvature + slope + 2 * k * slope + k * k * gap) / 2
        return np.transpose([gap, slope + k * gap, bend])
