"""From a Dataset to the tables that show it.

One dimension runs down the rows, and one may run across the columns. The others make blocks. The
attributes `table_rows` and `table_columns` choose them. `table_only` picks the variables to
print, `table_region` adds the IF97 region, and `table_panels` sets runs of rows side by side.
`table_round_to_uncertainty` rounds each `x` to its `x_model_uncertainty`.
"""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from steamtables.datasets.water.fluids import find_fluid, fluid_of
from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.output.printed import saturated_rows
from steamtables.output.printed.columns import (
    column_of,
    describe,
    is_mask,
    legend,
    long_name,
    quote,
)
from steamtables.output.printed.document import Block, Column, Document, Part, Table
from steamtables.output.printed.lettering import clean, joined, plain
from steamtables.output.printed.rounding import format_label
from steamtables.water.models import DEFAULT_FLUID

_MOST_COLUMNS = 14
"""Where spreading a dimension would make more columns, each variable gets its own table."""

_UNREMARKABLE = ("missing_input", "out_of_range", "property_out_of_range", "omitted")
"""Flags that a dash already shows."""


@dataclass(frozen=True)
class _Plan:
    blocks: list[Hashable]
    rows: list[Hashable]
    across: Hashable | None


def lay_out(dataset: xr.Dataset) -> Document:
    """The tables for print."""
    dataset = _loaded(dataset)
    plan = _plan(dataset)
    names = [name for name in dataset.data_vars if not is_mask(name)]
    if dataset.attrs.get("table_round_to_uncertainty"):
        bounds = {_bound_of(dataset, name) for name in names} - {None}
        if not bounds:
            raise InputError(
                "to round to the formulation's uncertainty, the table needs it. Ask for it beside "
                'its property, as in properties=["density", "density_model_uncertainty"].'
            )
        names = [name for name in names if name not in bounds]
    if only := [n for n in str(dataset.attrs.get("table_only", "")).split() if n in dataset]:
        names = list(only)
    if "region" in dataset and (dataset.attrs.get("table_region") or not names):
        names.append("region")
    if plan.across == "phase":
        dataset, names = saturated_rows.with_differences(dataset, names)

    spread = [name for name in names if plan.across in dataset[name].dims]
    if _is_parted(dataset, plan, len(spread)):
        rest = [name for name in names if name not in spread]
        tables = [_table(dataset, plan, [*rest, name]) for name in spread]
        tables = [
            replace(t, caption=_sentence(long_name(dataset, n)))
            for t, n in zip(tables, spread, strict=True)
        ]
    else:
        tables = [_table(dataset, plan, names)]
    if (plan.rows, plan.blocks) == (["temperature"], ["pressure"]):
        tables = [saturated_rows.with_saturation(dataset, table) for table in tables]
    elif plan == _Plan([], ["temperature"], "pressure"):
        tables = [saturated_rows.with_phase_changes(dataset, table) for table in tables]

    attributes = dataset.attrs
    if (panels := attributes.get("table_panels")) is not None:
        if not isinstance(panels, int | np.integer) or panels < 1:
            raise InputError(f"table_panels should be a whole number from 1 up, not {panels!r}.")
        tables = [replace(table, panels=int(panels)) for table in tables]
    fixed = [
        plain(describe(column_of(dataset, n), _with_zone(c.variable).values[()]))
        for n, c in dataset.coords.items()
        if not c.dims and dataset.dims
    ]
    sources = str(attributes.get("references", "")).splitlines()
    if fluid := find_fluid(attributes.get("fluid")):
        sources.insert(0, f"Fluid: {fluid.title}, {fluid.formula}")
    if "reference_state" in attributes and any(
        column_of(dataset, n).style.arbitrary_zero for n in names
    ):
        sources.append(f"Reference state: {attributes['reference_state']}")
    if "dead_state_temperature" in attributes:
        t, p = (attributes[f"dead_state_{name}"] for name in ("temperature", "pressure"))
        sources.append(f"Dead state of the exergy: {t:.7g} K, {p / 1e3:.7g} kPa")
    if "refractive_index" in names and "wavelength" in attributes:
        sources.append(f"Wavelength: {attributes['wavelength'] * 1e9:.7g} nm")
    if attributes.get("table_round_to_uncertainty"):
        sources.append(
            "A value ends at the leading digit of the uncertainty that IAPWS states, if any."
        )
    symbols = legend(dataset, [*dataset.coords, *(n for n in names if n != "region")])
    if plan.across == "phase":
        symbols += saturated_rows.marks(dataset)
    return Document(
        clean(str(attributes.get("title", ""))).strip() or "Table",
        clean(f"{attributes.get('summary', '')} {', '.join(fixed)}").strip(),
        [Part(tables)],
        symbols,
        [clean(source).strip() for source in sources if source.strip()],
    )


