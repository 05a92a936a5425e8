"""The pair (values, unit), and its agreement with any unit that the values carry themselves."""

from __future__ import annotations

from collections.abc import Mapping
from math import isclose
from typing import Any

import numpy as np

from steamtables.errors import InputError
from steamtables.quantities import Quantity
from steamtables.quantities.units import Unit, is_measure, unit_of
from steamtables.quantities.units.pint_objects import pint_to_si
from steamtables.quantities.units.unit import UNIT_ATTRIBUTES


def split_pair(value: Any) -> tuple[Any, str | None]:
    """The values and the unit of a pair. Anything else comes back with None.

    ("1 bar", "2 bar") is two values, but the units "1" and "1/K" begin with a number as well.
    """
    if not (isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], str)):
        return value, None
    values, text = value
    if not is_measure(text):
        return values, text
    is_unit = text.partition("/")[0].strip() == "1" and not isinstance(values, str)
    return (values, text) if is_unit else (value, None)


def check_same(quantity: Quantity, carried: Unit, stated: Unit) -> None:
    """Refuse two units for the same values. `stated` may add the zero that "bar" leaves open."""
    if quantity.unit == "Pa" and carried.ambient is None and not carried.absolute:
        same = isclose(carried.scale, abs(stated.scale))
    else:
        same = isclose(carried.scale, stated.scale) and isclose(carried.offset, stated.offset)
    if not same:
        raise _two_units(quantity, carried.wording, stated)


def check_attributes(
    quantity: Quantity, attributes: Mapping[Any, Any], stated: Unit, molar_mass: float | None
) -> None:
    own = {k: v for k, v in attributes.items() if str(k).lower() in ("unit", *UNIT_ATTRIBUTES)}
    try:
        carried = unit_of(own, quantity, molar_mass)
    except InputError:
        raise _two_units(quantity, str(own.get("units")), stated) from None
    if "units" in own or carried != Unit(quantity.unit):
        check_same(quantity, carried, stated)


def check_pint(quantity: Quantity, values: Any, stated: Unit, molar_mass: float | None) -> None:
    marks = np.array([0.0, 1.0])
    in_si = pint_to_si(type(values)(marks, values.units), quantity, molar_mass)
    if not np.allclose(in_si, stated.to_si(marks), rtol=1e-9, atol=0):
        raise _two_units(quantity, f"{values.units:D}", stated)


def _two_units(quantity: Quantity, carried: str, stated: Unit) -> InputError:
    return InputError(
        f"{quantity.name} is given in {stated.wording!r}, but its values carry the unit "
        f"{carried!r}. If that one is right, give the values alone. If it is stale, give the plain "
        "numbers with their unit, or correct the attribute."
    )
