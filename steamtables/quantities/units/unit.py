"""A unit that has been read: its size, its zero and the attributes that state it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from steamtables.numerics import Array
from steamtables.quantities.record import Quantity

STANDARD_ATMOSPHERE = 101325.0
_VACUUM = {"pressure_scale": "vacuum"}
UNIT_ATTRIBUTES = ("units", "ambient_pressure", *_VACUUM)
"""Those that together state a unit."""


@dataclass(frozen=True)
class Unit:
    """A unit of one quantity: SI value = value × scale + offset."""

    text: str
    scale: float = 1.0
    offset: float = 0.0
    ambient: float | None = None
    """For a gauge pressure or a vacuum, the absolute pressure in Pa at which it reads zero."""
    molar: bool = False
    """Whether it counts moles where the SI unit counts mass."""
    absolute: bool = field(default=False, compare=False)
    """Whether a pressure was said to be absolute, rather than taken to be."""
    remark: str = field(default="", compare=False)
    """How a doubt in its text was settled, for the user to see."""

    @property
    def vacuum(self) -> bool:
        """Whether it counts downwards from the ambient pressure."""
        return self.scale < 0

    @property
    def wording(self) -> str:
        """A text that is read as this unit, with its zero."""
        if self.ambient is None:
            return self.text
        zero, side = ("vacuum", "below") if self.vacuum else ("gauge", "over")
        text = f"{self.text} {zero}"
        if text in ("bar gauge", "psi gauge"):
            text = f"{self.text}g"
        if self.ambient == STANDARD_ATMOSPHERE:
            return text
        return f"{text} {side} {self.ambient:.10g} Pa"

    @property
    def zero_attributes(self) -> dict[str, Any]:
        """The attributes that say what `units` cannot: where a pressure's zero is."""
        if self.ambient is None:
            return {}
        return {"ambient_pressure": self.ambient} | (_VACUUM if self.vacuum else {})

    def to_si(self, values: Any) -> Any:
        if self.scale != 1:
            values = values * self.scale
        return values + self.offset if self.offset else values

    def from_si(self, values: Any) -> Any:
        if self.offset:
            values = values - self.offset
        return values if self.scale == 1 else values / self.scale

    def relabel(self, values: Array, given: Unit) -> Array:
        """Labels given in another unit, as the decimals that a person would type in this one."""
        if (given.scale, given.offset) == (self.scale, self.offset):
            return values
        converted = self.from_si(given.to_si(values.astype(float)))
        return significant(converted, 14, np.abs(converted) + abs(self.offset / self.scale))

    def attributes(self, quantity: Quantity) -> dict[str, Any]:
        """What a variable of this quantity and unit carries."""
        name = quantity.long_name
        if self.molar:
            name = name.replace("specific ", "molar ") if "specific " in name else f"molar {name}"
        attributes: dict[str, Any] = {"long_name": name, "units": self.text}
        attributes |= self.zero_attributes
        if quantity.difference and quantity.unit == "K":
            # By CF, this keeps a reader from adding 273.15 when it converts.
            attributes["units_metadata"] = "temperature: difference"
        if self.vacuum:
            attributes["long_name"] = f"{name} as a vacuum"
            attributes["comment"] = f"vacuum below an ambient {self.ambient:.10g} Pa"
        elif self.ambient is not None:
            attributes["long_name"] = f"gauge {name}"
            attributes["comment"] = f"gauge pressure over an ambient {self.ambient:.10g} Pa"
        elif quantity.implied_unit:
            attributes["comment"] = f"the unit has the further factor {quantity.implied_unit}"
        elif re.search(r"\b[mkMG]?(Btu|cal)\b", self.text):
            attributes["comment"] = (
                "International Table units: 1 Btu/lb = 2326 J/kg, 1 cal = 4.1868 J"
            )
        return attributes


def significant(values: Array, digits: int, magnitude: Array | None = None) -> Array:
    """Round to the nearest float of a decimal with so many digits of `magnitude`."""
    with np.errstate(all="ignore"):
        decimals = (
            digits - 1 - np.floor(np.log10(np.abs(values) if magnitude is None else magnitude))
        )
        up, down = 10.0 ** np.maximum(decimals, 0), 10.0 ** np.maximum(-decimals, 0)
        rounded = np.round(values * up / down) * down / up
    return np.where(np.isfinite(rounded), rounded, values)


def as_gauge(unit: Unit, ambient: float | None) -> Unit:
    """The unit with its zero at `ambient`, by default 1 atm. A vacuum stays one."""
    ambient = STANDARD_ATMOSPHERE if ambient is None else ambient
    return replace(unit, offset=ambient, ambient=ambient, absolute=False)


def as_vacuum(unit: Unit, ambient: float | None) -> Unit:
    return replace(as_gauge(unit, ambient), scale=-abs(unit.scale))


def is_vacuum(attributes: Mapping[Any, Any]) -> bool:
    """Whether a variable that has an `ambient_pressure` counts downwards from it."""
    return str(attributes.get("pressure_scale")) == _VACUUM["pressure_scale"]
