"""Labelling the results of fits.

The data variables of a fit are its results, and are what a text table shows. Its points, their
residuals and its covariance matrix are coordinates, on dimensions of their own.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from steamtables.datasets.assembly import provenance
from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.quantities import lookup
from steamtables.quantities.units import UnitChoice
from steamtables.quantities.units.unit import UNIT_ATTRIBUTES
from steamtables.reading.measurements import Measurements


class Labeller:
    """Makes variables in the units that were asked for, on the dimensions of one result."""

    def __init__(self, units: UnitChoice, dimensions: Sequence[str] = ()) -> None:
        self.units, self.dimensions = units, list(dimensions)

    def quantity(self, name: str, values: ArrayLike, **attributes: Any) -> xr.Variable:
        unit = self.units[name]
        converted = unit.from_si(np.asarray(values, dtype=float))
        return xr.Variable(self.dimensions, converted, unit.attributes(lookup(name)) | attributes)

    def uncertain(self, name: str, values: ArrayLike, errors: ArrayLike) -> dict[str, xr.Variable]:
        """A table prints the values down to the second digit of a typical uncertainty."""
        other = f"{name}_uncertainty"
        value, error = self.quantity(name, values), self.quantity(other, errors)
        with np.errstate(all="ignore"):
            powers = np.floor(np.log10([abs(value.values), error.values]))
            known = np.nanmedian(powers[0] - powers[1])
        digits = int(np.clip(np.nan_to_num(np.ceil(known)) + 2, 3, 10))
        value.attrs |= {"ancillary_variables": other, "digits": digits}
        return {name: value, other: error}

    def count(self, values: ArrayLike, symbol: str, meaning: str) -> xr.Variable:
        attributes = {"long_name": meaning, "symbol": symbol}
        return xr.Variable(self.dimensions, np.asarray(values, dtype=np.int32), attributes)

    def of_points(self, like: str, values: Array, comment: str, gap: bool = False) -> xr.Variable:
        """Values in the unit of the quantity `like`. A `gap` is a difference of two."""
        unit = replace(self.units[like], offset=0.0) if gap else self.units[like]
        attributes: dict[str, Any] = {"units": unit.text, "quantity": like, "comment": comment}
        attributes |= unit.zero_attributes
        return xr.Variable([*self.dimensions, "point"], unit.from_si(values), attributes)


def padded(parts: Sequence[Array], fill: Any = np.nan) -> Array:
    """Arrays of unequal sizes as one, with `fill` after the end of each."""
    result = np.full((len(parts), *np.max([p.shape for p in parts], axis=0)), fill, parts[0].dtype)
    for target, part in zip(result, parts, strict=True):
        target[tuple(map(slice, part.shape))] = part
    return result


def fit_attributes(
    found: Measurements, kind: str, title: str, method: Sequence[str], **more: Any
) -> dict[str, Any]:
    notes = "".join(f"; {note}" for note in found.notes)
    source = f"Fitted to {len(found.data):,} points of {found.name}{notes}."
    more["references"] = (found.record and found.record.citation) or None
    stated = {key: value for key, value in more.items() if value is not None}
    return provenance(title, summary=" ".join([source, *method]), fit=kind, **stated)


def weighting(stated: bool) -> str:
    if stated:
        return "Uncertainties follow from those of the data, or from its scatter if that is larger."
    return "Uncertainties follow from the scatter of the data, and leave out systematic errors."


def kind_of_fit(fit: Any, kinds: Sequence[str]) -> str:
    if not isinstance(fit, xr.Dataset) or fit.attrs.get("fit") not in kinds:
        raise InputError(f"this needs the Dataset of a fit of one of: {', '.join(kinds)}.")
    return str(fit.attrs["fit"])


def points_of(fit: xr.Dataset) -> xr.Dataset:
    """The points of a fit, with their fitted values and residuals, as a table of their own.

    Args:
        fit: The result of one of the `fit_` functions.

    Returns:
        A Dataset along `row`, in the fit's units.

    Raises:
        InputError: If `fit` is not such a result.

    Example:
        >>> fit = st.fit_potential(st.virial("Ar", [150, 200, 300, 500]))
        >>> st.points_of(fit).residual.shape
        (4,)
    """
    kind_of_fit(fit, ["isotherms", "sound speeds", "series", "potential"])
    names = [str(name) for name, c in fit.coords.items() if "point" in c.dims]
    present = np.isfinite(fit["residual"].values)
    variables: dict[str, xr.Variable] = {}
    if "isotherm" in fit.dims:
        variables["isotherm"] = fit["isotherm"].variable.set_dims(fit["residual"].sizes)
    variables |= {name: fit[name].variable for name in names}
    table = {
        name: xr.Variable("row", v.values[present], _printed(name, v.attrs))
        for name, v in variables.items()
    }
    return xr.Dataset(table, attrs=provenance(f"{fit.attrs['title']}: the points"))


def _printed(name: str, attributes: Mapping[Any, Any]) -> dict[str, Any]:
    """How a table heads and rounds a variable of the points."""
    printed = {key: attributes[key] for key in UNIT_ATTRIBUTES if key in attributes}
    if "quantity" not in attributes:
        return printed
    symbol = lookup(attributes["quantity"]).symbol.removesuffix("_max")
    if name.startswith("fitted_"):
        symbol += " fit"
    elif name == "residual":
        symbol += " - fit"
    digits = 2 if name.endswith(("residual", "_uncertainty")) else 7
    return printed | {"symbol": symbol, "digits": digits, "long_name": attributes["comment"]}
