"""The methods that users choose by name, and the default of each gas."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from steamtables.gas import parameters
from steamtables.gas.ab_initio import CarbonDioxide, Helium
from steamtables.gas.constants import CUBIC_CENTIMETRE, NANOMETRE
from steamtables.gas.correlations import CORRELATIONS
from steamtables.gas.gases import GASES, MONATOMIC_GASES, Gas
from steamtables.gas.noble import HFD_B, TANG_TOENNIES
from steamtables.gas.potentials import Kihara, LennardJones, SquareWell, Stockmayer
from steamtables.gas.reference_fits import EXPONENTS, FITS
from steamtables.gas.series import VirialSeries
from steamtables.gas.source import GAS_CONSTANT
from steamtables.gas.substance import Substance

_DEFAULTS = {
    "He": "reference-fit",
    "H2": "reference-fit",
    "NH3": "reference-fit",
    "Ne": "tang-toennies",
    "Ar": "jaeger",
}
_QUANTUM_GASES = ("He", "H2")


@dataclass(frozen=True)
class Method:
    summary: str
    make: Callable[[Gas], Substance]
    gases: Collection[str] | None = None
    """The formulas that it has constants for. None if critical constants are enough."""

    def covers(self, gas: Gas) -> bool:
        return self.gases is None or is_tabulated(gas, self.gases)


def is_tabulated(gas: Gas, formulas: Collection[str]) -> bool:
    """A user's gas may share a name with a known one, but not its constants."""
    return gas.name in formulas and GASES[str(gas.name)] == gas


def default_method(gas: Gas) -> str:
    return _DEFAULTS[str(gas.name)] if is_tabulated(gas, _DEFAULTS) else "tsonopoulos"


def substance(gas: Gas, name: str, method: Method) -> Substance:
    return replace(
        method.make(gas),
        method=name,
        name=gas.name,
        molar_mass=gas.molar_mass,
        constants=gas,
        monatomic=is_tabulated(gas, MONATOMIC_GASES),
    )


def _correlated(name: str, gas: Gas) -> Substance:
    quantum_below = math.inf if is_tabulated(gas, _QUANTUM_GASES) else 0.0
    return Substance.of(CORRELATIONS[name].series(gas), quantum_below=quantum_below)


def _jaeger(gas: Gas) -> Substance:
    tables = parameters.JAEGER_B, parameters.JAEGER_C, parameters.JAEGER_D
    b, c, d = (
        {n: value * CUBIC_CENTIMETRE**power for n, value in table.items()}
        for power, table in enumerate(tables, 1)
    )
    # Over this range, B is within 0.05 % or 0.02 cm³/mol of that of the authors' potential.
    series = VirialSeries(b, c, d, scale=1000.0, temperature_range=(83.0, 10_000.0))
    return Substance.of(series, reference=METHODS["jaeger"].summary)


def _reference_fit(gas: Gas) -> Substance:
    fit, volume = FITS[str(gas.name)], gas.critical_volume or math.nan
    series = VirialSeries(
        {n: value * volume for n, value in zip(EXPONENTS, fit.second, strict=True)},
        {n: value * volume**2 for n, value in zip(EXPONENTS, fit.third, strict=True)},
        scale=gas.critical_temperature,
        temperature_range=(fit.lowest_temperature, fit.highest_temperature),
        reference=f"series fitted to B and C of the reference equation of state, {fit.equation}",
    )
    return Substance.of(series)


def _ab_initio(gas: Gas) -> Substance:
    if gas.name == "CO2":
        return Substance.of(CarbonDioxide())
    return Substance.of(Helium(METHODS["reference-fit"].make(gas).source))


def _benedict_webb_rubin(gas: Gas) -> Substance:
    a0, b0, c0, a, b, c = next(r[1:] for r in parameters.BENEDICT_WEBB_RUBIN if r[0] == gas.name)
    r = GAS_CONSTANT
    series = VirialSeries(
        {0: 1e-3 * b0, -1: -1e-3 * a0 / r, -3: -1e-3 * c0 / r},
        {0: 1e-6 * b, -1: -1e-6 * a / r, -3: 1e-6 * c / r},
        # The equation has no term in the fourth power of density.
        {0: 0.0},
        temperature_range=(round(0.8 * gas.critical_temperature), 600.0),
    )
    return Substance.of(series, reference=METHODS["bwr"].summary)


def _fitted(kind: Any, rows: Collection[tuple[Any, ...]], shape: str | None = None) -> Method:
    by_formula = {formula: rest for formula, *rest in rows}

    def make(gas: Gas) -> Substance:
        low, high, epsilon_k, sigma, *rest = by_formula[gas.name]
        extra = {shape: rest[0]} if shape else {}
        potential = kind(epsilon_k=epsilon_k, sigma=sigma * NANOMETRE, **extra)
        reference = f"{potential.reference}, fitted to B of the reference equation of state"
        return Substance.of(potential, temperature_range=(low, high), reference=reference)

    return Method(f"{kind.title} potential, fitted to B alone", make, by_formula.keys())


METHODS = {
    **{name: Method(c.reference, partial(_correlated, name)) for name, c in CORRELATIONS.items()},
    "reference-fit": Method(
        "series fitted to B and C of the reference equation of state", _reference_fit, FITS.keys()
    ),
    "jaeger": Method(
        "series from first principles of Jäger, Hellmann, Bich and Vogel (2011)", _jaeger, ["Ar"]
    ),
    "ab-initio": Method(
        "from first principles: phase shifts for He, Hellmann's series for CO2",
        _ab_initio,
        ["He", "CO2"],
    ),
    "bwr": Method(
        "the Benedict-Webb-Rubin equation, expanded in density (source of constants unconfirmed)",
        _benedict_webb_rubin,
        [row[0] for row in parameters.BENEDICT_WEBB_RUBIN],
    ),
    "tang-toennies": Method(
        "pair potentials from first principles, with the first quantum correction",
        lambda gas: Substance.of(TANG_TOENNIES[str(gas.name)]),
        TANG_TOENNIES.keys(),
    ),
    "hfd-b": Method(
        "the HFD-B pair potential, with the first quantum correction",
        lambda gas: Substance.of(HFD_B[str(gas.name)]),
        HFD_B.keys(),
    ),
    "lennard-jones": _fitted(LennardJones, parameters.LENNARD_JONES),
    "square-well": _fitted(SquareWell, parameters.SQUARE_WELL, "width"),
    "kihara": _fitted(Kihara, parameters.KIHARA, "core"),
    "stockmayer": _fitted(Stockmayer, parameters.STOCKMAYER, "dipole"),
}
