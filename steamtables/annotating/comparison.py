"""How far what a table says of a state is from what is computed."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce

import numpy as np

from steamtables.annotating.known_columns import TOLERANCES, Known
from steamtables.numerics import Array
from steamtables.reading.phase_column import ICE, LIQUID, PHASE, SUPERCRITICAL, VAPOUR, WET
from steamtables.water import flags
from steamtables.water.model import Model

OF_THE_SIDE = ("quality", PHASE)
"""These say on which side of the saturation line a state is, and no more."""
_FAR = 1e3
"""The misfit of a wrong phase."""


def needed(name: str) -> tuple[str, ...]:
    """The properties that the comparison with a column of `name` rests on."""
    return ("temperature", "pressure", "density", "quality") if name in OF_THE_SIDE else (name,)


def misfit(known: Known, theirs: Array, ours: Mapping[str, Array], model: Model) -> Array:
    """The difference in units of the tolerance. NaN where either has no value."""
    name = known.column.name
    if name == PHASE:
        return _of_phase(theirs, ours, model)
    if name == "quality":
        return _of_quality(known.units[0].to_si(theirs), ours, model)
    return of_property(known, theirs, ours[name])


def of_property(known: Known, theirs: Array, ours: Array) -> Array:
    """In the unit that fits best. Half of the last digit that the table has counts as agreement."""
    absolute, relative = TOLERANCES[known.column.name]
    tolerance = relative * ours if relative else np.broadcast_to(absolute, ours.shape)
    ratios = []
    for unit in known.units:
        with np.errstate(all="ignore"):
            ratio = unit.to_si(theirs) - ours
            ratio /= tolerance
            far = np.flatnonzero(np.abs(ratio, out=ratio) > 1)
            ratio[far] /= 1 + abs(unit.scale) * _half_of_last_digit(theirs[far]) / tolerance[far]
        ratios.append(ratio)
    return reduce(np.fmin, ratios)


def _half_of_last_digit(values: Array) -> Array:
    half = np.zeros(values.shape)
    for decimals in range(9, -1, -1):
        half[np.round(values, decimals) == values] = 0.5 * 10.0**-decimals
    # A small whole number is as often a gap or a nominal value as a rounded one.
    return np.where(half == 0.5, np.minimum(half, 0.05 * np.abs(values)), half)


def vapour_fraction(ours: Mapping[str, Array], model: Model) -> Array:
    """0 for a liquid and 1 for a vapour. Beyond both critical values it means nothing."""
    thin = ours["density"] < model.equation.critical_density
    thin |= ours["temperature"] > model.critical_temperature
    thin &= ours["pressure"] < model.critical_pressure
    single = np.where(np.isnan(ours["density"]), np.nan, thin)
    return np.where(np.isnan(ours["quality"]), single, ours["quality"])


def phase_codes(ours: Mapping[str, Array], model: Model) -> Array:
    if model.solid:
        return np.where(np.isnan(ours["density"]), np.nan, ICE)
    fraction = vapour_fraction(ours, model)
    codes = np.where((fraction > 0) & (fraction < 1), WET, fraction)
    return np.where(_beyond_critical(ours, model) == 2, SUPERCRITICAL, codes)


def _beyond_critical(ours: Mapping[str, Array], model: Model) -> Array:
    """How many of temperature and pressure are above their critical values."""
    hot = ours["temperature"] >= model.critical_temperature
    return hot.astype(int) + (ours["pressure"] >= model.critical_pressure)


def _of_quality(theirs: Array, ours: Mapping[str, Array], model: Model) -> Array:
    """Libraries mark a single phase with a quality such as -1 or 998, which says nothing."""
    if model.solid:
        return np.full(theirs.shape, np.nan)
    silent = (theirs < 0) | (theirs > 1) | (ours["pressure"] >= model.critical_pressure)
    ratio = np.abs(theirs - vapour_fraction(ours, model)) / TOLERANCES["quality"][0]
    return np.where(silent, np.nan, ratio)


def _of_phase(theirs: Array, ours: Mapping[str, Array], model: Model) -> Array:
    """Sources differ on what to call a state that is beyond only one of the critical values."""
    if model.solid:
        agrees = theirs == ICE
    else:
        fraction, beyond = vapour_fraction(ours, model), _beyond_critical(ours, model)
        slack, saturated = TOLERANCES["quality"][0], flags.ON_SATURATION | flags.TWO_PHASE
        agrees = (theirs == LIQUID) & ((fraction <= slack) | (beyond == 2))
        agrees |= (theirs == VAPOUR) & ((fraction >= 1 - slack) | (beyond == 2))
        agrees |= (theirs == WET) & (ours["flags"] & saturated != 0)
        agrees |= (theirs == SUPERCRITICAL) & (beyond > 0)
    return np.where(np.isnan(theirs + ours["density"]), np.nan, np.where(agrees, 0.0, _FAR))
