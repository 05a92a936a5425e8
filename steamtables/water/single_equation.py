"""A formulation that is one Helmholtz equation for liquid and vapour alike."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from steamtables.numerics import ROUNDING, Array, within
from steamtables.numerics.lazy import lazy
from steamtables.water import flags, ice
from steamtables.water.constants import ICE_POINT
from steamtables.water.dome import Dome
from steamtables.water.helmholtz import (
    CriticalPoint,
    HelmholtzBranch,
    HelmholtzEquation,
    SaturatedBranch,
)
from steamtables.water.if97.model import IF97
from steamtables.water.model import LEAST_PRESSURE, NOWHERE, WET, Location, Model, Phase, Stretch

LIQUID, VAPOUR, SATURATED_LIQUID, SATURATED_VAPOUR, CRITICAL = 1, 2, 3, 4, 5

_UP, _DOWN = 1 + ROUNDING, 1 - ROUNDING
_NEAR_THE_LINE = 1e-3
_ORDINARY_ICE_ENDS = ice.MELTING["III"].reducing_pressure
_SUPERCOOLING_OF_DENSE_ICE = 16.0
"""In kelvin: as much as there is where ordinary ice ends, at 251 K."""


@dataclass(eq=False)
class SingleEquationModel(Model):
    name: str
    title: str
    source: str
    equation: HelmholtzEquation
    critical_pressure: float
    temperature_range: tuple[float, float]
    """Below 273.15 K it holds between the ice lines."""
    coldest_liquid: float
    """How far the liquid may be supercooled."""

    highest_pressure = 1000e6
    lowest_saturation_temperature = ICE_POINT
    critical_branch = CRITICAL

    def __post_init__(self) -> None:
        self.critical_temperature = self.equation.critical_temperature
        self.dome = dome = Dome(self.equation, self.coldest_liquid - 0.01)
        self.branches = {
            LIQUID: HelmholtzBranch(self.equation, dome.bracket, liquid=True),
            VAPOUR: HelmholtzBranch(self.equation, dome.bracket, liquid=False),
            SATURATED_LIQUID: SaturatedBranch(self.equation, lambda t: dome.at(t).liquid),
            SATURATED_VAPOUR: SaturatedBranch(self.equation, lambda t: dome.at(t).vapour),
            CRITICAL: CriticalPoint(self.equation),
        }
        self.isobar = (
            Stretch(WET),
            Stretch(VAPOUR, self._vapour_temperatures, side="vapour"),
            Stretch(LIQUID, self._liquid_temperatures, side="liquid"),
        )
        self.isotherm = (
            Stretch(WET),
            Stretch(VAPOUR, self._vapour_pressures, side="vapour"),
            Stretch(LIQUID, self._liquid_pressures, side="liquid"),
        )

    @lazy
    def _foot(self) -> float:
        """The pressure at which the saturation line begins."""
        return float(self.dome.at(np.array([ICE_POINT])).pressure[0])

    def locate(self, temperature: Array, pressure: Array, phase: Phase | None = None) -> Location:
        low, high = self.temperature_range
        covered = (
            within(temperature, low, high)
            & (pressure > 0)
            & (pressure <= self.highest_pressure * _UP)
        )
        # Nothing freezes above the melting temperature at the highest pressure.
        chilly = np.any(temperature < 302, axis=0) if temperature.ndim == 2 else temperature < 302
        coldest = np.zeros(pressure.shape)
        chilly = np.broadcast_to(chilly, pressure.shape)
        coldest[chilly] = self.lowest_temperature(pressure[chilly])
        fluid = temperature >= coldest * _DOWN

        line = self._line(temperature, pressure)
        above = pressure > np.where(temperature < ICE_POINT * _DOWN, self._foot, line)
        branch = np.where(above, np.int8(LIQUID), np.int8(VAPOUR)) * (covered & fluid)
        location = Location.on(branch, temperature, pressure)
        self.settle_saturation(location, line, phase)
        if phase:
            plain = covered & (temperature < self.dome.top) & (location.flags <= flags.OUT_OF_RANGE)
            if phase == "vapour":
                beyond, allowed = plain & above, temperature >= ICE_POINT * _DOWN
            else:
                beyond = plain & ~(above & fluid)
                dense = coldest - _SUPERCOOLING_OF_DENSE_ICE
                allowed = temperature >= self.coldest_liquid * _DOWN
                allowed = allowed & ((pressure <= _ORDINARY_ICE_ENDS) | (temperature >= dense))
            location.move(np.flatnonzero(beyond), NOWHERE, flags.OUT_OF_RANGE)
            self._make_metastable(location, np.flatnonzero(beyond & allowed), phase)
        return location

    def _line(self, temperature: Array, pressure: Array) -> Array:
        """The saturation pressure: exact where a state is close to it, and rough elsewhere."""
        line = np.where(self.on_line(temperature), self.dome.rough_pressure(temperature), np.nan)
        near = (pressure > line * (1 - _NEAR_THE_LINE)) & (pressure < line * (1 + _NEAR_THE_LINE))
        rows = np.flatnonzero(near.any(axis=1) if near.ndim == 2 else near)
        line.put(rows, self.saturation_pressure(temperature.take(rows)))
        return line

    def _make_metastable(self, location: Location, index: Array, phase: Phase) -> None:
        """A metastable state exists up to the spinodal."""
        if not index.size:
            return
        code = LIQUID if phase == "liquid" else VAPOUR
        temperature, pressure = location.at(index)
        state = self.equation.state(
            temperature, self.branches[code].state(temperature, pressure).density
        )
        valid = np.abs(state.pressure - pressure) <= 1e-10 * state.density * state.rt
        valid &= (state.stiffness > 0) & (state.isochoric_heat_capacity > 0)
        location.move(index[valid], code, flags.METASTABLE)

    def region(self, location: Location) -> Array:
        region = _IF97.region(_IF97.locate(location.temperature, location.pressure))
        region[(location.flags & (flags.ON_SATURATION | flags.TWO_PHASE)) != 0] = 4
        return region

    def saturation_pressure(self, temperature: Array) -> Array:
        below = self.on_line(temperature) & (temperature < self.dome.top)
        pressure = self.dome.at(np.where(below, temperature, np.nan)).pressure
        if (critical := self.is_critical(temperature)).any():
            t = temperature[critical].clip(max=self.critical_temperature)
            ends = self.dome.top, self.critical_temperature
            at_top = self.dome.at(np.array([self.dome.top])).pressure[0]
            pressure[critical] = np.interp(t, ends, (at_top, self.critical_pressure))
        return pressure

    def saturation_temperature(self, pressure: Array) -> Array:
        temperature = np.full(pressure.shape, np.nan)
        inside = within(pressure, self._foot, self.critical_pressure)
        temperature[inside] = self.dome.temperature(pressure[inside])
        temperature[self.is_critical(temperature)] = self.critical_temperature
        return temperature

    def saturated_branch(self, temperature: Array, phase: Phase) -> Array:
        return np.full(
            temperature.shape, SATURATED_LIQUID if phase == "liquid" else SATURATED_VAPOUR
        )

    def lowest_temperature(self, pressure: Array) -> Array:
        least = self.temperature_range[0]
        temperature = np.maximum(ice.melting_temperature(pressure), least)
        if least < ICE_POINT and (low := (pressure > 0) & (pressure < self._foot)).any():
            temperature[low] = ice.sublimation_temperature(pressure[low], least)
        return temperature

    def _vapour_temperatures(self, pressure: Array, line: Array) -> tuple[Array, float]:
        low = line.copy()
        rare = pressure < self._foot * _DOWN
        low[rare] = self.lowest_temperature(pressure[rare]) * _DOWN
        return low, self.temperature_range[1] * _UP

    def _liquid_temperatures(self, pressure: Array, line: Array) -> tuple[Array, Array]:
        present = within(pressure, self._foot, self.highest_pressure)
        low = self.lowest_temperature(np.where(present, pressure, np.nan)) * _DOWN
        return np.where(present, low, np.nan), np.fmin(line, self.temperature_range[1] * _UP)

    def _vapour_pressures(self, temperature: Array, line: Array) -> tuple[float, Array]:
        icy = temperature < ICE_POINT * _DOWN
        high = np.where(
            icy,
            ice.SUBLIMATION.pressure(temperature * _UP),
            np.fmin(line, self.highest_pressure * _UP),
        )
        return LEAST_PRESSURE, np.where(within(temperature, *self.temperature_range), high, np.nan)

    def _liquid_pressures(self, temperature: Array, line: Array) -> tuple[Array, Array]:
        low, high = ice.liquid_pressures(temperature * _UP)
        low = np.where(temperature >= self.temperature_range[0] * _DOWN, low, np.nan)
        low = np.where(temperature < ICE_POINT * _DOWN, low, line)
        return low, np.minimum(high, self.highest_pressure * _UP)


_IF97 = IF97()
