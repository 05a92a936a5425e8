"""The search for a state on one stretch of an isobar or isotherm."""

from __future__ import annotations

import numpy as np

from steamtables.numerics import ROUNDING, Array
from steamtables.numerics.roots import Rows, find_roots
from steamtables.water.helmholtz import HelmholtzBranch, HelmholtzEquation
from steamtables.water.inverse.path import Path, scale
from steamtables.water.model import Branch, Model, Stretch

_POLISHING_STEPS = 10
_SLACK = 1e-14


def search(
    model: Model, stretch: Stretch, path: Path, line: Array, anomalous: bool = False
) -> tuple[Array, Array]:
    """The unknown, NaN where the state is not on the stretch, and a Helmholtz branch's density.

    With `anomalous`, the search is on the part where water contracts as it warms.
    """
    found = np.full((2, line.size), np.nan)
    low, high, guess, density = candidates(stretch, path, line)
    rows = np.flatnonzero((low <= high) & ~np.isnan(guess))
    branch = model.branches[stretch.branch]
    limits = np.stack([low, high, line])

    if isinstance(branch, HelmholtzBranch) and rows.size:
        direct = path.name == "density" and not path.isobaric
        start = path.target if direct else density
        if start is not None:
            found[:, rows] = _polish(branch, path[rows], guess[rows], start[rows], limits[:, rows])
            rows = rows[np.isnan(found[0, rows]) & (not direct)]
    if not rows.size:
        return found[0], found[1]

    part, low, high = path[rows], low[rows], high[rows]
    unknown = _root(branch, part, low, high, guess[rows], stretch.side == "vapour", anomalous)
    if isinstance(branch, HelmholtzBranch):
        start = branch.density(*part.point(unknown))
        found[:, rows] = _polish(branch, part, unknown, start, limits[:, rows])
    else:
        inside = (unknown >= low * (1 - _SLACK)) & (unknown <= high * (1 + _SLACK))
        if part.can_turn:
            inside &= part.is_met(branch.state(*part.point(unknown)))
        found[0, rows] = np.where(inside, unknown, np.nan)
    return found[0], found[1]


def candidates(
    stretch: Stretch, path: Path, line: Array
) -> tuple[Array, Array, Array, Array | None]:
    """The limits of the unknown on a stretch, a guess of it, and perhaps one of the density."""
    low, high = (np.broadcast_to(end, line.shape) for end in stretch.span(path.fixed, line))
    guessed = stretch.guess(path.name, path.fixed, path.target) if stretch.guess else None
    unknown, density = guessed or ((low + high) / 2, None)
    return low, high, unknown, density


def one_side_of_turn(value: Array, slope: Array, anomalous: bool) -> tuple[Array, Array]:
    """A rising residual for the root on one side of where cold water is densest."""
    sign = -1.0 if anomalous else 1.0
    # Beyond the turning point the sign of the slope says where the root is.
    return np.where(sign * slope > 0, sign * value, -sign * np.inf), sign * slope


def _root(
    branch: Branch, path: Path, low: Array, high: Array, guess: Array, gas: bool, anomalous: bool
) -> Array:
    """A bracketed search in temperature or pressure. For a gas that is the pressure's logarithm."""
    logarithmic = gas and not path.isobaric

    def residual(x: Array, rows: Rows) -> tuple[Array, Array]:
        unknown, part = np.exp(x) if logarithmic else x, path[rows]
        value, slope = part.error(branch.state(*part.point(unknown)))
        if path.can_turn:
            value, slope = one_side_of_turn(value, slope, anomalous)
        return value, slope * unknown if logarithmic else slope

    if logarithmic:
        return np.exp(
            find_roots(residual, np.log(low), np.log(high), np.log(guess), rtol=0, atol=1e-9)
        )
    # The last step is taken, and leaves an error of its square.
    smooth = path.isobaric and not path.can_turn and not isinstance(branch, HelmholtzBranch)
    return find_roots(residual, low, high, guess, rtol=1e-7 if smooth else 1e-9)


def _polish(
    branch: HelmholtzBranch, path: Path, unknown: Array, density: Array, limits: Array
) -> Array:
    """The unknown and the density, if Newton's method ends in a stable state of this stretch.

    In T and ρ the problem is regular even at the critical point, where T and p do not fix a state.
    """
    equation = branch.equation
    temperature, density, pressure, stiffness = _newton(
        equation, path, path.point(unknown)[0], density
    )
    unknown = temperature if path.isobaric else pressure
    low, high, line = limits
    least, most, _ = branch.bracket(temperature, pressure, branch.liquid)
    valid = (density >= least) & (density <= most)
    valid &= (stiffness > 0) | (np.abs(temperature / equation.critical_temperature - 1) <= ROUNDING)
    # States inside the dome are taken already, so at the line rounding alone could object.
    valid &= (low == line) | (unknown >= low * (1 - _SLACK))
    valid &= (high == line) | (unknown <= high * (1 + _SLACK))
    return np.where(valid, np.stack([unknown, density]), np.nan)


def _newton(equation: HelmholtzEquation, path: Path, temperature: Array, density: Array) -> Array:
    """T, ρ, p and the stiffness of the state that meets both inputs, or NaN."""
    result = np.full((4, density.size), np.nan)
    rows = np.flatnonzero(~np.isnan(temperature + density))
    temperature, density = temperature[rows], density[rows]
    for _ in range(_POLISHING_STEPS):
        if not rows.size:
            break
        state = equation.state(temperature, density)
        targets = {path.fixed_name: path.fixed[rows], path.name: path.target[rows]}
        a, b = (getattr(state, name) - target for name, target in targets.items())
        (a_t, a_rho), (b_t, b_rho) = map(state.gradient, targets)
        determinant = a_t * b_rho - a_rho * b_t
        by_t, by_rho = (a * b_rho - b * a_rho) / determinant, (b * a_t - a * b_t) / determinant
        done = np.abs(a) <= 1e-11 * scale(path.fixed_name, state)
        done &= np.abs(b) <= 1e-11 * scale(path.name, state)
        # A last step gains the remaining digits, except at a double root, where it is wild.
        wild = done & ~(np.abs(by_t) < 1e-6 * temperature)
        by_t[wild], by_rho[wild] = 0, 0
        p_t, p_rho = state.gradient("pressure")
        pressure = state.pressure - p_t * by_t - p_rho * by_rho
        temperature, density = temperature - by_t, density - by_rho
        result[:, rows[done]] = np.stack([temperature, density, pressure, state.stiffness])[:, done]
        going = ~done & (temperature > 0) & (density > 0)
        rows, temperature, density = rows[going], temperature[going], density[going]
    return result
