"""A formulation that is one Helmholtz equation for liquid and vapour alike."""

from __future__ import annotations

from dataclasses import dataclass
from math import isnan, nan
from typing import Any

import numpy as np

from steamtables.numerics import DOWN, UP
from steamtables.numerics.clock import preparing
from steamtables.numerics.formula import Formula
from steamtables.numerics.lazy import lazy
from steamtables.numerics.scalar import clip, exp, log
from steamtables.water import flags
from steamtables.water.fluid import Fluid
from steamtables.water.helmholtz import HelmholtzEquation
from steamtables.water.model import (
    CP_GAS,
    CP_LIQUID,
    HELMHOLTZ,
    LEAST_PRESSURE,
    LIQUID,
    NOWHERE,
    VAPORISATION,
    VAPOUR,
    WET,
    Location,
    Model,
    Path,
    Segment,
    is_saturated,
)
from steamtables.water.saturation import SaturationLine
from steamtables.water.state import DENSITY, ENTHALPY, ENTROPY

_SUPERCOOLING_OF_DENSE_ICE = 16.0
"""In kelvin: as much as ordinary water has where ordinary ice ends, at 251 K."""
_GREATEST_DENSITY = 4.35
"""Over the critical one."""
_MARCHING_STEPS = 48
_BEYOND_SATURATION = 0.02
"""How far a bracket reaches past the saturated density, which is well short of the spinodal."""


def _gas_density(ideal: Any, critical: float) -> Any:
    """A guess, which van der Waals's covolume keeps in bounds for a dense gas."""
    return ideal / (1 + ideal / (3.4 * critical))


def _no_region(temperature: float, pressure: float) -> int:
    return 0


