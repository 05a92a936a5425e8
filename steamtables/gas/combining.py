"""Combining rules: the virial coefficients of an unlike pair from the constants of its gases."""

from __future__ import annotations

import math
from typing import Any, Literal, TypeAlias

from steamtables.errors import InputError
from steamtables.gas.correlations import CORRELATIONS, polar_terms
from steamtables.gas.gases import Gas
from steamtables.gas.potentials import HardSphere, Kihara, LennardJones, SquareWell, Stockmayer
from steamtables.gas.substance import Substance

Interaction: TypeAlias = float | Literal["size"]
"""k_ij, by which the geometric mean of the energies is lowered, or "size" for an estimate."""

_COMBINABLE = (HardSphere, SquareWell, LennardJones, Kihara, Stockmayer)


def combine(one: Substance, other: Substance, k: Interaction) -> Substance:
    kind = type(one.source)
    if kind in _COMBINABLE and type(other.source) is kind:
        return _lorentz_berthelot(one.source, other.source, k)
    if one.constants is None or other.constants is None:
        raise InputError(
            f"no combining rule joins {one.name} and {other.name}. Both need critical constants, "
            "or model potentials of one kind; otherwise give the pair's own source in cross=."
        )
    shared = one.method == other.method and one.method in CORRELATIONS
    return _pseudo_critical(one.constants, other.constants, k, one.method if shared else None)


def _pseudo_critical(one: Gas, other: Gas, k: Interaction, method: str | None) -> Substance:
    if one.critical_volume is None or other.critical_volume is None:
        name = other.name if one.critical_volume else one.name
        raise InputError(f"in a mixture, {name} needs a critical_volume, in m³/mol.")
    volumes = one.critical_volume, other.critical_volume
    volume = (sum(map(math.cbrt, volumes)) / 2) ** 3
    if k == "size":
        k = 1 - math.sqrt(math.prod(volumes)) / volume
    temperature = (1 - k) * math.sqrt(one.critical_temperature * other.critical_temperature)
    mean_zr = sum(
        gas.critical_pressure * v / gas.critical_temperature / 2
        for gas, v in zip((one, other), volumes, strict=True)
    )
    pair = Gas(
        critical_temperature=temperature,
        critical_pressure=mean_zr * temperature / volume,
        acentric_factor=(one.acentric_factor + other.acentric_factor) / 2,
    )
    # A polar molecule meets a nonpolar one as if it had no dipole.
    polar = (0.0, 0.0)
    if "nonpolar" not in (one.family, other.family):
        (a1, b1), (a2, b2) = polar_terms(one), polar_terms(other)
        polar = ((a1 + a2) / 2, (b1 + b2) / 2)
    method = method or "tsonopoulos"
    series = CORRELATIONS[method].series(pair, polar)
    return Substance.of(series, reference=f"{method} with pair constants, k_ij = {k:.4g}")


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
