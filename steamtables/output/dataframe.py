"""`to_dataframe`: a result as a pandas DataFrame, with units in the headings and flags in words."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.datasets.inputs import POINT_DIMENSION
from steamtables.datasets.water.fluids import fluid_of
from steamtables.errors import InputError
from steamtables.output.converting import in_units
from steamtables.output.printed.columns import column_of, flag_words
from steamtables.quantities import find
from steamtables.quantities.units import Units
from steamtables.quantities.units.pint_objects import dequantified
from steamtables.single_state import State
from steamtables.single_state.lists import dataset_of, holds_states
from steamtables.water.models import DEFAULT_FLUID

_LAST = ("region", "fluid", "flags")


def to_dataframe(
    result: xr.Dataset | xr.DataArray | Sequence[State], *, units: Units = None
) -> pd.DataFrame:
    """A result as a DataFrame with a row for each state, and headings such as `enthalpy [kJ/kg]`.

    Args:
        result: A Dataset of this package or one of its variables, which is computed if it is lazy.
            Or a list of states, which also gives `phase`.
        units: As for `grid`. Without a system, what is not named keeps the unit that it has.

    Returns:
        The inputs, other labels such as `phase` or `gas`, the properties, `region`, `fluid` unless
        it is ordinary water, and `flags` in words. The inputs' own index, such as the times of a
        Series, is the index.

    Raises:
        InputError: For anything but one table, states of several fluids or models, or a unit that
            does not suit its quantity.

    Example:
        >>> steam = st.states(pressure=[1e6, 2e6], quality=1, properties=["enthalpy"])
        >>> st.to_dataframe(steam, units="engineering").round(1)
           pressure [MPa]  quality  enthalpy [kJ/kg]  region          flags
        0             1.0      1.0            2777.1       4  on_saturation
        1             2.0      1.0            2798.4       4  on_saturation
    """
    dataset = _as_dataset(result)
    dataset = dataset.drop_vars([n for n in dataset.variables if "in_region_" in str(n)])
    dataset = in_units(dataset, units).compute()
    if (fluid := fluid_of(dataset.attrs)) is not DEFAULT_FLUID and "fluid" not in dataset:
        dataset = dataset.assign(fluid=fluid.name)
    inputs = _inputs(dataset)
    sizes = _row_dimensions(dataset)
    labelled = [
        d
        for d in sizes
        if d in dataset.indexes and d not in inputs and any(d in dataset[n].dims for n in inputs)
    ]
    levels = [name for d in labelled for name in _levels(dataset, d)]
    # On a line of two phases, T and p come first as they do for other states.
    first = [*inputs, "temperature", "pressure"] if "phase" in dataset.coords else inputs
    middle = [name for name in (*dataset.coords, *dataset.data_vars) if name not in _LAST]
    stacked = [d for d, index in dataset.indexes.items() if d not in _levels(dataset, d)]
    columns = {
        column_of(dataset, name).heading: _cells(dataset[name], sizes)
        for name in dict.fromkeys([*first, *middle, *_LAST])
        if name in dataset.variables and name not in (*levels, *stacked)
    }
    return pd.DataFrame(columns, index=_index(dataset, levels, sizes))


def _as_dataset(result: object) -> xr.Dataset:
    if holds_states(result):
        return dataset_of(result)
    if isinstance(result, xr.DataArray):
        name = result.name or "value"
        result = (
            result.coords.to_dataset() if name in result.coords else result.to_dataset(name=name)
        )
    if isinstance(result, xr.Dataset):
        return dequantified(result)
    if isinstance(result, xr.DataTree):
        raise InputError(
            "a DataFrame holds one table, and this is a booklet. Give one of its parts, as in "
            f"booklet[{next(iter(result.children), 'name')!r}].to_dataset()."
        )
    raise InputError(
        "to_dataframe takes a Dataset, or a list of one or more states, "
        f"not this {type(result).__name__}."
    )


def _inputs(dataset: xr.Dataset) -> list[Hashable]:
    """A single variable does not name its inputs, but has them as coordinates."""
    named = [n for n in str(dataset.attrs.get("inputs", "")).split() if n in dataset.variables]
    return [*named] or [name for name in dataset.coords if find(str(name))]


def _row_dimensions(dataset: xr.Dataset) -> dict[Hashable, int]:
    """In the order of the variable that has most of them."""
    variables = sorted(dataset.data_vars.values(), key=lambda variable: -variable.ndim)
    order = [*(d for variable in variables for d in variable.dims), *dataset.dims]
    return {d: dataset.sizes[d] for d in order}


def _levels(dataset: xr.Dataset, name: Hashable) -> list[Hashable]:
    """The coordinates that make up an index: several for a stacked one, or else itself."""
    index = dataset.indexes[name]
    return list(index.names) if isinstance(index, pd.MultiIndex) else [name]


def _cells(array: xr.DataArray, sizes: dict[Hashable, int]) -> Any:
    """A variable's values, repeated along the dimensions that it lacks."""
    if array.ndim == 1 and not isinstance(array.dtype, np.dtype):
        # Times in a zone and categories would lose their type in NumPy.
        positions = xr.Variable(array.dims, np.arange(array.size)).set_dims(sizes).values.ravel()
        return array.variable.to_index().array.take(positions)
    values = array.variable.set_dims(sizes).values.ravel()
    if "flags" not in str(array.name).split("_") or "flag_masks" not in array.attrs:
        return values
    positions, codes = pd.factorize(values, use_na_sentinel=False)
    return pd.Series([flag_words(code, array.attrs) for code in codes]).array.take(positions)


def _index(dataset: xr.Dataset, levels: list[Hashable], sizes: dict[Hashable, int]) -> pd.Index:
    if not levels:
        return pd.RangeIndex(int(np.prod(list(sizes.values()))))
    names = [column_of(dataset, name).heading for name in levels]
    if len(levels) > 1:
        return pd.MultiIndex.from_arrays([_cells(dataset[n], sizes) for n in levels], names=names)
    index = dataset.indexes[levels[0]]
    if len(sizes) > 1:
        index = pd.Index(_cells(dataset[levels[0]], sizes))
    if index.dtype == object and len(index) and all(isinstance(label, tuple) for label in index):
        return pd.MultiIndex.from_tuples(index)
    # A Series whose index has no name lies on the usual dimension.
    return index.rename(None if levels == [POINT_DIMENSION] else names[0])