@dataclass(eq=False)
class SingleEquationModel(Model):
    name: str
    title: str
    source: str
    fluid: Fluid
    equation: HelmholtzEquation
    critical_pressure: float
    lowest_temperature: float
    """Below the freezing point it holds between the ice lines."""
    highest_temperature: float
    highest_pressure: float
    coldest_liquid: float
    """How far the liquid may be supercooled."""

    segment_count = 3

    def __post_init__(self) -> None:
        self.critical_temperature = self.equation.critical_temperature
        self.lowest_saturation_temperature = self.fluid.ice.freezing_point
        self.survey = Formula(self._survey)
        self._region = self.fluid.region or _no_region
        self.saturation_region = 4 if self.fluid.region else 0

    @lazy
    def line(self) -> SaturationLine:
        coldest = self.coldest_liquid - 0.01
        with preparing():
            return SaturationLine(self.equation, self.fluid.saturated_densities, coldest)

    @lazy
    def lowest_saturation_pressure(self) -> float:
        return self.line.pressure(self.lowest_saturation_temperature)

    def locate(
        self, temperature: float, pressure: float, line: float, phase: int, hint: float = nan
    ) -> Location:
        t, p = temperature, pressure
        if is_saturated(t, p, line, self.critical_temperature, self.critical_pressure):
            return self.saturated(t, p, phase != VAPOUR)
        outside = Location(NOWHERE, flags.OUT_OF_RANGE, t, p)
        if not self.lowest_temperature * DOWN <= t <= self.highest_temperature * UP:
            return outside
        if not LEAST_PRESSURE <= p <= self.highest_pressure * UP:
            return outside
        frosty = t < self.lowest_saturation_temperature * DOWN
        liquid = p > (self.lowest_saturation_pressure if frosty else line)
        fluid = self._is_fluid(t, p)

        if phase == VAPOUR and liquid and t < self.line.top:
            return outside if frosty else self._metastable(t, p, False)
        if phase == LIQUID and not (liquid and fluid) and t < self.line.top:
            warmer = t + _SUPERCOOLING_OF_DENSE_ICE
            allowed = p <= self.fluid.ice.ordinary_ice_ends or self._is_fluid(warmer * DOWN, p)
            return (
                self._metastable(t, p, True)
                if allowed and t >= self.coldest_liquid * DOWN
                else outside
            )
        return Location(HELMHOLTZ, 0, t, p, self.density(t, p, liquid, hint)) if fluid else outside

    def _survey(self, t: Any, p: Any) -> tuple[Any, Any]:
        """The rough saturated liquid or the gas, by a straight line of ln p against 1/T."""
        critical, cold = self.equation.critical_density, self.critical_temperature / t - 1
        triple = self.critical_temperature / self.fluid.triple_temperature - 1
        line = np.log(self.fluid.triple_pressure / self.critical_pressure) / triple * cold
        liquid = critical * self.fluid.saturated_densities(np.minimum(1 / (1 + cold), 0.98))[0]
        gas = _gas_density(p / (self.equation.gas_constant * t), critical)
        return np.where(p > self.critical_pressure * np.exp(line), liquid, gas), NOWHERE

    def _is_fluid(self, temperature: float, pressure: float) -> bool:
        ice = self.fluid.ice
        t = temperature / DOWN
        if t >= ice.freezing_point and pressure <= ice.ordinary_ice_ends:
            return True
        if pressure < self.lowest_saturation_pressure:
            return pressure <= ice.sublimation_pressure(t)
        low, high = ice.liquid_pressures(t)
        return low <= pressure <= high

    def _metastable(self, t: float, p: float, liquid: bool) -> Location:
        """Such a state exists up to the spinodal. Further in, an equation may have false loops."""
        equation = self.equation
        low, high, _ = self.bracket(t, p, liquid)
        isotherm, start = equation.isotherm(t), self.line.density(t, liquid)
        factor, inner = exp(log(equation.critical_density / start) / _MARCHING_STEPS), start
        for _ in range(_MARCHING_STEPS):
            start, inner = inner, inner * factor
            pressure, slope, _ = equation.on_isotherm(isotherm, inner)
            if not slope > 0 or (pressure < p) == liquid:
                break
        low, high = (inner, high) if liquid else (low, inner)
        density = equation.density(t, p, liquid, low, high, start)
        found = equation.point(t, density)
        met = abs(found.pressure - p) <= 1e-10 * density * equation.gas_constant * t
        if met and found.p_rho > 0 and found.cv > 0:
            return Location(HELMHOLTZ, flags.METASTABLE, t, p, density)
        return Location(NOWHERE, flags.OUT_OF_RANGE, t, p)

    def bracket(
        self, temperature: float, pressure: float, liquid: bool
    ) -> tuple[float, float, float]:
        critical = self.equation.critical_density
        ideal = pressure / (self.equation.gas_constant * temperature)
        low, high = min(ideal, 0.3 * critical) / 4, _GREATEST_DENSITY * critical
        guess = _gas_density(ideal, critical)
        if not temperature < self.line.top:
            return low, high, guess
        saturated = self.line.density(max(temperature, self.line.coldest), liquid)
        margin = _BEYOND_SATURATION * min(abs(saturated - critical), saturated)
        return (saturated - margin, high, saturated) if liquid else (low, saturated + margin, guess)

    def region(self, location: Location) -> int:
        return self._region(location.temperature, location.pressure)

    def saturation_pressure(self, temperature: float) -> float:
        line = self.line
        if self.lowest_saturation_temperature * DOWN <= temperature < line.top:
            return line.pressure(temperature)
        if not self.is_critical(temperature):
            return nan
        share = min((temperature - line.top) / (self.critical_temperature - line.top), 1.0)
        return line.top_pressure + share * (self.critical_pressure - line.top_pressure)

    def saturation_temperature(self, pressure: float) -> float:
        if not self.lowest_saturation_pressure * DOWN <= pressure <= self.critical_pressure * UP:
            return nan
        temperature = self.line.temperature(pressure)
        return self.critical_temperature if self.is_critical(temperature) else temperature

    def saturated_phase(
        self, temperature: float, pressure: float, liquid: bool
    ) -> tuple[int, float]:
        return HELMHOLTZ, self.line.density(temperature, liquid)

    def coldest(self, pressure: float) -> float:
        ice = self.fluid.ice
        least = self.lowest_temperature
        if least < ice.freezing_point and 0 < pressure < self.lowest_saturation_pressure:
            return ice.sublimation_temperature(pressure, least)
        return max(ice.melting_temperature(pressure), least)

    def segment(self, path: Path, number: int) -> Segment:
        if number == 0:
            return Segment(WET)
        return self._vapour_segment(path) if number == 1 else self.liquid_segment(path)

    def _vapour_segment(self, path: Path) -> Segment:
        fixed = path.fixed
        if path.isobaric:
            rare = fixed < self.lowest_saturation_pressure * DOWN
            low = self.coldest(fixed) * DOWN if rare else path.line
            return Segment(HELMHOLTZ, VAPOUR, low, self.highest_temperature * UP)
        if not self.lowest_temperature * DOWN <= fixed <= self.highest_temperature * UP:
            high = nan
        elif fixed < self.lowest_saturation_temperature * DOWN:
            high = self.fluid.ice.sublimation_pressure(fixed * UP)
        else:
            high = self.highest_pressure * UP if isnan(path.line) else path.line
        return Segment(HELMHOLTZ, VAPOUR, LEAST_PRESSURE, high)

    def liquid_segment(self, path: Path) -> Segment:
        fixed, highest = path.fixed, self.highest_pressure * UP
        if path.isobaric:
            if not self.lowest_saturation_pressure * DOWN <= fixed <= highest:
                return Segment(NOWHERE)
            high = self.highest_temperature * UP if isnan(path.line) else path.line
            return Segment(
                HELMHOLTZ,
                LIQUID,
                self.coldest(max(fixed, self.lowest_saturation_pressure)) * DOWN,
                high,
            )
        if fixed < self.lowest_temperature * DOWN:
            return Segment(NOWHERE)
        low, high = self.fluid.ice.liquid_pressures(fixed * UP)
        if fixed >= self.lowest_saturation_temperature * DOWN:
            low = path.line
        return Segment(HELMHOLTZ, LIQUID, low, highest if high > highest else high)

    def guess(self, path: Path, segment: Segment) -> tuple[float, float]:
        """From constant heat capacities, counted from the liquid at the triple point."""
        if segment.branch == WET:
            return path.line, nan
        r, triple = self.equation.gas_constant, self.fluid.triple_temperature
        fixed, reduced, liquid = path.fixed, path.target / r, segment.side == LIQUID
        if not path.isobaric:
            gas = VAPORISATION + CP_GAS * log(fixed / triple) - reduced
            pressure = clip(self.fluid.triple_pressure * exp(gas), segment.low, segment.high)
            return pressure, self.bracket(fixed, pressure, liquid)[2]
        if path.name == DENSITY:
            # From above, Newton's method cannot pass the temperature at which water is densest.
            dense = path.target > self.equation.critical_density
            temperature = 1.1 * self.critical_temperature if dense else fixed / (r * path.target)
            if not dense and liquid:
                temperature = max(temperature, 1.1 * self.critical_temperature)
            return clip(temperature, segment.low, segment.high), path.target
        if path.name == ENTROPY:
            expansion = log(fixed / self.fluid.triple_pressure)
            as_liquid = triple * exp(reduced / CP_LIQUID)
            as_gas = triple * exp((reduced - VAPORISATION + expansion) / CP_GAS)
        else:
            as_liquid = triple + reduced / CP_LIQUID
            work = 0.0 if path.name == ENTHALPY else 1.0
            as_gas = triple + (reduced - (VAPORISATION - work) * triple) / (CP_GAS - work)
        temperature = as_gas
        if liquid:
            temperature = max(min(as_liquid, 0.97 * self.critical_temperature), as_gas)
        temperature = clip(temperature, segment.low, segment.high)
        return temperature, self.bracket(temperature, fixed, liquid)[2]

    def isochore_guess(
        self, density: float, name: int, target: float, t: float, liquid: bool
    ) -> Location:
        if not liquid or isnan(t):
            t = clip(self.gas_temperature(density, name, target), t, self.highest_temperature)
        return Location(HELMHOLTZ, 0, t)
