"""`fit_series`: a power series in temperature through a virial coefficient."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Unpack, get_args

import numpy as np
import xarray as xr

from steamtables.arguments import FileOptions, SeriesQuantity, spelled_out
from steamtables.errors import InputError, unknown
from steamtables.gas.fitting.smoothing import fit_power_series
from steamtables.gas.parameter_checks import is_number
from steamtables.measured.coefficient_data import read_values
from steamtables.measured.results import Labeller
from steamtables.quantities import lookup
from steamtables.quantities.units import UnitChoice, Units

COEFFICIENTS = get_args(SeriesQuantity)


@spelled_out
def fit_series(
    data: Any,
    quantity: SeriesQuantity = "second_virial",
    exponents: Iterable[float] | None = None,
    *,
    uncertainties: Mapping[str, Any] | None = None,
    gas: str | None = None,
    units: Units = None,
    **hints: Unpack[FileOptions],
) -> xr.Dataset:
    """A virial coefficient as a power series Σ coefficient × (T/K)^exponent.

    Args:
        data: The result of `fit_isotherms` or `fit_sound_speeds`, or any table of temperature and
            the quantity, for one gas.
        quantity: The coefficient to fit.
        exponents: Any real numbers. By default terms are added for as long as they gain.
        uncertainties, gas, units, **hints: As for `fit_isotherms`.

    Returns:
        Along `exponent`, each `coefficient` in the quantity's unit, with its uncertainty, their
        `covariance`, and the points.

    Raises:
        InputError: If the table cannot be read or has too few points, or exponents are repeated.

    Example:
        >>> points = st.virial(st.VirialSeries({0: 4e-5, -1: -0.016}), [200, 250, 300, 400])
        >>> fit = st.fit_series(points, exponents=[0, -1], units="molar")
        >>> fit.coefficient.round().values.tolist()
        [40.0, -16000.0]
    """
    if quantity not in COEFFICIENTS:
        raise unknown("quantity", quantity, COEFFICIENTS)
    listed = None if exponents is None else np.ravel(exponents).tolist()  # type: ignore[call-overload]
    if listed is not None and not (
        all(map(is_number, listed)) and 0 < len(set(listed)) == len(listed)
    ):
        raise InputError(f"exponents must be different numbers, such as [0, -1], not {listed!r}.")
    given = read_values(data, quantity, uncertainties, gas, hints)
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


def _inherited(data: Any) -> dict[str, Any]:
    """What a fit of sound speeds knew about its gas."""
    if isinstance(data, xr.Dataset) and "heat_capacity_ratio" in data.variables:
        return {"heat_capacity_ratio": float(data["heat_capacity_ratio"].min())}
    return {}
