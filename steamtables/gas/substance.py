"""A source of virial coefficients, together with whatever else is known of its gas."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from steamtables.gas.gases import Gas
from steamtables.gas.potentials import Potential, Stockmayer
from steamtables.gas.source import VirialSource
from steamtables.numerics import Array
from steamtables.numerics.curves import inside
from steamtables.numerics.series import Curve

STANDARD_PRESSURE = 1e5


class IdealGas(Protocol):
    """Molar properties, NaN outside their range. The entropy is that at `STANDARD_PRESSURE`."""

    @property
    def reference(self) -> str: ...

    def heat_capacity(self, temperature: Array) -> Array: ...

    def enthalpy(self, temperature: Array) -> Array: ...

    def entropy(self, temperature: Array) -> Array: ...


@dataclass(frozen=True)
class Substance:
    """It asks its source only for 1-D arrays of temperatures, and holds it to a range."""

    source: VirialSource | None
    method: str
    reference: str
    name: str | None = None
    temperature_range: tuple[float, float] = (0.0, math.inf)
    molar_mass: float | None = None
    constants: Gas | None = None
    monatomic: bool = False
    ideal: IdealGas | None = None
    vapour_pressure: Callable[[Array], Array] | None = None
    """An accurate one, which is NaN where it is not known."""
    quantum_below: float = 0.0
    """The temperature under which the method misses quantum effects that matter."""
    boyle_reach: float = 1.0
    """How many times its highest temperature the formula is followed to find B = 0."""

    @classmethod
    def of(cls, source: VirialSource, **known: Any) -> Substance:
        """Take from a source any of the fields above that it has as attributes."""
        kind = source.title if isinstance(source, Potential) else type(source).__name__
        fields: dict[str, Any] = {
            "method": kind.lower() if isinstance(source, Potential) else kind,
            "reference": f"virial coefficients from a {kind}",
            "monatomic": isinstance(source, Potential) and not isinstance(source, Stockmayer),
        }
        optional = ("name", "temperature_range", "molar_mass", "quantum_below", "constants")
        for name in (*fields, *optional):
            if (value := getattr(source, name, None)) is not None:
                fields[name] = value
        return cls(source, **fields | known)

    def coefficient(self, order: int, temperature: Array) -> Curve | None:
        """B, C or D for the order 2, 3 or 4, or None if the source has none."""
        function = getattr(self.source, ("second", "third", "fourth")[order - 2], None)
        curve = function and function(inside(temperature, *self.temperature_range).ravel())
        if curve is None:
            return None
        parts = (p if np.ndim(p) else np.full(np.size(temperature), p) for p in curve)
        return Curve(*(np.reshape(part, np.shape(temperature)) for part in parts))

    def has(self, order: int) -> bool:
        return self.coefficient(order, np.array([np.nan])) is not None

    def likely_vapour_pressure(self, temperature: Array) -> Array:
        """Infinite where the gas cannot condense, or nothing is known.

        The estimate is the straight line in ln p against 1/T that the acentric factor defines.
        """
        if (gas := self.constants) is None:
            return np.full(np.shape(temperature), np.inf)
        inverse = gas.critical_temperature / temperature
        line = gas.critical_pressure * 10 ** (7 / 3 * (1 + gas.acentric_factor) * (1 - inverse))
        if self.vapour_pressure:
            accurate = self.vapour_pressure(temperature)
            line = np.where(np.isnan(accurate), line, accurate)
        return np.where(inverse > 1, line, np.inf)
