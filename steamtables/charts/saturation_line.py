"""The saturation line in a Dataset's own units, and where its lines cross it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

import numpy as np
import xarray as xr

from steamtables.arguments import ModelName
from steamtables.datasets.water.fluids import unit_in
from steamtables.datasets.water.functions import saturation
from steamtables.datasets.water.settings import keywords_of
from steamtables.datasets.water.tables import BY_NAME_ONLY, choose_properties
from steamtables.kernels.arrays import boiling
from steamtables.numerics import Array, Mask
from steamtables.water import flags
from steamtables.water.model import Model
from steamtables.water.models import MODELS

STATE = ("temperature", "pressure")


def in_si(dataset: xr.Dataset, name: str) -> xr.DataArray:
    return unit_in(dataset, name).to_si(dataset[name].astype(float))


def model_of(dataset: xr.Dataset) -> Model | None:
    """The formulation of a Dataset of water states that are not all saturated."""
    if len(inputs_of(dataset)) != 2:
        return None
    return MODELS.get(str(dataset.attrs.get("model")))


def inputs_of(dataset: xr.Dataset) -> set[str]:
    return set(str(dataset.attrs.get("inputs", "")).split())


def line_temperatures(model: Model, count: int = 240) -> Array:
    """From the triple point to the critical point, crowded where the dome turns."""
    low, high = model.fluid.triple_temperature, model.critical_temperature
    return high - (high - low) * np.linspace(1, 0, count) ** 3


def saturated(dataset: xr.Dataset, names: Sequence[str], **where: Array) -> list[Array] | None:
    """Each variable as columns of liquid and vapour, or None if one has no saturated value."""
    model = model_of(dataset)
    if model is None or not set(names) <= {
        "temperature",
        *BY_NAME_ONLY,
        *choose_properties("all", ["temperature"], model.fluid),
    }:
        return None
    line = saturation(
        **where or {"temperature": line_temperatures(model)},  # type: ignore[arg-type]
        properties=list(names),
        model=cast(ModelName, model.name),
        **keywords_of(dataset.attrs),
    )
    sides = [line[name].broadcast_like(line["flags"]).transpose(..., "phase") for name in names]
    return [unit_in(dataset, n).from_si(s.values) for n, s in zip(names, sides, strict=True)]


def outline(sides: Array) -> Array:
    """Up the liquid's side to the critical point, and down the vapour's."""
    return np.concatenate([sides[:, 0], sides[::-1, 1]])


def crossings(line: xr.Dataset, along: str) -> tuple[Mask, Mask]:
    """Which steps of a line jump over the phase change, and which of its states are liquid.

    Only temperature with pressure jumps. Every other pair passes through the wet states.
    """
    size, model = line.sizes[along], model_of(line)
    if model is None or inputs_of(line) != set(STATE) or not set(STATE) <= set(line.variables):
        return np.zeros(size - 1, bool), np.zeros(size, bool)
    t, p = (np.broadcast_to(in_si(line, name).values, size) for name in STATE)
    codes = np.broadcast_to(line["flags"].values if "flags" in line else 0, size).astype(int)
    ends = model.lowest_saturation_temperature, model.critical_temperature
    liquid = p > boiling(model, "temperature", np.clip(t, *ends))
    liquid ^= (codes & flags.METASTABLE) != 0
    liquid[(codes & flags.ON_SATURATION) != 0] = line.attrs.get("requested_phase") != "vapour"
    below = np.minimum(t[1:], t[:-1]) < model.critical_temperature
    below &= np.minimum(p[1:], p[:-1]) < model.critical_pressure
    # A cell that a recipe moved is not at its coordinates, so its side is unknown.
    moved = (codes & flags.OVERRIDDEN) != 0
    return ((liquid[1:] != liquid[:-1]) & below) | moved[1:] | moved[:-1], liquid