def lay_out_flat(dataset: xr.Dataset) -> Table:
    """One table of one block for programs to read: a row per state, with its region and flags."""
    dataset = _loaded(dataset)
    plan = _plan(dataset)
    names = [name for name in dataset.data_vars if not str(name).startswith("in_region_")]
    if (fluid := fluid_of(dataset.attrs)) is not DEFAULT_FLUID and "fluid" not in dataset:
        # The format has no other place to say so.
        dataset, names = dataset.assign(fluid=fluid.name), [*names, "fluid"]
    if plan.across == "phase":
        dataset, names = saturated_rows.with_differences(dataset, names)
    elif plan.across is not None and dataset[plan.across].dtype.kind not in "OU":
        plan = _Plan(plan.blocks, [*plan.rows, plan.across], None)
    return _table(dataset, _Plan([], [*plan.blocks, *plan.rows], plan.across), names, flat=True)


def cell_count(dataset: xr.Dataset) -> int:
    """How many values its tables hold, without computing any."""
    return math.prod(extent(dataset))


def extent(dataset: xr.Dataset) -> tuple[int, int]:
    """The rows of all blocks, and the columns that the variables fill, without computing any."""
    plan = _plan(dataset)
    shown = [v for name, v in dataset.data_vars.items() if not is_mask(name) or name == "flags"]
    columns = sum(v.sizes.get(plan.across, 1) for v in shown)
    return math.prod(dataset.sizes[d] for d in (*plan.blocks, *plan.rows)), max(columns, 1)


def block_count(dataset: xr.Dataset) -> int:
    """How many headings its columns are printed under, without computing any values."""
    return math.prod(dataset.sizes[d] for d in _plan(dataset).blocks)


def _is_parted(dataset: xr.Dataset, plan: _Plan, spread: int) -> bool:
    """Whether each of so many variables that run across the columns gets a table of its own."""
    return (
        plan.across not in (None, "phase")
        and spread > 1
        and spread * dataset.sizes[plan.across] > _MOST_COLUMNS
    )


def _loaded(dataset: xr.Dataset) -> xr.Dataset:
    if not dataset.data_vars:
        raise InputError("the Dataset has no variables to make a table of.")
    return dataset.compute()


def _with_zone(variable: xr.Variable) -> xr.Variable:
    """Times in a zone as text with their offsets. As an array they would turn into bare UTC."""
    if getattr(variable.dtype, "tz", None) is None or variable.ndim != 1:
        return variable
    times = variable.to_index()
    return xr.Variable(variable.dims, np.where(times.isna(), "", list(map(str, times))))


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _plan(dataset: xr.Dataset) -> _Plan:
    dimensions = list(dict.fromkeys(d for v in dataset.data_vars.values() for d in v.dims))
    wishes = [dataset.attrs.get("table_columns"), "phase", "method", "component"]
    rows = dataset.attrs.get("table_rows")
    across = next((d for d in wishes if d in dimensions and d != rows), None)
    rest = [d for d in dimensions if d != across]
    wishes = [rows, "temperature", *(d for d in rest if d != "pressure"), "pressure"]
    down = next(([d] for d in wishes if d in rest), [])
    return _Plan([d for d in rest if d not in down], down, across)


