"""Makes gas/generated/helium_table.py: B of helium-4 from its phase shifts. Takes a minute.

For spinless bosons, with the thermal wavelength Λ = h/√(2π m k T) (Beth and Uhlenbeck),

    B = -N Λ³ {2^(-5/2) + 2^(3/2) [exp(-E_b/kT) - 1 + ∫ exp(-E/kT) S(E) dE/(π k T)]}

where S = Σ (2l + 1) δ_l over even l, and E_b is the energy of the one bound state. Atomic units
are used throughout, with the mass of the atom, so the nonadiabatic correction is left out.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.polynomial import Chebyshev
from scipy import constants
from scipy.linalg import eigh_tridiagonal
from scipy.special import spherical_jn, spherical_yn

from scripts import helium_potential
from steamtables.gas.generated import helium_table
from steamtables.numerics import Array
from steamtables.numerics.quadrature import gauss

Energy = Callable[[Array], Array]

RANGE = (2.0, 10_000.0)
DEGREE = 26
HARTREE = constants.value("hartree-kelvin relationship")
MOLAR_BOHR_CUBED = constants.N_A * (100 * constants.value("Bohr radius")) ** 3
MASS = 4.002602 / constants.value("electron mass in u")
"""Of one atom, which is twice the reduced mass: E = k²/MASS."""

_WALL = 0.4
"""No wave reaches this distance."""
_HIGHEST_ENERGY = 26
"""In units of kT."""


def phase_shifts(energy: Energy, k: float, reach: float, step: float) -> Array:
    """δ_l for l = 0, 2, 4... of the potential cut off at `reach`, continuous in k.

    Numerov's recurrence is run on the ratios of neighbouring values, which cannot overflow, and
    whose signs count the nodes that fix the multiple of π.
    """
    l = np.arange(0, k * reach + 4 * np.cbrt(k * reach) + 4, 2).astype(int)
    r, h = np.linspace(_WALL, reach, int((reach - _WALL) / step), retstep=True)
    radial, barrier = h * h / 12 * (MASS * energy(r) - k * k), h * h / 12 * l * (l + 1.0)
    if radial[0] + barrier[-1] / _WALL**2 >= 1:
        raise ValueError("the step is too long: the recurrence would count false nodes in the wall")

    ratio, nodes = np.full(l.size, np.inf), np.zeros(l.size)
    for block in np.array_split(np.arange(r.size - 1), r.size // 100):
        ratios = 12 / (1 - radial[block, None] - barrier / r[block, None] ** 2) - 10
        for row in ratios:
            row -= 1 / ratio
            ratio = row
        nodes += (ratios < 0).sum(axis=0)
    before, last = 1 - radial[-2:, None] - barrier / r[-2:, None] ** 2
    ratio = ratio * before / last

    # Outside, the wave is j cos δ - y sin δ, or M sin(θ + δ) with the phase θ of the free wave.
    x = k * r[-2:, None]
    j, y = x * spherical_jn(l, x), x * spherical_yn(l, x)
    shift = np.arctan((ratio * j[0] - j[1]) / (ratio * y[0] - y[1]))
    order = np.minimum(l + 0.5, x[1])
    roughly = np.sqrt(x[1] ** 2 - order**2) - order * np.arccos(order / x[1]) + np.pi / 4
    free = np.arctan2(j[1], -y[1])
    free += 2 * np.pi * np.round((roughly - free) / (2 * np.pi))
    turns = np.where((nodes == 0) & (order == x[1]), 0, nodes - np.floor((free + shift) / np.pi))
    return shift + np.pi * turns


def phase_sum(energy: Energy, k: float, fineness: float) -> float:
    """S(E). The far tail of the potential is weak enough for Born's approximation."""
    reach = float(np.clip(60 / k, 20, 200))
    shifts = phase_shifts(energy, k, reach, min(0.01, 0.03 / k) / fineness)
    r, weights = gauss([reach, 2 * reach, 8 * reach, np.inf])
    tail = -MASS * k / 2 * (weights * r * r) @ energy(r)
    return (4 * np.arange(shifts.size) + 1) @ shifts + tail


def bound_state(energy: Energy) -> float:
    """By finite differences. The pair is bound so weakly that it is hundreds of bohr wide."""
    r, h = np.linspace(2, 2000, 200_000, retstep=True)
    hop = 1 / (MASS * h * h)
    lowest = eigh_tridiagonal(
        energy(r) + 2 * hop, np.full(r.size - 1, -hop), True, "i", select_range=(0, 0)
    )
    return float(lowest[0])


@dataclass(frozen=True)
class Scattering:
    bound: float
    energies: Array
    sums: Array
    """S(E) dE."""

    @classmethod
    def of(cls, energy: Energy, highest_temperature: float, fineness: float = 1.0) -> "Scattering":
        top = np.sqrt(MASS * _HIGHEST_ENERGY * highest_temperature / HARTREE)
        k, weights = gauss([0, *np.geomspace(0.02, top, int(np.log2(top / 0.02)) + 2)], 10)
        sums = np.array([phase_sum(energy, each, fineness) for each in k])
        return cls(bound_state(energy), k * k / MASS, sums * 2 * k * weights / MASS)

    def second_virial(self, temperature: Array) -> Array:
        """In cm³/mol."""
        kt = np.asarray(temperature) / HARTREE
        free = np.exp(-self.energies / kt[:, None]) @ self.sums / (np.pi * kt)
        volume = MOLAR_BOHR_CUBED * (2 * np.pi / (MASS * kt)) ** 1.5
        return -volume * (2**-2.5 + 2**1.5 * (np.expm1(-self.bound / kt) + free))


def raised(r: Array) -> Array:
    return helium_potential.energy(r) + helium_potential.uncertainty(r)


def main() -> None:
    best = Scattering.of(helium_potential.energy, RANGE[1], fineness=1.5)
    series = Chebyshev.interpolate(lambda x: best.second_virial(np.exp(x)), DEGREE, np.log(RANGE))
    dense = np.geomspace(*RANGE, 500)
    misfit = np.abs(series(np.log(dense)) - best.second_virial(dense)).max()

    at = np.array([2, 3, 5, 10, 20, 50, 100, 300, 1000, 3000, 10_000])
    coarse, high = (
        Scattering.of(energy, RANGE[1]).second_virial(at)
        for energy in (helium_potential.energy, raised)
    )
    numerical = np.abs(coarse - best.second_virial(at)) + misfit
    rows = zip(at, high - coarse, numerical, strict=True)
    lines = [
        '"""B of helium-4 in cm³/mol. Generated by `make helium` (scripts/helium_virial.py).',
        "",
        "It is computed from the phase shifts of the potential of Przybytek et al. (2017), and is",
        "not a published table. Do not edit it.",
        '"""',
        "",
        f"RANGE = {RANGE}",
        "",
        "CHEBYSHEV = (",
        *(f"    {c:.10f}," for c in series.coef),
        ")",
        f'"""In ln T over the range. It follows the computed B to {misfit:.0e} cm³/mol."""',
        "",
        "ERRORS = (",
        *(f"    ({t}, {shift:.6f}, {error:.6f})," for t, shift, error in rows),
        ")",
        '"""T in K; the change of B when the potential is raised by its uncertainty; and the',
        'change with a step half as long again, plus the misfit of the series."""',
    ]
    Path(helium_table.__file__).write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
