"""Virial coefficients that are power series in temperature."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import TypeAlias, get_args

import numpy as np

from steamtables.arguments import Form
from steamtables.errors import InputError, unknown
from steamtables.gas.fitted_series import horner
from steamtables.gas.parameter_checks import check_parameters, is_number
from steamtables.gas.series_forms import to_leiden
from steamtables.numerics import Array
from steamtables.numerics.curves import as_curve, as_jet, identity, inside
from steamtables.numerics.series import Curve, PowerSeries

Terms: TypeAlias = Mapping[float, float]
"""Coefficients by exponent."""

FORMS = get_args(Form)


@dataclass(frozen=True, eq=False)
class VirialSeries:
    """B, C and D, each as Σ coefficient × (T/scale)^exponent.

    Args:
        b, c, d: {exponent: coefficient} in m³/mol, m⁶/mol² and m⁹/mol³, for any real exponents.
            {0: value} is a constant.
        scale: The temperature in K by which T is divided.
        form: "leiden", or "berlin" if the series are those of B′, C′ and D′ in powers of 1/Pa.
        temperature_range: In K. Outside it, the coefficients are NaN.
        molar_mass, name: As for `Gas`.
        reference: The source that results cite.

    Raises:
        InputError: If a series is not numbers by exponent, or `d` comes without `c`.

    Example:
        >>> gas = st.VirialSeries({0: 4e-5, -1: -0.016})
        >>> round(st.virial(gas, 200, units="molar").second_virial.item(), 1)
        -40.0
    """

    b: Terms
    c: Terms | None = None
    d: Terms | None = None
    _: KW_ONLY
    scale: float = 1.0
    form: Form = "leiden"
    temperature_range: tuple[float, float] = (0.0, math.inf)
    molar_mass: float | None = None
    name: str | None = None
    reference: str = "power series in temperature"

    def __post_init__(self) -> None:
        check_parameters(self)
        if self.form not in FORMS:
            raise unknown("form", self.form, FORMS)
        if self.c is None and self.d is not None:
            raise InputError("a series with d needs c as well.")
        for letter, terms in zip("bcd", self._given, strict=False):
            items = [*terms, *terms.values()] if isinstance(terms, Mapping) else []
            if not items or not all(map(is_number, items)):
                raise InputError(
                    f"{letter} must give coefficients by exponent, as in "
                    f"{{0: 4.3e-5, -1: -0.016}}, not {terms!r}."
                )
        if not is_number(self.scale) or self.scale <= 0:
            raise InputError(f"scale must be a temperature above zero in K, not {self.scale!r}.")
        limits = self.temperature_range
        numbers = np.shape(limits) == (2,) and all(is_number(t) or t == math.inf for t in limits)
        if not numbers or not 0 <= limits[0] <= limits[1]:
            raise InputError(f"temperature_range must be (lowest, highest) in K, not {limits!r}.")

    @property
    def _given(self) -> list[Terms]:
        return [self.b, *(terms for terms in (self.c, self.d) if terms is not None)]

    def second(self, temperature: Array) -> Curve:
        return self._leiden(0, temperature)

    def third(self, temperature: Array) -> Curve | None:
        return None if self.c is None else self._leiden(1, temperature)

    def fourth(self, temperature: Array) -> Curve | None:
        return None if self.d is None else self._leiden(2, temperature)

    def value(self, order: int, temperature: Array) -> Array:
        """B, C or D for the order 2, 3 or 4, faster than with its derivatives."""
        if self.form != "leiden":
            return self._leiden(order - 2, temperature).value
        x = inside(temperature, *self.temperature_range) / self.scale
        inverse, total = 1 / x, 0.0 * x
        for top, powers in _polynomials(tuple(self._given[order - 2].items())):
            total += horner(powers, inverse) * x**top if top else horner(powers, inverse)
        return total

    def _leiden(self, index: int, temperature: Array) -> Curve:
        temperature = inside(temperature, *self.temperature_range)
        if self.form == "leiden":
            return PowerSeries(self._given[index], self.scale)(temperature)
        berlin = (as_jet(PowerSeries(terms, self.scale)(temperature)) for terms in self._given)
        return as_curve(to_leiden(identity(temperature), *berlin)[index])


@lru_cache(maxsize=256)
def _polynomials(terms: tuple[tuple[float, float], ...]) -> list[tuple[float, Array]]:
    """A series as a sum of x^top times a polynomial in 1/x, which takes few costly powers."""
    groups: dict[float, dict[int, float]] = {}
    for exponent, coefficient in sorted(terms, reverse=True):
        top = next((t for t in groups if t - exponent in range(24)), exponent)
        groups.setdefault(top, {})[round(top - exponent)] = coefficient
    return [
        (top, np.array([group.get(k, 0.0) for k in range(max(group) + 1)], float))
        for top, group in groups.items()
    ]
