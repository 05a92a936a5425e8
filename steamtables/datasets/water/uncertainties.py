"""The uncertainties that a caller states for the inputs, lined up with those."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr

from steamtables.datasets.frames import Frame, as_points
from steamtables.datasets.inputs import Input, read
from steamtables.datasets.texts import holds_text
from steamtables.datasets.unit_pairs import split_pair
from steamtables.datasets.water.propagation import SUFFIX, check_sizes
from steamtables.errors import InputError, unknown
from steamtables.quantities import INPUTS, by_input
from steamtables.quantities.units import RELATIVE, is_measure, split_measure
from steamtables.quantities.units.pint_objects import is_pint


@dataclass(frozen=True)
class Stated:
    """One standard deviation of an input."""

    size: Input
    relative: bool
    """Whether it is a fraction of the input's value in SI."""

    def __str__(self) -> str:
        array = self.size.array
        amount = "by state," if array.ndim or array.chunks is not None else f"{array.item():g}"
        return f"{self.size.name.removesuffix(SUFFIX)} {amount} {self.size.unit.text}"

    def in_si(self, values: Any) -> Any:
        """Of one value for all states, as the absolute uncertainty of `values`."""
        size = self.size.unit.to_si(self.size.array.item())
        return size * abs(values) if self.relative else np.array(size)


@dataclass(frozen=True)
class Uncertain:
    """All that are stated, as a kernel and a Dataset take them."""

    sizes: list[Input]
    relative: tuple[str, ...]
    attributes: dict[str, str]


def read_uncertainties(given: Any, frame: Frame, molar_mass: float | None) -> Uncertain:
    inputs = {own.name: own for own in frame.inputs}
    given = by_input(given, "uncertainties") if isinstance(given, Mapping) else given
    check_names(given, inputs)
    stated = [read_one(n, v, molar_mass) for n, v in (given or {}).items() if v is not None]
    return Uncertain(
        [_lined_up(s.size, inputs[s.size.name.removesuffix(SUFFIX)], frame) for s in stated],
        tuple(s.size.name for s in stated if s.relative),
        {"input_uncertainties": "; ".join(map(str, stated))} if stated else {},
    )


def check_names(given: Any, inputs: Collection[str]) -> None:
    if not isinstance(given, Mapping | None):
        raise InputError('uncertainties must look like {"temperature": "0.5 K"}.')
    for name in given or ():
        if name not in INPUTS:
            raise unknown("quantity in uncertainties:", name, inputs)
        if name not in inputs:
            raise InputError(
                f"there is an uncertainty of the {name}, which is not an input. "
                f"Give those of {' and '.join(inputs)}."
            )


def read_one(name: str, value: Any, molar_mass: float | None) -> Stated:
    """From all that an input may be, and from per cent and ppm."""
    key = name + SUFFIX
    values, text = split_pair(value)
    if isinstance(values, xr.DataArray) and is_pint(values.data):
        values = values.copy(data=_as_difference(values.data))
    elif is_pint(values):
        values = _as_difference(values)
    value = values if text is None else (values, text)
    if relative := RELATIVE.get(text or _unit_text(values)):
        # A quality is the one input that may be in per cent itself.
        try:
            size = read("quality", value, None)
        except InputError as error:
            raise InputError(f"{key} is relative, so all of it is a fraction: {error}") from None
        if size.unit.scale != relative.scale:
            size = replace(size, array=relative.from_si(size.unit.to_si(size.array)))
        size = replace(size, name=key, unit=relative)
    else:
        size = read(key, value, molar_mass)
    if size.array.chunks is None:
        check_sizes(name, size.array.values)
        if not size.array.ndim and np.isnan(size.array.item()):
            raise InputError(f"the uncertainty of the {name} is NaN. Give a number, or omit it.")
    return Stated(size, relative is not None)


def _unit_text(values: Any) -> str:
    """The unit that values carry. Of several texts, a relative one counts."""
    held = values.data if isinstance(values, xr.DataArray) else values
    if is_pint(held):
        return f"{held.units:D}"
    if isinstance(attributes := getattr(values, "attrs", None), Mapping) and "units" in attributes:
        return str(attributes["units"])
    cells = held.to_numpy() if hasattr(held, "to_numpy") else held
    if not holds_text(cells):
        return ""
    texts = [cell for cell in np.asarray(cells, dtype=object).flat if isinstance(cell, str)]
    units = (split_measure(text)[1] for text in texts if is_measure(text))
    return next((unit for unit in units if unit in RELATIVE), "")


def _as_difference(value: Any) -> Any:
    """To pint, 0.5 degC is a temperature of 273.65 K."""
    return value - type(value)(0, value.units)


def _lined_up(size: Input, own: Input, frame: Frame) -> Input:
    """By name if it has labels, or else along its input, or else as NumPy broadcasts."""
    on_axis = own.array.dims == (own.name,) and not set(size.array.dims) <= set(frame.dimensions)
    if size.array.shape == own.array.shape and (on_axis or not size.labelled):
        return replace(size, array=xr.DataArray(size.array.data, dims=own.array.dims))
    inputs = [replace(given, labelled=True, series=False) for given in frame.inputs]
    try:
        points = as_points([*inputs, size])
    except InputError as error:
        if size.labelled:
            raise InputError(f"{size.name}: {error}") from None
    else:
        if set(points.dimensions) == set(frame.dimensions):
            array = points.inputs[-1].array
            return replace(size, array=xr.DataArray(array.data, dims=array.dims))
    raise InputError(
        f"the uncertainty of the {own.name} has the shape {size.array.shape}, which does not fit "
        f"the states, {frame.sizes}. Give one value, or one for each {own.name}."
    )