def _table(dataset: xr.Dataset, plan: _Plan, names: list[Hashable], flat: bool = False) -> Table:
    sizes = {d: dataset.sizes[d] for d in (*plan.blocks, *plan.rows)}
    shape = tuple(int(np.prod([sizes[d] for d in ds])) for ds in (plan.blocks, plan.rows))

    def cells(variable: xr.Variable) -> Array:
        return _with_zone(variable).set_dims(sizes).values.reshape(shape)

    inputs = str(dataset.attrs.get("inputs", "")).split()
    keys = [n for n, c in dataset.coords.items() if set(c.dims) <= set(sizes)]
    keys.sort(key=lambda n: list(sizes).index(n) if n in sizes else len(sizes))
    in_rows = [n for n in keys if flat or not sizes or set(dataset[n].dims) & set(plan.rows)]
    in_rows += [n for n in names if n in inputs]
    columns = [column_of(dataset, name, label=True) for name in in_rows]
    values = [cells(dataset[name].variable) for name in in_rows]
    bounds: dict[str, Array] = {}
    for name in (name for name in names if name not in in_rows):
        own = _spread(dataset, name, plan.across)
        columns += [column for column, _ in own]
        values += [cells(variable) for _, variable in own]
        free = not (flat or {"digits", "decimals"} & dataset[name].attrs.keys())
        if free and (bound := _bound_of(dataset, name)):
            for (column, _), (_, size) in zip(
                own, _spread(dataset, bound, plan.across), strict=True
            ):
                bounds[column.name] = cells(size)
    if plan.across == "phase":
        order = saturated_rows.column_order(columns)
        columns, values = [columns[k] for k in order], [values[k] for k in order]
        columns = saturated_rows.group_differences(columns)

    headings = [
        (column_of(dataset, name, label=True), cells(dataset[name].variable)[:, :1].ravel())
        for name in dict.fromkeys([*plan.blocks, *keys])
        if name not in in_rows and dataset[name].dims
    ]
    codes = None
    if "flags" in dataset and not flat:
        flags = dataset["flags"]
        if plan.across in flags.dims:
            flags = flags.reduce(np.bitwise_and.reduce, [plan.across], keep_attrs=True)
        codes = cells(flags.variable)
    blocks = [
        Block(
            [column[k] for column in values],
            joined(describe(column, labels[k]) for column, labels in headings if labels.size),
            {} if codes is None else _remarks(codes[k], dataset["flags"], plan.across == "phase"),
            labels=tuple(labels[k] for _, labels in headings if labels.size),
            uncertainties={name: sizes[k] for name, sizes in bounds.items()},
        )
        for k in range(shape[0])
    ]
    return Table(columns, blocks, block_columns=tuple(column for column, _ in headings))


def _bound_of(dataset: xr.Dataset, name: Hashable) -> str | None:
    """The variable that this one is rounded to, if the table asks for that."""
    bound = f"{name}_model_uncertainty"
    if not (dataset.attrs.get("table_round_to_uncertainty") and bound in dataset):
        return None
    if dataset[bound].attrs.get("units") != dataset[name].attrs.get("units"):
        raise InputError(f"to round {name} to {bound}, give both in the same unit.")
    return bound


def _spread(
    dataset: xr.Dataset, name: Hashable, across: Hashable
) -> list[tuple[Column, xr.Variable]]:
    """One column for each label of the dimension `across`, under a common heading."""
    if across not in dataset[name].dims:
        return [(column_of(dataset, name), dataset[name].variable)]
    column, key = column_of(dataset, name), column_of(dataset, across)
    columns = []
    for k, label in enumerate(_with_zone(dataset[across].variable).values):
        text = format_label(label) if isinstance(label, np.floating) else str(label)
        if across == "phase":
            head = saturated_rows.phase_symbol(column.head, text)
            spread = replace(column, head=head, group=_sentence(long_name(dataset, name)))
        else:
            spread = replace(column, case=quote(key, label))
        spread = replace(spread, name=f"{name}_{text}")
        columns.append((spread, dataset[name].variable.isel({across: k})))
    return columns


def _remarks(codes: Array, flags: xr.DataArray, on_line: bool) -> dict[int, str]:
    if codes.dtype.kind not in "iu":
        return {}
    meanings = zip(
        np.atleast_1d(flags.attrs.get("flag_masks", [])),
        flags.attrs.get("flag_meanings", "").split(),
        strict=True,
    )
    quiet = (*_UNREMARKABLE, "on_saturation") if on_line else _UNREMARKABLE
    words = {bit: word.replace("_", " ") for bit, word in meanings if word not in quiet}
    return {
        int(row): ", ".join(word for bit, word in words.items() if codes[row] & bit)
        for row in np.flatnonzero(codes & sum(words))
    }
