"""`fit_sound_speeds`: acoustic virial coefficients from measured speeds of sound."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Unpack

import numpy as np
import xarray as xr

from steamtables.arguments import FileOptions, Values, spelled_out
from steamtables.errors import InputError
from steamtables.gas.acoustic import MONATOMIC
from steamtables.gas.fitting.sound import SoundFit, fit_sound_isotherm
from steamtables.gas.source import GAS_CONSTANT
from steamtables.measured import grouping, isotherm_fitting
from steamtables.measured.composition import molar_mass_of, the_same
from steamtables.measured.grouping import Group
from steamtables.measured.results import Labeller, fit_attributes, padded, weighting
from steamtables.quantities.units import UnitChoice, Units
from steamtables.reading.measurements import Measurements, read_measurements
from steamtables.reading.needs import Hints, Needs

_MEASURED = ["temperature", "pressure", "speed_of_sound"]
NEEDS = Needs([_MEASURED], [f"{name}_uncertainty" for name in _MEASURED])


@spelled_out
def fit_sound_speeds(
    data: Any,
    *,
    order: int | None = None,
    highest_pressure: Values | None = None,
    uncertainties: Mapping[str, Any] | None = None,
    by: str | Iterable[str] | None = None,
    tolerance: Values = grouping.TOLERANCE,
    gas: str | None = None,
    molar_mass: Values | None = None,
    units: Units = None,
    **hints: Unpack[FileOptions],
) -> xr.Dataset:
    """β_a and R T γ_a for each isotherm in a table of speeds of sound.

    Args:
        data: A path, DataFrame or Dataset with temperature, pressure and speed of sound.
        molar_mass: In kg/mol, in place of that of the composition. With one, the limit at zero
            pressure also gives γ0 and cp0 of the ideal gas.
        order, highest_pressure, uncertainties, by, tolerance, gas, units, **hints: As for
            `fit_isotherms`.

    Returns:
        `second_acoustic_virial` and `third_acoustic_virial`, laid out as by `fit_isotherms`.

    Raises:
        InputError: If the table cannot be read, lacks a column or unit, or no isotherm can be fit.

    Warns:
        FitWarning: For an outlier, or an isotherm that is skipped.

    Example:
        >>> pressures = [1e5, 2e5, 4e5, 6e5, 8e5, 1e6]
        >>> points = st.virial("Ar", [300], pressures, properties=["speed_of_sound"])
        >>> round(st.fit_sound_speeds(points, gas="Ar").heat_capacity_ratio.item(), 3)
        1.667
    """
    isotherm_fitting.check_order(order)
    highest = isotherm_fitting.read_ceiling("highest_pressure", highest_pressure)
    stated_mass = isotherm_fitting.stated_molar_mass(molar_mass)
    found = grouping.of_gas(read_measurements(data, NEEDS, Hints(**hints)), gas)
    relative = found.relative_uncertainties(uncertainties, _MEASURED)

    fits, summaries, skipped = [], [], isotherm_fitting.Skipped(found)
    for group in grouping.isotherms(found, by, tolerance):
        measured = {name: found.values[name][group.members] for name in _MEASURED}
        allowed = measured["pressure"] <= highest
        own = {name: values[group.members] for name, values in relative.items()}
        with (
            skipped.if_unfit(group),
            isotherm_fitting.enough_points(found, group, "pressure", allowed),
        ):
            fits.append(fit := fit_sound_isotherm(measured, own, allowed, order))
            flags = isotherm_fitting.doubts(found, group, fit.limit, allowed.sum())
            summaries.append(isotherm_fitting.Fitted(group, fit.temperature, fit.limit, flags))
    skipped.report(len(fits))

    groups = [summary.group for summary in summaries]
    masses = [stated_mass or molar_mass_of(found, group, gas) for group in groups]
    common = the_same(masses)
    label = Labeller(UnitChoice(units, common), ["isotherm"])
    covariance = np.array([fit.covariance for fit in fits])
    results: dict[str, xr.Variable] = {}
    for k, name in enumerate(("second_acoustic_virial", "third_acoustic_virial")):
        values = [fit.acoustic[k] for fit in fits]
        results |= label.uncertain(name, values, np.sqrt(covariance[:, k, k]))
    name = "second_third_covariance"
    results[name] = label.quantity(name, covariance[:, 0, 1])
    if any(masses):
        ratios = [_ratio(found, *each) for each in zip(groups, fits, masses, strict=True)]
        ratio, error = np.array(ratios).T
        results |= label.uncertain("heat_capacity_ratio", ratio, error)
        if common:
            r = GAS_CONSTANT / common
            capacity = r * ratio / (ratio - 1), r * error / (ratio - 1) ** 2
            results |= label.uncertain("ideal_gas_heat_capacity", *capacity)

    points = {name: padded([found.values[name][g.members] for g in groups]) for name in _MEASURED}
    squared = padded([fit.limit.fitted() for fit in fits]) * GAS_CONSTANT * points["temperature"]
    fitted, w = np.sqrt(np.where(squared > 0, squared, np.nan)), "speed_of_sound"
    used = padded([fit.limit.used for fit in fits], False)
    for name, value in (
        ("highest_pressure", np.max(points["pressure"], 1, where=used, initial=0)),
        ("relative_deviation", np.sqrt(np.mean((fitted / points[w] - 1) ** 2, 1, where=used))),
    ):
        results[name] = label.quantity(name, value)
    coordinates = {
        **{f"point_{n}": label.of_points(n, v, n.replace("_", " ")) for n, v in points.items()},
        f"fitted_{w}": label.of_points(w, fitted, "w of the fitted series"),
        "residual": label.of_points(w, points[w] - fitted, "measured less fitted w", gap=True),
    }
    attributes = fit_attributes(
        found,
        "sound speeds",
        "Acoustic virial coefficients from measured speeds of sound",
        ["w²/(R T) is a series in pressure.", weighting(bool(relative))],
        gas=gas,
        molar_mass=common,
    )
    return isotherm_fitting.isotherm_dataset(
        found, summaries, label, results, coordinates, attributes
    )


def _ratio(
    found: Measurements, group: Group, fit: SoundFit, molar_mass: float | None
) -> tuple[float, float]:
    if molar_mass is None:
        return np.nan, np.nan
    ratio, error = fit.heat_capacity_ratio(molar_mass)
    if not 1 < ratio < 1.01 * MONATOMIC + 5 * error:
        raise InputError(
            f"{group.place(found)}: {group.described(found)} gives cp/cv = {ratio:.4g} at zero "
            "pressure, and every gas lies between 1 and 5/3. Check the units and the molar mass, "
            f"{molar_mass:g} kg/mol."
        )
    return ratio, error
