"""Choosing a table's nodes: each trial's errors say where the next one needs more or fewer."""

from __future__ import annotations

from collections.abc import Callable
from math import prod, sqrt

import numpy as np

from steamtables.datasets.lookup import refusals
from steamtables.datasets.lookup.equation import Axes
from steamtables.datasets.lookup.measuring import MARGIN, Errors, Table
from steamtables.numerics import Array

MOST_NODES = 2_000_000

_SKETCHES = (600, 600, 6_000)
"""The most nodes of the first trials, which find the shape of the axes."""
_GROWTH = 100
"""The most that a later trial has over the one before."""
_AIM = 0.8
"""The share of the tolerance that a trial aims at, so that it seldom just misses."""
_FREE_TRIALS, _MOST_TRIALS = 4, 20
"""After so many trials at full size, nodes are only added; and the search is given up."""


def choose(
    make: Callable[[Axes], Table], ranges: Axes, tolerance: float, even: bool, jump: refusals.Jump
) -> tuple[Table, Errors]:
    """A table that meets the tolerance, and its errors."""
    x, y = (np.linspace(low, high, 17) for low, high in ranges)
    axes = x, y
    # The error beside a jump does not shrink, so there must be room above it.
    aim = max(_AIM * tolerance, (jump.size + tolerance / MARGIN) / 2)
    for most in _SKETCHES:
        table = make(axes)
        needs = _needs(table.measure(closely=False), max(aim, 1.5 * jump.size), even)
        axes = _spread(axes, needs, most, even)

    best: tuple[Table, Errors] | None = None
    at_full_size, spent, wanted = 0, 0, _count(needs)
    for _ in range(_MOST_TRIALS):
        table = make(axes)
        errors = table.measure(closely=wanted <= 2 * table.size)
        worst = table.search(errors) if errors.cells.max() <= 1.5 * tolerance else None
        at_full_size += wanted <= 2 * table.size
        needs = _needs(errors, aim, even)
        wanted = _count(needs)
        if MARGIN * errors.cells.max() <= tolerance:
            if best is None or table.size < best[0].size:
                best = table, errors
            if wanted > (0.6 if table.size > 60_000 else 0.75) * table.size:
                break
        if best and (at_full_size > _FREE_TRIALS or wanted > 0.9 * best[0].size):
            break
        # A small trial tells too little about a kink to say what could be met instead.
        far_off = wanted > 4 * MOST_NODES and not errors.kinked.any()
        hopeless = wanted > MOST_NODES and (table.size > MOST_NODES / 10 or far_off)
        if table.size > MOST_NODES / 20 and errors.cells.max() > 2 * tolerance:
            _, i, j = np.unravel_index(errors.cells.argmax(), errors.cells.shape)
            hopeless |= table.equation.is_near_critical(axes[0][i], axes[1][j])
        spent += table.size
        if hopeless or spent > 3 * MOST_NODES or jump.size * MARGIN >= 0.95 * tolerance:
            break
        if at_full_size < _FREE_TRIALS:
            most = _GROWTH * table.size if wanted <= MOST_NODES else MOST_NODES // 8
            most = min(most, int(0.98 * MOST_NODES))
            # A long step is less sure, and a large table is dear to try twice.
            caution = 1.1 if wanted > max(8 * table.size, 60_000) else 1.0
            following = _spread(axes, [caution * need for need in needs], most, even)
        else:
            following = _added(axes, _needs(errors, tolerance / MARGIN, even), even)
        if prod(map(len, following)) > MOST_NODES or any(
            np.diff(a).min() < 1e-11 * np.abs(a).max() for a in following
        ):
            break
        axes = following
    if best:
        return best

    worst = table.search(errors) if worst is None else worst
    within_reach, room = tolerance, MOST_NODES / (6 if errors.kinked.any() else 3)
    while _count(_needs(errors, _AIM * within_reach, even)) > room:
        within_reach *= 1.5
    reached = MARGIN * errors.cells.max(axis=(1, 2))
    limit = refusals.Limit(MOST_NODES, wanted, within_reach, reached, worst)
    raise refusals.out_of_reach(table.equation, tolerance, even, jump, limit)


def _needs(errors: Errors, aim: float, even: bool) -> list[Array]:
    """For each interval of both axes, the number of intervals that should take its place.

    A cell's error is laid wholly on the direction in which it curves more, and in proportion on the
    other. That settles where both contribute alike, which takes the fewest nodes.
    """
    excess = errors.cells.max(axis=0).astype(float) / aim
    larger = np.maximum(*errors.along)
    kinks = np.nonzero(errors.kinked) if errors.kinked.any() else None
    needs = []
    for axis, along in enumerate(errors.along):
        share = excess * np.divide(along, larger, out=np.ones_like(along), where=larger > 0)
        need = np.sqrt(share.max(axis=1 - axis))
        if kinks:
            np.maximum.at(need, kinks[axis], share[kinks])
            # A kink's error depends on where it falls in a cell, so the neighbours share the need.
            beside = np.pad(need, 1, "edge")
            need = np.maximum(need, np.minimum(beside[:-2], beside[2:]))
        if even:
            # An end interval shows its mean curvature. Much shorter ones will meet that at the end.
            ends, inner = need[[0, -1]], np.maximum(need[[1, -2]], 1)
            rise = np.clip(ends / inner, 1, 2) ** (0.75 - 0.75 / np.maximum(ends, 1))
            need = np.full_like(need, max(need.max(), (ends * rise).max()))
        needs.append(np.maximum(need, 0.2))
    return needs


def _count(needs: list[Array]) -> float:
    return prod(float(np.ceil(need.sum())) + 1 for need in needs)


def _spread(axes: Axes, needs: list[Array], most: int, even: bool) -> Axes:
    """Axes whose intervals have equal shares of the need, scaled down to about `most` nodes."""
    totals = [float(need.sum()) for need in needs]
    scale = min(sqrt(most / prod(totals)), 1.0)
    spread = []
    for nodes, need, total in zip(axes, needs, totals, strict=True):
        if not even:
            # Where the curvature changes sign, the middle of too wide an interval hides its error.
            widths = np.diff(nodes)
            beside = np.pad(need / widths, 1, "reflect")
            need = np.maximum(need, 0.5 * widths * np.minimum(beside[:-2], beside[2:]))
        count = int(np.ceil(min(max(total * scale, min(total, 8), 2), most / 2))) + 1
        if even:
            spread.append(np.linspace(nodes[0], nodes[-1], count))
        else:
            shares = np.append(0, np.cumsum(need))
            spread.append(np.interp(np.linspace(0, shares[-1], count), shares, nodes))
    return spread[0], spread[1]


def _added(axes: Axes, needs: list[Array], even: bool) -> Axes:
    """With the intervals that miss the tolerance halved, or for an even axis all made shorter."""
    added = []
    for nodes, need in zip(axes, needs, strict=True):
        if even:
            growth = 1.05 * need[0] if need[0] > 1 else 1
            added.append(np.linspace(nodes[0], nodes[-1], int(np.ceil(nodes.size * growth))))
        else:
            added.append(np.union1d(nodes, ((nodes[1:] + nodes[:-1]) / 2)[need > 1]))
    return added[0], added[1]
