"""Which fluid a caller or a stored Dataset means, and what that fluid offers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from steamtables.errors import InputError, unknown
from steamtables.quantities import lookup
from steamtables.quantities.derived import bounded_by
from steamtables.quantities.units import Unit, unit_of
from steamtables.water.fluid import Fluid
from steamtables.water.models import DEFAULT_FLUID, FLUIDS
from steamtables.water.properties import declaration

_SPELLINGS = {
    word.lower(): fluid
    for fluid in FLUIDS.values()
    for word in (fluid.name, fluid.title, fluid.formula)
}


def find_fluid(name: Any) -> Fluid | None:
    word = name.lower().replace("_", "-").replace("₂", "2") if isinstance(name, str) else ""
    return _SPELLINGS.get(word)


def read_fluid(name: Any) -> Fluid:
    if not (fluid := find_fluid(name)):
        raise unknown("fluid", name, FLUIDS)
    return fluid


def fluid_of(attributes: Mapping[Any, Any]) -> Fluid:
    """That of a Dataset which this package made. One that names none holds ordinary water."""
    return find_fluid(attributes.get("fluid")) or DEFAULT_FLUID


def unit_in(dataset: Any, name: str) -> Unit:
    """The unit of a variable in a Dataset of water that this package made."""
    return unit_of(dataset[name].attrs, lookup(name), fluid_of(dataset.attrs).molar_mass)


def offers(fluid: Fluid, name: str) -> bool:
    """Whether the fluid has the correlations that a variable rests on."""
    if name == "region" or name.startswith("in_region_"):
        return fluid.has("region")
    if bounded_by(name):
        return fluid.has("uncertainties")
    declared = declaration(name)
    return not declared or all(map(fluid.has, declared.needs))


def not_offered(what: str, fluid: Fluid) -> InputError:
    return InputError(f"{what} belongs to ordinary water alone, and not to {fluid.title}.")


def check_same(source: str, held: Fluid, asked: Fluid) -> None:
    if held is not asked:
        raise InputError(
            f"{source} holds {held.title}, not {asked.title}. Choose the fluid {held.name} and a "
            "model of it."
        )
