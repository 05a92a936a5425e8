"""Which states lie within two standard deviations of the saturation line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from steamtables.kernels.arrays import boiling
from steamtables.numerics import Array, Mask
from steamtables.water import flags
from steamtables.water.model import Model
from steamtables.water.request import Request

COVERAGE = 2.0

_NODES = 256
"""Between so many points, ln p is straight in 1/T to about a millikelvin."""
_ACROSS = -np.cos(np.linspace(0, np.pi, 25))
"""Where an ellipse is sampled, from -1 to 1. That misses at most 0.2 % of its size."""
_BLOCK = 2**14


def cells_of(mask: Mask) -> Any:
    """An index that is quick to use again and again."""
    return np.unravel_index(np.flatnonzero(mask), mask.shape) if mask.ndim else mask.copy()


def in_doubt(
    request: Request,
    state: Mapping[str, Array],
    sizes: Mapping[str, Array],
    effects: Sequence[Mapping[str, Array]],
    wet_by_input: bool,
) -> Mask:
    """`effects` holds, for each of the inputs' `sizes`, what one standard deviation does."""
    codes = state["flags"]
    changes = [{**e, name: size} for e, (name, size) in zip(effects, sizes.items(), strict=True)]
    if request.phase or request.model.solid or wet_by_input:
        # The caller has said which side it is, and only a quality can still be too near its ends.
        doubtful = np.zeros(codes.shape, bool)
    else:
        doubtful = _near_line(request.model, state, changes)
        doubtful &= codes & (flags.TWO_PHASE | flags.OUT_OF_RANGE) == 0
        if (on_line := codes & flags.ON_SATURATION != 0).any():
            doubtful |= on_line & (sum(sizes.values()) > 0)
    if any("quality" in change for change in changes):
        quality = state["quality"]
        if wet_by_input:
            changes = [change for change in changes if "quality" in change]
        reach = COVERAGE * np.sqrt(sum(change["quality"] ** 2 for change in changes))
        wet = codes & (flags.TWO_PHASE | flags.ON_SATURATION) != 0
        doubtful |= wet & (np.minimum(quality, 1 - quality) <= reach) & (reach > 0)
    return doubtful


def _near_line(
    model: Model, state: Mapping[str, Array], changes: Sequence[Mapping[str, Array]]
) -> Mask:
    """Whether the line cuts each state's ellipse of uncertainty in T and p."""
    names = ("temperature", "pressure")
    arrays = [state[name] for name in names]
    arrays += [change.get(name, np.zeros(())) for change in [*changes, {}][:2] for name in names]
    t, p, t1, p1, t2, p2 = arrays
    # A box around the ellipse rules out nearly all. It is widened to the next whole kelvins.
    reach_t, reach_p = COVERAGE * (abs(t1) + abs(t2)), COVERAGE * (abs(p1) + abs(p2))
    low, high = (np.asarray(end).astype(np.intp) for end in (t - reach_t, t + reach_t))
    least, most = by_kelvin(model)
    near = np.empty_like(state["flags"], bool)
    near[...] = least.take(low, mode="clip") <= p + reach_p
    near &= most.take(high, mode="clip") >= p - reach_p
    cells = cells_of(near)
    few = np.array([np.broadcast_to(array, near.shape)[cells] for array in arrays])
    if few.size:
        parts = np.array_split(few, -(-few.size // _BLOCK), axis=1)
        near[cells] = np.concatenate([_cuts(model, *part) for part in parts])
    return near


def _cuts(model: Model, t: Array, p: Array, t1: Array, p1: Array, t2: Array, p2: Array) -> Mask:
    """Whether the ellipse has points on both sides of the line, between the line's ends."""
    temperatures, pressures = _line(model)
    u_t = np.hypot(t1, t2)
    with np.errstate(divide="ignore", invalid="ignore"):
        # The part of the pressure's deviation that goes with the temperature's, and the rest.
        along = np.where(u_t > 0, (t1 * p1 + t2 * p2) / u_t, 0)
        rest = np.where(u_t > 0, abs(t1 * p2 - t2 * p1) / u_t, np.hypot(p1, p2))
        first = np.fmax((temperatures[0] - t) / u_t, -COVERAGE)
        last = np.fmin((temperatures[-1] - t) / u_t, COVERAGE)
        z = (first + last) / 2 + (last - first) / 2 * _ACROSS[:, None]
        line = np.exp(np.interp(-1 / (t + z * u_t), -1 / temperatures, np.log(pressures)))
        gap, half = line - p - z * along, rest * np.sqrt(np.maximum(COVERAGE**2 - z * z, 0))
    cut = ((gap - half).min(axis=0) <= 0) & ((gap + half).max(axis=0) >= 0)
    return np.asarray(cut & (first <= last) & (u_t + rest > 0))


@cache
def _line(model: Model) -> tuple[Array, Array]:
    t = np.linspace(model.lowest_saturation_temperature, model.critical_temperature, _NODES)
    return t, boiling(model, "temperature", t)


@cache
def by_kelvin(model: Model) -> tuple[Array, Array]:
    """By whole kelvin: the least pressure of the line above it, and the most below the next."""
    t, p = _line(model)
    kelvins = np.arange(int(t[-1]) + 2.0)
    least = np.interp(kelvins, t, np.log(p), right=np.inf)
    most = np.interp(kelvins + 1, t, np.log(p), left=-np.inf)
    return 0.995 * np.exp(least), 1.005 * np.exp(most)
