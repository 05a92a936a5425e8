"""`fit_isotherms`: B and C from measured p-ρ-T or p-Z-T data."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Unpack, cast

import numpy as np
import xarray as xr

from steamtables.arguments import FileOptions, Form, Values, spelled_out
from steamtables.datasets.assembly import warn
from steamtables.errors import InputError, unknown
from steamtables.gas.fitting.isotherms import STATE, IsothermFit, complete, fit_isotherm
from steamtables.gas.series import FORMS
from steamtables.measured import grouping, isotherm_fitting
from steamtables.measured.composition import molar_mass_of, the_same
from steamtables.measured.grouping import FitWarning, Group
from steamtables.measured.results import Labeller, fit_attributes, padded, weighting
from steamtables.numerics import Array
from steamtables.option_names import option
from steamtables.quantities.units import UnitChoice, Units
from steamtables.reading.measurements import Measurements, read_measurements
from steamtables.reading.needs import Hints, Needs

NEEDS = Needs(
    sets=[
        ("temperature", "pressure", "compressibility_factor"),
        ("temperature", "pressure", "density"),
        ("temperature", "density", "compressibility_factor"),
    ],
    optional=[f"{name}_uncertainty" for name in STATE],
)

_GAS_LIKE = (0.3, 3.0)
"""Where Z must lie at an isotherm's lowest density, for it to be that of a gas in these units."""
_WORST_INTERCEPT = 0.02
"""An offset of Z at zero density that only a wrong unit or molar mass would cause."""


@spelled_out
def fit_isotherms(
    data: Any,
    *,
    form: Form = "leiden",
    order: int | None = None,
    highest_density: Values | None = None,
    highest_pressure: Values | None = None,
    uncertainties: Mapping[str, Any] | None = None,
    by: str | Iterable[str] | None = None,
    tolerance: Values = grouping.TOLERANCE,
    gas: str | None = None,
    molar_mass: Values | None = None,
    units: Units = None,
    **hints: Unpack[FileOptions],
) -> xr.Dataset:
    """B and C, as limits at zero density, for each isotherm in a table of measurements.

    Args:
        data: A path, DataFrame or Dataset with temperature, pressure, and density or Z. The
            file may be a ThermoML record.
        form: "leiden" fits a series in density, and "berlin" one in pressure.
        order: The highest power: 2 stops at C. By default the order and the range are chosen.
        highest_density, highest_pressure: Points above are left out. In mol/m³ and Pa, or as
            text such as "5 mol/L".
        uncertainties: Standard uncertainties by quantity, such as {"pressure": "0.02 %"}, where
            the table has no column of them. With none, they follow from the scatter.
        by: Columns that keep rows apart, in place of one named "run". Gases and compositions are
            always kept apart.
        tolerance: The step in temperature, in K, that starts a new isotherm.
        gas: Chooses the rows of one gas, and gives the molar mass of a gas known by name. In a
            mixture whose fractions fall short of 1, it is the balance.
        molar_mass: In kg/mol or as in "28 g/mol", in place of that of the composition. Only units
            per mass need it.
        units: As for `grid`.
        **hints: What the file leaves open. By quantity, `columns` gives a heading or a number from
            1, and `column_units` a unit. `decimal` is "." or ",".

    Returns:
        Along `isotherm`, the coefficients with their uncertainties and covariance. The points and
        their residuals are coordinates along `isotherm` and `point`.

    Raises:
        InputError: If the table cannot be read, lacks a column or unit, or no isotherm can be fit.

    Warns:
        FitWarning: For an outlier, a Z that does not tend to 1, or an isotherm that is skipped.

    Example:
        >>> pressures = [1e5, 2e5, 4e5, 6e5, 8e5, 1e6]
        >>> points = st.virial("Ar", [300], pressures, properties=["compressibility_factor"])
        >>> fit = st.fit_isotherms(points, units="molar")
        >>> round(fit.second_virial.item(), 1)
        -15.2
    """
    if not isinstance(form, str) or (form := cast(Form, form.lower())) not in FORMS:
        raise unknown("form", form, FORMS)
    isotherm_fitting.check_order(order)
    stated_mass = isotherm_fitting.stated_molar_mass(molar_mass)
    highest = isotherm_fitting.read_ceiling("highest_pressure", highest_pressure)
    found = grouping.of_gas(read_measurements(data, NEEDS, Hints(**hints)), gas)
    names = [name for name in STATE if name in found.values]
    relative = found.relative_uncertainties(uncertainties, names)
    groups = grouping.isotherms(found, by, tolerance)
    masses = [stated_mass or molar_mass_of(found, group, gas) for group in groups]
    label = Labeller(UnitChoice(units, common := the_same(masses)), ["isotherm"])

    fits, summaries, states, faults, skipped = [], [], [], [], isotherm_fitting.Skipped(found)
    for group, mass in zip(groups, masses, strict=True):
        measured = _molar(found, group, names, mass)
        state = complete(measured)
        densest = isotherm_fitting.read_ceiling("highest_density", highest_density, mass)
        allowed = (state["density"] <= densest) & (state["pressure"] <= highest)
        own = {name: values[group.members] for name, values in relative.items()}
        with (
            skipped.if_unfit(group),
            isotherm_fitting.enough_points(found, group, "density", allowed),
        ):
            _check_gas_like(found, group, state)
            fit = fit_isotherm(measured, own, allowed, form, order)
            flags = isotherm_fitting.doubts(found, group, fit.limit, allowed.sum())
            if fit.intercept is not None:
                flags |= isotherm_fitting.NOT_IDEAL
                faults.append((group, fit.intercept))
            fits.append(fit)
            states.append(state)
            summaries.append(isotherm_fitting.Fitted(group, fit.temperature, fit.limit, flags))
    skipped.report(len(fits))
    if faults:
        _report_not_ideal(found, faults, order is None)

    series = "density (Leiden form)" if form == "leiden" else "pressure (Berlin form)"
    attributes = fit_attributes(
        found,
        "isotherms",
        "Virial coefficients from measured isotherms",
        [f"Z is a series in {series}.", weighting(bool(relative))],
        form=form,
        gas=gas,
        molar_mass=common,
    )
    results, points = _results(fits, states, form, label), _points(fits, states, label)
    return isotherm_fitting.isotherm_dataset(found, summaries, label, results, points, attributes)


