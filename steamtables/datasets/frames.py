"""Inputs lined up on dimensions: as the axes of a grid, or point by point."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.datasets.inputs import POINT_DIMENSION, Input, has_names
from steamtables.errors import InputError


@dataclass(frozen=True)
class Frame:
    """Inputs whose dimensions agree, and the order in which a result has those."""

    inputs: list[Input]
    dimensions: list[Hashable]

    @property
    def sizes(self) -> dict[Hashable, int]:
        sizes = {d: size for given in self.inputs for d, size in given.array.sizes.items()}
        return {d: sizes[d] for d in self.dimensions}


def _as_axis(given: Input) -> Input:
    """Give an input dimensions of its own, for a table of every combination."""
    if given.array.ndim > 1 and given.labelled:
        return given
    names = [f"{given.name}_{k}" for k in range(given.array.ndim)]
    renamed = dict(zip(given.array.dims, [given.name] if len(names) == 1 else names, strict=True))
    variables = {
        key: xr.Variable([renamed[d] for d in c.dims], c.data, c.attrs)
        for key, c in given.array.coords.items()
        if key != given.name and not isinstance(given.array.indexes.get(key), pd.MultiIndex)
    }
    coordinates = xr.Coordinates(variables, indexes={})
    return replace(given, array=xr.DataArray(given.array.data, coordinates, list(renamed.values())))


def as_axes(inputs: Iterable[Input]) -> Frame:
    axes = [_as_axis(given) for given in inputs]
    dimensions = [d for axis in axes for d in axis.array.dims]
    if shared := {d for d in dimensions if dimensions.count(d) > 1}:
        raise InputError(
            f"the inputs of a grid share the dimension {shared.pop()!r}. "
            "For states that go point by point, use states()."
        )
    return Frame(axes, dimensions)


def as_points(given_inputs: Iterable[Input]) -> Frame:
    """Line inputs up point by point: labelled ones by name, the others as NumPy would."""
    inputs = list(given_inputs)
    # A Series without a name gives way first, and then the later one.
    turns = [(POINT_DIMENSION in i.array.dims, k) for k, i in enumerate(inputs) if i.series]
    for _, k in sorted(turns, reverse=True):
        inputs[k] = _beside(inputs[k], inputs[:k] + inputs[k + 1 :])
    if _names_contradict_positions(inputs):
        inputs = [replace(i, labelled=has_names(i.array)) for i in inputs]
    sizes: dict[Hashable, int] = {}
    try:
        labelled = xr.align(*(i.array for i in inputs if i.labelled), join="exact", copy=False)
    except ValueError as error:
        raise InputError(
            f"the inputs are labelled differently, so align them first: {error}"
        ) from None
    for array in labelled:
        sizes |= array.sizes
    shapes = [i.array.shape for i in inputs if not i.labelled]
    try:
        shape = np.broadcast_shapes(tuple(sizes.values()), *shapes)
        if labelled and shape != tuple(sizes.values()):
            raise ValueError
    except ValueError:
        described = " and ".join(f"{i.name} {i.array.shape}" for i in inputs)
        raise InputError(
            f"the shapes of {described} do not go point by point. "
            "For every combination, use grid()."
        ) from None
    if not labelled:
        names = [POINT_DIMENSION] if len(shape) == 1 else [f"dim_{k}" for k in range(len(shape))]
        sizes = dict(zip(names, shape, strict=True))
    points = [i if i.labelled else replace(i, array=_on_dimensions(i.array, sizes)) for i in inputs]
    return Frame(points, list(sizes))


def _beside(series: Input, others: list[Input]) -> Input:
    """Put a Series on the dimension of another input that it runs along, whatever that is named."""
    (own,) = series.array.dims
    arrays = [other.array for other in others if other.labelled]
    if any(own in array.dims for array in arrays):
        return series
    index = series.array.indexes[own]
    unnamed = own == POINT_DIMENSION
    numbered = unnamed and index.equals(pd.RangeIndex(len(index)))
    dimensions = [(d, a.indexes.get(d), a) for a in arrays for d in a.dims]
    for d, theirs, _ in dimensions:
        if theirs is not None and theirs.to_flat_index().equals(index):
            return replace(series, array=series.array.drop_vars([own]).rename({own: d}))
    for d, theirs, array in dimensions:
        if isinstance(index, pd.DatetimeIndex) and isinstance(theirs, pd.DatetimeIndex):
            return replace(series, array=series.array.rename({own: d}))  # To be refused.
        if unnamed and array.shape == series.array.shape:
            moved = series.array.drop_vars([own]) if numbered else series.array
            return replace(series, array=moved.rename({own: d}))
    return series


def _names_contradict_positions(inputs: list[Input]) -> bool:
    """Variables go by position, as NumPy arrays do, unless that would cross their dimensions."""
    places: dict[Hashable, int] = {}
    return any(
        places.setdefault(d, k) != k
        for given in inputs
        if has_names(given.array)
        for k, d in enumerate(reversed(given.array.dims))
    )


def _on_dimensions(array: xr.DataArray, sizes: Mapping[Hashable, int]) -> xr.DataArray:
    names = list(sizes)[len(sizes) - array.ndim :]
    stretched = [d for d, size in zip(names, array.shape, strict=True) if size != sizes[d]]
    if not (len(array.coords) or stretched):
        return array if list(array.dims) == names else xr.DataArray(array.data, dims=names)
    return xr.DataArray(array.data, array.coords, names).squeeze(stretched)
