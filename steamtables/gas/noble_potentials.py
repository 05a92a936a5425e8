"""Accurate pair potentials of the noble gases. Their constants are in kelvin and nanometres.

The constants were read in other programs, not in the papers, and confirmed by calculation.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from steamtables.gas.constants import NANOMETRE
from steamtables.gas.gases import GASES
from steamtables.gas.potentials import Integrated
from steamtables.numerics import Array

ARGON_C9 = 0.00053019 * NANOMETRE**9
"""As used by Kobayashi, Ishii and Ohtori (2026), read second-hand."""


@dataclass(frozen=True, kw_only=True)
class _Published(Integrated):
    """Here `sigma` and `epsilon_k` only give the quadrature its scales."""

    authors: str
    epsilon_k: float

    @property
    def depth(self) -> float:
        return self.epsilon_k

    @property
    def temperature_range(self) -> tuple[float, float]:
        return super().temperature_range[0], 10_000.0

    @property
    def reference(self) -> str:
        b = "with the first quantum correction" if self.quantum else "classical"
        c = "with the Axilrod-Teller term" if self.c9_k else "pair-additive"
        d = "D classical and pair-additive"
        return f"{self.title} potential of {self.authors}; B {b}, C classical and {c}, {d}"


@dataclass(frozen=True, kw_only=True)
class TangToennies(_Published):
    title = "Tang-Toennies"
    repulsion: tuple[float, float, float, float, float]
    """A, a1, a2, a-1 and a-2."""
    damping: float
    dispersion: tuple[float, ...]
    """C6, C8, ... C16."""
    inner: tuple[float, float, float]
    """The distance below which u = (Ã/r) exp(-ã r), then Ã and ã."""

    def energy(self, distance: Array) -> Array:
        from scipy.special import gammainc

        switch, inner_size, inner_decay = self.inner
        size, a1, a2, b1, b2 = self.repulsion
        near = distance / NANOMETRE
        r = np.maximum(near, switch)
        outer = size * np.exp(a1 * r + a2 * r * r + b1 / r + b2 / (r * r))
        for n, c in zip(range(6, 17, 2), self.dispersion, strict=True):
            outer -= c * gammainc(n + 1, self.damping * r) / r**n
        return np.where(near < switch, inner_size / near * np.exp(-inner_decay * near), outer)


@dataclass(frozen=True, kw_only=True)
class HartreeFockDispersion(_Published):
    title = "HFD-B"
    minimum: float
    repulsion: tuple[float, float, float]
    """A, α and β."""
    dispersion: tuple[float, float, float]
    """c6, c8 and c10."""
    damping: float

    def energy(self, distance: Array) -> Array:
        x = distance / (self.minimum * NANOMETRE)
        (size, alpha, beta), (c6, c8, c10) = self.repulsion, self.dispersion
        damped = np.exp(-(np.maximum(self.damping / x - 1, 0) ** 2))
        attraction = damped * (c6 + (c8 + c10 / x**2) / x**2) / x**6
        return self.epsilon_k * (size * np.exp(-alpha * x + beta * x * x) - attraction)


# Argon's C16 is the corrected one. The inner branches of neon and xenon are NIST's, from potter.
# fmt: off
TANG_TOENNIES = {
    "Ne": TangToennies(
        authors="Bich, Hellmann and Vogel (2008)",
        repulsion=(40291505.8383, -42.8654039586, -3.33818674327, -0.0534644860719,
                   0.00501774999419),
        damping=49.2438731676,
        dispersion=(0.0440676750157, 0.00164892507701, 7.90473640524e-05,
                    4.85489170103e-06, 3.82012334054e-07, 3.85106552963e-08),
        inner=(0.123578224, 2367703.43, 39.3124973),
        sigma=0.276125e-9, epsilon_k=42.1525, molar_mass=20.1797e-3, quantum=True,
    ),
    "Ar": TangToennies(
        authors="Jäger, Hellmann, Bich and Vogel (2009)",
        repulsion=(46133014.6, -29.833763, -9.71208881, 0.0275206827, -0.010148905),
        damping=40.2517211,
        dispersion=(0.442812017, 0.0326707684, 0.00245656537,
                    0.000188246247, 1.47012192e-05, 1.17006343e-06),
        inner=(0.1504728, 936167.467, 21.5969557),
        sigma=0.335741e-9, epsilon_k=143.1232, molar_mass=39.948e-3, quantum=True,
        c9_k=ARGON_C9,
    ),
    "Kr": TangToennies(
        authors="Jäger et al. (2016)",
        repulsion=(32007117.98, -24.30565544, -14.35536209, -0.04532273868, 0.0),
        damping=27.86344368,
        dispersion=(0.8992209265, 0.07316713603, 0.007835488511,
                    0.00110437475902, 0.000204864749805, 5.00170847035e-05),
        inner=(0.12047406, 826800.5465, 16.82493666),
        sigma=0.358089e-9, epsilon_k=200.8753, molar_mass=83.798e-3, quantum=True,
    ),
    "Xe": TangToennies(
        authors="Hellmann et al. (2017)",
        repulsion=(57931707.1, -20.8311994, -14.7746919, -0.289687722, 0.0258976595),
        damping=24.433788,
        dispersion=(2.00298034, 0.199130481, 0.028684104,
                    0.00598669762676, 0.00181040544905, 0.000793244121024),
        inner=(0.1313394, 4180814.81, 23.8954061),
        sigma=0.390207e-9, epsilon_k=279.9754, molar_mass=131.293e-3, quantum=True,
    ),
}

HFD_B = {
    "Ar": HartreeFockDispersion(
        authors="Aziz and Slaman (paper unconfirmed)",
        epsilon_k=143.224, minimum=0.37565,
        repulsion=(226210.716, 10.77874743, -1.8122004),
        dispersion=(1.10785136, 0.56072459, 0.34602794),
        damping=1.36,
        sigma=0.335e-9, molar_mass=GASES["Ar"].molar_mass, quantum=True, c9_k=ARGON_C9,
    ),
}
# fmt: on
