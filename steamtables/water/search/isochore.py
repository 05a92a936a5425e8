"""States from the density with enthalpy, entropy or internal energy, which all rise with T.

Flow solvers ask for these in every cell, so Newton's method goes first, from the estimate that the
tie lines give. What it does not settle is left to a sure search over the isotherms.
"""

from __future__ import annotations

from math import inf, isfinite, isnan, nan

from steamtables.numerics import DOWN, UP
from steamtables.numerics.scalar import clip, find_root, ratio
from steamtables.water.model import (
    EITHER,
    HELMHOLTZ,
    WET,
    Location,
    Model,
    nowhere,
)
from steamtables.water.search.mixtures import mixture
from steamtables.water.search.paths import along, path_of
from steamtables.water.state import DENSITY, gradient, value_of
from steamtables.water.tie_lines import NODES, mean

_NEWTON_STEPS = 12
_LAST_STEP = 2e-7
"""It is taken, and leaves an error of its square."""
_ON_A_SIDE = 5e-11
"""A density this close to that of a saturated phase is that phase, as far as T is known."""
_WIDEST_GAP = 0.2
"""In kelvin, between two regions of IF97."""
_JUMP = 1e-11
"""A relative step in T that crosses a border, once the search has closed in on it."""


def from_density(model: Model, density: float, name: int, target: float) -> Location:
    if not (0 < density < inf and isfinite(target)):
        return nowhere()
    data = density, name, target
    t, quality = _nearest_tie_line(model, 1 / density, name, target)
    found = nowhere()
    if not 0 <= quality <= 1:
        found = _single_phase(model, data, t, quality < 0)
    if not found.branch and not isnan(t):
        found = _wet(model, data, t)
    if not found.branch and 0 <= quality <= 1:
        found = _single_phase(model, data, t, density > model.equation.critical_density)
    return found if found.branch else _sure(model, data)


def _nearest_tie_line(model: Model, volume: float, name: int, target: float) -> tuple[float, float]:
    """The temperature of the tie line that passes through the state if extended, and the quality.

    Beyond the ends of the table the temperature is NaN, and the quality says only on which side.
    """
    lines = model.tie_lines
    low, left = 0, NODES - 1
    while left > 1:
        half = left // 2
        low += half if _tie_excess(model, low + half, volume, name, target) < 0 else 0
        left -= half
    below = _tie_excess(model, low, volume, name, target)
    above = _tie_excess(model, low + 1, volume, name, target)
    if not below <= 0 <= above:
        return nan, -1.0 if volume * model.equation.critical_density < 1 else 2.0
    share, cold, hot = (
        ratio(below, below - above),
        lines.node(DENSITY, low),
        lines.node(DENSITY, low + 1),
    )
    liquid = cold.liquid + share * (hot.liquid - cold.liquid)
    vapour = 1 / (1 / cold.vapour + share * (1 / hot.vapour - 1 / cold.vapour))
    t = lines.temperatures[low] + share * (lines.temperatures[low + 1] - lines.temperatures[low])
    return t, (volume - liquid) / (vapour - liquid)


def _tie_excess(model: Model, node: int, volume: float, name: int, target: float) -> float:
    volumes = model.tie_lines.node(DENSITY, node)
    quality = (volume - volumes.liquid) / (volumes.vapour - volumes.liquid)
    return mean(model.tie_lines.node(name, node), quality)[0] - target


def _wet(model: Model, data: tuple[float, int, float], guess: float) -> Location:
    temperatures = model.tie_lines.temperatures
    t = find_root(
        _wet_residual, model, data, temperatures[0], temperatures[NODES - 1], guess, rtol=1e-9
    )
    if isnan(t):
        return nowhere()
    density, p = data[0], model.saturation_pressure(t)
    liquid, vapour = model.saturated(t, p, True), model.saturated(t, p, False)
    dense, light = liquid.density, vapour.density
    if liquid.branch != HELMHOLTZ:
        dense, light = model.point(liquid).density, model.point(vapour).density
    if abs(density - dense) <= _ON_A_SIDE * dense:
        return liquid
    if abs(density - light) <= _ON_A_SIDE * light:
        return vapour
    return mixture(liquid, vapour, ratio(1 / density - 1 / dense, 1 / light - 1 / dense))


