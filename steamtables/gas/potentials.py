"""Model pair potentials, each a source of virial coefficients.

Energies are u/k in kelvin and lengths are in metres.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np

from steamtables.errors import InputError
from steamtables.gas.constants import AVOGADRO, BOLTZMANN, DEBYE_SQUARED, HBAR, PLANCK
from steamtables.gas.fourth_virial import additive_fourth
from steamtables.gas.parameter_checks import check_parameters
from steamtables.gas.virial_integrals import REACH, REDUCED_RANGE, Clusters, mayer
from steamtables.numerics import Array
from steamtables.numerics.curves import as_curve, as_jet, inside, scaled, tabulated
from steamtables.numerics.series import Curve, PowerSeries

_LONGEST_WAVELENGTH = 0.3
"""The thermal wavelength over sigma up to which one quantum correction is enough."""


@dataclass(frozen=True, kw_only=True)
class Potential(ABC):
    """What all potentials have: a diameter `sigma`, and perhaps a molar mass in kg/mol."""

    title: ClassVar[str]
    sigma: float
    molar_mass: float | None = None
    name: str | None = None

    def __post_init__(self) -> None:
        check_parameters(self)

    @abstractmethod
    def second(self, temperature: Array) -> Curve: ...

    @abstractmethod
    def third(self, temperature: Array) -> Curve | None: ...

    @property
    def temperature_range(self) -> tuple[float, float]:
        return 0.0, math.inf

    @property
    def covolume(self) -> float:
        """b0, the B of hard spheres of diameter sigma."""
        return 2 / 3 * math.pi * AVOGADRO * self.sigma**3

    def _fourth(self, clusters: Clusters, temperature: Array) -> Curve:
        temperature = inside(temperature, *self.temperature_range)
        return scaled(additive_fourth(clusters, temperature), self.covolume**3)

    @property
    def quantum_below(self) -> float:
        """The temperature under which quantum effects outgrow their first correction."""
        if self.molar_mass is None:
            return 0.0
        momentum = PLANCK / (_LONGEST_WAVELENGTH * self.sigma)
        return momentum**2 * AVOGADRO / (2 * math.pi * self.molar_mass * BOLTZMANN)

    @property
    def reference(self) -> str:
        values = ((field.name, getattr(self, field.name)) for field in fields(self))
        numbers = (f"{n} = {v:.6g}" for n, v in values if isinstance(v, float | int) and v)
        return f"{self.title} potential with {', '.join(numbers)}"


@dataclass(frozen=True, kw_only=True)
class HardSphere(Potential):
    """Rigid spheres, for which B, C and D are known exactly.

    Args:
        sigma: The diameter, in m.
        molar_mass, name: As for `Gas`.

    Raises:
        InputError: For a parameter that is implausible in its unit.

    Example:
        >>> round(st.virial(st.HardSphere(sigma=3e-10), 300, units="molar").second_virial.item(), 2)
        34.05
    """

    title = "hard-sphere"

    def second(self, temperature: Array) -> Curve:
        return self._constant(self.covolume, temperature)

    def third(self, temperature: Array) -> Curve:
        return self._constant(5 / 8 * self.covolume**2, temperature)

    def fourth(self, temperature: Array) -> Curve:
        boltzmann = (2707 * math.pi + 438 * 2**0.5 - 4131 * math.acos(1 / 3)) / (4480 * math.pi)
        return self._constant(boltzmann * self.covolume**3, temperature)

    def _constant(self, value: float, temperature: Array) -> Curve:
        return PowerSeries({0: value})(inside(temperature, *self.temperature_range))


@dataclass(frozen=True, kw_only=True)
class SquareWell(Potential):
    """A hard core in a well of constant depth.

    Args:
        sigma: The diameter of the core, in m.
        epsilon_k: The depth of the well over Boltzmann's constant, in K.
        width: The outer radius of the well over `sigma`.
        molar_mass, name: As for `Gas`.

    Raises:
        InputError: For a parameter that is implausible in its unit.

    Example:
        >>> gas = st.SquareWell(sigma=3e-10, epsilon_k=100, width=1.5)
        >>> round(st.virial(gas, 300, units="molar").second_virial.item(), 2)
        2.06
    """

    title = "square-well"
    epsilon_k: float
    width: float

    @property
    def temperature_range(self) -> tuple[float, float]:
        return REDUCED_RANGE[0] * self.epsilon_k, math.inf

    def _bond(self, temperature: Array) -> Any:
        temperature = inside(temperature, *self.temperature_range)
        parts = mayer(np.array([-self.epsilon_k]), temperature.ravel())
        return as_jet(Curve(*(part.reshape(temperature.shape) for part in parts)))

    def second(self, temperature: Array) -> Curve:
        return as_curve(self.covolume * (1 - (self.width**3 - 1) * self._bond(temperature)))

    def third(self, temperature: Array) -> Curve:
        w, d = self.width, self._bond(temperature)
        if w <= 2:
            one = w**6 - 18 * w**4 + 32 * w**3 - 15
            two = 2 * w**6 - 36 * w**4 + 32 * w**3 + 18 * w**2 - 16
            three = 6 * (w**2 - 1) ** 3
        else:
            one, two, three = 17, 48 + 18 * w**2 - 32 * w**3, 5 * w**6 - 32 * w**3 + 18 * w**2 + 26
        return as_curve(self.covolume**2 / 8 * (5 - d * (one + d * (two + d * three))))

    def fourth(self, temperature: Array) -> Curve:
        def energy(r: Array) -> Array:
            return np.select([r < 1, r < self.width], [np.inf, -self.epsilon_k])

        return self._fourth(Clusters(energy, self.epsilon_k), temperature)


@dataclass(frozen=True, kw_only=True)
class Integrated(Potential):
    """A potential whose coefficients come from quadrature, with two optional corrections."""

    quantum: bool = False
    """Add the first quantum correction to B. It needs the molar mass."""
    c9_k: float = 0.0
    """The Axilrod-Teller coefficient over k, in K m⁹, for the three-body part of C."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.quantum and self.molar_mass is None:
            raise InputError("the quantum correction needs the mass. Give molar_mass in kg/mol.")

    @abstractmethod
    def energy(self, distance: Array) -> Array: ...

    @property
    @abstractmethod
    def depth(self) -> float:
        """The depth of the well, or the scale of the energy if there is none."""

    @property
    def temperature_range(self) -> tuple[float, float]:
        return REDUCED_RANGE[0] * self.depth, REDUCED_RANGE[1] * self.depth

    def _clusters(self) -> Clusters:
        return Clusters(lambda reduced: self.energy(reduced * self.sigma), self.depth)

    def second(self, temperature: Array) -> Curve:
        clusters = self._clusters()

        def integral(nodes: Array) -> Curve:
            b = clusters.second(nodes)
            if not self.quantum or self.molar_mass is None:
                return b
            factor = HBAR**2 * AVOGADRO / (4 * self.molar_mass * BOLTZMANN * self.sigma**2)
            return Curve(*np.add(b, scaled(clusters.quantum(nodes), factor)))

        reduced = tabulated(integral, inside(temperature, *self.temperature_range))
        return scaled(reduced, self.covolume)

    def third(self, temperature: Array) -> Curve:
        clusters = self._clusters()

        def integral(nodes: Array) -> Curve:
            c = clusters.third(nodes)
            if not self.c9_k:
                return c
            return Curve(*np.add(c, clusters.three_body(nodes, self.c9_k / self.sigma**9)))

        reduced = tabulated(integral, inside(temperature, *self.temperature_range))
        return scaled(reduced, self.covolume**2)

    def fourth(self, temperature: Array) -> Curve:
        """Classical and pair-additive, whatever the corrections to B and C."""
        return self._fourth(self._clusters(), temperature)


