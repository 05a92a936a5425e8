"""A user's states, read and completed for drawing on a diagram."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from steamtables.charts.diagram_kinds import COORDINATES, check_count, state_variables
from steamtables.charts.isolines import Points, Water
from steamtables.charts.options import ChartWarning
from steamtables.charts.saturation_line import in_si, inputs_of
from steamtables.datasets.assembly import warn
from steamtables.datasets.water.choices import COMMON_PAIRS, OTHER_PAIRS
from steamtables.datasets.water.fluids import check_same
from steamtables.errors import InputError
from steamtables.kernels.arrays import boiling
from steamtables.numerics import Array
from steamtables.quantities import INPUTS
from steamtables.reading.cells import cells_at
from steamtables.reading.fluid_column import check_fluid, fluid_held
from steamtables.reading.headings import remarks
from steamtables.reading.needs import Hints, Needs
from steamtables.reading.numbers import tidy
from steamtables.reading.opening import is_netcdf, open_netcdf
from steamtables.reading.table import Table
from steamtables.water.fluid import Fluid

MOST_NAMED = 30
_NAME_HEADINGS = ("state", "name", "label", "point")
_RANKED = sorted(COMMON_PAIRS, key=lambda pair: ("quality" not in pair, pair == COMMON_PAIRS[0]))
"""Temperature with pressure comes last, because it cannot tell how wet a state is."""


@dataclass(frozen=True)
class Overlay:
    points: Points
    names: list[str]
    """One for each state, or none if they are too many to name."""

    def path(self, water: Water) -> Points:
        """From each state to the next, holding constant whatever the two share."""
        known = np.flatnonzero(np.isfinite(self.points["entropy"]))
        start, end = (
            {n: v[i, None] for n, v in self.points.items()} for i in (known[:-1], known[1:])
        )
        share = np.linspace(0, 1, int(np.clip(20_000 // known.size, 2, 300)))

        def between(name: str) -> Array:
            if name == "pressure":
                return start[name] * (end[name] / start[name]) ** share
            return start[name] + (end[name] - start[name]) * share

        path = water.at(pressure=between("pressure"), entropy=between("entropy"))
        for held, varied in (("enthalpy", "pressure"), ("temperature", "entropy")):
            same = np.isclose(start[held], end[held], rtol=1e-6)
            same &= ~np.isclose(start["pressure"], end["pressure"], rtol=1e-6)
            if same.any():
                other = water.at(**{name: between(name) for name in (held, varied)})
                path = {name: np.where(same, other[name], path[name]) for name in path}
        return {name: values.ravel() for name, values in path.items()}


def fluid_in(data: Any) -> Fluid | None:
    """That of a Dataset or a netCDF file which this package made or added to."""
    return fluid_held(_labels(data))


def _labels(data: Any) -> xr.Dataset:
    """A Dataset to read attributes from. Other tables have none."""
    if isinstance(data, str | os.PathLike):
        path = Path(data).expanduser()
        if path.is_file() and is_netcdf(path):
            with open_netcdf(path) as dataset:
                return dataset
    return data if isinstance(data, xr.Dataset) else xr.Dataset()


def read_states(data: Any, water: Water, hints: Hints, ice: bool = False) -> Overlay:
    """Each state is fixed by the best pair of inputs that it has values of.

    On a diagram that has `ice`, a temperature and a pressure are taken as they are.
    """
    labels = _labels(data)
    if not ice and _has_ice(labels):
        raise InputError('this diagram is of the fluid alone. Draw ice on the diagram "phases".')
    fluid = water.model.fluid
    if held := fluid_held(labels):
        check_same("the Dataset" if labels is data else str(data), held, fluid)
    if isinstance(data, xr.Dataset) and inputs_of(data) and hints == Hints():
        source, (given, names) = "the Dataset", _of_dataset(data, water)
    else:
        table = Table(
            data, Needs(COMMON_PAIRS, (), fluid.molar_mass, OTHER_PAIRS), replace(hints, missing=())
        )
        check_fluid(table.header, fluid)
        source, (given, names) = table.grid.name, _of_table(table, hints)
    size = next(iter(given.values())).size
    points = {name: np.full(size, np.nan) for name in COORDINATES}
    common = [pair for pair in _RANKED if set(pair) <= set(given)]
    for pair in common or OTHER_PAIRS:
        if set(pair) <= set(given):
            rows = np.isnan(points["entropy"]) & np.isfinite(given[pair[0]] + given[pair[1]])
            found = water.at(**{name: given[name][rows] for name in pair})
            for name, values in points.items():
                values[rows] = found[name]
    lost = np.isnan(points["entropy"])
    if ice and {"temperature", "pressure"} <= set(given):
        rows = (given["temperature"] > 0) & (given["pressure"] > 0)
        for name in ("temperature", "pressure"):
            points[name][rows] = given[name][rows]
        lost &= ~rows
    if lost.all():
        raise InputError(
            f"{source}: no state lies in the range of {water.model.title}. Check the units of "
            f"{', '.join(given)}."
        )
    if lost.any() and not isinstance(data, xr.Dataset):
        warn(
            f"{source}: {lost.sum():,} of {size:,} states lack a value or lie outside the range "
            f"of {water.model.title}, and are not drawn. The first is number {lost.argmax() + 1}.",
            ChartWarning,
        )
    if size > MOST_NAMED:
        return Overlay(points, [])
    return Overlay(points, names or [str(number + 1) for number in range(size)])


def _has_ice(dataset: xr.Dataset) -> bool:
    marked = "line" in dataset.attrs or dataset.attrs.get("requested_phase") == "ice"
    if "phase" in dataset.data_vars:
        marked = marked or bool((dataset["phase"] == "ice").any())
    return marked and "steamtables_version" in dataset.attrs


def _of_dataset(dataset: xr.Dataset, water: Water) -> tuple[Mapping[str, Array], list[str]]:
    """A Dataset of this package, which knows its inputs and the side of the saturation line."""
    present, sizes = state_variables(dataset)
    part = dataset[[*present, *["phase"] * ("phase" in dataset.coords)]].compute()
    given = {name: in_si(part, name).variable.set_dims(sizes).values.ravel() for name in present}
    if "phase" in part.coords:
        given["quality"] = (part["phase"].variable == "vapour").set_dims(sizes).values.ravel() * 1.0
    elif dataset.attrs.get("requested_phase") == "vapour" and "temperature" in given:
        line = boiling(water.model, "temperature", given["temperature"])
        given.setdefault("quality", np.where(np.isclose(given.get("pressure", 0), line), 1, np.nan))
    labels = [c for c in dataset.coords.values() if c.dtype.kind in "UO" and c.sizes == sizes]
    return given, [str(label) for label in labels[0].values.ravel()] if labels else []


def _of_table(table: Table, hints: Hints) -> tuple[Mapping[str, Array], list[str]]:
    usable = Needs([list(table.columns)], [n for n in INPUTS if n in table.header.usable()])
    table.columns = table.header.choose(usable, hints)
    for remark in remarks(table.columns.values()):
        warn(f"{table.grid.name}: {remark}.", ChartWarning)
    headings = [heading.strip().lower() for heading in table.header.headings]
    column = next((headings.index(h) for h in _NAME_HEADINGS if h in headings), None)
    batches, names, count = [], [], 0
    for batch in table.batches():
        check_count(count := count + len(batch.data), table.grid.name)
        batches.append(batch.values)
        names += [] if column is None else [tidy(cell) for cell in cells_at(column, batch.data)]
    given = {
        name: found.unit.to_si(np.concatenate([batch[name] for batch in batches]))
        for name, found in table.columns.items()
    }
    return given, names
