"""The pair-additive D of a central potential, in units of b0³. Units as in `virial_integrals`.

With the Mayer function f and its convolution c = f * f,

    D = -(N³/8) (3 ∫c² dV + 6 ∫f c² dV + I6)

The first two clusters are products in Fourier space. I6 has all six bonds. With one molecule at
the origin, and the bonds among the others expanded in Legendre polynomials of the angle between
them, it is Σ (2l + 1) trace(M_l³), where M_l(r, s) = 4π s² f(s) f_l(r, s).
"""

from __future__ import annotations

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.legendre import legvander

from steamtables.gas.virial_integrals import REACH, WAVES, Clusters, mayer
from steamtables.numerics import Array
from steamtables.numerics.quadrature import gauss
from steamtables.numerics.series import Curve

_DEGREES = np.arange(25)
_RADIAL_ORDER = 8
_ANGULAR_ORDER = 16
_OUTER_EDGES = np.array([1.0, 1.25, 1.7, 2.6, 5.0])
"""In units of the distance at which the wall ends."""


def additive_fourth(clusters: Clusters, temperature: Array) -> Curve:
    """D is costly, so it is a Chebyshev series in ln T over each half-octave that is asked for.

    The wall moves with temperature, so each of those also has panels of its own.
    """
    result = np.full((3, *temperature.shape), np.nan)
    half_octaves = np.floor(2 * np.log2(temperature))
    for half_octave in np.unique(half_octaves[np.isfinite(half_octaves)]):
        limits = 2 ** (np.array([half_octave, half_octave + 1]) / 2)
        edges = _edges(clusters, np.sqrt(limits.prod()))
        degree = 17 if limits[0] < clusters.depth / 2 else 9
        series = Chebyshev.interpolate(_integral, degree, np.log(limits), (clusters, edges))
        x = np.log(temperature[these := half_octaves == half_octave])
        slope = series.deriv()(x)
        result[:, these] = series(x), slope, series.deriv(2)(x) - slope
    return Curve(*result)


def _integral(logarithm: Array, clusters: Clusters, edges: Array) -> Array:
    temperature = np.exp(logarithm)
    total = _rings(clusters, temperature) + _complete(clusters, edges, temperature)
    return -((1.5 / np.pi) ** 3) / 8 * total


def _rings(clusters: Clusters, temperature: Array) -> Array:
    """3 ∫c² dV + 6 ∫f c² dV."""
    r, weights = gauss(clusters.edges)
    sines, measure = np.sin(np.multiply.outer(r, WAVES)), WAVES[0] * WAVES / (2 * np.pi**2)
    f = mayer(clusters.at(r), temperature).value
    transform = 4 * np.pi * (f * weights * r) @ sines / WAVES
    rc = (transform**2 * measure) @ sines.T
    return 3 * transform**4 @ (measure * WAVES) + 6 * (f * rc**2) @ (4 * np.pi * weights)


def _edges(clusters: Clusters, temperature: float) -> Array:
    """A few panels, which end at the potential's steps and follow its wall and well."""
    r = np.geomspace(0.02, REACH, 4000)
    energy = clusters.at(r)
    foot, middle, end = (r[np.argmax(energy < x * temperature)] for x in (12.0, 1.5, 0.1))
    bottom = r[np.argmin(energy)] if energy.min() < 0 else end
    edges = [0.0, *clusters.steps]
    for edge in (foot / 2, foot, middle, end, *(bottom * _OUTER_EDGES)):
        if np.abs(np.subtract(edges, edge)).min() > 0.01:
            edges.append(edge)
    return np.sort(edges)


def _complete(clusters: Clusters, edges: Array, temperature: Array) -> Array:
    """I6."""
    from scipy.sparse import csr_array

    r, weights = gauss(edges, _RADIAL_ORDER)
    i, j = np.triu_indices(r.size)
    pair_at = np.empty((r.size, r.size), int)
    pair_at[i, j] = pair_at[j, i] = np.arange(i.size)

    # The cosine between two radii is cut into panels where the third side passes an edge.
    squares, product = (r[i] ** 2 + r[j] ** 2)[:, None], (2 * r[i] * r[j])[:, None]
    cuts = np.clip((squares - np.append(edges, np.inf) ** 2) / product, -1, 1)
    pair, panel = np.nonzero(cuts[:, :-1] > cuts[:, 1:])
    low, width = cuts[pair, panel + 1, None], -np.diff(cuts)[pair, panel, None]
    nodes, node_weights = gauss([0, 1], _ANGULAR_ORDER)
    cosine = low + width * nodes
    energy = clusters.at(np.sqrt(squares[pair] - product[pair] * cosine).ravel())
    bonds = np.expm1(-energy.reshape(len(pair), 1, -1) / temperature[:, None])
    by_panel = (bonds * (width * node_weights / 2)[:, None]) @ legvander(cosine, _DEGREES[-1])
    of_pair = csr_array((np.ones(pair.size), (pair, np.arange(pair.size))))
    moments = (of_pair @ by_panel.reshape(pair.size, -1)).T.reshape(-1, _DEGREES.size, i.size)

    radial = 4 * np.pi * weights * r * r * mayer(clusters.at(r), temperature).value
    matrices = (f.take(pair_at, axis=1) * g for f, g in zip(moments, radial, strict=True))
    return np.array([np.einsum("lij,lji->l", m @ m, m) for m in matrices]) @ (2 * _DEGREES + 1)