def _molar(
    found: Measurements, group: Group, names: list[str], molar_mass: float | None
) -> dict[str, Array]:
    measured = {name: found.values[name][group.members] for name in names}
    column = found.table.columns.get("density")
    if column and not column.unit.molar:
        if molar_mass is None:
            raise InputError(
                f"{found.name}, {found.table.header.place(column)}: a density in "
                f"{column.unit.text} needs the molar mass. Give {option('gas')} or "
                f"{option('molar_mass')}, a column such as x_N2 for each gas of a mixture, or a "
                "unit such as mol/m3."
            )
        measured["density"] = measured["density"] / molar_mass
    return measured


def _units_read(found: Measurements) -> str:
    columns = found.table.columns
    return ", ".join(f"{n} in {c.unit.text}" for n, c in columns.items() if n in STATE[:3])


def _check_gas_like(found: Measurements, group: Group, state: Mapping[str, Array]) -> None:
    thinnest = int(state["density"].argmin())
    if not _GAS_LIKE[0] < (z := state["compressibility_factor"][thinnest]) < _GAS_LIKE[1]:
        raise isotherm_fitting.Unfit(
            f"{found.name}, row {found.rows[group.members[thinnest]]}: Z is {z:.4g} at the lowest "
            f"density of {group.described(found)}, and a dilute gas has nearly 1. Check the units, "
            f"which were read as {_units_read(found)}."
        )


def _report_not_ideal(
    found: Measurements, faults: list[tuple[Group, float]], order_chosen: bool
) -> None:
    """Every gas is ideal at zero density. A series of too low an order may only seem not to be."""
    group, intercept = max(faults, key=lambda fault: abs(fault[1] - 1))
    others = f" {len(faults) - 1} more are flagged for the same." if len(faults) > 1 else ""
    message = (
        f"{group.place(found)}: Z of {group.described(found)} tends to {intercept:.6g} at zero "
        f"density, not to 1, which biases B and C.{others} Check the units ({_units_read(found)}), "
        f"the molar mass{'' if order_chosen else ', the order'} and the calibration."
    )
    if abs(intercept - 1) > _WORST_INTERCEPT and order_chosen:
        raise InputError(message)
    warn(message, FitWarning)


def _results(
    fits: list[IsothermFit], states: list[dict[str, Array]], form: str, label: Labeller
) -> dict[str, xr.Variable]:
    def pair(prefix: str, values: Array, covariance: Array) -> dict[str, xr.Variable]:
        errors = np.sqrt(np.diagonal(covariance, axis1=1, axis2=2))
        return {
            **label.uncertain(f"{prefix}second_virial", values[:, 0], errors[:, 0]),
            **label.uncertain(f"{prefix}third_virial", values[:, 1], errors[:, 1]),
        }

    covariance = np.array([fit.leiden_covariance for fit in fits])
    results = pair("", np.array([fit.leiden for fit in fits]), covariance)
    name = "second_third_covariance"
    results[name] = label.quantity(name, covariance[:, 0, 1])
    if form == "berlin":
        berlin = np.array([fit.berlin for fit in fits])
        results |= pair("berlin_", berlin, np.array([fit.berlin_covariance for fit in fits]))
    name = "highest_density" if form == "leiden" else "highest_pressure"
    results[name] = label.quantity(name, [f.limit.samples.x[f.limit.used].max() for f in fits])
    deviations = [
        ((1 + fit.limit.fitted()) / state["compressibility_factor"] - 1)[fit.limit.used]
        for fit, state in zip(fits, states, strict=True)
    ]
    name = "relative_deviation"
    return results | {name: label.quantity(name, [np.sqrt(np.mean(d**2)) for d in deviations])}


def _points(
    fits: list[IsothermFit], states: list[dict[str, Array]], label: Labeller
) -> dict[str, xr.Variable]:
    measured = {name: padded([state[name] for state in states]) for name in STATE}
    z = "compressibility_factor"
    fitted = padded([1 + fit.limit.fitted() for fit in fits])
    points = {
        f"point_{name}": label.of_points(
            "highest_density" if name == "density" else name, values, name.replace("_", " ")
        )
        for name, values in measured.items()
    }
    return points | {
        f"fitted_{z}": label.of_points(z, fitted, "Z of the fitted series"),
        "residual": label.of_points(z, measured[z] - fitted, "measured less fitted Z", gap=True),
    }
