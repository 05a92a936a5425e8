"""What steam tables have beyond their states: differences between the phases, saturated rows."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import xarray as xr

from steamtables.datasets import quantities
from steamtables.datasets.units import Unit, unit_of
from steamtables.datasets.water.functions import saturation
from steamtables.datasets.water.tables import choose_properties
from steamtables.numerics import Array, within
from steamtables.output.document import Block, Column, Table
from steamtables.output.numbers import format_label
from steamtables.water.evaluate import OF_VAPORISATION
from steamtables.water.models import MODELS

MARKS = [("′", "saturated liquid"), ("″", "saturated vapour")]


def phase_symbol(symbol: str, phase: str) -> str:
    mark = {"liquid": "′", "vapour": "″"}.get(phase, f" {phase}")
    stem, underscore, subscript = symbol.partition("_")
    return stem + mark + underscore + subscript


def with_differences(
    dataset: xr.Dataset, names: list[Hashable]
) -> tuple[xr.Dataset, list[Hashable]]:
    """Add the enthalpy and entropy of vaporisation where both phases are there to give them."""
    for difference, name in OF_VAPORISATION.items():
        if name not in names or difference in names or "phase" not in dataset[name].dims:
            continue
        if {"liquid", "vapour"} <= set(dataset["phase"].values):
            sides = dataset[name]
            values = sides.sel(phase="vapour", drop=True) - sides.sel(phase="liquid", drop=True)
            meaning = f"{sides.attrs.get('long_name', name)} of vaporisation"
            values.attrs = sides.attrs | {"long_name": meaning}
            dataset, names = dataset.assign({difference: values}), [*names, difference]
    return dataset, names


def column_order(columns: list[Column]) -> list[int]:
    """The positions that put each difference between its liquid and its vapour."""
    position = {column.name: float(k) for k, column in enumerate(columns)}
    for difference, name in OF_VAPORISATION.items():
        if difference in position and f"{name}_liquid" in position:
            position[difference] = position[f"{name}_liquid"] + 0.5
    return sorted(range(len(columns)), key=lambda k: position[columns[k].name])


def group_differences(columns: list[Column]) -> list[Column]:
    groups = {column.name: column.group for column in columns}
    return [
        replace(column, group=groups.get(f"{OF_VAPORISATION[column.name]}_liquid", ""))
        if column.name in OF_VAPORISATION
        else column
        for column in columns
    ]


def with_saturation(dataset: xr.Dataset, table: Table) -> Table:
    """Give each isobar its saturation temperature and the saturated rows in their place."""
    names = [column.name for column in table.columns[1:]]
    known = set(choose_properties("all", ["pressure"])) | {"region"}
    temperatures = dataset["temperature"].values if "temperature" in dataset.coords else np.empty(0)
    steps = np.diff(temperatures)
    if (
        dataset.attrs.get("model") not in MODELS
        or "pressure" not in dataset.coords
        or not temperatures.size
        or not set(names) <= known
        or not ((steps > 0).all() or (steps < 0).all())
    ):
        return table

    def unit(name: str) -> Unit:
        return unit_of(dataset[name].attrs, quantities.lookup(name))

    model = MODELS[dataset.attrs["model"]]
    pressure = unit("pressure").to_si(dataset["pressure"].values.astype(float))
    lowest = model.saturation_pressure(np.array([model.lowest_saturation_temperature]))[0]
    boils = within(pressure, lowest, model.critical_pressure)
    options = {key: dataset.attrs[key] for key in ("model", "dielectric") if key in dataset.attrs}
    properties = [name for name in names if name != "region"]
    line = saturation(pressure=np.where(boils, pressure, np.nan), properties=properties, **options)
    rows = [np.repeat(unit("temperature").from_si(line["temperature"].values)[:, None], 2, axis=1)]
    rows += [line[n].values if n == "region" else unit(n).from_si(line[n].values) for n in names]
    blocks = [
        _insert(block, [column[k] for column in rows], table.columns[0]) if boils[k] else block
        for k, block in enumerate(table.blocks)
    ]
    return replace(table, blocks=blocks)


def _insert(block: Block, sides: list[Array], temperature: Column) -> Block:
    boiling, temperatures = sides[0][0], block.values[0]
    remarks = ["sat. liquid", "sat. vapour"]
    if temperatures[0] > temperatures[-1]:
        at = int((temperatures > boiling).sum())
        sides, remarks = [side[::-1] for side in sides], remarks[::-1]
    else:
        at = int((temperatures <= boiling).sum())
    label = format_label(boiling, temperature.style.digits)
    moved = {row + 2 * (row >= at): remark for row, remark in block.remarks.items()}
    return Block(
        [
            np.insert(old.astype(new.dtype), at, new)
            for old, new in zip(block.values, sides, strict=True)
        ],
        f"{block.heading} (T_sat = {label} {temperature.unit})",
        moved | dict(enumerate(remarks, at)),
        saturated=(at, at + 1),
        phase_change=at + 1,
    )
