"""Why a look-up table cannot be made, and what can be made instead."""

from __future__ import annotations

from dataclasses import replace
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from steamtables.datasets.lookup.equation import FOREIGN, WET, Equation, Sample, find_borders
from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.water import flags


class Jump(NamedTuple):
    """The largest step of any property between two of IF97's regions."""

    size: float = 0.0
    where: str = ""


class Limit(NamedTuple):
    """How far the search for nodes came."""

    most_nodes: int
    wanted_nodes: float
    within_reach: float
    """The tolerance that the nodes allowed are expected to meet."""
    reached: Array
    """The error of each property in the last trial."""
    worst: Array
    """The inputs of that trial's worst state."""


def rounded_up(value: float, digits: int = 2) -> float:
    if value <= 0:
        return 0.0
    power = floor(log10(value)) - digits + 1
    return float(f"{ceil(value / 10.0**power)}e{power}")


def check_values(equation: Equation, x: Array, y: Array, sample: Sample) -> None:
    """Refuse a rectangle in which a property has no value somewhere."""
    if np.isfinite(sample.values).all():
        return
    lacking = np.argwhere(~np.isfinite(sample.values) & (sample.zones != FOREIGN))
    if not lacking.size:
        return
    k, *index = lacking[0]
    state = [np.broadcast_to(a, sample.zones.shape)[tuple(index)] for a in (x, y)]
    name, place = equation.properties[k], equation.place(*state)
    inputs = dict(zip(equation.inputs, np.array(state)[:, None], strict=True))
    code = equation.states(inputs, name)["flags"][0]
    if code & flags.OUT_OF_RANGE:
        raise InputError(
            f"{equation.request.model.title} has no state at {place}, and every node of a look-up "
            "table needs one. Narrow the ranges. Bare numbers are SI."
        )
    if code & flags.TWO_PHASE:
        phased = "quality" not in inputs and {"temperature", "pressure"} & set(inputs)
        raise InputError(
            f"wet steam has no {name}, and the table covers some, as at {place}. Leave the "
            f"property out, {'give a phase, ' if phased else ''}or narrow the ranges."
        )
    if code & flags.CRITICAL:
        raise InputError(
            f"{name} diverges at the critical point, {place}, so no tolerance can be met, with "
            "iapws95 or any other model. Leave the property out, or keep the ranges clear of it."
        )
    raise InputError(f"{name} has no value at {place}. Leave it out, or narrow the ranges.")


def largest_jump(equation: Equation, x: Array, y: Array, sample: Sample, positive: Array) -> Jump:
    zones = sample.zones
    if not equation.request.model.industrial or np.unique(zones[zones >= 0]).size < 2:
        return Jump()
    borders = find_borders(equation, x, y, zones, 30)
    assert borders
    values, sides = borders.sample
    spans = np.ptp(sample.values[:, zones != FOREIGN], axis=1)[:, None]
    scales = np.where(positive[:, None], np.abs(values).min(axis=1), np.where(spans, spans, 1))
    between_regions = ~np.isin(sides, (FOREIGN, WET)).any(axis=0)
    steps = np.where(between_regions, np.abs(values[:, 1] - values[:, 0]) / scales, 0)
    k, n = np.unravel_index(np.nanargmax(steps), steps.shape)
    where = (
        f"{equation.properties[k]} jumps by {steps[k, n]:.2g} between regions "
        f"{sides[:, n].min()} and {sides[:, n].max()} of {equation.request.model.title}, at "
        f"{equation.place(borders.x[0, n], borders.y[0, n])}"
    )
    return Jump(float(steps[k, n]), where)


def out_of_reach(
    equation: Equation, tolerance: float, even: bool, jump: Jump, limit: Limit
) -> InputError:
    opening = f"a tolerance of {tolerance:g} cannot be met"
    possible = rounded_up(max(limit.within_reach, 1.5 * jump.size))
    name, place = equation.properties[limit.reached.argmax()], equation.place(*limit.worst)
    reached = rounded_up(limit.reached.max())
    if equation.is_near_critical(*limit.worst):
        return InputError(
            f"{opening}: {name} is too steep near the critical point, at {place}. A tolerance of "
            f"{reached:g} can be met. Or keep the ranges clear of that point; iapws95 would not "
            "help there."
        )
    if jump.size > tolerance / 1.5:
        return InputError(
            f"{opening}: {jump.where}. A tolerance of about {possible:g} can be met. Or keep the "
            'ranges within one region, or use model="iapws95", which has no such jumps.'
        )
    if limit.wanted_nodes > limit.most_nodes / 2:
        freely = ', or use spacing="free"' if even else ""
        return InputError(
            f"{opening} with the {limit.most_nodes:,} nodes that a table may have: it would take "
            f"about {rounded_up(limit.wanted_nodes):,.0f}. The worst is {name}, at {place}. A "
            f"tolerance of about {possible:g} can be met. Or narrow the ranges{freely}; iapws95 "
            "would not help."
        )
    request = replace(equation.request, properties=(name,))
    if request.model.industrial and "conductivity" in request.needs:
        advice = 'use model="iapws95": the industrial form of the conductivity has small steps'
    else:
        advice = "narrow the ranges; iapws95 would not help"
    return InputError(
        f"{opening}: {name} has a step at {place}, where more nodes do not lower the error. A "
        f"tolerance of {reached:g} can be met. Or {advice}."
    )
