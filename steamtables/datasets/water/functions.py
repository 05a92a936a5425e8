"""The public functions for water and steam."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import xarray as xr

from steamtables.datasets.inputs import Input, as_axes, as_points, read
from steamtables.datasets.mapping import Chunks
from steamtables.datasets.water.tables import (
    Options,
    check_inputs,
    saturation_dataset,
    states_dataset,
)
from steamtables.errors import InputError
from steamtables.quantities.units import UnitChoice, Units


def grid(
    *,
    properties: str | Iterable[str] | None = None,
    model: str = "if97",
    phase: str | None = None,
    dielectric: str = "archer-wang",
    units: Units = None,
    chunks: Chunks = None,
    **inputs: Any,
) -> xr.Dataset:
    """Water at every combination of two inputs, with one dimension for each in the order given.

    Args:
        **inputs: Two of `temperature`, `pressure`, `enthalpy`, `entropy`, `density` and
            `quality`. Bare numbers are SI. A pint quantity, a text such as "3 MPa" or a DataArray
            with a `units` attribute is converted.
        properties: A list of names, or "all". `steamtables list properties` shows them. A partial
            derivative is asked for as "(dh/dp)_T" or "d_enthalpy_d_pressure_at_temperature".
        model: "if97", "iapws95" or "hill90".
        phase: "liquid" or "vapour": the side on the saturation line, and the metastable state
            beyond it.
        dielectric: "archer-wang" or "iapws", for the dielectric constant and its slopes.
        units: Units of the results by name, such as {"enthalpy": "kJ/kg"}, or one of the systems
            "si", "engineering", "us" and "molar".
        chunks: Makes the result lazy, as in `xarray.open_dataset`.

    Returns:
        The properties with `region`, `in_region_1` to `in_region_5` and `flags`. A state outside
        the model's range is NaN and flagged.
    """
    options = Options(properties, model, phase, dielectric, UnitChoice(units), chunks)
    return states_dataset(as_axes(_pair(inputs)), options)


def states(
    *,
    properties: str | Iterable[str] | None = None,
    model: str = "if97",
    phase: str | None = None,
    dielectric: str = "archer-wang",
    units: Units = None,
    chunks: Chunks = None,
    **inputs: Any,
) -> xr.Dataset:
    """Water point by point. The inputs broadcast as in xarray; the arguments are those of `grid`.

    The result keeps the inputs' dimensions and coordinates, and is lazy if they are dask-backed.
    """
    options = Options(properties, model, phase, dielectric, UnitChoice(units), chunks)
    return states_dataset(as_points(_pair(inputs)), options)


def saturation(
    *,
    temperature: Any = None,
    pressure: Any = None,
    properties: str | Iterable[str] | None = None,
    model: str = "if97",
    phase: str | None = None,
    dielectric: str = "archer-wang",
    units: Units = None,
    chunks: Chunks = None,
) -> xr.Dataset:
    """Saturated liquid and vapour, along a dimension `phase`, at temperatures or at pressures.

    The other arguments are those of `grid`, except that `phase` keeps one side alone.
    """
    if (temperature is None) == (pressure is None):
        raise InputError("saturation takes either temperature= or pressure=.")
    given = read("temperature", temperature) if pressure is None else read("pressure", pressure)
    frame = as_points([given]) if given.labelled else as_axes([given])
    return saturation_dataset(
        frame, Options(properties, model, phase, dielectric, UnitChoice(units), chunks)
    )


def _pair(inputs: dict[str, Any]) -> list[Input]:
    given = {name: value for name, value in inputs.items() if value is not None}
    check_inputs(given)
    return [read(name, value) for name, value in given.items()]
