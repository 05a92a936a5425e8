"""The public functions for water and steam."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Unpack

import xarray as xr

from steamtables.arguments import (
    DeadState,
    DielectricName,
    FluidName,
    Inputs,
    ModelName,
    PhaseName,
    Values,
    keywords_only,
    spelled_out,
)
from steamtables.datasets.frames import as_axes, as_points
from steamtables.datasets.inputs import Input, read
from steamtables.datasets.mapping import Chunks
from steamtables.datasets.water.choices import check_inputs, read_model
from steamtables.datasets.water.chunk import StatesKernel
from steamtables.datasets.water.repeats import repeated
from steamtables.datasets.water.settings import read_dead_state, read_wavelength, unit_advice
from steamtables.datasets.water.tables import Options, saturation_dataset, states_dataset
from steamtables.errors import InputError
from steamtables.quantities.units import UnitChoice, Units
from steamtables.water.model import Model


@keywords_only
@spelled_out
def grid(
    *,
    properties: str | Iterable[str] | None = None,
    fluid: FluidName | None = None,
    model: ModelName | None = None,
    phase: PhaseName | None = None,
    dielectric: DielectricName = "archer-wang",
    uncertainties: Mapping[str, Values] | None = None,
    dead_state: DeadState | None = None,
    wavelength: Values | None = None,
    units: Units = None,
    chunks: Chunks = None,
    **inputs: Unpack[Inputs],
) -> xr.Dataset:
    """Water at every combination of two inputs, with one dimension for each in the order given.

    Args:
        **inputs: Two that fix the state. Bare numbers are SI: K, Pa, J/kg, J/(kg K), kg/m³,
            m³/kg, and quality from 0 to 1. Other units are given as a pair, ([10, 20], "bar"); as
            texts, "3 MPa" or ["10 bar", "2 MPa"]; or by a pint quantity or an array's `units`
            attribute. A single number gives no dimension.
        properties: A list of names, or "all"; by default the groups "state" and "default" of
            `steamtables list properties`. A partial derivative is asked for as "(dh/dp)_T" or
            "d_enthalpy_d_pressure_at_temperature".
        fluid: "water" (also "H2O"), which is the default, or "heavy-water" (also "D2O").
        model: The formulation. For water "if97", which is the default, "iapws95" or "hill90"; for
            heavy water "iapws17".
        phase: "liquid" or "vapour" (also "vapor"): the side on the saturation line, and the
            metastable state beyond it. Or "ice", for ice Ih from temperature and pressure, which
            is the same with every `model`.
        dielectric: "archer-wang", "iapws", "johnson-norton" or "bradley-pitzer", for the dielectric
            constant and what follows from it.
        dead_state: Of `exergy`, as in {"temperature": "15 degC", "pressure": "1 bar"}. Bare numbers
            are K and Pa. By default 25 °C and 1 atm.
        wavelength: Of `refractive_index`, in vacuum: in m, or as in "633 nm". By default 589.26 nm.
        uncertainties: One standard deviation of each input, such as {"temperature": "0.5 K",
            "pressure": "0.25 %"}, or arrays of them. Each property `x` gains `x_uncertainty`.
        units: Of the results, which are otherwise SI. One of the systems "si", "engineering", "us"
            and "molar"; or units by name, such as {"enthalpy": "kJ/kg"}, with an optional "system"
            for the rest.
        chunks: Makes the result lazy, as in `xarray.open_dataset`.

    Returns:
        The properties with `region`, `in_region_1` to `in_region_5` and `flags`; for heavy water,
        with `flags` alone. A state outside the model's range is NaN and flagged.

    Raises:
        InputError: If the inputs are not a pair that is offered, a name or unit is unknown, the
            fluid lacks the model or a property, or the dead state or wavelength is out of range.

    Warns:
        RangeWarning: If every state is out of range.
        UnitWarning: If bare numbers seem to be in another unit: one that the name of their array
            states, one that `units` names for that input, or one in which they would be ordinary.
        UserWarning: If a property of solutions is the vapour's, and the liquid's seems meant.

    Example:
        >>> table = st.grid(temperature=[300, 500], pressure=[3e6], units={"enthalpy": "kJ/kg"})
        >>> table.enthalpy.dims
        ('temperature', 'pressure')
        >>> table.enthalpy.round(3).values.tolist()
        [[115.331], [975.542]]
    """
    chosen = read_model(model, fluid)
    options = Options(
        properties,
        chosen,
        phase,
        dielectric,
        UnitChoice(units, chosen.fluid.molar_mass),
        chunks,
        dead_state=dead_state,
        wavelength=wavelength,
        uncertainties=uncertainties,
    )
    return states_dataset(as_axes(_pair(inputs, chosen)), options)


@keywords_only
@spelled_out
def states(
    *,
    properties: str | Iterable[str] | None = None,
    fluid: FluidName | None = None,
    model: ModelName | None = None,
    phase: PhaseName | None = None,
    dielectric: DielectricName = "archer-wang",
    uncertainties: Mapping[str, Values] | None = None,
    dead_state: DeadState | None = None,
    wavelength: Values | None = None,
    units: Units = None,
    chunks: Chunks = None,
    **inputs: Unpack[Inputs],
) -> xr.Dataset:
    """Water point by point.

    Args:
        **inputs: Two that fix the state, in the forms and SI units of `grid`. They broadcast as in
            xarray, and plain lists share the dimension `state`.
        properties, fluid, model, phase, dielectric, uncertainties, units, chunks: As for `grid`.
        dead_state, wavelength: As for `grid`, in K and Pa, and in m.

    Returns:
        The variables of `grid`, on the inputs' dimensions and coordinates. The result is lazy if
        they are dask-backed.

    Raises:
        InputError: As for `grid`, and if the inputs' shapes do not match.

    Warns:
        RangeWarning: If every state is out of range.
        UnitWarning: As for `grid`.

    Example:
        >>> water = st.states(pressure=([3, 80], "MPa"), enthalpy=([500, 1500], "kJ/kg"))
        >>> water.temperature.round(1).values.tolist()
        [391.8, 611.1]
    """

    def compute() -> tuple[xr.Dataset, StatesKernel]:
        chosen = read_model(model, fluid)
        options = Options(
            properties,
            chosen,
            phase,
            dielectric,
            UnitChoice(units, chosen.fluid.molar_mass),
            chunks,
            uncertainties=uncertainties,
            dead_state=dead_state,
            wavelength=wavelength,
        )
        frame = as_points(_pair(inputs, chosen))
        return states_dataset(frame, options), StatesKernel(options.request(frame))

    if isinstance(properties, Iterable) and not isinstance(properties, str):
        properties = list(properties)
    if units is None and chunks is None and uncertainties is None and not unit_advice(dead_state):
        numbers = read_dead_state(dead_state), read_wavelength(wavelength)
        return repeated(inputs, (properties, fluid, model, phase, dielectric, numbers), compute)
    return compute()[0]


@keywords_only
def saturation(
    *,
    temperature: Values | None = None,
    pressure: Values | None = None,
    properties: str | Iterable[str] | None = None,
    fluid: FluidName | None = None,
    model: ModelName | None = None,
    phase: PhaseName | None = None,
    dielectric: DielectricName = "archer-wang",
    uncertainties: Mapping[str, Values] | None = None,
    dead_state: DeadState | None = None,
    wavelength: Values | None = None,
    units: Units = None,
    chunks: Chunks = None,
) -> xr.Dataset:
    """Saturated liquid and vapour, at temperatures or at pressures.

    Args:
        temperature, pressure: One of the two, in K or Pa, or with a unit as for `grid`.
        phase: Keeps one side alone.
        properties, fluid, model, dielectric, uncertainties, units, chunks: As for `grid`.
        dead_state, wavelength: As for `grid`, in K and Pa, and in m.

    Returns:
        The variables of `grid`, with a dimension `phase` for those that differ between the sides.

    Raises:
        InputError: Unless exactly one input is given, or if a name or unit is unknown.

    Warns:
        RangeWarning: If every state is off the saturation line.
        UnitWarning: As for `grid`.

    Example:
        >>> boiling = st.saturation(pressure="1 MPa")
        >>> round(boiling.temperature.item(), 3), boiling.phase.values.tolist()
        (453.036, ['liquid', 'vapour'])
    """
    if (temperature is None) == (pressure is None):
        raise InputError("saturation takes either temperature= or pressure=.")
    chosen = read_model(model, fluid)
    name, values = ("temperature", temperature) if pressure is None else ("pressure", pressure)
    given = read(name, values, chosen.fluid.molar_mass)
    frame = as_points([given]) if given.labelled else as_axes([given])
    return saturation_dataset(
        frame,
        Options(
            properties,
            chosen,
            phase,
            dielectric,
            UnitChoice(units, chosen.fluid.molar_mass),
            chunks,
            uncertainties=uncertainties,
            dead_state=dead_state,
            wavelength=wavelength,
        ),
    )


def _pair(inputs: Inputs, model: Model) -> list[Input]:
    given = {name: value for name, value in inputs.items() if value is not None}
    check_inputs(given)
    return [read(name, value, model.fluid.molar_mass) for name, value in given.items()]
