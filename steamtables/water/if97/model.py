"""Which equation of IF97 holds where. A branch has the number of its region."""

from math import nan
from typing import Any

import numpy as np

from steamtables.numerics import DOWN, ROUNDING, UP
from steamtables.numerics.formula import Formula
from steamtables.numerics.scalar import clip
from steamtables.water import flags
from steamtables.water.if97 import borders, regions, segments
from steamtables.water.model import (
    HELMHOLTZ,
    LIQUID,
    NOWHERE,
    VAPOUR,
    Location,
    Model,
    Path,
    Segment,
)
from steamtables.water.ordinary import WATER
from steamtables.water.ordinary_constants import (
    CRITICAL_DENSITY,
    CRITICAL_PRESSURE,
    CRITICAL_TEMPERATURE,
    TRIPLE_PRESSURE,
)
from steamtables.water.state import Point

_METASTABLE_VAPOUR = 6
_METASTABLE_VAPOUR_PRESSURE = 10e6
_METASTABLE_FRACTION = 0.05
"""A metastable state holds at most this much of the other phase once it reaches equilibrium."""

# Region 3 spans 113 to 763 kg/m³. Its isotherms turn over not far beyond.
_LEAST_DENSITY, _GREATEST_DENSITY = 90.0, 780.0
_CRITICAL_ISOCHORE = 0.28e6
"""Its slope in Pa/K, roughly."""


@Formula
def _region_3_density(t: Any, p: Any, excess: Any) -> Any:
    """A guess. Below the critical temperature it is for the liquid if `excess` is positive."""
    isochore = CRITICAL_PRESSURE + _CRITICAL_ISOCHORE * (t - CRITICAL_TEMPERATURE)
    dense = CRITICAL_DENSITY + 440 * np.sqrt(np.maximum(1 - isochore / p, 0.0))
    fluid = np.where(p > isochore, dense, 300 * (p * (1 / isochore)) ** 2)
    spread = np.maximum(CRITICAL_TEMPERATURE - t, 0.0) ** 0.25
    liquid = np.maximum(fluid, CRITICAL_DENSITY + 110 * spread)
    side = np.where(excess > 0, liquid, CRITICAL_DENSITY - 95 * spread)
    return np.where(t < CRITICAL_TEMPERATURE * DOWN, side, fluid)


def _survey(t: Any, p: Any) -> tuple[Any, Any]:
    line = borders.line_pressure(t)
    region = borders.region(t, p, line)
    searched = (region >= 3) & (region <= 4)
    guess = np.where(searched, _region_3_density(t, p, p - line), nan)
    return guess, np.where(searched, NOWHERE, region)


