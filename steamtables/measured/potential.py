"""`fit_potential`: a pair potential from B(T), or from the second acoustic virial coefficient."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields
from functools import partial
from typing import Any, Final, Unpack

import numpy as np
import xarray as xr

from steamtables.arguments import FileOptions, PotentialName, PotentialQuantity, spelled_out
from steamtables.datasets.assembly import warn
from steamtables.datasets.virial.functions import virial
from steamtables.errors import InputError, unknown
from steamtables.gas.acoustic import MONATOMIC, second_acoustic
from steamtables.gas.fitting.potentials import PARAMETERS, fit_parameters
from steamtables.gas.gases import GASES, MONATOMIC_GASES, UNKNOWN_DIPOLES, formula_of
from steamtables.gas.potentials import Kihara, LennardJones, Potential, SquareWell, Stockmayer
from steamtables.gas.source import GAS_CONSTANT
from steamtables.measured import sound
from steamtables.measured.coefficient_data import Values, read_values
from steamtables.measured.grouping import FitWarning
from steamtables.measured.results import Labeller
from steamtables.numerics import Array
from steamtables.option_names import option
from steamtables.quantities.units import UnitChoice, Units
from steamtables.reading.measurements import columns_in

POTENTIALS: dict[str, type[Potential]] = {
    "lennard-jones": LennardJones,
    "square-well": SquareWell,
    "kihara": Kihara,
    "stockmayer": Stockmayer,
}
B: Final = "second_virial"
BETA: Final = "second_acoustic_virial"
RATIO = "heat_capacity_ratio"
SETS: dict[PotentialQuantity, tuple[str, ...]] = {
    B: ("temperature", B),
    BETA: ("temperature", BETA),
    "speed_of_sound": tuple(sound.NEEDS.sets[0]),
}
"""The columns that a potential can be fitted to, the best first."""


@spelled_out
def fit_potential(
    data: Any,
    potential: PotentialName = "lennard-jones",
    *,
    fixed: Mapping[str, Any] | None = None,
    quantity: PotentialQuantity | None = None,
    heat_capacity_ratio: Any = None,
    order: int | None = None,
    molar_mass: Any = None,
    uncertainties: Mapping[str, Any] | None = None,
    gas: str | None = None,
    units: Units = None,
    **hints: Unpack[FileOptions],
) -> xr.Dataset:
    """The parameters of a pair potential that fit measured B(T) or β_a(T) best.

    Args:
        data: The result of `fit_isotherms` or `fit_sound_speeds`, or any table of temperature and
            B or β_a, for one gas. Speeds of sound first go through `fit_sound_speeds`.
        potential: "lennard-jones", "square-well", "kihara" or "stockmayer".
        fixed: Keywords of the potential that are not fitted, such as {"core": 0.1} or
            {"quantum": True}. A gas known by name brings its molar mass and dipole.
        quantity: "second_virial", "second_acoustic_virial" or "speed_of_sound". By default it is
            the first of those that the table has.
        heat_capacity_ratio: cp0/cv0 for β_a: one value, or one for each row. By default it is 5/3
            for a noble gas, or else from a column of the table, or that of the gas.
        order: Of the series through speeds of sound, as for `fit_sound_speeds`.
        molar_mass, uncertainties, gas, units, **hints: As for `fit_isotherms`.

    Returns:
        Each parameter with its uncertainty, by default in K and m, their `correlation`, and the
        points. `source_of` gives the potential itself.

    Raises:
        InputError: If the table cannot be read, has too few points, or no such potential fits it.

    Warns:
        FitWarning: If a parameter ends at its limit.

    Example:
        >>> fit = st.fit_potential(st.virial("Ar", [150, 200, 300, 500]), "lennard-jones")
        >>> print(f"{fit.epsilon_k.item():.0f} K, {fit.sigma.item():.1e} m")
        119 K, 3.4e-10 m
    """
    key = str(potential).lower().replace("_", "-").replace(" ", "-")
    if key not in POTENTIALS:
        raise unknown("potential", potential, POTENTIALS)
    quantity = _quantity_in(data, hints) if quantity is None else quantity
    if quantity not in SETS:
        raise unknown("quantity", quantity, SETS)
    if quantity == B and heat_capacity_ratio is not None:
        raise InputError("heat_capacity_ratio is for β_a. Leave it out of a fit to B.")
    if quantity == "speed_of_sound":
        data = sound.fit_sound_speeds(
            data, order=order, uncertainties=uncertainties, gas=gas, molar_mass=molar_mass, **hints
        )
        quantity, uncertainties, hints = BETA, None, {}
    elif order is not None:
        raise InputError(
            f"to values of {quantity}, {option('order')} does not apply. Leave it out."
        )
    also = [RATIO] * (quantity == BETA)
    given = read_values(data, quantity, uncertainties, gas, hints, also, molar_mass)
    ratio = _ratio(given, heat_capacity_ratio) if quantity == BETA else None

    def model(candidate: Potential) -> Array:
        b = candidate.second(given.temperature)
        return b.value if ratio is None else second_acoustic(b, ratio)

    held, names = _parameters(POTENTIALS[key], fixed or {}, given.gas)
    with given.enough():
        make = partial(POTENTIALS[key], **held)
        best = fit_parameters(make, model, names, given.temperature, given.values, given.sigma)
    symbol = "B" if ratio is None else "β_a"
    if best is None or {"epsilon_k", "sigma"} & set(best.at_limit):
        raise InputError(
            f"{given.found.name}: no {key} potential fits these values. Check the sign of {symbol} "
            f"and its unit, which was read as {given.found.table.columns[quantity].unit.text}; "
            "or fit fewer parameters."
        )
    for name in best.at_limit:
        warn(
            f"{given.found.name}: {name} ended at its limit, so the data do not fix it. Hold it "
            f"with {option('fixed')}, or choose a simpler potential.",
            FitWarning,
        )

    label, covariance = Labeller(UnitChoice(units, given.molar_mass)), best.fit.covariance
    errors, fitted = np.sqrt(np.diag(covariance)), model(best.potential)
    variables: dict[str, xr.Variable] = {}
    for name, value, error in zip(names, best.fit.coefficients, errors, strict=True):
        variables |= label.uncertain(name, value, error)
    variables["deviation"] = label.quantity(
        quantity,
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
    method = "The potential describes B there; its C was not fitted."
    if ratio is not None:
        b, error = best.second_virial(given.temperature)
        coordinates |= {
            f"point_{RATIO}": label.of_points(RATIO, ratio, "cp/cv of the ideal gas"),
            f"fitted_{B}": label.of_points(B, b, "B of the potential"),
            f"fitted_{B}_uncertainty": label.of_points(
                f"{B}_uncertainty", error, "its uncertainty from that of the parameters"
            ),
        }
        method = "B follows from the potential, and its uncertainty leaves out that of this choice."
    attributes = given.attributes(
        "potential",
        f"{best.potential.title[0].upper()}{best.potential.title[1:]} potential from {symbol}(T)",
        method,
        quantity=quantity,
        potential=key,
        fixed=json.dumps(held),
    )
    return xr.Dataset(variables, coordinates, attributes)


def _quantity_in(data: Any, hints: Mapping[str, Any]) -> PotentialQuantity:
    return next(filter(columns_in(data, SETS.values(), hints).__contains__, SETS))


def _ratio(given: Values, stated: Any) -> Array:
    """cp0/cv0 at each point."""
    formula, temperature = None if given.mixed else formula_of(given.gas or ""), given.temperature
    if stated is None and formula in MONATOMIC_GASES:
        stated = MONATOMIC
    if stated is None:
        stated = given.found.values.get(RATIO)
    if stated is None and formula:
        with suppress(InputError):
            name, unit = "ideal_gas_heat_capacity", "J/(mol K)"
            cp = virial(formula, temperature, properties=name, units={name: unit})[name].values
            stated = cp / (cp - GAS_CONSTANT)
    if stated is None:
        raise InputError(
            f"{given.found.name}: β_a gives B only with cp/cv of the ideal gas. Give "
            f"{option('gas')} or {option('heat_capacity_ratio')}, or a column of it."
        )
    with suppress(TypeError, ValueError):
        ratio = np.broadcast_to(np.asarray(stated, dtype=float), temperature.shape).copy()
        if ((ratio > 1) & (ratio <= 1.7)).all():
            return ratio
    raise InputError(
        f"{given.found.name}: the heat_capacity_ratio of a gas lies between 1 and 5/3. Give one "
        f"value, or one for each of the {temperature.size} rows."
    )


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
        if formula in UNKNOWN_DIPOLES:
            held.pop("dipole", None)
        held = {name: value for name, value in held.items() if value is not None}
    held |= fixed
    if "dipole" in own and "dipole" not in held:
        raise InputError(
            "B alone cannot fix a dipole. Give it in debye, as in "
            f"{option('fixed', {'dipole': 1.85})}, or name the gas."
        )
    names = [name for name in PARAMETERS if name in own and name not in held]
    if not names:
        raise InputError("every parameter is fixed, so there is nothing to fit. Leave one free.")
    return held, names
