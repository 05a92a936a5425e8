"""A finished Dataset in other units."""

from __future__ import annotations

from collections.abc import Mapping

import xarray as xr

from steamtables.datasets.water.fluids import find_fluid
from steamtables.errors import InputError
from steamtables.quantities import Quantity, find
from steamtables.quantities.units import UNIT_MOLAR_MASS, Unit, UnitChoice, Units, resolve, unit_of
from steamtables.quantities.units.unit import UNIT_ATTRIBUTES


def in_units(dataset: xr.Dataset, units: Units) -> xr.Dataset:
    """Without a system among `units`, a variable that they do not name keeps its unit."""
    if units is None:
        return dataset
    holders = [dataset.attrs, *(variable.attrs for variable in dataset.variables.values())]
    fluids = {find_fluid(attributes.get("fluid")) for attributes in holders} - {None}
    fluid = fluids.pop() if len(fluids) == 1 else None
    molar_mass = fluid.molar_mass if fluid else UNIT_MOLAR_MASS
    choice, si = UnitChoice(units, molar_mass), UnitChoice(None, molar_mass)
    has_system = not isinstance(units, Mapping) or "system" in units
    inputs = str(dataset.attrs.get("inputs", "")).split()
    converted = {}
    for name, variable in dataset.variables.items():
        if not (quantity := _quantity_of(str(name), variable)) or "units" not in variable.attrs:
            continue
        old, new = unit_of(variable.attrs, quantity, molar_mass), choice[quantity.name]
        if not (has_system or quantity.name in choice.named or new != si[quantity.name]):
            continue
        if not fluid and _needs_molar_mass(old, new, quantity):
            raise InputError(
                f"to turn {name} from {old.text} into {new.text} takes a molar mass, which this "
                "result does not hold. Give the units to the function that computes it."
            )
        if name in dataset.coords or name in inputs:
            values = new.relabel(variable.values, old)
        else:
            values = variable.data if new == old else new.from_si(old.to_si(variable.data))
        stale = {*UNIT_ATTRIBUTES, *old.attributes(quantity)}
        kept = {key: value for key, value in variable.attrs.items() if key not in stale}
        converted[name] = xr.Variable(variable.dims, values, kept | new.attributes(quantity))
    coordinates = {name: converted.pop(name) for name in dataset.coords if name in converted}
    return dataset.assign_coords(coordinates).assign(converted)


def _quantity_of(name: str, variable: xr.Variable) -> Quantity | None:
    """`annotate` puts a point's name before a result's, and may put a model's after it."""
    if (quantity := find(name)) or not str(variable.attrs.get("source")).startswith("steamtables"):
        return quantity
    words = name.split("_")
    runs = (words[k:end] for k in range(len(words)) for end in range(len(words), k, -1))
    found = filter(None, (find("_".join(run)) for run in sorted(runs, key=len, reverse=True)))
    return next(found, None)


def _needs_molar_mass(old: Unit, new: Unit, quantity: Quantity) -> bool:
    """Whether one unit counts moles and the other mass."""

    def growth(unit: Unit) -> float:
        light, heavy = (resolve(unit.text, quantity, mass).scale for mass in (1.0, 2.0))
        return round(heavy / light, 6)

    return growth(old) != growth(new)