@dataclass(frozen=True, kw_only=True)
class LennardJones(Integrated):
    """u = 4ε [(σ/r)¹² - (σ/r)⁶], for kT/ε from 0.1 to 10,000.

    Args:
        sigma: The distance at which u is zero, in m.
        epsilon_k: The depth of the well over Boltzmann's constant, in K.
        quantum: Adds the first quantum correction to B.
        c9_k: The Axilrod-Teller coefficient over k, in K m⁹, for the three-body part of C.
        molar_mass, name: As for `Gas`.

    Raises:
        InputError: For a parameter that is implausible in its unit, or `quantum` with no mass.

    Example:
        >>> gas = st.LennardJones(sigma=3.405e-10, epsilon_k=100)
        >>> round(st.virial(gas).boyle_temperature.item(), 1)
        341.8
    """

    title = "Lennard-Jones"
    epsilon_k: float

    @property
    def depth(self) -> float:
        return self.epsilon_k

    def energy(self, distance: Array) -> Array:
        sixth = (self.sigma / distance) ** 6
        return 4 * self.epsilon_k * sixth * (sixth - 1)


@dataclass(frozen=True, kw_only=True)
class Kihara(LennardJones):
    """Lennard-Jones between the surfaces of hard cores.

    Args:
        core: The diameter (not the radius) of the core over `sigma`.
        sigma, epsilon_k, quantum, c9_k, molar_mass, name: As for `LennardJones`.

    Raises:
        InputError: As for `LennardJones`.

    Example:
        >>> gas = st.Kihara(sigma=3.36e-10, epsilon_k=142, core=0.1)
        >>> round(st.virial(gas, 300, units="molar").second_virial.item())
        -15
    """

    title = "Kihara"
    core: float

    def energy(self, distance: Array) -> Array:
        gap = (distance - self.core * self.sigma) / (1 - self.core)
        return np.where(gap > 0, super().energy(np.where(gap > 0, gap, self.sigma)), np.inf)


