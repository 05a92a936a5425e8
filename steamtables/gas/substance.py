"""A source of virial coefficients, together with whatever else is known of its gas."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from steamtables.gas.fitted_series import Misfit
from steamtables.gas.gases import Gas
from steamtables.gas.joined_sources import Separate
from steamtables.gas.potentials import Potential, Stockmayer
from steamtables.gas.series import VirialSeries
from steamtables.gas.source import VirialSource
from steamtables.numerics import Array
from steamtables.numerics.curves import inside
from steamtables.numerics.series import Curve

STANDARD_PRESSURE = 1e5
_BLOCK = 2**15
"""Temperatures at a time, so that the intermediate arrays stay in the processor's cache."""
_FIT_MARGIN, _ESTIMATE_MARGIN = 1.001, 1.05
"""How far a pressure must pass a fitted dew point, or an estimated one, to be flagged."""


class IdealGas(Protocol):
    """Molar properties, NaN outside their range. The entropy is that at `STANDARD_PRESSURE`."""

    def enthalpy(self, temperature: Array) -> Array: ...

    def entropy(self, temperature: Array) -> Array: ...


class Uncertainty(Protocol):
    @property
    def basis(self) -> str:
        """What it rests on."""

    def __call__(self, order: int, temperature: Array, value: Array) -> Array:
        """The standard uncertainty of this value of B or C, for the order 2 or 3."""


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
    heat_capacity: Callable[[Array], Array] | None = None
    """cp0 in J/(mol K), of a gas that is not monatomic."""
    ideal_reference: str = ""
    ideal: IdealGas | None = None
    """Only for a gas whose enthalpy and entropy have an agreed zero."""
    condensate: Callable[[Array], tuple[Array, Array]] | None = None
    """Water's vapour pressure over ice or the liquid, and the molar volume of that phase."""
    uncertainty: Uncertainty | None = None
    established: tuple[float, float] = (0.0, math.inf)
    """The temperatures at which it has more than corresponding states or a combining rule."""
    triplets: tuple[Substance, Substance] | None = None
    """For an unlike pair i < j, the substances whose C is its own C_iij and C_ijj."""
    misfits: tuple[Misfit, ...] = ()
    """For a pair that was fitted to a mixture model: that of B, and perhaps of C."""
    vapour_pressure: Callable[[Array], Array] | None = None
    """Water's, above which there is no state. It is NaN where it is not known."""
    dew_pressure: Callable[[Array], Array] | None = None
    """A fitted one, which is NaN outside its range."""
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

    def value(self, order: int, temperature: Array) -> Array:
        """A coefficient that it has, without the derivatives if the source can leave them out."""
        if not self.is_quick:
            return self.coefficient(order, temperature).value  # type: ignore[union-attr]
        flat = np.ravel(temperature)
        values = np.empty(flat.shape)
        for start in range(0, flat.size, _BLOCK):
            block = inside(flat[start : start + _BLOCK], *self.temperature_range)
            values[start : start + _BLOCK] = self.source.value(order, block)  # type: ignore[union-attr]
        return values.reshape(np.shape(temperature))

    @property
    def is_quick(self) -> bool:
        return isinstance(self.source, VirialSeries | Separate)

    def standard_uncertainty(self, order: int, temperature: Array) -> Array:
        """That of B or C. NaN where there is no value, or no basis for an uncertainty."""
        if self.uncertainty is None:
            return np.full(np.shape(temperature), np.nan)
        value = self.value(order, temperature)
        return self.uncertainty(order, temperature, value) + 0.0 * value

    def has(self, order: int) -> bool:
        return self.coefficient(order, np.array([np.nan])) is not None

    def condensing_pressure(self, temperature: Array, alone: bool) -> Array:
        """The vapour pressure with a margin. Infinite if there is none, or nothing is known.

        Short of an accurate one, it is the line in ln p against 1/T of the acentric factor.
        """
        if (gas := self.constants) is None:
            return np.full(np.shape(temperature), np.inf)
        inverse = gas.critical_temperature / temperature
        line = gas.critical_pressure * 10 ** (7 / 3 * (1 + gas.acentric_factor) * (1 - inverse))
        line = _ESTIMATE_MARGIN * line
        if known := self.vapour_pressure or self.dew_pressure:
            accurate = (_FIT_MARGIN if alone else _ESTIMATE_MARGIN) * known(temperature)
            line = np.where(np.isnan(accurate), line, accurate)
        return np.where(inverse > 1, line, np.inf)
