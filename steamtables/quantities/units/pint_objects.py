"""pint quantities, alone or inside xarray objects. Each keeps the meaning its registry gives it."""

from __future__ import annotations

import re
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import numpy as np
import xarray as xr

from steamtables.errors import InputError
from steamtables.quantities import Quantity, find
from steamtables.quantities.units import UNIT_MOLAR_MASS, resolve
from steamtables.quantities.units.unit import significant


def is_pint(value: Any) -> bool:
    return hasattr(value, "m_as") and hasattr(value, "units")


def pint_to_si(value: Any, quantity: Quantity, molar_mass: float | None) -> Any:
    names = [name for name, _ in value.unit_items()]
    if quantity.unit == "K" and not quantity.difference and any("delta_" in n for n in names):
        raise InputError(f"{quantity.name} is given as a temperature difference, in {value.units}.")
    if "radian" in dict(type(value)(1.0, value.units).to_root_units().unit_items()):
        raise InputError(
            f"the unit of {quantity.name}, {value.units:D}, holds an angle: that is what 'degree' "
            "is to pint. Write a temperature as degC or degF."
        )
    if isinstance(value.magnitude, np.ma.MaskedArray):
        value = type(value)(np.ma.filled(value.magnitude.astype(float), np.nan), value.units)
    if getattr(value.magnitude, "dtype", None) in (np.float16, np.float32):
        # pint would convert in that precision, and could push a value across a limit.
        value = type(value)(value.magnitude.astype(float), value.units)
    if value.is_compatible_with(quantity.unit):
        si = value.m_as(quantity.unit)
        # Without the rounding 0.01 °C would be labelled 273.15999999999997 K.
        exact = si is value.magnitude or hasattr(si, "dask")
        return si if exact else significant(np.asarray(si, dtype=float), 15)
    base = value.to_base_units()
    return resolve(f"{base.units:~C}", quantity, molar_mass).to_si(base.magnitude)


def dequantified(dataset: xr.Dataset) -> xr.Dataset:
    """With the units that pint holds, as after pint-xarray's `quantify`, back in attributes."""
    plain = {
        name: _with_attribute(name, variable)
        for name, variable in dataset.variables.items()
        if _holds_pint(variable)
    }
    if not plain:
        return dataset
    coordinates = {name: plain.pop(name) for name in dataset.coords if name in plain}
    dataset = dataset.drop_indexes([name for name in coordinates if name in dataset.xindexes])
    return dataset.assign_coords(coordinates).assign(plain)


def _holds_pint(variable: xr.Variable) -> bool:
    if variable.dtype.kind not in "fiu":
        return False
    # The `data` of a variable that is still on disk would read all of it.
    return is_pint(variable[(slice(0, 0),) * variable.ndim].data)


def _with_attribute(name: Hashable, variable: xr.Variable) -> xr.Variable:
    text = f"{variable.data.units:D}".replace(" ** ", "^").replace("dimensionless", "1")
    if "International Table" not in str(variable.attrs.get("comment")):
        text = re.sub(r"(?<!_)calorie", "thermochemical_calorie", text)
    if quantity := find(str(name)):
        with suppress(InputError):
            text = resolve(text, quantity, UNIT_MOLAR_MASS).text
    attributes = variable.attrs | {"units": text}
    return xr.Variable(variable.dims, variable.data.magnitude, attributes, variable.encoding)