@dataclass(frozen=True, kw_only=True)
class PairPotential(Integrated):
    """Your own spherical potential. Steps and kinks are found without being named.

    Args:
        function: Takes r in m and returns u/k in K, or inf in a hard core.
        sigma: A length near the diameter, in m.
        quantum, c9_k, molar_mass, name: As for `LennardJones`.

    Raises:
        InputError: If the potential does not repel at short range, falls off more slowly than
            1/r⁴, or is not in these units.

    Example:
        >>> def mie(r):
        ...     return 400 * ((3.4e-10 / r) ** 12 - (3.4e-10 / r) ** 6)
        >>> gas = st.PairPotential(function=mie, sigma=3.4e-10)
        >>> round(st.virial(gas).boyle_temperature.item(), 1)
        341.8
    """

    title = "user-defined"
    function: Callable[[Any], Any]

    def __post_init__(self) -> None:
        super().__post_init__()
        if not callable(self.function):
            raise InputError(f"function must take a distance, and {self.function!r} does not.")
        inner, far, farther = self.energy(self.sigma * np.array([1e-3, REACH, 10 * REACH]))
        if inner <= 0:
            raise InputError(
                "the potential does not repel at short range. Return inf inside the core, "
                "and take r in metres."
            )
        if self.depth < 1e-6:
            raise InputError("the energies are tiny. Return u/k in kelvin, not u in joules.")
        if abs(far) > 1e-3 * self.depth or abs(farther) > 1.01e-4 * abs(far):
            raise InputError(
                f"the potential has not died away at {REACH:g} sigma. It must fall off as 1/r⁴ or "
                "faster; check that r is in metres and that sigma is near the diameter."
            )
        if self.quantum and self._clusters().steps.size:
            raise InputError("a potential with a step has no quantum expansion. Leave quantum out.")

    def energy(self, distance: Array) -> Array:
        with np.errstate(all="ignore"):
            try:
                energy = np.broadcast_to(self.function(distance), np.shape(distance)).astype(float)
            except (TypeError, ValueError):
                energy = np.vectorize(self.function, otypes=[float])(distance)
        if (undefined := np.isnan(energy) | np.isneginf(energy)).any():
            raise InputError(
                f"the potential is {energy[undefined][0]} at r = {distance[undefined][0]:.3g} m. "
                "Return inf inside the core."
            )
        return energy

    @property
    def depth(self) -> float:
        energy = self.energy(self.sigma * np.geomspace(0.1, REACH, 1001))
        if energy.min() < 0:
            return float(-energy.min())
        at_sigma = energy[energy.size // 2]
        return float(at_sigma) if 0 < at_sigma < np.inf else 10.0


@dataclass(frozen=True, kw_only=True)
class Stockmayer(Potential):
    """Lennard-Jones with a point dipole. It gives B alone, by its exact series.

    Args:
        dipole: In debye.
        sigma, epsilon_k, molar_mass, name: As for `LennardJones`.

    Raises:
        InputError: For a parameter that is implausible in its unit.

    Example:
        >>> gas = st.Stockmayer(sigma=2.6e-10, epsilon_k=320, dipole=1.47)
        >>> round(st.virial(gas, 400, units="molar").second_virial.item())
        -120
    """

    title = "Stockmayer"
    epsilon_k: float
    dipole: float

    @property
    def reduced_dipole(self) -> float:
        """t* = μ²/(√8 ε σ³)."""
        return (
            DEBYE_SQUARED * self.dipole**2 / (8**0.5 * BOLTZMANN * self.epsilon_k * self.sigma**3)
        )

    @property
    def temperature_range(self) -> tuple[float, float]:
        """Down to a twentieth of the well depth for dipoles head to tail."""
        x = np.linspace(0.5, 4, 200)
        depth = -np.min(4 * (x**4 - x**2) - 32**0.5 * self.reduced_dipole * x)
        return float(depth) * self.epsilon_k / 20, math.inf

    def second(self, temperature: Array) -> Curve:
        from scipy.special import comb, gammaln

        lowest = self.temperature_range[0]
        j, n = np.ogrid[:200, : 70 if self.dipole else 1]
        i = np.arange(n.size)[:, None]
        averages = (comb(n, i) * 3.0**i / (2 * i + 1)).sum(axis=0) / (2 * n + 1)
        # Term (j, n) goes as y^(j + 3n + 1/2), with y = 2/√T*. Logarithms keep it in range.
        y = 2 * math.sqrt(self.epsilon_k / lowest)
        sizes = gammaln((2 * j + 2 * n - 1) / 4) - gammaln(j + 1) - gammaln(2 * n + 1)
        sizes += (j + 3 * n + 0.5) * math.log(y) + n * math.log(self.reduced_dipole**2 / 2 or 1)
        terms = np.where(j + n == 0, 1, -1) * np.exp(sizes) * averages * self.covolume / 4
        by_power = np.bincount((j + 3 * n).ravel(), terms.ravel())[:200]
        series = PowerSeries({-(m + 0.5) / 2: c for m, c in enumerate(by_power)}, lowest)
        return tabulated(series, inside(temperature, *self.temperature_range))

    def third(self, temperature: Array) -> None:
        return None
