"""Which equation of IF97 holds where."""

import numpy as np

from steamtables.numerics import ROUNDING, Array, within
from steamtables.water import flags
from steamtables.water.constants import CRITICAL_PRESSURE, CRITICAL_TEMPERATURE, TRIPLE_PRESSURE
from steamtables.water.if97 import borders, branches, paths
from steamtables.water.if97.branches import (
    CRITICAL,
    DENSE_3,
    HOT,
    LIGHT_3,
    LIQUID,
    SATURATED_DENSE_3,
    SATURATED_LIGHT_3,
    SUPERCOOLED,
    VAPOUR,
)
from steamtables.water.if97.gibbs_regions import REGION_1, REGION_2
from steamtables.water.model import NOWHERE, Location, Model, Phase

LOWEST_SATURATION_PRESSURE = float(
    borders.saturation_pressure(np.array(borders.LOWEST_TEMPERATURE))
)

_METASTABLE_VAPOUR_PRESSURE = 10e6
_METASTABLE_FRACTION = 0.05
"""A metastable state holds at most this much of the other phase once it reaches equilibrium."""


class IF97(Model):
    name = "if97"
    title = "IAPWS-IF97"
    source = "IAPWS R7-97(2012); Wagner et al. (2000)"
    temperature_range = (borders.LOWEST_TEMPERATURE, borders.HIGHEST_TEMPERATURE)
    highest_pressure = borders.HIGHEST_PRESSURE
    critical_temperature = CRITICAL_TEMPERATURE
    critical_pressure = CRITICAL_PRESSURE
    lowest_saturation_temperature = borders.LOWEST_TEMPERATURE
    critical_branch = CRITICAL
    branches = branches.EQUATIONS
    isobar = paths.ISOBAR
    isotherm = paths.ISOTHERM
    industrial = True

    def locate(self, temperature: Array, pressure: Array, phase: Phase | None = None) -> Location:
        # Arithmetic on masks, since choosing element by element is slow on scattered states.
        line = self.saturation_pressure(temperature)
        shape = np.broadcast_shapes(temperature.shape, pressure.shape)
        inside, cold, hot = (
            np.ascontiguousarray(np.broadcast_to(mask, shape))
            for mask in (
                within(temperature, *self.temperature_range),
                temperature <= borders.REGION_1_END * (1 + ROUNDING),
                temperature > borders.REGION_2_END * (1 + ROUNDING),
            )
        )
        inside = inside & ((pressure > 0) & (pressure <= borders.HIGHEST_PRESSURE * (1 + ROUNDING)))
        inside &= ~hot | (pressure <= borders.REGION_5_PRESSURE * (1 + ROUNDING))

        above = pressure > line
        third = pressure > borders.boundary_23_pressure(temperature) * (1 + ROUNDING)
        third &= ~cold
        branch = third.view(np.int8) - (cold & above).view(np.int8)
        branch += hot.view(np.int8) * np.int8(HOT - VAPOUR) + np.int8(VAPOUR)
        branch += (third & ~above).view(np.int8) * np.int8(LIGHT_3 - DENSE_3)
        branch *= inside.view(np.int8)

        location = Location.on(branch, temperature, pressure)
        self.settle_saturation(location, line, phase)
        if phase:
            beyond = above if phase == "vapour" else pressure < line
            beyond &= inside & (location.flags == 0) & ~self.is_critical(temperature)
            self._make_metastable(location, np.flatnonzero(beyond), phase)
        return location

    def _make_metastable(self, location: Location, index: Array, phase: Phase) -> None:
        temperature, pressure = location.at(index)
        reference = np.maximum(pressure, LOWEST_SATURATION_PRESSURE)
        boiling = borders.saturation_temperature(reference)
        liquid, vapour = (r.state(boiling, reference).enthalpy for r in (REGION_1, REGION_2))
        branch = LIQUID if phase == "liquid" else SUPERCOOLED
        state = self.branches[branch].state(temperature, pressure)
        quality = (state.enthalpy - liquid) / (vapour - liquid)
        if phase == "liquid":
            valid = (quality <= _METASTABLE_FRACTION) & (quality > -ROUNDING)
            valid &= temperature <= borders.REGION_1_END * (1 + ROUNDING)
        else:
            valid = (quality >= 1 - _METASTABLE_FRACTION) & (quality < 1 + _METASTABLE_FRACTION)
            valid &= within(pressure, TRIPLE_PRESSURE, _METASTABLE_VAPOUR_PRESSURE)
        valid &= (state.isothermal_compressibility > 0) & (state.isochoric_heat_capacity > 0)
        location.move(
            index,
            np.where(valid, branch, NOWHERE),
            np.where(valid, flags.METASTABLE, flags.OUT_OF_RANGE),
        )

    def region(self, location: Location) -> Array:
        region = location.branch & np.int8(7)
        region[(location.flags & (flags.ON_SATURATION | flags.TWO_PHASE)) != 0] = 4
        return region

    @np.errstate(all="ignore")
    def saturation_pressure(self, temperature: Array) -> Array:
        inside = self.on_line(temperature)
        # Dividing by the mask gives NaN beyond the ends.
        return (
            borders.saturation_pressure(temperature.clip(max=CRITICAL_TEMPERATURE))
            * inside
            / inside
        )

    @np.errstate(all="ignore")
    def saturation_temperature(self, pressure: Array) -> Array:
        inside = within(pressure, LOWEST_SATURATION_PRESSURE, CRITICAL_PRESSURE)
        temperature = borders.saturation_temperature(pressure)
        temperature[pressure >= CRITICAL_PRESSURE * (1 - ROUNDING)] = CRITICAL_TEMPERATURE
        return temperature * inside / inside

    def lowest_temperature(self, pressure: Array) -> Array:
        return np.full(pressure.shape, borders.LOWEST_TEMPERATURE)

    def saturated_branch(self, temperature: Array, phase: Phase) -> Array:
        cold = temperature <= borders.REGION_1_END * (1 + ROUNDING)
        if phase == "liquid":
            return np.where(cold, LIQUID, SATURATED_DENSE_3)
        return np.where(cold, VAPOUR, SATURATED_LIGHT_3)
