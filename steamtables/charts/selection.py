"""Which part of a Dataset a chart shows. All of it is settled without computing anything."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
import xarray as xr

from steamtables import quantities
from steamtables.charts.options import ChartWarning
from steamtables.datasets.assembly import warn
from steamtables.datasets.unit_pairs import split_pair
from steamtables.datasets.water.fluids import fluid_of
from steamtables.errors import InputError, unknown
from steamtables.numerics import Array
from steamtables.output.printed.columns import is_mask
from steamtables.quantities import unknown_quantity
from steamtables.quantities.units import resolve, split_measure, unit_of
from steamtables.single_state.lists import dataset_of, holds_states

MOST_POINTS = 4000
"""Along a line."""
MOST_CELLS = 800
"""Along a side of a map."""
USUAL_LINES, MOST_LINES = 7, 28
MOST_COMPUTED = 10**8
"""Values in the chunks that a chart touches: a chunk is computed whole, however little is used."""

_CONTEXT = ("flags", "temperature", "pressure")


@dataclass(frozen=True)
class Selection:
    dataset: xr.Dataset
    """Lazy if its source was."""
    variables: list[str]
    x: str
    along: str
    """The dimension of `x` that a line follows."""
    y: str | None = None
    """The upright dimension of a map."""
    relative_to: tuple[str, int] | None = None
    """A dimension, and the place on it of the values that the others are compared with."""
    notes: tuple[str, ...] = ()

    def loaded(self) -> Selection:
        return replace(self, dataset=self.dataset.compute())


def for_lines(
    data: Any,
    variables: str | Iterable[str] | None = None,
    x: str | None = None,
    along: str | None = None,
    select: Mapping[str, Any] | None = None,
    relative_to: Mapping[str, Any] | None = None,
) -> Selection:
    dataset = _selected(whole := _as_dataset(data), select)
    names = _variables(dataset, variables)
    spanned = list(dict.fromkeys(str(d) for name in names for d in dataset[name].dims))
    if x is not None and x not in dataset.dims:
        _check_variable(dataset, x)
    choices = [d for d in spanned if x is None or d in dataset[x].dims]
    if not choices:
        raise InputError(
            f"{names[0]} does not vary{f' with {x}' if x else ''}, so there is no line to draw. "
            "Choose another x, or select more than one value."
        )
    if along is None:
        along = max(choices, key=lambda d: _suitability(dataset, d))
    elif along not in choices:
        raise unknown("dimension to go along:", along, choices)
    x = x or along
    for name in names:
        if along not in dataset[name].dims:
            raise InputError(f"{name} does not vary with {along}. Draw it in a chart of its own.")
    others = [str(d) for d in dict.fromkeys([*spanned, *dataset[x].dims]) if d != along]
    dataset = _reduced(dataset, [*names, x], [along, *others])

    dataset, notes = _thinned(dataset, [along], MOST_POINTS)
    kept = {*(select or ()), *(relative_to or ())}
    free = [d for d in others if is_numeric(dataset[d]) and d not in kept]
    for dimension in free:
        rest = math.prod(dataset.sizes[d] for d in others if d not in free)
        count = max(2, round((USUAL_LINES / rest) ** (1 / len(free))))
        if (size := dataset.sizes[dimension]) > count + 1:
            dataset = dataset.isel({dimension: np.linspace(0, size - 1, count).round().astype(int)})
            notes.append(f"{count} of {size:,} values of {dimension.replace('_', ' ')}")
    if (lines := math.prod(dataset.sizes[d] for d in others)) > MOST_LINES:
        raise InputError(
            f"that is {lines:,} lines, and a chart holds {MOST_LINES}. Select fewer values of "
            f"{' or '.join(others)}, or draw a map."
        )
    _check_cost(whole, dataset, names)
    reference = _reference(dataset, others, relative_to)
    return Selection(dataset, names, x, along, None, reference, tuple(notes))


def for_map(
    data: Any,
    variable: str | None = None,
    x: str | None = None,
    y: str | None = None,
    select: Mapping[str, Any] | None = None,
) -> Selection:
    dataset = _selected(whole := _as_dataset(data), select)
    name, *more = _variables(dataset, variable)
    if more:
        raise InputError("a map shows one variable. Name one, and draw a map for each.")
    sides = [str(d) for d in dataset[name].dims if dataset.sizes[d] > 1]
    if len(sides) < 2:
        raise InputError(
            f"a map needs two dimensions, and {name} has {' '.join(sides) or 'none'}. "
            "Draw lines, or give it a grid."
        )
    for side in filter(None, (x, y)):
        if side not in sides:
            raise unknown(f"dimension of {name}:", side, sides)
    if len(sides) > 2:
        raise InputError(
            f"a map has two dimensions, and {name} has {', '.join(sides)}. Select one value of "
            f"the others, as in {sides[-1]}={dataset[sides[-1]].values[0]}."
        )
    if x is not None and x == y:
        raise InputError(f"x and y are both {x}. Leave one out.")
    x = x or min((d for d in sides if d != y), key=lambda d: d == "pressure")
    y = next(d for d in sides if d != x)
    dataset = dataset.squeeze([d for d in dataset[name].dims if d not in sides])
    dataset, notes = _thinned(_reduced(dataset, [name], sides), sides, MOST_CELLS)
    _check_cost(whole, dataset, [name])
    return Selection(dataset, [name], x, x, y, notes=tuple(notes))


def is_numeric(array: xr.DataArray) -> bool:
    return array.dtype.kind in "fiu"


def _suitability(dataset: xr.Dataset, dimension: str) -> tuple[bool, bool, bool, int]:
    size = dataset.sizes[dimension]
    ordered = dataset[dimension].dtype.kind in "fiuM"
    return size > 1, ordered, dimension == "temperature" and size > USUAL_LINES, size


def _as_dataset(data: Any) -> xr.Dataset:
    if holds_states(data):
        return dataset_of(data)
    if isinstance(data, xr.DataArray):
        if {"temperature", "pressure"} <= set(data.coords):
            warn(
                "a DataArray does not say which fluid it is of, so no phase change is shown. "
                "Give the whole Dataset and the variable's name.",
                ChartWarning,
            )
        return data.to_dataset(name=data.name or "value")
    if not isinstance(data, xr.Dataset):
        raise InputError(
            "a chart is drawn from a Dataset, a recipe, a netCDF file or a Zarr store, "
            f"not from a {type(data).__name__}."
        )
    return data


def _variables(dataset: xr.Dataset, given: str | Iterable[str] | None) -> list[str]:
    if given is None:
        names = [
            str(name)
            for name in dataset.data_vars
            if not is_mask(name) and not str(name).endswith("_uncertainty")
        ]
        if len(names) != 1:
            raise InputError(f"name the variable to draw: {', '.join(names) or 'there is none'}.")
    else:
        listed = isinstance(given, Iterable) and not isinstance(given, str)
        names = list(dict.fromkeys(given)) if listed else [str(given)]
    if not names:
        raise InputError("the list of variables is empty. Name at least one.")
    for name in names:
        _check_variable(dataset, name)
        if dataset[name].dtype.kind not in "fiub":
            raise InputError(f"{name} does not hold numbers. Draw another variable.")
        if not dataset[name].size:
            raise InputError(f"{name} is empty. Give it at least one value.")
    return names


def _check_variable(dataset: xr.Dataset, name: str) -> None:
    if name not in dataset.variables:
        raise unknown_quantity("variable", name, map(str, [*dataset.data_vars, *dataset.coords]))


def _selected(dataset: xr.Dataset, select: Mapping[str, Any] | None) -> xr.Dataset:
    mass = fluid_of(dataset.attrs).molar_mass
    if not isinstance(select, Mapping | None):
        raise InputError(f'select must look like {{"pressure": [1, 10]}}, not {select!r}.')
    for name, wanted in (select or {}).items():
        if name not in dataset.dims:
            raise unknown_quantity("dimension", name, map(str, dataset.dims))
        axis, index = dataset[name], None
        if isinstance(wanted, slice):
            index = _span(axis, wanted, mass)
        elif (pair := split_pair(wanted))[1] and is_numeric(axis):
            places = [_place(axis, (value, pair[1]), mass) for value in np.ravel(pair[0])]
            index = np.array(places) if np.ndim(pair[0]) else None
        elif np.ndim(wanted):
            index = np.array(
                [_place(axis, value, mass) for value in np.ravel(np.array(wanted, object))]
            )
        if index is not None and not index.size:
            raise InputError(f"the selection leaves no {name}. {_extent(axis)}")
        dataset = dataset.isel(
            {name: _place(axis, wanted, mass) if index is None else _sliced(index)}
        )
    return dataset


def _sliced(index: Array) -> slice | Array:
    """A run of neighbours as a slice, which a file can read with a stride."""
    return slice(index[0], index[-1] + 1) if (np.diff(index) == 1).all() else index


def _span(axis: xr.DataArray, wanted: slice, molar_mass: float) -> Array:
    if not is_numeric(axis):
        raise InputError(f"{axis.name} does not hold numbers, so it has no range. List its values.")
    low = -np.inf if wanted.start is None else _number(axis, wanted.start, molar_mass)
    high = np.inf if wanted.stop is None else _number(axis, wanted.stop, molar_mass)
    values = axis.values
    return np.flatnonzero(((values >= low) & (values <= high)) | _is(axis, low) | _is(axis, high))


def _is(axis: xr.DataArray, value: float) -> Array:
    """Seven digits suffice, which is what float32 holds and what `_place` suggests."""
    return np.isclose(axis.values, value, rtol=1e-6, atol=1e-12)


def _place(axis: xr.DataArray, wanted: Any, molar_mass: float) -> int:
    if not is_numeric(axis):
        labels = [str(label) for label in axis.values]
        if str(wanted) not in labels:
            raise unknown(str(axis.name), wanted, labels)
        return labels.index(str(wanted))
    value = _number(axis, wanted, molar_mass)
    nearest = int(np.nan_to_num(np.abs(axis.values - value), nan=np.inf).argmin())
    if not _is(axis, value)[nearest]:
        raise InputError(
            f"there is no {axis.name} of {wanted}; the nearest is {axis.values[nearest]:.7g}. "
            + _extent(axis)
        )
    return nearest


def _extent(axis: xr.DataArray) -> str:
    if not is_numeric(axis):
        return f"Choose from: {', '.join(map(str, axis.values))}."
    low, high, unit = np.nanmin(axis.values), np.nanmax(axis.values), axis.attrs.get("units", "")
    return f"The axis runs from {low:.7g} to {high:.7g} {unit}".strip() + "."


def _number(axis: xr.DataArray, wanted: Any, molar_mass: float) -> float:
    """A bare number is in the axis's own unit. "3 MPa" and (3, "MPa") are converted."""
    if isinstance(wanted, Real):
        return float(wanted)
    number, text = split_pair(wanted)
    value, unit = split_measure(f"{number} {text or ''}")
    if not unit:
        return value
    if not (quantity := quantities.find(str(axis.name))):
        raise InputError(f"{axis.name} has no known unit. Give a bare number, not {wanted!r}.")
    si = resolve(unit, quantity, molar_mass).to_si(value)
    return unit_of(axis.attrs, quantity, molar_mass).from_si(si)


