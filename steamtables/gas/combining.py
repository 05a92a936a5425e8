"""Combining rules: the virial coefficients of an unlike pair from the constants of its gases."""

from __future__ import annotations

import math
from statistics import fmean, geometric_mean
from typing import Any, Literal, TypeAlias

from steamtables.errors import InputError
from steamtables.gas.correlations import CORRELATIONS, polar_terms
from steamtables.gas.gases import GASES, Gas
from steamtables.gas.potentials import HardSphere, Kihara, LennardJones, SquareWell, Stockmayer
from steamtables.gas.source import GAS_CONSTANT
from steamtables.gas.substance import Substance
from steamtables.gas.uncertainty import SIMPLE_COMPRESSIBILITY, of_rule

Interaction: TypeAlias = float | Literal["size"]
"""k_ij, by which the geometric mean of the energies is lowered, or "size" for an estimate."""

_COMBINABLE = (HardSphere, SquareWell, LennardJones, Kihara, Stockmayer)


def combine(one: Substance, other: Substance, k: Interaction) -> Substance:
    if are_potentials(one, other):
        return _lorentz_berthelot(one.source, other.source, k)
    if one.constants is None or other.constants is None:
        raise InputError(
            f"no combining rule joins {one.name} and {other.name}. Both need critical constants, "
            "or model potentials of one kind; otherwise give the pair's own source in cross=."
        )
    shared = one.method == other.method and one.method in CORRELATIONS
    return pseudo_critical(one.constants, other.constants, k, one.method if shared else None)


def are_potentials(one: Substance, other: Substance) -> bool:
    return type(one.source) in _COMBINABLE and type(other.source) is type(one.source)


def pseudo_gas(*gases: Gas, k: Interaction = 0.0) -> Gas:
    """The critical constants of a pair or a triplet."""
    volumes = []
    for gas in gases:
        if gas.critical_volume is None:
            raise InputError(f"in a mixture, {gas.name} needs a critical_volume, in m³/mol.")
        volumes.append(gas.critical_volume)
    volume = fmean(map(math.cbrt, volumes)) ** 3
    if k == "size":
        k = 1 - geometric_mean(volumes) / volume
    temperature = (1 - k) * geometric_mean(gas.critical_temperature for gas in gases)
    mean_zr = fmean(
        gas.critical_pressure * v / gas.critical_temperature
        for gas, v in zip(gases, volumes, strict=True)
    )
    return Gas(
        critical_temperature=temperature,
        critical_pressure=mean_zr * temperature / volume,
        acentric_factor=fmean(gas.acentric_factor for gas in gases),
        critical_volume=volume,
    )


def pseudo_critical(one: Gas, other: Gas, k: Interaction, method: str | None) -> Substance:
    pair = pseudo_gas(one, other, k=k)
    # A polar molecule meets a nonpolar one as if it had no dipole.
    polar = (0.0, 0.0)
    if "nonpolar" not in (one.family, other.family):
        (a1, b1), (a2, b2) = polar_terms(one), polar_terms(other)
        polar = ((a1 + a2) / 2, (b1 + b2) / 2)
    method = method or "tsonopoulos"
    series = CORRELATIONS[method].series(pair, polar)
    if k == "size":
        k = 1 - pair.critical_temperature / pseudo_gas(one, other).critical_temperature
    reference = f"{method} with pair constants, k_ij = {k:.4g}"
    return Substance.of(series, reference=reference, uncertainty=of_rule(pair, one, other))


def nonpolar_water(critical_temperature: float) -> Gas:
    """Water as a nonpolar molecule meets it: of its own size, but without hydrogen bonds."""
    volume = GASES["H2O"].critical_volume or math.nan
    return Gas(
        critical_temperature=critical_temperature,
        critical_pressure=SIMPLE_COMPRESSIBILITY * GAS_CONSTANT * critical_temperature / volume,
        acentric_factor=0.0,
        critical_volume=volume,
    )


def _lorentz_berthelot(one: Any, other: Any, k: Interaction) -> Substance:
    """Lengths take the arithmetic mean, and energies the geometric one."""
    sigma = (one.sigma + other.sigma) / 2
    if k == "size":
        k = 1 - (math.sqrt(one.sigma * other.sigma) / sigma) ** 3
    pair: dict[str, Any] = {"sigma": sigma}
    if hasattr(one, "epsilon_k"):
        pair["epsilon_k"] = (1 - k) * math.sqrt(one.epsilon_k * other.epsilon_k)
    if hasattr(one, "dipole"):
        pair["dipole"] = math.sqrt(one.dipole * other.dipole)
    for ratio in ("width", "core"):
        if hasattr(one, ratio):
            pair[ratio] = sum(getattr(p, ratio) * p.sigma for p in (one, other)) / (2 * sigma)
    if hasattr(one, "quantum"):
        pair["c9_k"] = math.sqrt(one.c9_k * other.c9_k)
        if one.molar_mass and other.molar_mass:
            pair["molar_mass"] = 2 / (1 / one.molar_mass + 1 / other.molar_mass)
            pair["quantum"] = one.quantum or other.quantum
    potential = type(one)(**pair)
    return Substance.of(potential, reference=f"{potential.reference} (Lorentz-Berthelot)")
