"""`fit_series` and `fit_potential`: curves in temperature through virial coefficients."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from steamtables.datasets.assembly import warn
from steamtables.errors import InputError, unknown
from steamtables.gas.checks import is_number
from steamtables.gas.fitting.limits import TooFewPoints
from steamtables.gas.fitting.linear import LinearFit
from steamtables.gas.fitting.potentials import PARAMETERS, fit_parameters
from steamtables.gas.fitting.smoothing import fit_power_series
from steamtables.gas.gases import GASES, formula_of
from steamtables.gas.potentials import Kihara, LennardJones, Potential, SquareWell, Stockmayer
from steamtables.measured import grouping
from steamtables.measured.grouping import FitWarning
from steamtables.measured.limits import stated_molar_mass
from steamtables.measured.results import Labeller, fit_attributes, weighting
from steamtables.numerics import Array
from steamtables.quantities import lookup
from steamtables.quantities.units import UnitChoice, Units, resolve
from steamtables.reading.measurements import Measurements, counts_moles, read_measurements
from steamtables.reading.request import Hints, Needs

COEFFICIENTS = ("second_virial", "third_virial", "second_acoustic_virial", "third_acoustic_virial")
POTENTIALS: dict[str, type[Potential]] = {
    "lennard-jones": LennardJones,
    "square-well": SquareWell,
    "kihara": Kihara,
    "stockmayer": Stockmayer,
}


@dataclass(frozen=True)
class _Values:
    """One coefficient of one gas, at several temperatures."""

    found: Measurements
    name: str
    sigma: Array | None
    gas: str | None
    molar_mass: float | None

    @property
    def temperature(self) -> Array:
        return self.found.values["temperature"]

    @property
    def values(self) -> Array:
        return self.found.values[self.name]

    @contextmanager
    def enough(self) -> Iterator[None]:
        try:
            yield
        except TooFewPoints as lack:
            raise InputError(
                f"{self.found.name}: too few points: {lack.distinct} of different temperature, "
                f"and the fit needs {lack.needed}. Add points, or fit fewer parameters."
            ) from None

    def points(self, fit: LinearFit, fitted: Array, label: Labeller) -> dict[str, Any]:
        if (worst := fit.outlier()) is not None:
            warn(
                f"{self.found.name}, row {self.found.rows[worst]}: this point lies far off the "
                "curve. It was kept; check it.",
                FitWarning,
            )
        name, residual = self.name, self.values - fitted
        return {
            "row": ("point", self.found.rows.astype("i4")),
            "point_temperature": label.of_points("temperature", self.temperature, "temperature"),
            f"point_{name}": label.of_points(name, self.values, lookup(name).long_name),
            f"fitted_{name}": label.of_points(name, fitted, "value of the fitted curve"),
            "residual": label.of_points(name, residual, "given less fitted value", gap=True),
        }

    def attributes(self, kind: str, title: str, method: str, **more: Any) -> dict[str, Any]:
        span = np.array([self.temperature.min(), self.temperature.max()])
        sentences = [f"They span {span[0]:g} to {span[1]:g} K.", method]
        sentences.append(weighting(self.sigma is not None))
        more |= {"gas": self.gas, "molar_mass": self.molar_mass, "temperature_range": span}
        return fit_attributes(self.found, kind, title, sentences, **more)


def fit_series(
    data: Any,
    quantity: str = "second_virial",
    exponents: Iterable[float] | None = None,
    *,
    uncertainties: Mapping[str, Any] | None = None,
    gas: str | None = None,
    units: Units = None,
    **hints: Any,
) -> xr.Dataset:
    """A virial coefficient as a power series Σ coefficient × (T/K)^exponent.

    Args:
        data: The result of `fit_isotherms` or `fit_sound_speeds`, or any table of temperature and
            the quantity, for one gas.
        quantity: "second_virial", "third_virial", "second_acoustic_virial" or
            "third_acoustic_virial".
        exponents: Any real numbers. By default terms are added for as long as they gain.

    The other arguments are those of `fit_isotherms`.
    """
    if quantity not in COEFFICIENTS:
        raise unknown("quantity", quantity, COEFFICIENTS)
    listed = None if exponents is None else np.ravel(exponents).tolist()  # type: ignore[call-overload]
    if listed is not None and not (
        all(map(is_number, listed)) and 0 < len(set(listed)) == len(listed)
    ):
        raise InputError(f"exponents must be different numbers, such as [0, -1], not {listed!r}.")
    given = _read(data, quantity, uncertainties, gas, hints)
    with given.enough():
        powers, fit = fit_power_series(given.temperature, given.values, given.sigma, listed)

    choice = UnitChoice(units, given.molar_mass)
    unit, label = choice[quantity], Labeller(choice, ["exponent"])
    covariance = fit.covariance / unit.scale**2
    variables = {
        "coefficient": label.quantity(
            quantity, fit.coefficients, long_name="coefficient of (T/K)^n", symbol="a", digits=10
        ),
        "coefficient_uncertainty": label.quantity(
            f"{quantity}_uncertainty",
            np.sqrt(np.diag(fit.covariance)),
            long_name="standard uncertainty of a",
            symbol="u(a)",
            digits=2,
        ),
    }
    fitted = given.temperature[:, None] ** powers @ fit.coefficients
    coordinates = {
        "exponent": ("exponent", powers, {"symbol": "n"}),
        "covariance": (("exponent", "other_exponent"), covariance),
        **given.points(fit, fitted, Labeller(choice)),
    }
    record = lookup(quantity)
    attributes = given.attributes(
        "series",
        f"The {record.long_name} as a power series",
        f"{record.symbol.replace('_', '')} = Σ a (T/K)^n.",
        quantity=quantity,
        **_inherited(data),
    )
    return xr.Dataset(variables, coordinates, attributes)


def fit_potential(
    data: Any,
    potential: str = "lennard-jones",
    *,
    fixed: Mapping[str, Any] | None = None,
    uncertainties: Mapping[str, Any] | None = None,
    gas: str | None = None,
    units: Units = None,
    **hints: Any,
) -> xr.Dataset:
    """The parameters of a pair potential that fit measured B(T) best.

    Args:
        data: The result of `fit_isotherms`, or any table of temperature and B, for one gas.
        potential: "lennard-jones", "square-well", "kihara" or "stockmayer".
        fixed: Keywords of the potential that are not fitted, such as {"core": 0.1} or
            {"quantum": True}. A gas known by name brings its molar mass and dipole.

    The other arguments are those of `fit_isotherms`. `source_of` gives the potential itself.
    """
    key = str(potential).lower().replace("_", "-").replace(" ", "-")
    if key not in POTENTIALS:
        raise unknown("potential", potential, POTENTIALS)
    given = _read(data, "second_virial", uncertainties, gas, hints)
    held, names = _parameters(POTENTIALS[key], fixed or {}, given.gas)
    with given.enough():
        make = partial(POTENTIALS[key], **held)
        best = fit_parameters(make, names, given.temperature, given.values, given.sigma)
    if best is None or {"epsilon_k", "sigma"} & set(best.at_limit):
        raise InputError(
            f"{given.found.name}: no {key} potential fits these values. Check the sign of B and "
            f"its unit, which was read as {given.found.table.columns['second_virial'].unit.text}; "
            "or fit fewer parameters."
        )
    for name in best.at_limit:
        warn(
            f"{given.found.name}: {name} ended at its limit, so the data do not fix it. Hold it "
            "with --fixed (fixed= in Python), or choose a simpler potential.",
            FitWarning,
        )

    label, covariance = Labeller(UnitChoice(units, given.molar_mass)), best.fit.covariance
    errors, fitted = np.sqrt(np.diag(covariance)), best.potential.second(given.temperature).value
    variables: dict[str, xr.Variable] = {}
    for name, value, error in zip(names, best.fit.coefficients, errors, strict=True):
        variables |= label.uncertain(name, value, error)
    variables["deviation"] = label.quantity(
        "second_virial",
        np.sqrt(np.mean((given.values - fitted) ** 2)),
        long_name="root mean square of the residuals",
        symbol="rms",
        digits=2,
    )
    coordinates = {
        "parameter": names,
        "correlation": (("parameter", "other_parameter"), covariance / np.outer(errors, errors)),
        **given.points(best.fit, fitted, label),
    }
    attributes = given.attributes(
        "potential",
        f"{best.potential.title[0].upper()}{best.potential.title[1:]} potential from B(T)",
        "The potential describes B there; its C was not fitted.",
        potential=key,
        fixed=json.dumps(held),
    )
    return xr.Dataset(variables, coordinates, attributes)


def _read(
    data: Any, name: str, stated: Mapping[str, Any] | None, gas: str | None, hints: dict[str, Any]
) -> _Values:
    needs = Needs([("temperature", name)], [f"{name}_uncertainty"])
    found = grouping.of_gas(read_measurements(data, needs, Hints(**hints)), gas)
    labels = grouping.one_sample(found).values()
    if gas is None and isinstance(data, xr.Dataset):
        gas = data.attrs.get("gas")
    if gas is None and not any(isinstance(label, float) for label in labels):
        gas = next(filter(None, (formula_of(str(label)) for label in labels)), None)
    inherited = data.attrs.get("molar_mass") if isinstance(data, xr.Dataset) else None
    molar_mass = stated_molar_mass(gas, inherited)
    factor, sigma = _to_molar(found, name, molar_mass), found.uncertainty(name, stated, [name])
    found = replace(found, values=found.values | {name: found.values[name] * factor})
    return _Values(found, name, None if sigma is None else sigma * factor, gas, molar_mass)


def _to_molar(found: Measurements, name: str, molar_mass: float | None) -> float:
    """The reader leaves a coefficient per kilogram if its column is per mass."""
    column = found.table.columns[name]
    if counts_moles(column.unit):
        return 1.0
    if molar_mass is None:
        raise InputError(
            f"{found.name}, {found.table.header.place(column)}: a coefficient in "
            f"{column.unit.text} needs the molar mass. Name a gas of `steamtables list gases` "
            "with --gas (gas= in Python), or give the values per mole."
        )
    return resolve(column.unit.text, lookup(name), molar_mass).scale / column.unit.scale


def _inherited(data: Any) -> dict[str, Any]:
    """What a fit of sound speeds knew about its gas."""
    if isinstance(data, xr.Dataset) and "heat_capacity_ratio" in data.variables:
        return {"heat_capacity_ratio": float(data["heat_capacity_ratio"].min())}
    return {}


def _parameters(
    kind: type[Potential], fixed: Mapping[str, Any], gas: str | None
) -> tuple[dict[str, Any], list[str]]:
    """Those that are held, with their values, and those that are fitted."""
    own = [field.name for field in fields(kind)]
    for name in fixed.keys() - set(own):
        raise unknown(f"parameter of the {kind.title} potential:", name, own)
    held: dict[str, Any] = {}
    if formula := formula_of(gas or ""):
        held = {n: getattr(GASES[formula], n) for n in ("name", "molar_mass", "dipole") if n in own}
    held |= fixed
    if "dipole" in own and "dipole" not in held:
        raise InputError(
            "B alone cannot fix a dipole. Give it in debye, as in --fixed dipole=1.85 "
            '(fixed={"dipole": 1.85} in Python), or name the gas.'
        )
    names = [name for name in PARAMETERS if name in own and name not in held]
    if not names:
        raise InputError("every parameter is fixed, so there is nothing to fit. Leave one free.")
    return held, names
