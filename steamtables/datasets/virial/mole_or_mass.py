"""Units per mole and per mass.

The physics counts moles, and a molar mass can change along a composition axis. So units are read
as if a mole weighed a kilogram, and the kernel applies the true molar mass where a unit needs it.
"""

from __future__ import annotations

from steamtables.errors import InputError
from steamtables.quantities import lookup, unit_grammar
from steamtables.quantities.units import UNIT_MOLAR_MASS, Unit, UnitChoice, resolve

_FOLLOWERS = {
    "second_virial_derivative": ("second_virial", "{}/K"),
    "second_virial_second_derivative": ("second_virial", "K^-2 {}"),
    "second_virial_uncertainty": ("second_virial", "{}"),
    "third_virial_uncertainty": ("third_virial", "{}"),
    "cross_second_virial": ("second_virial", "{}"),
    "boyle_volume": ("second_virial", "{}"),
    "third_virial_derivative": ("third_virial", "{}/K"),
    "third_virial_second_derivative": ("third_virial", "K^-2 {}"),
    "cross_third_virial": ("third_virial", "{}"),
}
"""Quantities that take their unit from another's, unless they are given one."""


class GasUnits(UnitChoice):
    """Without a molar mass, a quantity that is usually per kilogram is per mole."""

    def __init__(self, choice: UnitChoice, has_molar_mass: bool) -> None:
        super().__init__(choice.system, UNIT_MOLAR_MASS)
        self.named = dict(choice.named)
        self.has_molar_mass = has_molar_mass

    def __getitem__(self, name: str) -> Unit:
        if name in self.named:
            return self.named[name]
        quantity = lookup(name)
        leader, pattern = _FOLLOWERS.get(name, ("", ""))
        if leader in self.named and not (name.startswith("cross") and self.mass_power(leader)):
            return resolve(pattern.format(self.named[leader].text), quantity, UNIT_MOLAR_MASS)
        if "kg" in quantity.unit and not self.has_molar_mass:
            text = quantity.unit.replace("kg", "mol") if self.system == "si" else quantity.molar
            return resolve(str(text), quantity, UNIT_MOLAR_MASS)
        return super().__getitem__(name)

    def mass_power(self, name: str) -> int:
        """The power of the molar mass by which a molar value must be multiplied for its unit."""
        factors = dict(unit_grammar.parse(lookup(name).unit) or ())
        power = int(factors.get("mol", factors.get("kg", 0)))
        text = self[name].text
        if not power or "mol" in text:
            return 0
        if name.startswith("cross"):
            raise InputError(f"{name} belongs to no one molar mass. Give it a unit per mole.")
        if not self.has_molar_mass:
            raise InputError(
                f"the unit {text!r} of {name} needs a molar mass. Give the gas a molar_mass in "
                "kg/mol, or use a unit per mole."
            )
        return power
