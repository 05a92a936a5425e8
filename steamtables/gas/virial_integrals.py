"""B and C of a central pair potential: Eqs. 32 and 35 of the review in Bussei Teisū 8 (1970).

Lengths are in units of the potential's sigma and energies in kelvin, so that B comes in units of
b0 = 2π N σ³/3, and C in units of b0². Temperatures are 1-D. Derivatives are taken under the
integral sign.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.numerics.curves import as_curve, as_jet, scaled
from steamtables.numerics.lazy import lazy
from steamtables.numerics.quadrature import ORDER, gauss, refine, slopes
from steamtables.numerics.series import Curve

REDUCED_RANGE = (0.1, 1e4)
"""The temperatures, over the well depth, for which the quadrature is made."""
REACH = 16.0
"""Beyond this distance a potential counts for B, but no longer for the additive C."""

_WALL = 1e30
_FIRST_EDGES = np.r_[0:2:0.125, 2:8:0.25, 8:REACH:0.5, REACH]
_TOLERANCE = 1e-11
# Over wave numbers, the trapezoid rule is exact for triangles with a perimeter below 2π/step, and
# larger ones weigh less than those beyond REACH. The end is set by hard cores, which fade slowest.
_WAVE_STEP = 0.18
WAVES = _WAVE_STEP * np.arange(1, 1201)


def mayer(energy: Array, temperature: Array) -> Curve:
    """f = exp(-u/T) - 1, with a row per temperature."""
    # Past 200 the exponential is zero for every purpose, and the cap keeps inf × 0 away.
    x = np.minimum(energy / temperature[:, None], 200.0)
    boltzmann = np.exp(-x)
    slope = x * boltzmann
    return Curve(np.expm1(-x), slope, slope * (x - 2))


@dataclass(frozen=True)
class Clusters:
    energy: Callable[[Array], Array]
    depth: float

    @lazy
    def edges(self) -> Array:
        """Panels that resolve f at every temperature of the range."""
        probes = self.depth * np.geomspace(*REDUCED_RANGE, 6)
        peaks = np.exp(self.depth / probes)[:, None]
        edges = refine(lambda r: mayer(self.at(r), probes).value / peaks, _FIRST_EDGES, _TOLERANCE)
        if edges is None:
            raise InputError(
                "the potential is too rough to integrate. Give a smooth function, or one with a "
                "few steps; for tabulated energies use a spline."
            )
        return edges

    @property
    def steps(self) -> Array:
        """The distances at which the energy jumps, where the panels have closed in."""
        close = self.edges[:-1][np.diff(self.edges) < 1e-8]
        return close[np.diff(close, prepend=-1.0) > 1e-6]

    def at(self, distance: Array) -> Array:
        """The energy, kept finite."""
        with np.errstate(all="ignore"):
            return np.minimum(self.energy(np.maximum(distance, 1e-3)), _WALL)

    def second(self, temperature: Array) -> Curve:
        r, weights = gauss(np.append(self.edges, np.inf))
        return Curve(*(f @ (-3 * weights * r * r) for f in mayer(self.at(r), temperature)))

    def quantum(self, temperature: Array) -> Curve:
        """∫ (du/dr)² exp(-u/T) r² dr / T³, the shape of the first quantum correction."""
        r, weights = gauss(self.edges)
        energy = self.at(r)
        force = slopes(energy, self.edges)
        # A panel that touches the wall has no weight, and no meaningful slope.
        force[np.repeat((energy.reshape(-1, ORDER) >= _WALL).any(axis=1), ORDER)] = 0.0
        x = energy / temperature[:, None]
        terms = np.exp(-x) * (weights * (r * force) ** 2) / temperature[:, None] ** 3
        return Curve(*((terms * factor).sum(axis=1) for factor in (1, x - 3, (x - 6) * (x - 2))))

    def third(self, temperature: Array) -> Curve:
        """The additive C. The ring of three bonds is a convolution, so a cube in Fourier space."""
        r, weights = gauss(self.edges)
        sines = np.sin(np.multiply.outer(r, WAVES))
        bonds = mayer(self.at(r), temperature)
        transform = as_jet(Curve(*((f * (weights * r)) @ sines for f in bonds)))
        factors = -24 / np.pi * _WAVE_STEP / WAVES
        return Curve(*(part @ factors for part in as_curve(transform**3)))

    def three_body(self, temperature: Array, c9: float) -> Curve:
        """What the triple-dipole energy of Axilrod and Teller adds to C."""
        (a, b, c), weights = _triangles()
        a2, b2, c2 = a * a, b * b, c * c
        cosines = (b2 + c2 - a2) * (a2 + c2 - b2) * (a2 + b2 - c2) / (8 * a2 * b2 * c2)
        pairs = (self.at(a) + self.at(b) + self.at(c)).ravel()
        triple = (c9 * (1 + 3 * cosines) / (a * b * c) ** 3).ravel()
        weights = (weights * a * b * c).ravel()
        parts = [
            np.dot(as_curve((1 + as_jet(mayer(pairs, t))) * as_jet(mayer(triple, t))), weights)
            for t in temperature[:, None]
        ]
        # Each triangle stands for the six orders of its sides.
        return scaled(Curve(*np.concatenate(parts, axis=1)), -36.0)


def _triangles() -> tuple[list[Array], Array]:
    """Sides a ≥ b ≥ c with their weights. The energy diverges for close atoms, so c > 0.6."""
    short, short_weights = gauss([0.6, 0.8, 0.92, 1.05, 1.25, 1.6, 2.4, np.inf], 6)
    step, step_weights = gauss([0, 0.15, 0.45, 1.2, 3, np.inf], 5)
    share, share_weights = gauss([0, 0.3, 1], 5)
    c = short[:, None, None]
    b = c * (1 + step[:, None])
    weights = short_weights[:, None, None] * step_weights[:, None] * share_weights * c * c
    sides = np.broadcast_arrays(b + c * share, b, c)
    return [side.ravel() for side in sides], weights.ravel()
