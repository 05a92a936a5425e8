"""The rows whose temperature and pressure lie too near the saturation line to tell the phase."""

from __future__ import annotations

from functools import cache

import numpy as np

from steamtables.kernels.arrays import boiling
from steamtables.numerics import Array
from steamtables.water.model import Model
from steamtables.water.models import MODELS

MARGIN = 2.0
"""In K: what a plant's thermometer and pressure gauge may together be off by."""
_STEPS = 256
"""Per unit of ln p. One step is less than 0.4 K of the saturation temperature."""
_BLOCK = 2**15
"""So many states stay in the processor's cache."""


def near_line(model: Model, temperature: Array, pressure: Array) -> tuple[Array, Array]:
    """The places of the states within `MARGIN`, and how far above the line each lies, in K."""
    table, candidates = _boiling_points(model.name), np.empty(pressure.shape, bool)
    for start in range(0, pressure.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        with np.errstate(all="ignore"):
            steps = (np.log(pressure[block].astype(np.float32)) * _STEPS).astype(np.intp)
            gap = temperature[block] - table.take(steps, mode="clip")
        candidates[block] = np.abs(gap) <= MARGIN + 1
    places = np.flatnonzero(candidates)
    superheat = temperature[places] - boiling(model, "pressure", pressure[places])
    near = np.abs(superheat) <= MARGIN
    return places[near], superheat[near]


@cache
def _boiling_points(name: str) -> Array:
    """By step of ln p, from the same line at 64 points. NaN at both ends."""
    model = MODELS[name]
    coarse = np.linspace(model.lowest_saturation_temperature, model.critical_temperature - 0.01, 64)
    steps = np.log(boiling(model, "temperature", coarse)) * _STEPS
    table = np.interp(np.arange(int(steps[-1]) + 4), steps, coarse)
    table[[0, -1]] = np.nan
    return table
