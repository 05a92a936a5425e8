"""The cross coefficients of an unlike pair: published, fitted to a mixture model, or by a rule."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from steamtables.gas import humid
from steamtables.gas.combining import (
    Interaction,
    combine,
    nonpolar_water,
    pseudo_critical,
    pseudo_gas,
)
from steamtables.gas.correlations import CORRELATIONS
from steamtables.gas.fitted_series import MISFIT_SHARES, PAIR_VOLUME, LogSeries, Misfit
from steamtables.gas.gases import Gas, known_name
from steamtables.gas.generated.pair_fits import NONPOLAR_WATER_TEMPERATURE, PAIR_FITS
from steamtables.gas.joined_sources import Coefficient, Joined, Part, Separate
from steamtables.gas.substance import Substance, Uncertainty
from steamtables.gas.uncertainty import (
    ByOrder,
    Compared,
    Envelope,
    Widened,
    is_polar,
    of_mixture_model,
    of_rule,
)
from steamtables.numerics import Array

_ANY, _NOWHERE = (0.0, math.inf), (math.inf, math.inf)
_WATER_FACTORS = {"air": 1.0, "He": 0.5, "Ar": 1.0, "N2": 1.5, "O2": 3.0}
"""The uncertainty of each of `humid.WATER_WITH`, over that of water with air."""


def by_rule(one: Substance, other: Substance, k: Interaction | None) -> Substance:
    """The combining rule that a user's method or k_ij asks for. A number for k is their own fit."""
    rule = combine(one, other, 0.0 if k is None else k)
    if one.constants and other.constants:
        best = _best(one.constants, other.constants)
        rule = replace(rule, uncertainty=Compared(best, rule.uncertainty), misfits=best.misfits)
    return replace(rule, established=_NOWHERE) if k in (None, "size") else rule


def best_pair(one: Substance, other: Substance) -> Substance:
    """The best that is known of a pair. It is `established` where that is more than a rule."""
    if one.constants is None or other.constants is None:
        return by_rule(one, other, None)
    return _best(one.constants, other.constants)


def _best(one: Gas, other: Gas) -> Substance:
    names = str(known_name(one)), str(known_name(other))
    if names[::-1] in PAIR_FITS or (names[0] == "H2O" and names[1] in humid.WATER_WITH):
        pair = _best(other, one)
        misfits = tuple(replace(misfit, rows=misfit.rows[::-1]) for misfit in pair.misfits)
        return replace(pair, triplets=pair.triplets and pair.triplets[::-1], misfits=misfits)
    if names in PAIR_FITS:
        return _fitted(one, other)
    if names[1] == "H2O" and names[0] in humid.WATER_WITH:
        return _with_water(one, other)
    return _rule(one, other)


def _as_met(one: Gas, other: Gas) -> tuple[Gas, Gas]:
    """Water's critical point comes from hydrogen bonds, which a nonpolar molecule cannot make."""
    water = nonpolar_water(NONPOLAR_WATER_TEMPERATURE)
    return (
        water if one.family == "water" and not is_polar(other) else one,
        water if other.family == "water" and not is_polar(one) else other,
    )


def _rule(one: Gas, other: Gas) -> Substance:
    met = _as_met(one, other)
    rule = pseudo_critical(*met, 0.0, None)
    note = "" if met == (one, other) else ", and water as a nonpolar gas"
    return replace(
        rule,
        reference=rule.reference + note,
        established=_NOWHERE,
        uncertainty=of_rule(pseudo_gas(*met), one, other),
    )


def _joined(
    rule: Substance, b: Coefficient, limits: tuple[float, float], uncertainty: Uncertainty
) -> Substance:
    """A B within its limits, and the rule beyond them. The C is the rule's auxiliary C_ij."""
    assert rule.uncertainty
    return replace(
        rule,
        source=Separate(Joined(b, Part(rule.source, 2), limits), Part(rule.source, 3)),
        temperature_range=(min(limits[0], rule.temperature_range[0]), math.inf),
        established=limits,
        uncertainty=ByOrder(Widened(uncertainty, rule.uncertainty, limits), rule.uncertainty),
    )


def _triplet(pair: Substance, c: Coefficient, uncertainty: Uncertainty) -> Substance:
    return replace(pair, source=Separate(Part(pair.source, 2), c), uncertainty=uncertainty)


def _fitted(one: Gas, other: Gas) -> Substance:
    fit = PAIR_FITS[str(one.name), str(other.name)]
    limits = fit.lowest_temperature, fit.highest_temperature
    uncertainty = of_mixture_model(pseudo_gas(one, other), fit.basis)
    if other.name == "H2O":
        basis = "an estimate, from how far the model's water with air lies from IAPWS G11-15"
        uncertainty = Envelope(uncertainty.gas, (0.05, 0, 0.2), (0.1, 0.1, 0.5), basis)
    pair = _joined(_rule(one, other), LogSeries(fit.b12, limits, PAIR_VOLUME), limits, uncertainty)

    def triplet(terms: tuple[float, ...], twice: Gas) -> Substance:
        gas = pseudo_gas(one, other, twice)
        beyond = Part(replace(CORRELATIONS["tsonopoulos"].series(gas), temperature_range=_ANY), 3)
        c = Joined(LogSeries(terms, limits, PAIR_VOLUME**2), beyond, limits)
        own = replace(uncertainty, gas=gas)
        return _triplet(pair, c, Widened(own, of_rule(gas, one, other), limits))

    return replace(
        pair,
        reference=f"series fitted to a mixture model: {fit.model}",
        established=_NOWHERE if fit.basis == "rule" else limits,
        triplets=(triplet(fit.c112, one), triplet(fit.c122, other)) if fit.c112 else None,
        misfits=tuple(
            Misfit(fit.misfits[start : start + len(MISFIT_SHARES)], limits, PAIR_VOLUME**power)
            for power, start in enumerate(range(0, len(fit.misfits), len(MISFIT_SHARES)), 1)
        ),
    )


@dataclass(frozen=True)
class _AsWithAir:
    """Hellmann (2020) gives B of water with air 4 % or 2 cm³/mol, taken as two uncertainties."""

    factor: float
    basis = "an estimate, from the uncertainty of Hellmann's (2020) B of water with air"

    def __call__(self, order: int, temperature: Array, value: Array) -> Array:
        if order == 2:
            return self.factor * np.maximum(0.02 * np.abs(value), 1e-6)
        low, high = humid.TEMPERATURE_RANGE
        beyond = (temperature < low) | (temperature > high)
        return np.maximum(self.factor * 0.25, beyond) * np.abs(value)


def _with_water(gas: Gas, water: Gas) -> Substance:
    published = humid.WATER_WITH[str(gas.name)]
    uncertainty = _AsWithAir(_WATER_FACTORS[str(gas.name)])
    b = Part(published.source, 2)
    pair = _joined(_rule(gas, water), b, published.temperature_range, uncertainty)
    pair = replace(pair, reference=published.reference)
    if gas.name == "He":
        return pair
    # The components of air take its third coefficients.
    one, two = (_triplet(pair, humid.AirAndWater(waters), uncertainty) for waters in (1, 2))
    return replace(pair, triplets=(one, two))
