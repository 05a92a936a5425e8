"""The tabulated thermophysical properties of OpenFOAM, Foundation versions 9 to 14."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from steamtables.datasets.water.fluids import fluid_of
from steamtables.errors import InputError
from steamtables.output.simulators.table import Rectangle, numbers, rectangle

# Later versions prefer hs and es, but the capitals serve all.
_ENERGIES = {"enthalpy": "Hs", "internal_energy": "Es"}
_DICTIONARIES = {
    "equationOfState": {"density": "rho"},
    "thermodynamics": _ENERGIES | {"isobaric_heat_capacity": "Cp", "isochoric_heat_capacity": "Cv"},
    "transport": {"viscosity": "mu", "thermal_conductivity": "kappa"},
}


def lines(dataset: xr.Dataset) -> Iterator[str]:
    table = rectangle(dataset, "OpenFOAM", ("pressure", "temperature"))
    for name, nodes in table.axes.items():
        even = np.linspace(nodes[0], nodes[-1], nodes.size)
        if np.abs(nodes - even).max() > 1e-6 * (even[1] - even[0]):
            raise InputError(
                f"OpenFOAM stores only the ends of an axis, so {name} must be evenly spaced. "
                'Make the table with spacing="even".'
            )
    energies = [name for name in _ENERGIES if name in table.properties] or ["enthalpy"]
    known = (name for entries in _DICTIONARIES.values() for name in entries)
    names = [name for name in known if name in energies or name not in _ENERGIES]
    table.require(names)
    values = {name: table.values(name) for name in names}
    for name in energies:
        if (np.diff(values[name], axis=1) <= 0).any():
            raise InputError(
                f"OpenFOAM finds the temperature from {name}, which must rise with it. "
                "In this table it does not."
            )

    yield table.comment("//", names)
    yield f"\nspecie\n{{\n    molWeight {1000 * fluid_of(dataset.attrs).molar_mass:.10g};\n}}\n"
    for dictionary, entries in _DICTIONARIES.items():
        yield f"\n{dictionary}\n{{\n"
        if dictionary == "thermodynamics":
            yield "    Hf 0;\n    Sf 0;\n"
        for name in (name for name in entries if name in values):
            yield from _entry(entries[name], table, values[name])
        yield "}\n"


def _entry(keyword: str, table: Rectangle, values: np.ndarray) -> Iterator[str]:
    low, high = (numbers(np.array([a[end] for a in table.axes.values()])) for end in (0, -1))
    yield f"    {keyword}\n    {{\n        low ({low});\n        high ({high});\n"
    yield f"        values {values.shape[0]} {values.shape[1]}\n        (\n"
    yield from (f"            ({numbers(row)})\n" for row in values)
    yield "        );\n    }\n"
