"""The temperatures that characterise a curve of B: section 2 of the review (1970)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from steamtables.gas.mixture import Fractions, Mixture, mixed
from steamtables.numerics import Array
from steamtables.numerics.lazy import lazy
from steamtables.numerics.roots import Rows, find_roots
from steamtables.numerics.series import Curve

_SEARCHED = (0.01, 1e6)
_STEPS = 300
_CRITICAL_OVER_BOYLE_VOLUME = 1.85
"""As for argon, nitrogen and methane."""


@dataclass(frozen=True)
class Characteristic:
    """Each value has the shape of the fractions, and is NaN if the range holds no such point."""

    mixture: Mixture
    fractions: Fractions

    @lazy
    def boyle_temperature(self) -> Array:
        """B = 0."""
        return self._rise_of(self.mixture.stretched(), 1, 0)

    @lazy
    def boyle_volume(self) -> Array:
        """T dB/dT at the Boyle temperature: Eq. 6."""
        pairs = self.mixture.stretched().groups(2, self.boyle_temperature)
        return mixed(pairs, self.fractions).slope

    @lazy
    def inversion_temperature(self) -> Array:
        """B/T is greatest."""
        return self._rise_of(self.mixture, 1, -1)

    @lazy
    def joule_temperature(self) -> Array:
        """B is greatest. A maximum within a fall-back would be an artefact of the join."""
        return self._rise_of(self.mixture.established(), 0, -1)

    @property
    def likely_critical_volume(self) -> Array:
        return _CRITICAL_OVER_BOYLE_VOLUME * self.boyle_volume

    def _rise_of(self, mixture: Mixture, of_value: int, of_slope: int) -> Array:
        """The lowest temperature at which a sum of B and T dB/dT rises through zero."""
        arrays = np.broadcast_arrays(*self.fractions)
        fractions = np.reshape(arrays, (len(arrays), -1))
        roots = np.full(fractions.shape[1], np.nan)

        def condition(b: Curve) -> Array:
            return of_value * b.value + of_slope * b.slope

        lowest, highest = np.clip(mixture.temperature_range, *_SEARCHED)
        grid = np.geomspace(lowest, highest, _STEPS)
        scan = np.atleast_2d(condition(mixed(mixture.groups(2, grid), list(fractions[..., None]))))
        rises = np.broadcast_to((scan[:, :-1] < 0) & (scan[:, 1:] >= 0), (roots.size, _STEPS - 1))
        found = rises.any(axis=1)
        step, fractions = rises[found].argmax(axis=1), fractions[:, found]

        def residual(temperature: Array, rows: Rows) -> tuple[Array, Array]:
            b = mixed(mixture.groups(2, temperature), list(fractions[:, rows]))
            slope = (of_value + of_slope) * b.slope + of_slope * b.curvature
            return condition(b), slope / temperature

        low, high = grid[step], grid[step + 1]
        roots[found] = find_roots(residual, low, high, (low + high) / 2)
        return roots.reshape(arrays[0].shape)