def _reduced(dataset: xr.Dataset, names: list[str], dimensions: list[str]) -> xr.Dataset:
    """The named variables, with what is needed to tell their phase and their uncertainty."""
    wanted = {*names, *_CONTEXT, *(f"{name}_uncertainty" for name in names)}
    return dataset.drop_vars(
        name
        for name, variable in dataset.variables.items()
        if not set(variable.dims) <= set(dimensions)
        or (name in dataset.data_vars and name not in wanted)
    )


def _thinned(dataset: xr.Dataset, dimensions: list[str], most: int) -> tuple[xr.Dataset, list[str]]:
    notes = []
    for dimension in dimensions:
        size = dataset.sizes[dimension]
        if (step := math.ceil(size / most)) > 1:
            dataset = dataset.isel({dimension: slice(None, None, step)})
            if dimension not in dataset.coords:
                dataset = dataset.assign_coords({dimension: np.arange(0, size, step)})
            notes.append(f"one {dimension.replace('_', ' ')} in {step:,} is shown")
    return dataset, notes


def _check_cost(whole: xr.Dataset, part: xr.Dataset, names: list[str]) -> None:
    for name in names:
        cost = 1
        for dimension, sizes in whole[name].chunksizes.items():
            if dimension in whole.indexes and whole.indexes[dimension].is_unique:
                places = whole.indexes[dimension].get_indexer(np.ravel(part[dimension].values))
                touched = np.unique(np.searchsorted(np.cumsum(sizes), places, side="right"))
                cost *= int(np.take(sizes, touched).sum())
            else:
                cost *= min(sum(sizes), max(sizes) * part.sizes.get(dimension, 1))
        if cost > MOST_COMPUTED:
            raise InputError(
                f"this chart would compute {cost:,} values of {name}, and the limit is "
                f"{MOST_COMPUTED:,}. Select a part, make the axes coarser, or build the table "
                "and draw from its file, which is read thinly."
            )


def _reference(
    dataset: xr.Dataset, dimensions: list[str], given: Mapping[str, Any] | None
) -> tuple[str, int] | None:
    if given is None:
        return None
    if not isinstance(given, Mapping) or len(given) != 1:
        raise InputError(f'relative_to must look like {{"method": "woolley"}}, not {given!r}.')
    ((name, value),) = given.items()
    if name not in dimensions or dataset.sizes[name] < 2:
        raise InputError(
            f"relative_to: there are no lines of different {name} to compare. Name a dimension "
            f"that has several: {', '.join(dimensions) or 'there is none'}."
        )
    return name, _place(dataset[name], value, fluid_of(dataset.attrs).molar_mass)