def _wet_residual(model: Model, data: tuple[float, int, float], t: float) -> tuple[float, float]:
    density, name, target = data
    lines = model.tie_lines
    liquid, vapour = lines.phases(t)
    volumes, values = lines.tie(DENSITY, liquid, vapour), lines.tie(name, liquid, vapour)
    width = volumes.vapour - volumes.liquid
    quality = ratio(1 / density - volumes.liquid, width)
    value, slope = mean(values, quality)
    evaporation = -ratio(mean(volumes, quality)[1], width)
    return value - target, slope + evaporation * (values.vapour - values.liquid)


def _single_phase(model: Model, data: tuple[float, int, float], t: float, liquid: bool) -> Location:
    """Newton's method on one branch after another, until the state lies in its own branch."""
    density = data[0]
    found, earlier = model.isochore_guess(density, data[1], data[2], t, liquid), nowhere()
    for _ in range(3):
        found, stiffness = _newton(model, data, found)
        t, p = found.temperature, found.pressure
        line = model.saturation_pressure(t)
        if not stiffness > 0 or abs(p - line) <= 1e-10 * stiffness:
            break
        there = model.locate(t, p, line, EITHER, found.density)
        if there.flags or (there.branch == found.branch == HELMHOLTZ and there.density != density):
            break
        if there.branch == found.branch:
            return there
        if there.branch + found.branch == 3:
            break  # From liquid to vapour or back, the way leads through wet steam.
        if there.branch == earlier.branch and abs(t - earlier.temperature) < _WIDEST_GAP:
            # Each region leaves the state to the other. The one that does not own the border
            # is continued.
            return found if found.branch > earlier.branch else earlier
        earlier, found = found, Location(there.branch, 0, t, p, density)
    return nowhere()


def _newton(
    model: Model, data: tuple[float, int, float], start: Location
) -> tuple[Location, float]:
    """The state on the branch of `start`, and its ρ (∂p/∂ρ), which is NaN if there is none."""
    density, name, target = data
    branch, _, t, p, _, _, _ = start
    for _ in range(_NEWTON_STEPS):
        point = (
            model.equation.point(t, density)
            if branch == HELMHOLTZ
            else model.points(branch, t, p, nan)
        )
        # In the volume, to first order: a logarithm would cost more than it gains.
        by_rho = 1 - ratio(point.density, density)
        slope_t, slope_rho = gradient(name, point)
        by_t = ratio(target - value_of(name, point) - slope_rho * by_rho, slope_t)
        stiffness = point.density * point.p_rho
        done = abs(by_t) <= _LAST_STEP * t and abs(by_rho) <= _LAST_STEP
        by_t = clip(by_t, -0.3 * t, 0.5 * t)
        rise = point.p_t * by_t + stiffness * by_rho
        t, p = t + by_t, point.pressure + rise
        if branch != 1 and branch != HELMHOLTZ:
            p = max(p, 0.2 * point.pressure)
        if done:
            return Location(branch, 0, t, p, density if branch == HELMHOLTZ else nan), stiffness
        if not (point.cv > 0 and stiffness > 0 and t > 0):
            break
    return nowhere(), nan


def _sure(model: Model, data: tuple[float, int, float]) -> Location:
    low, high = model.lowest_temperature * DOWN * (1 + _JUMP), model.highest_temperature * UP
    t = find_root(_residual, model, data, low, high, model.critical_temperature / 2, rtol=1e-10)
    value, slope = _residual(model, data, t)
    if abs(value) <= 1e-9 * t * slope:
        return _on_isotherm(model, t, data[0])
    # The search ended at a jump: a border has states on both sides, the range's end has not.
    below = _on_isotherm(model, t * (1 - _JUMP), data[0])
    above = _on_isotherm(model, t * (1 + _JUMP), data[0])
    if not (below.branch and above.branch):
        return nowhere()
    # Continue the region that does not own the border. Wet steam stays on it.
    other = below if below.branch > above.branch else above
    return _newton(model, data, other)[0] if other.branch < WET else below


def _on_isotherm(model: Model, t: float, density: float) -> Location:
    return along(model, path_of(model, False, t, DENSITY, density, model.saturation_pressure(t)))


def _residual(model: Model, data: tuple[float, int, float], t: float) -> tuple[float, float]:
    density, name, target = data
    found = _on_isotherm(model, t, density)
    if found.branch >= WET:
        return _wet_residual(model, data, t)
    if found.branch:
        point = model.point(found)
        return value_of(name, point) - target, gradient(name, point)[0]
    # An isochore leaves the range into the ice, or beyond the highest pressure.
    frozen = t < model.lowest_saturation_temperature
    if not (model.industrial or frozen):
        frozen = model.equation.point(t, density).pressure < model.highest_pressure
    return -inf if frozen else inf, 1.0
