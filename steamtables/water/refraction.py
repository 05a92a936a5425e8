"""The refractive index, relative to vacuum."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from steamtables.numerics import UP, within
from steamtables.water.declaration import Property
from steamtables.water.state import State

if TYPE_CHECKING:
    from steamtables.water.request import Request

SODIUM_D = 589.26e-9
"""The usual wavelength, in m."""


@dataclass(frozen=True)
class Refraction:
    source: str
    equation: Callable[[Any, Any, float], Any]
    """n(T, ρ, λ)."""
    temperature_range: tuple[float, float]
    highest_density: float
    wavelength_range: tuple[float, float]


def _covers(state: State, request: Request) -> Any:
    refraction = request.correlation("refraction")
    inside = within(state.temperature, *refraction.temperature_range)
    return inside & (state.density <= refraction.highest_density * UP)


@Property(covers=_covers, needs=("refraction",))
def refractive_index(state: State, request: Request) -> Any:
    equation = request.correlation("refraction").equation
    return equation(state.temperature, state.density, request.wavelength)
