"""What is to be computed, and the formula that computes it on each branch of a model."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from math import nan
from typing import Any

from steamtables.numerics.formula import Formula
from steamtables.water.declaration import Critical, LineRule
from steamtables.water.exergy import AMBIENT, DeadState
from steamtables.water.model import CRITICAL, NOWHERE, Model, Phase
from steamtables.water.models import ICES, MODELS
from steamtables.water.properties import declaration
from steamtables.water.refraction import SODIUM_D
from steamtables.water.state import Mixture


@dataclass(frozen=True)
class Request:
    """It holds only names and numbers, so that it is cheap to send to a worker."""

    properties: tuple[str, ...]
    model_name: str = "if97"
    phase: Phase | None = None
    dielectric: str = "archer-wang"
    dead_state: DeadState = AMBIENT
    wavelength: float = SODIUM_D

    @property
    def model(self) -> Model:
        return MODELS.get(self.model_name) or ICES[self.model_name]

    @property
    def surroundings(self) -> Model:
        """The model of the dead state, which is fluid even if the state is ice."""
        ice = self.model.fluid.solid
        return MODELS[ice.fluid_model] if ice and self.model.solid else self.model

    def correlation(self, field: str) -> Any:
        """The fluid's record for one of the `needs` of a property, or None if it has none."""
        fluid = self.model.fluid
        return (
            fluid.dielectrics.get(self.dielectric)
            if field == "dielectric"
            else getattr(fluid, field)
        )

    @property
    def needs(self) -> list[str]:
        """The fluid's correlations that the properties rest on."""
        wanted = {field for n in self.properties if (d := declaration(n)) for field in d.needs}
        transport = "viscosity", "conductivity", "surface_tension"
        order = *transport, "ionisation", "dielectric", "refraction"
        return [] if self.model.solid else sorted(wanted, key=order.index)

    @property
    def limited(self) -> list[str]:
        """The properties whose range is narrower than the model's."""
        if self.model.solid:
            # The ideal gas, to which the fugacity refers, ends at 50 K.
            lacking = [n for n in self.properties if (d := declaration(n)) and not d.in_ice]
            return lacking + [n for n in self.properties if n == "fugacity_coefficient"]
        return [n for n in self.properties if (declared := declaration(n)) and declared.limited]

    @property
    def of_line(self) -> dict[str, LineRule]:
        """The properties that `formula` only begins, with the code that finishes each."""
        return {n: d.line for n in self.properties if (d := declaration(n)) and d.line}

    @property
    def singular(self) -> list[str]:
        """The properties that are NaN at the critical point, where an equation gives noise."""
        finite = [Critical.FINITE, *[Critical.WEAKLY_SINGULAR] * self.model.industrial]
        return [n for n in self.properties if (d := declaration(n)) and d.critical not in finite]


@lru_cache(maxsize=1024)
def formula(request: Request, branch: int) -> Formula:
    """The requested properties from the five numbers of a `Location` on this branch."""

    def properties(
        t: Any, p: Any, density: Any, quality: Any, vapour_density: Any
    ) -> tuple[Any, ...]:
        if branch == NOWHERE:
            return (nan,) * len(request.properties)
        state = request.model.state(branch, t, p, density, quality, vapour_density)
        values = {"temperature": t, "pressure": p, "quality": quality}
        if branch == CRITICAL:
            values |= dict.fromkeys(request.singular, nan)
        for name in request.properties:
            if name not in values and (declared := declaration(name)):
                if isinstance(state, Mixture):
                    values[name] = declared.of_mixture(state, request)
                else:
                    values[name] = declared.of(state, request)
        return tuple(values[name] for name in request.properties)

    return Formula(properties)
