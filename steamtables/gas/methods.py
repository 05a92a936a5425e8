"""The methods that users choose by name, and the default of each gas."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from steamtables.gas import method_constants
from steamtables.gas.ab_initio import CarbonDioxide, Helium
from steamtables.gas.constants import CUBIC_CENTIMETRE, NANOMETRE
from steamtables.gas.correlations import CORRELATIONS
from steamtables.gas.fitted_series import LogSeries
from steamtables.gas.gases import MONATOMIC_GASES, Gas, known_name
from steamtables.gas.generated import helium_table, potential_fits
from steamtables.gas.generated.reference_fits import AIR, FITS
from steamtables.gas.joined_sources import Joined, Part, Separate
from steamtables.gas.noble_potentials import HFD_B, TANG_TOENNIES
from steamtables.gas.potentials import Kihara, LennardJones, SquareWell, Stockmayer
from steamtables.gas.series import VirialSeries
from steamtables.gas.source import GAS_CONSTANT, VirialSource
from steamtables.gas.substance import Substance
from steamtables.gas.uncertainty import (
    ByOrder,
    Compared,
    Stated,
    Widened,
    of_correlation,
    of_equation,
)
from steamtables.numerics import Array

_DEFAULTS = {
    **dict.fromkeys(FITS, "reference-fit"),
    "He": "ab-initio",
    "Ne": "tang-toennies",
    "Ar": "jaeger",
    # It is nearer to the measured B than this gas's equation of state is.
    "CO": "tsonopoulos",
}
_QUANTUM_GASES = ("He", "H2", "o-H2", "p-H2", "D2", "o-D2", "p-D2")


@dataclass(frozen=True)
class Method:
    summary: str
    make: Callable[[Gas], Substance]
    gases: Collection[str] | None = None
    """The formulas that it has constants for. None if critical constants are enough."""

    def covers(self, gas: Gas) -> bool:
        return self.gases is None or is_tabulated(gas, self.gases)


def is_tabulated(gas: Gas, formulas: Collection[str]) -> bool:
    return known_name(gas) in formulas


def default_method(gas: Gas) -> str:
    return _DEFAULTS.get(str(known_name(gas)), "tsonopoulos")


def substance(gas: Gas, name: str, method: Method, best: Substance | None) -> Substance:
    """A method that has no uncertainty of its own is judged by its distance from `best`."""
    made = method.make(gas)
    generic = of_correlation(gas, name) if name in CORRELATIONS else None
    made = replace(
        made,
        method=name,
        name=gas.name,
        molar_mass=gas.molar_mass,
        constants=gas,
        monatomic=is_tabulated(gas, MONATOMIC_GASES),
        uncertainty=made.uncertainty or (Compared(best, generic) if best else generic),
    )
    if not is_tabulated(gas, FITS):
        return made
    made = replace(made, dew_pressure=partial(_dew_pressure, gas))
    if made.monatomic:
        return made
    fit = FITS[str(gas.name)]
    heat_capacity = LogSeries(fit.heat_capacity, fit.ideal_range, GAS_CONSTANT).value
    source = f"a series fitted to that of {fit.equation}"
    return replace(made, heat_capacity=heat_capacity, ideal_reference=source)


def _dew_pressure(gas: Gas, temperature: Array) -> Array:
    fit = FITS[str(gas.name)]
    return gas.critical_pressure * np.exp(LogSeries(fit.dew_line, fit.dew_range).value(temperature))


def best_known(gas: Gas) -> Substance | None:
    """What the other methods of a gas are compared with."""
    if not is_tabulated(gas, FITS):
        return None
    return _jaeger(gas) if gas.name == "Ar" else _continued(_reference_fit(gas), gas)


def as_default(made: Substance, gas: Gas) -> Substance:
    """What a default has over the same method by name: a fall-back, or for neon more speed."""
    if made.method == "reference-fit":
        return _continued(made, gas)
    if not is_tabulated(gas, ["Ne"]):
        return made
    limits, *series = potential_fits.NEON_SERIES
    b, c = (
        Joined(LogSeries(terms, limits, CUBIC_CENTIMETRE**n), Part(made.source, n + 1), limits)
        for n, terms in enumerate(series, 1)
    )
    return replace(made, source=Separate(b, c, getattr(made.source, "fourth", None)))


def _continued(fit: Substance, gas: Gas) -> Substance:
    """A reference fit, with `tsonopoulos` beyond its range unless quantum effects forbid that."""
    if is_tabulated(gas, _QUANTUM_GASES):
        return fit
    beyond = CORRELATIONS["tsonopoulos"].series(gas)
    low, high = limits = fit.temperature_range
    b, c = (Joined(Part(fit.source, n), Part(beyond, n), limits) for n in (2, 3))
    # The joining carries on any oddity at the equation's end, so its size counts as a doubt.
    plain = Substance.of(beyond, uncertainty=of_correlation(gas, "tsonopoulos"))
    return replace(
        fit,
        source=Separate(b, c),
        reference=f"{fit.reference}; outside {low:g} to {high:g} K, tsonopoulos joined to it",
        temperature_range=(min(low, beyond.temperature_range[0]), math.inf),
        established=limits,
        uncertainty=Widened(of_equation(gas), Compared(plain, None), limits),
    )


def _correlated(name: str, gas: Gas) -> Substance:
    quantum_below = math.inf if is_tabulated(gas, _QUANTUM_GASES) else 0.0
    return Substance.of(CORRELATIONS[name].series(gas), quantum_below=quantum_below)


def _jaeger(gas: Gas) -> Substance:
    tables = method_constants.JAEGER_B, method_constants.JAEGER_C, method_constants.JAEGER_D
    b, c, d = (
        {n: value * CUBIC_CENTIMETRE**power for n, value in table.items()}
        for power, table in enumerate(tables, 1)
    )
    # Over this range, B is within 0.05 % or 0.02 cm³/mol of that of the authors' potential.
    series = VirialSeries(b, c, d, scale=1000.0, temperature_range=(83.0, 10_000.0))
    return Substance.of(series, reference=METHODS["jaeger"].summary, uncertainty=of_equation(gas))


def _reference_fit(gas: Gas) -> Substance:
    fit, volume = FITS[str(gas.name)], gas.critical_volume or math.nan
    limits = fit.lowest_temperature, fit.highest_temperature
    source: VirialSource = Separate(
        LogSeries(fit.second, limits, volume), LogSeries(fit.third, limits, volume**2)
    )
    reference = f"series fitted to B and C of the reference equation of state, {fit.equation}"
    if gas.name == "air":
        # The check values of IAPWS G11-15 need more digits than a fit has.
        scale, b, c = AIR
        source = VirialSeries(b, c, scale=scale, temperature_range=limits)
        reference = f"the zero-density limit of the reference equation of state, {fit.equation}"
    uncertainty = of_equation(gas)
    return Substance.of(
        source, reference=reference, temperature_range=limits, uncertainty=uncertainty
    )


def _ab_initio(gas: Gas) -> Substance:
    if gas.name == "CO2":
        return Substance.of(CarbonDioxide(), uncertainty=Stated(CarbonDioxide()))
    fit = _reference_fit(gas)
    helium = Helium(fit.source)
    second = LogSeries(helium_table.CHEBYSHEV, helium_table.RANGE, CUBIC_CENTIMETRE)
    return Substance.of(
        Separate(second, Part(fit.source, 3)),
        reference=helium.reference,
        temperature_range=helium.temperature_range,
        uncertainty=Stated(helium, fit.uncertainty),
    )


def _noble(potentials: Mapping[str, VirialSource], gas: Gas) -> Substance:
    """Its B is as good as the reference equation's, but its C lacks three-body forces."""
    third = Compared(best_known(gas) or _reference_fit(gas), None)
    uncertainty = ByOrder(of_equation(gas), third)
    return Substance.of(potentials[str(gas.name)], uncertainty=uncertainty)


def _benedict_webb_rubin(gas: Gas) -> Substance:
    a0, b0, c0, a, b, c = next(
        r[1:] for r in method_constants.BENEDICT_WEBB_RUBIN if r[0] == gas.name
    )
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
        [row[0] for row in method_constants.BENEDICT_WEBB_RUBIN],
    ),
    "tang-toennies": Method(
        "pair potentials from first principles, with the first quantum correction",
        partial(_noble, TANG_TOENNIES),
        TANG_TOENNIES.keys(),
    ),
    "hfd-b": Method(
        "the HFD-B pair potential, with the first quantum correction",
        partial(_noble, HFD_B),
        HFD_B.keys(),
    ),
    "lennard-jones": _fitted(LennardJones, potential_fits.LENNARD_JONES),
    "square-well": _fitted(SquareWell, potential_fits.SQUARE_WELL, "width"),
    "kihara": _fitted(Kihara, potential_fits.KIHARA, "core"),
    "stockmayer": _fitted(Stockmayer, potential_fits.STOCKMAYER, "dipole"),
}
