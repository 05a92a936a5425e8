"""Temperatures, pressures, mole fractions and what goes with them, lined up as one Frame."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr

from steamtables.datasets.frames import Frame, as_axes, as_points
from steamtables.datasets.inputs import Input, read
from steamtables.errors import InputError
from steamtables.quantities import lookup
from steamtables.quantities.units import Unit
from steamtables.quantities.units.unit import significant

COMPOSITION = "composition"
BALANCE = "balance"
SUM_TOLERANCE = 1e-6


@dataclass(frozen=True)
class ComponentInput(Input):
    """A quantity that belongs to one component, and is named after both."""

    quantity: str
    component: str

    def variable(self, unit: Unit) -> xr.Variable:
        variable = Input(self.quantity, self.array, self.unit, self.labelled).variable(unit)
        variable.attrs["long_name"] += f" of {self.component}"
        variable.attrs["symbol"] = f"{lookup(self.quantity).symbol}({self.component})"
        return variable


def of_component(given: Input, component: str) -> ComponentInput:
    name = f"{given.name}_{re.sub(r'[^A-Za-z0-9]', '_', component)}"
    array = given.array.rename(None)
    return ComponentInput(
        name,
        array,
        given.unit,
        given.labelled,
        given.name,
        component,
        bare=given.bare,
        heading=given.heading,
    )


def read_fractions(fractions: Mapping[str, Any]) -> list[ComponentInput]:
    """Lists run along the dimension `composition`, which the first of them labels."""
    rest = [label for label, y in fractions.items() if isinstance(y, str) and y == BALANCE]
    if len(rest) > 1:
        raise InputError(f'only one component can be the "balance", not {" and ".join(rest)}.')
    given = {}
    for label, value in fractions.items():
        if label not in rest:
            try:
                given[label] = _as_fraction(read("mole_fraction", value, None))
            except InputError as error:
                raise InputError(f'{label}: {error} Give a mole fraction or "balance".') from None
    lengths = {y.array.size for y in given.values() if y.array.ndim and not y.labelled}
    if len(lengths) > 1:
        raise InputError("the lists of mole fractions differ in length. Give one per composition.")
    as_points(y for y in given.values() if y.labelled)
    total = sum((y.array for y in given.values()), xr.DataArray(0.0))
    for label in rest:
        remainder = xr.apply_ufunc(_remainder, total, dask="parallelized")
        labelled = any(y.labelled for y in given.values())
        given[label] = Input("mole_fraction", remainder, Unit("1"), labelled)
        total = total + remainder
    _check_fractions(given, total)

    inputs = {label: of_component(y, label) for label, y in given.items()}
    listed = (label for label, y in given.items() if y.array.dims == (COMPOSITION,))
    if lengths and (first := next(listed)):
        inputs[first] = replace(inputs[first], name=COMPOSITION)
    return [inputs[label] for label in fractions]


def _as_fraction(given: Input) -> Input:
    array = given.array.copy(data=given.unit.to_si(given.array.data))
    if not given.labelled:
        if array.ndim > 1:
            raise InputError("a list of mole fractions has one dimension.")
        array = xr.DataArray(array.data, dims=[COMPOSITION] * array.ndim)
    return replace(given, array=array, unit=Unit("1"), bare=False)


def _remainder(total: np.ndarray) -> np.ndarray:
    return significant(np.maximum(1 - total, 0.0), 14, np.ones_like(total))


def _check_fractions(fractions: Mapping[str, Input], total: xr.DataArray) -> None:
    """Fractions that dask holds are not computed here. The kernel flags those that are wrong."""
    for label, y in fractions.items():
        if y.array.chunks is None and (y.array < 0).any():
            raise InputError(f"the mole fraction of {label} is negative. Give one from 0 to 1.")
    if total.chunks is None:
        sums = np.ravel(total)
        if (wrong := np.flatnonzero(np.abs(sums - 1) > SUM_TOLERANCE)).size:
            where = f" of composition {wrong[0] + 1}" if sums.size > 1 else ""
            raise InputError(
                f"the mole fractions{where} sum to {sums[wrong[0]]:.8g}, not 1. Give fractions, "
                'not per cent; one component may be the "balance".'
            )


def line_up(axes: Sequence[Input], fractions: Sequence[Input]) -> Frame:
    """Labelled inputs broadcast by name. Any other has a dimension of its own."""
    labelled = [given for given in (*axes, *fractions) if given.labelled]
    dimensions = as_points(labelled).dimensions
    inputs = [given if given.labelled else as_axes([given]).inputs[0] for given in axes]
    inputs += fractions
    own = {d for given in inputs if not given.labelled for d in given.array.dims}
    for shared in own.intersection(dimensions):
        raise InputError(
            f"a labelled input has the dimension {shared!r}, which a plain list makes as well. "
            "Label both, or rename it."
        )
    return Frame(inputs, list(dict.fromkeys(d for given in inputs for d in given.array.dims)))


def alongside(given: Input, axes: Sequence[Input]) -> Input:
    """Line up a value that is one number, or one for each point of some axes."""
    sizes: dict[Hashable, int] = {d: n for axis in axes for d, n in axis.array.sizes.items()}
    array = given.array
    dimensions = array.dims if given.labelled else list(sizes)[max(0, len(sizes) - array.ndim) :]
    if [sizes.get(d) for d in dimensions] != list(array.shape):
        raise InputError(
            f"{given.name} has the shape {array.shape}. Give one value, or one for each "
            f"{' and '.join(axis.name for axis in axes)}: {tuple(sizes.values())}."
        )
    for axis in axes:
        if not _same_labels(array, axis):
            raise InputError(f"{given.name} is labelled with other values of {axis.name}.")
    return replace(given, array=xr.DataArray(array.data, dims=dimensions))


def _same_labels(array: xr.DataArray, axis: Input) -> bool:
    if axis.labelled:
        shared = array.indexes.keys() & axis.array.indexes.keys()
        return all(array.indexes[d].equals(axis.array.indexes[d]) for d in shared)
    if axis.name not in array.indexes:
        return True
    labels = read(axis.name, array[axis.name], None)
    theirs, ours = (i.unit.to_si(i.array.values) for i in (labels, axis))
    return np.allclose(theirs, ours, rtol=1e-7, atol=0, equal_nan=True)
