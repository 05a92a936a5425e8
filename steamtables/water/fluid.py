"""A fluid is a record. No code that takes one knows which fluid it is."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from steamtables.water.melting import IceLines, Solid
from steamtables.water.refraction import Refraction
from steamtables.water.solutions.dielectric import Dielectric
from steamtables.water.solutions.ionisation import Ionisation
from steamtables.water.transport.conductivity import Conductivity
from steamtables.water.transport.surface import SurfaceTension
from steamtables.water.transport.viscosity import Viscosity
from steamtables.water.uncertainty import Estimate


@dataclass(frozen=True, eq=False)
class Anomaly:
    """Bounds on where the liquid contracts on warming, so that two states may share two inputs."""

    highest_temperature: float
    highest_pressure: float
    lowest_density: float
    lowest_supercooled_density: float


@dataclass(frozen=True, eq=False)
class Fluid:
    name: str
    formula: str = field(kw_only=True)
    vapour: str = field(kw_only=True)
    """What a title calls its vapour."""
    molar_mass: float
    triple_temperature: float
    triple_pressure: float
    ice: IceLines
    anomaly: Anomaly
    saturated_densities: Callable[[Any], tuple[Any, Any]]
    """Rough ρ'/ρc and ρ''/ρc at T/Tc, from which the phase equilibrium is sought."""
    region: Callable[[float, float], int] | None
    """The IF97 region at T and p, or 0. None for a fluid of which IF97 says nothing."""
    viscosity: Viscosity
    conductivity: Conductivity
    surface_tension: SurfaceTension
    ionisation: Ionisation | None = None
    dielectrics: Mapping[str, Dielectric] = field(default_factory=dict)
    solid: Solid | None = None
    refraction: Refraction | None = None
    uncertainties: Mapping[str, Mapping[str, Estimate]] = field(default_factory=dict, kw_only=True)
    """What is stated about its formulations, by the names of the model and of the property."""

    @property
    def title(self) -> str:
        return self.name.replace("-", " ")

    def has(self, need: str) -> bool:
        """Whether it has the correlation that a property names among its `needs`."""
        return bool(getattr(self, "dielectrics" if need == "dielectric" else need))
