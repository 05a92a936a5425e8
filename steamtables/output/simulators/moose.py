"""The (p, T) and (v, e) files of MOOSE's TabulatedBicubicFluidProperties."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from steamtables.errors import InputError
from steamtables.output.simulators.table import numbers, rectangle

_COLUMNS = {
    "pressure": "pressure",
    "temperature": "temperature",
    "density": "density",
    "enthalpy": "enthalpy",
    "internal_energy": "internal_energy",
    "viscosity": "viscosity",
    "thermal_conductivity": "k",
    "speed_of_sound": "c",
    "isobaric_heat_capacity": "cp",
    "isochoric_heat_capacity": "cv",
    "entropy": "entropy",
}


def lines(dataset: xr.Dataset) -> Iterator[str]:
    table = rectangle(
        dataset, "MOOSE", ("pressure", "temperature"), ("specific_volume", "internal_energy")
    )
    table.require(name for name in ("pressure", "temperature") if name not in table.axes)
    names = [name for name in _COLUMNS if name in table.properties]
    if not names:
        offered = ", ".join(name for name in _COLUMNS if name not in table.axes)
        raise InputError(f"MOOSE reads none of the table's properties. It knows {offered}.")
    columns = [*np.meshgrid(*table.axes.values(), indexing="ij"), *map(table.values, names)]

    yield table.comment("#", names)
    yield ",".join([*table.axes, *(_COLUMNS[name] for name in names)]) + "\n"
    for block in zip(*columns, strict=True):
        yield "".join(numbers(row, ",") + "\n" for row in np.column_stack(block))