class IF97(Model):
    name = "if97"
    title = "IAPWS-IF97"
    source = "IAPWS R7-97(2012); Wagner et al. (2000)"
    fluid = WATER
    equation = regions.REGION_3
    lowest_temperature = lowest_saturation_temperature = borders.LOWEST_TEMPERATURE
    highest_temperature = borders.HIGHEST_TEMPERATURE
    highest_pressure = borders.HIGHEST_PRESSURE
    critical_temperature = CRITICAL_TEMPERATURE
    critical_pressure = CRITICAL_PRESSURE
    segment_count = segments.COUNT
    saturation_jumps = (borders.REGION_1_END * UP,)
    industrial = True
    survey = Formula(_survey)

    def __init__(self) -> None:
        self.gibbs_equations = {
            1: regions.REGION_1,
            2: regions.REGION_2,
            5: regions.REGION_5,
            _METASTABLE_VAPOUR: regions.METASTABLE_VAPOUR,
        }
        lowest = borders.saturation_pressure.function(borders.LOWEST_TEMPERATURE)
        self.lowest_saturation_pressure = float(lowest)

    def locate(
        self, temperature: float, pressure: float, line: float, phase: int, hint: float = nan
    ) -> Location:
        t, p = temperature, pressure
        region = int(borders.region(t, p, line))
        if region == 4:
            return self.saturated(t, p, phase != VAPOUR)
        if not region:
            return Location(NOWHERE, flags.OUT_OF_RANGE, t, p)
        if phase and (p > line if phase == VAPOUR else p < line) and not self.is_critical(t):
            return self._metastable(t, p, phase == LIQUID)
        return Location(region, 0, t, p, self.density(t, p, p > line, hint) if region == 3 else nan)

    def _metastable(self, t: float, p: float, liquid: bool) -> Location:
        branch, reference = (
            1 if liquid else _METASTABLE_VAPOUR,
            max(p, self.lowest_saturation_pressure),
        )
        boiling = borders.saturation_temperature(reference)
        low = self.points(1, boiling, reference, nan).enthalpy
        high = self.points(2, boiling, reference, nan).enthalpy
        state = self.points(branch, t, p, nan)
        quality = (state.enthalpy - low) / (high - low)
        if liquid:
            valid = -ROUNDING < quality <= _METASTABLE_FRACTION and t <= borders.REGION_1_END * UP
        else:
            valid = 1 - _METASTABLE_FRACTION <= quality < 1 + _METASTABLE_FRACTION
            valid = valid and TRIPLE_PRESSURE * DOWN <= p <= _METASTABLE_VAPOUR_PRESSURE * UP
        if valid and state.density * state.p_rho > 0 and state.cv > 0:
            return Location(branch, flags.METASTABLE, t, p)
        return Location(NOWHERE, flags.OUT_OF_RANGE, t, p)

    def region(self, location: Location) -> int:
        return 2 if location.branch == _METASTABLE_VAPOUR else location.branch

    def saturation_pressure(self, temperature: float) -> float:
        return borders.line_pressure(temperature)

    def saturation_temperature(self, pressure: float) -> float:
        if not self.lowest_saturation_pressure * DOWN <= pressure <= CRITICAL_PRESSURE * UP:
            return nan
        if pressure >= CRITICAL_PRESSURE * DOWN:
            return CRITICAL_TEMPERATURE
        return borders.saturation_temperature(pressure)

    def saturation_slope(self, liquid: Point, vapour: Point) -> float:
        return borders.saturation_slope(liquid.temperature)

    def saturated_phase(
        self, temperature: float, pressure: float, liquid: bool
    ) -> tuple[int, float]:
        if temperature <= borders.REGION_1_END * UP:
            return 1 if liquid else 2, nan
        # Close to the critical point, a pressure within rounding of the line may have no root.
        return HELMHOLTZ, self.density(temperature, borders.line_pressure(temperature), liquid)

    def bracket(
        self, temperature: float, pressure: float, liquid: bool
    ) -> tuple[float, float, float]:
        guess = _region_3_density(temperature, pressure, 1.0 if liquid else -1.0)
        if not temperature < CRITICAL_TEMPERATURE * DOWN:
            return _LEAST_DENSITY, _GREATEST_DENSITY, guess
        # Below the critical temperature the critical density is always unstable.
        if liquid:
            return CRITICAL_DENSITY, _GREATEST_DENSITY, guess
        return _LEAST_DENSITY, CRITICAL_DENSITY, guess

    def coldest(self, pressure: float) -> float:
        return borders.LOWEST_TEMPERATURE

    def segment(self, path: Path, number: int) -> Segment:
        if path.isobaric:
            return segments.isobar(path.fixed, path.line, number)
        return segments.isotherm(path.fixed, path.line, number)

    def liquid_segment(self, path: Path) -> Segment:
        return self.segment(
            path, segments.LIQUID_ON_ISOBAR if path.isobaric else segments.LIQUID_ON_ISOTHERM
        )

    def guess(self, path: Path, segment: Segment) -> tuple[float, float]:
        return segments.guess(path, segment)

    def isochore_guess(
        self, density: float, name: int, target: float, t: float, liquid: bool
    ) -> Location:
        if liquid and t < borders.REGION_1_END:
            return Location(1, 0, t, borders.saturation_pressure(t))
        t = clip(self.gas_temperature(density, name, target), t, borders.HIGHEST_TEMPERATURE)
        if density > 2 * _LEAST_DENSITY and t < borders.REGION_2_END - 200:
            return Location(HELMHOLTZ, 0, max(t, borders.REGION_1_END))
        ideal = density * self.equation.gas_constant * t
        pressure = ideal / (1 + 1.6 * density / CRITICAL_DENSITY * (CRITICAL_TEMPERATURE / t) ** 3)
        return Location(2 if t <= borders.REGION_2_END else 5, 0, t, pressure)
