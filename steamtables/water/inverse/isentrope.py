"""States from enthalpy and entropy. Along an isentrope dh = v dp, so h rises with pressure."""

from __future__ import annotations

import numpy as np

from steamtables.numerics import ROUNDING, Array
from steamtables.numerics.roots import Rows, find_roots
from steamtables.water import flags
from steamtables.water.inverse.path import Path
from steamtables.water.inverse.search import along
from steamtables.water.model import NOWHERE, WET, Location, Model

_LEAST_PRESSURE = 1e-20
_FIRST_GUESS = 1e6
_LIQUID_VOLUME = 2e-3
_GAP_WIDTH = 1e-11
"""A step in ln p that crosses a border between regions, once the search has closed in on it."""


def from_enthalpy_and_entropy(model: Model, enthalpy: Array, entropy: Array) -> Location:
    """Where IF97's regions leave a gap in enthalpy, the result is the state on their border."""

    def residual(x: Array, rows: Rows) -> tuple[Array, Array]:
        pressure = np.exp(x)
        value, volume, _ = _isentrope(model, pressure, entropy[rows])
        miss, slope = value - enthalpy[rows], pressure * volume
        miss[np.abs(miss) <= 1e-14 * (np.abs(enthalpy[rows]) + 1e5)] = 0
        # In a liquid h is linear in p, not in ln p, and the slope is bent to make that step.
        bent = miss / -np.log1p(-miss / slope)
        return miss, np.where((volume < _LIQUID_VOLUME) & (bent > 0), bent, slope)

    ends = np.log([_LEAST_PRESSURE, model.highest_pressure * (1 + ROUNDING / 2)])
    guess = np.where(np.isfinite(enthalpy + entropy), np.log(_FIRST_GUESS), np.nan)
    pressure = np.exp(find_roots(residual, ends[0], ends[1], guess, rtol=0, atol=1e-10))
    value, _, location = _isentrope(model, pressure, entropy)

    if (
        rows := np.flatnonzero(~(np.abs(value - enthalpy) <= 1e-10 * (np.abs(enthalpy) + 1e5)))
    ).size:
        # The search ended at a jump: a border has states on both sides, the range's end has not.
        for side in (-1, 1):
            beside = Path(
                "pressure", pressure[rows] * (1 + side * _GAP_WIDTH), "entropy", entropy[rows]
            )
            location.move(rows[along(model, beside).branch == NOWHERE], NOWHERE, flags.OUT_OF_RANGE)
    return location


def _isentrope(model: Model, pressure: Array, entropy: Array) -> tuple[Array, Array, Location]:
    """Enthalpy and volume, continued so that h keeps rising where the isentrope is out of range."""
    location = along(model, Path("pressure", pressure, "entropy", entropy))
    values = _gibbs_and_volume(model, location)
    if (wet := np.flatnonzero(location.branch == WET)).size:
        values[:, wet] = model.mix(location, wet, lambda side: _gibbs_and_volume(model, side))
    # Unlike h itself, g + T s hardly feels the rounding of the state's density or quality.
    values[0] += location.temperature * entropy

    if (
        lost := np.flatnonzero((location.branch == NOWHERE) & np.isfinite(pressure + entropy))
    ).size:
        coldest = model.lowest_temperature(pressure[lost])
        gibbs, least, volume = model.sample(
            model.locate(coldest, pressure[lost]),
            lambda state, _: (state.gibbs_energy, state.entropy, state.specific_volume),
            3,
        )
        # Cold water can leave the range and return at a higher pressure, so it needs a value.
        values[0, lost] = np.where(entropy[lost] < least, gibbs + coldest * entropy[lost], np.inf)
        values[1, lost] = volume
    return values[0], values[1], location


def _gibbs_and_volume(model: Model, location: Location) -> Array:
    return model.sample(location, lambda state, _: (state.gibbs_energy, state.specific_volume))
