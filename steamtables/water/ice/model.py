"""The model that `phase="ice"` selects: one Gibbs equation, from temperature and pressure."""

from __future__ import annotations

from math import nan
from typing import Any, NoReturn

from steamtables.numerics import DOWN, UP
from steamtables.water import flags
from steamtables.water.fluid import Fluid
from steamtables.water.melting import LINE_WIDTH
from steamtables.water.model import LEAST_PRESSURE, NOWHERE, Location, Model

ICE = 1
"""Its one branch."""


def _refuse(*arguments: Any) -> NoReturn:
    raise NotImplementedError("ice is found from temperature and pressure alone")


_NO_SEARCH: Any = _refuse


class IceModel(Model):
    solid = True
    lowest_temperature = 1.0
    """The release goes on to zero, where g/(RT) does not, and its derivatives lose their digits."""

    def __init__(self, fluid: Fluid) -> None:
        assert fluid.solid
        self.fluid, ice = fluid, fluid.solid
        self.name, self.title, self.source = ice.name, ice.title, ice.source
        self.gibbs_equations = {ICE: ice.equation}
        self.highest_temperature = fluid.triple_temperature
        self.highest_pressure = ice.highest_pressure

    @property
    def branches(self) -> list[int]:
        return [NOWHERE, ICE]

    def locate(
        self, temperature: float, pressure: float, line: float, phase: int, hint: float = nan
    ) -> Location:
        t, p = temperature, pressure
        if not self.lowest_temperature * DOWN <= t <= self.highest_temperature * UP:
            return Location(NOWHERE, flags.OUT_OF_RANGE, t, p)
        if not LEAST_PRESSURE <= p <= self.highest_pressure * UP:
            return Location(NOWHERE, flags.OUT_OF_RANGE, t, p)
        stable = self.fluid.ice.is_ordinary_ice(t - LINE_WIDTH, p)
        return Location(ICE, 0 if stable else flags.METASTABLE, t, p)

    def region(self, location: Location) -> int:
        return 0

    def saturation_pressure(self, temperature: float) -> float:
        return nan

    def saturation_temperature(self, pressure: float) -> float:
        return nan

    saturated_phase = coldest = bracket = _NO_SEARCH
    segment = liquid_segment = guess = isochore_guess = _NO_SEARCH
