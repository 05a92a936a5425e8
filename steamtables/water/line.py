"""The saturation line as seen from a state: at its own pressure or temperature.

A model may look its line up in a table, so these are code for one state and not formulas.
"""

from __future__ import annotations

from math import isnan, nan

from steamtables.water.declaration import of_line
from steamtables.water.model import Model

_ON_THE_LINE = 1e-10
"""A relative superheat that is only the rounding of the way from T to p and back."""


@of_line
def saturation_temperature(model: Model, temperature: float, pressure: float) -> float:
    return model.saturation_temperature(pressure)


@of_line
def saturation_pressure(model: Model, temperature: float, pressure: float) -> float:
    return model.saturation_pressure(temperature)


@of_line
def superheat(model: Model, temperature: float, pressure: float) -> float:
    excess = temperature - model.saturation_temperature(pressure)
    return 0.0 if abs(excess) <= _ON_THE_LINE * temperature else excess


@of_line
def saturation_slope(model: Model, temperature: float, pressure: float) -> float:
    boiling = model.saturation_temperature(pressure)
    if isnan(boiling):
        return nan
    liquid = model.point(model.saturated(boiling, pressure, True))
    vapour = model.point(model.saturated(boiling, pressure, False))
    slope = model.saturation_slope(liquid, vapour)
    # Where Clapeyron's equation is 0/0, the line runs into the critical isochore.
    return liquid.p_t if isnan(slope) else slope
