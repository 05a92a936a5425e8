"""The search for a state on one segment of an isobar or isotherm."""

from __future__ import annotations

from math import isnan, nan

from steamtables.numerics.scalar import clip, exp, find_root, log, ratio
from steamtables.water.model import (
    HELMHOLTZ,
    LIQUID,
    VAPOUR,
    Location,
    Model,
    Path,
    Segment,
    nowhere,
)
from steamtables.water.search.residuals import (
    can_turn,
    conditions,
    is_met,
    miss,
    one_side_of_turn,
    scale,
)
from steamtables.water.state import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    PRESSURE,
    TEMPERATURE,
    gradient,
    value_of,
)

_NEWTON_STEPS = 14
_SLACK = 1e-14


def search(model: Model, path: Path, segment: Segment, anomalous: bool = False) -> Location:
    """The state on a segment. With `anomalous`, on the part where water contracts as it warms."""
    if not segment.low <= segment.high:
        return nowhere()
    if segment.branch == HELMHOLTZ and path.name == DENSITY and not path.isobaric:
        pressure, slope, _ = model.equation.on_isotherm(
            model.equation.isotherm(path.fixed), path.target
        )
        return _if_on_segment(model, path, segment, path.fixed, pressure, path.target, slope)
    guess, density = (segment.low, nan) if anomalous else model.guess(path, segment)
    if isnan(guess):
        return nowhere()
    if not isnan(density):
        found = newton(model, path, segment, conditions(path, guess)[0], density, True)
        if found.branch:
            return found

    unknown = _bracketed(model, path, segment, guess, anomalous)
    if isnan(unknown):
        return nowhere()
    found = _at(model, path, segment, unknown)
    if segment.branch == HELMHOLTZ:
        return newton(model, path, segment, found.temperature, found.density, False)
    inside = segment.low * (1 - _SLACK) <= unknown <= segment.high * (1 + _SLACK)
    if inside and (not can_turn(path) or is_met(model, path, model.point(found))):
        return found
    return nowhere()


def _at(model: Model, path: Path, segment: Segment, unknown: float) -> Location:
    t, p = conditions(path, unknown)
    density = model.density(t, p, segment.side == LIQUID) if segment.branch == HELMHOLTZ else nan
    return Location(segment.branch, 0, t, p, density)


def _bracketed(model: Model, path: Path, segment: Segment, guess: float, anomalous: bool) -> float:
    """A sure search in temperature or pressure. For a gas that is the pressure's logarithm."""
    if segment.branch != HELMHOLTZ and path.isobaric and path.name in (ENTHALPY, ENTROPY):
        # The last step is taken, and leaves an error of its cube.
        on = path, segment.branch
        return find_root(_warming, model, on, segment.low, segment.high, guess, rtol=1e-5)
    logarithmic = segment.side == VAPOUR and not path.isobaric
    low, high, rtol, atol = segment.low, segment.high, 1e-9, 0.0
    if logarithmic:
        low, high, guess, rtol, atol = log(low), log(high), log(guess), 0.0, 1e-9
    data = path, segment, logarithmic, anomalous
    root = find_root(_residual, model, data, low, high, guess, rtol, atol)
    return exp(root) if logarithmic else root


def _warming(model: Model, data: tuple[Path, int], t: float) -> tuple[float, float]:
    """The residual of h or s on a Gibbs branch, with the slope that makes Halley's step."""
    path, branch = data
    enthalpy, entropy, cp, rate = model.warming(branch, t, path.fixed)
    if path.name == ENTHALPY:
        excess, slope, bend = enthalpy - path.target, cp, rate / (cp * t)
    else:
        excess, slope, bend = entropy - path.target, cp / t, (rate - cp) / (cp * t)
    return excess, slope - clip(0.5 * excess * bend, -0.5 * slope, 0.5 * slope)


def _residual(
    model: Model, data: tuple[Path, Segment, bool, bool], x: float
) -> tuple[float, float]:
    path, segment, logarithmic, anomalous = data
    unknown = exp(x) if logarithmic else x
    value, slope = miss(path, model.point(_at(model, path, segment, unknown)))
    if can_turn(path):
        value, slope = one_side_of_turn(value, slope, anomalous)
    return value, slope * unknown if logarithmic else slope


def newton(
    model: Model, path: Path, segment: Segment, t: float, density: float, guessed: bool
) -> Location:
    """Newton's method in T and ρ, in which the problem is regular even at the critical point.

    Where the start is only `guessed`, it gives up on a root that may be the wrong one of two.
    """
    fixed = PRESSURE if path.isobaric else TEMPERATURE
    for _ in range(_NEWTON_STEPS):
        point = model.equation.point(t, density)
        a, b = value_of(fixed, point) - path.fixed, value_of(path.name, point) - path.target
        (a_t, a_rho), (b_t, b_rho) = gradient(fixed, point), gradient(path.name, point)
        inverse = ratio(1.0, a_t * b_rho - a_rho * b_t)
        by_t, by_rho = (b * a_rho - a * b_rho) * inverse, (a * b_t - b * a_t) * inverse
        # The last step is taken, and leaves an error of its square.
        done = abs(by_t) <= 1e-8 * t and abs(by_rho) <= 1e-8
        if not done and abs(a) <= 1e-11 * scale(model, fixed, point):
            # At a double root the steps stay wild, and the inputs are met all the same.
            done = abs(b) <= 1e-11 * scale(model, path.name, point)
            if done and not abs(by_t) < 1e-6 * t:
                by_t = by_rho = 0.0
        if done:
            pressure = point.pressure + point.p_t * by_t + density * point.p_rho * by_rho
            t, density = t + by_t, density * (1 + by_rho)
            if guessed and can_turn(path) and segment.side == LIQUID:
                # Of two roots, a guess may lead to the other one, which may lie beyond the line.
                beyond = t > path.line if path.isobaric else pressure < path.line
                if point.expansion < 0 or beyond:
                    break
            return _if_on_segment(model, path, segment, t, pressure, density, point.p_rho)
        if isnan(by_t + by_rho):
            break
        t += clip(by_t, -0.2 * t, 0.3 * t)
        stride = 0.2 if density > model.equation.critical_density else 1.0
        density *= exp(clip(by_rho, -stride, stride))
    return nowhere()


def _if_on_segment(
    model: Model, path: Path, segment: Segment, t: float, p: float, density: float, slope: float
) -> Location:
    """The state of the Helmholtz equation, if it is a stable one of this segment."""
    unknown = t if path.isobaric else p
    # States inside the dome are taken already, so at the line rounding alone could object.
    if not (segment.low == path.line or unknown >= segment.low * (1 - _SLACK)):
        return nowhere()
    if not (segment.high == path.line or unknown <= segment.high * (1 + _SLACK)):
        return nowhere()
    t, p = conditions(path, unknown)
    least, most, _ = model.bracket(t, p, segment.side == LIQUID)
    if least <= density <= most and (slope > 0 or model.is_critical(t)):
        return Location(HELMHOLTZ, 0, t, p, density)
    return nowhere()
