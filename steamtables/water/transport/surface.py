"""Surface tension of the liquid against its vapour, in the form of IAPWS R1-76(2014)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from steamtables.water.declaration import Property
from steamtables.water.state import State

if TYPE_CHECKING:
    from steamtables.water.request import Request


@dataclass(frozen=True)
class SurfaceTension:
    """σ = B τ^μ (1 + b τ), where τ = 1 - T/Tc."""

    source: str
    critical_temperature: float
    B: float
    b: float
    mu: float

    def at(self, temperature: Any) -> Any:
        tau = np.maximum(1 - temperature / self.critical_temperature, 0)
        return self.B * tau**self.mu * (1 + self.b * tau)


@Property(needs=("surface_tension",))
def surface_tension(state: State, request: Request) -> Any:
    return request.model.fluid.surface_tension.at(state.temperature)
