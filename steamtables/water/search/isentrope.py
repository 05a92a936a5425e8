"""States from enthalpy and entropy. Along an isentrope dh = v dp, so h rises with pressure."""

from __future__ import annotations

from math import inf, isfinite, nan

from steamtables.numerics import ROUNDING
from steamtables.numerics.scalar import exp, find_root, log, ratio
from steamtables.water.model import EITHER, WET, Location, Model, nowhere
from steamtables.water.search.paths import along, path_of
from steamtables.water.state import ENTROPY

_LEAST_PRESSURE = 1e-20
_FIRST_GUESS = 1e6
_LIQUID_VOLUME = 2e-3
_GAP_WIDTH = 1e-11
"""A step in ln p that crosses a border between regions, once the search has closed in on it."""


def from_enthalpy_and_entropy(model: Model, enthalpy: float, entropy: float) -> Location:
    """Where IF97's regions leave a gap in enthalpy, the result is the state on their border."""
    if not isfinite(enthalpy + entropy):
        return nowhere()
    low, high = log(_LEAST_PRESSURE), log(model.highest_pressure * (1 + ROUNDING / 2))
    data = enthalpy, entropy
    pressure = exp(find_root(_residual, model, data, low, high, log(_FIRST_GUESS), atol=1e-10))
    value, _, found = _isentrope(model, pressure, entropy)
    if abs(value - enthalpy) <= 1e-10 * (abs(enthalpy) + 1e5):
        return found
    # The search ended at a jump: a border has states on both sides, the range's end has not.
    below = _isentrope(model, pressure * (1 - _GAP_WIDTH), entropy)[2]
    above = _isentrope(model, pressure * (1 + _GAP_WIDTH), entropy)[2]
    # The lower number is that of the region that owns the border, or else of nowhere.
    return below if below.branch < above.branch else above


def _residual(model: Model, data: tuple[float, float], x: float) -> tuple[float, float]:
    enthalpy, entropy = data
    pressure = exp(x)
    value, volume, _ = _isentrope(model, pressure, entropy)
    excess, slope = value - enthalpy, pressure * volume
    if abs(excess) <= 1e-14 * (abs(enthalpy) + 1e5):
        return 0.0, slope
    # In a liquid h is linear in p, not in ln p, and the slope is bent to make that step.
    bent = ratio(excess, -log(1 - excess / slope))
    return excess, bent if volume < _LIQUID_VOLUME and 0 < bent < inf else slope


def _isentrope(model: Model, pressure: float, entropy: float) -> tuple[float, float, Location]:
    """Enthalpy and volume, continued so that h keeps rising where the isentrope is out of range."""
    found = along(model, path_of(model, True, pressure, ENTROPY, entropy, nan))
    t, at = found.temperature, found
    if found.branch >= WET:
        at = model.saturated(t, pressure, True)
    elif not found.branch:
        t = model.coldest(pressure) if isfinite(pressure) else nan
        at = model.locate(t, pressure, model.saturation_pressure(t), EITHER)
        if not at.branch:
            return inf, nan, found
    point = model.point(at)
    # Unlike h itself, g + T s hardly feels the rounding of the state's density or quality.
    enthalpy, volume = point.enthalpy + t * (entropy - point.entropy), 1 / point.density
    if found.branch >= WET:
        vapour = model.point(model.saturated(t, pressure, False))
        enthalpy += found.quality * (vapour.enthalpy + t * (entropy - vapour.entropy) - enthalpy)
        volume += found.quality * (1 / vapour.density - volume)
    # Cold water can leave the range and return at a higher pressure, so it needs a value.
    return enthalpy if found.branch or entropy < point.entropy else inf, volume, found
