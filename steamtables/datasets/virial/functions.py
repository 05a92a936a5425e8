"""The public function for gases."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import xarray as xr

from steamtables.arguments import MethodName, Values
from steamtables.datasets.inputs import read
from steamtables.datasets.mapping import Chunks
from steamtables.datasets.virial.tables import AXES, Options, gas_dataset
from steamtables.gas.combining import Interaction
from steamtables.quantities.units import UNIT_MOLAR_MASS, UnitChoice, Units


def virial(
    gas: Any,
    temperature: Values | None = None,
    pressure: Values | None = None,
    *,
    method: MethodName | Iterable[MethodName] | None = None,
    properties: str | Iterable[str] | None = None,
    units: Units = None,
    chunks: Chunks = None,
    k_ij: Interaction | Mapping[tuple[Any, Any], Interaction] | None = None,
    cross: Mapping[tuple[Any, Any], Any] | None = None,
    heat_capacity_ratio: Any = None,
    saturation_pressure: Any = None,
    liquid_volume: Any = None,
    measured_compressibility: Any = None,
    boyle_reduced_temperature: Values | None = None,
) -> xr.Dataset:
    """Virial coefficients of a gas or mixture and, at a pressure, the state that they define.

    Args:
        gas: A name, formula, R number or CAS number, a `Gas`, a potential, a `VirialSeries`, or
            any object with the methods `second(T)` and `third(T)`. A list of them gives a
            dimension `gas`. A mixture maps them to mole fractions, of which one may be "balance";
            lists of fractions give a dimension `composition`.
        temperature, pressure: In K and Pa, or with a unit as for `grid`. Each list has its own
            dimension, and DataArrays broadcast by name. With no temperature, the result holds the
            Boyle temperature and its kin.
        method: By default the gas's most accurate. A list gives a dimension `method`.
            `steamtables list methods` says which gases each covers.
        properties: A list of names, or "all" for every one that the request allows, except the
            uncertainties, `enhancement_factor` and `berlin_fugacity_coefficient`.
        units: Units by name, per mole or per mass, such as {"second_virial": "cm3/g"}; or a system.
        chunks: Makes the result lazy, as in `xarray.open_dataset`.
        k_ij: Lowers the energy of unlike pairs: a number, "size", or those by pair. Such a pair
            takes the combining rule, whatever else is known of it.
        cross: The sources of some unlike pairs, in place of the built-in ones.
        heat_capacity_ratio: cp0/cv0 of the ideal gas, one value or one for each temperature, in
            place of the gas's own.
        saturation_pressure, liquid_volume: In Pa and m³/mol. By component, one value or one for
            each temperature. They give `vapour_phase_correction`.
        measured_compressibility: A measured Z for each state, to be split into the series' terms.
        boyle_reduced_temperature: T over the Boyle temperature, in place of `temperature`.

    Returns:
        The properties with `flags`. A state that the method or the series cannot reach is NaN and
        flagged.

    Raises:
        InputError: For an unknown gas, method or property, or one that the request does not allow.

    Warns:
        UnitWarning: As for `grid`, except that no temperature is odd for a gas.

    Example:
        >>> round(st.virial("R134a", temperature=300, units="molar").second_virial.item(), 1)
        -485.4
    """
    values = zip(AXES, (temperature, boyle_reduced_temperature, pressure), strict=True)
    options = Options(
        gas,
        method=method,
        properties=properties,
        k_ij=k_ij,
        cross=cross,
        heat_capacity_ratio=heat_capacity_ratio,
        measured_compressibility=measured_compressibility,
        saturation_pressure=saturation_pressure,
        liquid_volume=liquid_volume,
        units=UnitChoice(units, UNIT_MOLAR_MASS),
        chunks=chunks,
    )
    return gas_dataset(
        [read(name, value, None) for name, value in values if value is not None], options
    )
