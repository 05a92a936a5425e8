"""What steam tables have beyond their states: differences between the phases, saturated rows."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import xarray as xr

from steamtables.datasets.water.fluids import fluid_of, unit_in
from steamtables.datasets.water.functions import saturation
from steamtables.datasets.water.settings import keywords_of
from steamtables.datasets.water.tables import BY_NAME_ONLY, choose_properties
from steamtables.numerics import Array, within
from steamtables.output.printed.document import Block, Column, Table
from steamtables.output.printed.lettering import Text, literal, symbolic
from steamtables.output.printed.rounding import format_label
from steamtables.quantities.derived import bounded_by
from steamtables.water.flags import METASTABLE, OMITTED
from steamtables.water.ice.equilibrium import LINES
from steamtables.water.models import MODELS

_AXES = ("temperature", "pressure")

_CHANGES = {
    "vaporisation": ("liquid", "vapour"),
    **{name: ("ice", line.phase) for name, line in LINES.items()},
}
_DIFFERENCES = {
    f"{name}_of_{change}": (name, change) for change in _CHANGES for name in ("enthalpy", "entropy")
}
_MARKS = {"liquid": "′", "vapour": "″"}


def marks(dataset: xr.Dataset) -> list[tuple[Text, str]]:
    liquid = "liquid at its melting point" if "line" in dataset.attrs else "saturated liquid"
    meanings = {"liquid": liquid, "vapour": "saturated vapour"}
    return [(literal(_MARKS[p]), meanings[p]) for p in _MARKS if p in dataset["phase"].values]


def phase_symbol(symbol: Text, phase: str) -> Text:
    return symbol + literal(_MARKS.get(phase, f" {phase}"))


def with_differences(
    dataset: xr.Dataset, names: list[Hashable]
) -> tuple[xr.Dataset, list[Hashable]]:
    """Add the enthalpy and entropy of the change where both phases are there to give them."""
    for difference, (name, change) in _DIFFERENCES.items():
        if name not in names or difference in names or "phase" not in dataset[name].dims:
            continue
        before, after = _CHANGES[change]
        if {before, after} <= set(dataset["phase"].values):
            sides = dataset[name]
            values = sides.sel(phase=after, drop=True) - sides.sel(phase=before, drop=True)
            meaning = f"{sides.attrs.get('long_name', name)} of {change}"
            values.attrs = sides.attrs | {"long_name": meaning}
            dataset, names = dataset.assign({difference: values}), [*names, difference]
    return dataset, names


def _first_side(difference: str) -> str:
    name, change = _DIFFERENCES[difference]
    return f"{name}_{_CHANGES[change][0]}"


def column_order(columns: list[Column]) -> list[int]:
    """The positions that put each difference between its two phases."""
    position = {column.name: float(k) for k, column in enumerate(columns)}
    for difference in _DIFFERENCES:
        if difference in position and _first_side(difference) in position:
            position[difference] = position[_first_side(difference)] + 0.5
    return sorted(range(len(columns)), key=lambda k: position[columns[k].name])


def group_differences(columns: list[Column]) -> list[Column]:
    groups = {column.name: column.group for column in columns}
    return [
        replace(column, group=groups.get(_first_side(column.name), ""))
        if column.name in _DIFFERENCES
        else column
        for column in columns
    ]


def with_saturation(dataset: xr.Dataset, table: Table) -> Table:
    """Give each isobar its saturation temperature and the saturated rows in their place."""
    names = [column.name for column in table.columns[1:]]
    known = {
        *choose_properties("all", ["pressure"], fluid_of(dataset.attrs)),
        *BY_NAME_ONLY,
        "region",
    }
    if not _has_isobars(dataset) or not {bounded_by(name) or name for name in names} <= known:
        return table
    boiling, *sides = _saturated(dataset, names)
    rows = [np.repeat(boiling[:, None], 2, axis=1), *sides]
    rounded = [name for block in table.blocks[:1] for name in block.uncertainties]
    sizes = _saturated(dataset, [f"{n}_model_uncertainty" for n in rounded])[1:] if rounded else []
    bounds = dict(zip(rounded, sizes, strict=True))
    blocks = [
        block
        if np.isnan(boiling[k])
        else _insert(
            block,
            [column[k] for column in rows],
            table.columns[0],
            {n: u[k] for n, u in bounds.items()},
        )
        for k, block in enumerate(table.blocks)
    ]
    return replace(table, blocks=blocks)


def with_phase_changes(dataset: xr.Dataset, table: Table) -> Table:
    """Find the phase change in each column of a table that has a column per pressure."""
    if not _has_isobars(dataset) or "flags" not in dataset.data_vars:
        return table
    temperatures, boiling = dataset["temperature"].values, _saturated(dataset, [])[0]
    sizes = {name: dataset.sizes[name] for name in ("pressure", "temperature")}
    flags = dataset["flags"].variable.set_dims(sizes).values
    region = dataset.get("region", xr.DataArray(0)).variable.set_dims(sizes).values
    if flags.dtype.kind == "f" or (flags & (OMITTED | METASTABLE)).any():
        # The line then runs through cells that are empty, or that hold the other phase.
        return table
    isobars = [k for k, column in enumerate(table.columns) if column.case]
    changes = {}
    for number, k in enumerate(isobars):
        p = number % len(boiling)
        liquid = temperatures <= boiling[p]
        for row in np.flatnonzero(np.diff(liquid)):
            if not flags[p, row : row + 2].any() and (region[p, row : row + 2] != 1).any():
                changes[k] = int(row) + 1
    return replace(table, blocks=[replace(table.blocks[0], phase_changes=changes)])


def _has_isobars(dataset: xr.Dataset) -> bool:
    if dataset.attrs.get("model") not in MODELS:
        return False
    if not all(name in dataset.coords and dataset[name].size for name in _AXES):
        return False
    steps = np.diff(dataset["temperature"].values)
    return bool((steps > 0).all() or (steps < 0).all())


def _saturated(dataset: xr.Dataset, names: list[str]) -> list[Array]:
    """The boiling point and these variables at each pressure, in the Dataset's units."""
    model = MODELS[dataset.attrs["model"]]
    pressure = unit_in(dataset, "pressure").to_si(dataset["pressure"].values.astype(float))
    boils = within(pressure, model.lowest_saturation_pressure, model.critical_pressure)
    options = {"model": dataset.attrs["model"]} | keywords_of(dataset.attrs)
    properties = [name for name in names if name != "region"]
    line = saturation(pressure=np.where(boils, pressure, np.nan), properties=properties, **options)
    line = line.assign({name: line[name].broadcast_like(line["flags"]) for name in properties})
    return [
        line[name].values if name == "region" else unit_in(dataset, name).from_si(line[name].values)
        for name in ("temperature", *names)
    ]


def _insert(
    block: Block, sides: list[Array], temperature: Column, bounds: dict[str, Array]
) -> Block:
    boiling, temperatures = sides[0][0], block.values[0]
    remarks = ["sat. liquid", "sat. vapour"]
    if temperatures[0] > temperatures[-1]:
        at = int((temperatures > boiling).sum())
        sides, remarks = [side[::-1] for side in sides], remarks[::-1]
        bounds = {name: sizes[::-1] for name, sizes in bounds.items()}
    else:
        at = int((temperatures <= boiling).sum())
    label = format_label(boiling, temperature.style.digits)
    moved = {row + 2 * (row >= at): remark for row, remark in block.remarks.items()}
    return Block(
        [
            np.insert(old.astype(new.dtype), at, new)
            for old, new in zip(block.values, sides, strict=True)
        ],
        block.heading + symbolic(" (T_sat") + literal(f" = {label} {temperature.unit})"),
        moved | dict(enumerate(remarks, at)),
        saturated=(at, at + 1),
        phase_change=at + 1,
        labels=block.labels,
        uncertainties={n: np.insert(u, at, bounds[n]) for n, u in block.uncertainties.items()},
    )
