"""The public function for look-up tables."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Real
from typing import Any, Unpack

import xarray as xr

from steamtables.arguments import (
    DeadState,
    DielectricName,
    FluidName,
    Inputs,
    ModelName,
    PhaseName,
    Spacing,
    Values,
    spelled_out,
)
from steamtables.datasets.inputs import Input, read
from steamtables.datasets.lookup.tables import lookup_dataset
from steamtables.datasets.unit_pairs import split_pair
from steamtables.datasets.water.choices import check_inputs, read_model
from steamtables.datasets.water.tables import Options
from steamtables.errors import InputError
from steamtables.quantities.units import UnitChoice, Units


@spelled_out
def lookup_table(
    *,
    properties: str | Iterable[str] | None = None,
    tolerance: float = 1e-3,
    spacing: Spacing = "even",
    fluid: FluidName | None = None,
    model: ModelName | None = None,
    phase: PhaseName | None = None,
    dielectric: DielectricName = "archer-wang",
    dead_state: DeadState | None = None,
    wavelength: Values | None = None,
    units: Units = None,
    **inputs: Unpack[Inputs],
) -> xr.Dataset:
    """A grid whose nodes are chosen so that bilinear interpolation meets a tolerance.

    Args:
        **inputs: The ranges of two that fix the state, each as its two ends. Bare numbers are SI.
            A unit is given as in ((1, 100), "bar") or ("1 bar", "10 MPa").
        properties: As for `grid`. Of those that are not named, wet steam may leave some out.
        tolerance: The largest error allowed, as a fraction of the value. For a property that has
            an arbitrary zero or changes sign, it is a fraction of the span over the table.
        spacing: "even" for equal steps along each axis, or "free", which takes fewer nodes.
        phase: "liquid" or "vapour". The tolerance holds wherever that phase is stable. The other
            nodes continue it smoothly, and have the flag `continued`.
        fluid, model, dielectric, dead_state, wavelength, units: As for `grid`.

    Returns:
        The variables of `grid`, in memory, each property with its measured error in the attribute
        `interpolation_error`. `cell_error` shows where the errors lie.

    Raises:
        InputError: As for `grid`; if ranges of temperature and pressure cross the saturation line
            without `phase`; if a property is NaN somewhere; or if the tolerance cannot be met.

    Warns:
        UnitWarning: As for `grid`.

    Example:
        >>> ranges = {"temperature": (400, 900), "pressure": (1e5, 1e7)}
        >>> table = st.lookup_table(**ranges, phase="vapour", properties="density")
        >>> table.density.interpolation_error <= 1e-3
        True
        >>> round(table.density.interp(temperature=455, pressure=1e6).item(), 1)
        5.1
    """
    given = {name: value for name, value in inputs.items() if value is not None}
    check_inputs(given)
    chosen = read_model(model, fluid)
    molar_mass = chosen.fluid.molar_mass
    options = Options(
        properties=properties,
        model=chosen,
        phase=phase,
        dielectric=dielectric,
        units=UnitChoice(units, molar_mass),
        dead_state=dead_state,
        wavelength=wavelength,
    )
    ranges = [_read_range(name, value, molar_mass) for name, value in given.items()]
    return lookup_dataset(ranges, options, tolerance, spacing)


def _read_range(name: str, ends: Any, molar_mass: float) -> Input:
    values, unit = split_pair(ends)
    # In a range, the "1" of (0.5, "1") is the upper end and not a unit.
    is_pair = unit is not None and not (unit == "1" and isinstance(values, Real))
    if not is_pair and isinstance(ends, list | tuple) and any(isinstance(e, str) for e in ends):
        if len({read(name, end, molar_mass).bare for end in ends}) > 1:
            raise InputError(
                f"{name} is {ends!r}, where only one end has a unit, and a bare number would be "
                "SI. Give each end its unit."
            )
        ends = list(ends)
    return read(name, ends, molar_mass)
