"""One virial coefficient of one gas against temperature, as the fits of curves read it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr

from steamtables.datasets.assembly import warn
from steamtables.errors import InputError
from steamtables.gas.fitting.leading_terms import TooFewPoints
from steamtables.gas.fitting.linear import LinearFit
from steamtables.gas.gases import formula_of
from steamtables.measured import grouping
from steamtables.measured.composition import molar_mass_of
from steamtables.measured.grouping import FitWarning
from steamtables.measured.isotherm_fitting import stated_molar_mass
from steamtables.measured.results import Labeller, fit_attributes, weighting
from steamtables.numerics import Array
from steamtables.option_names import option
from steamtables.quantities import lookup
from steamtables.quantities.units import resolve
from steamtables.reading.measurements import Measurements, counts_moles, read_measurements
from steamtables.reading.needs import Hints, Needs


@dataclass(frozen=True)
class Values:
    """One coefficient of one gas, at several temperatures."""

    found: Measurements
    name: str
    sigma: Array | None
    gas: str | None
    molar_mass: float | None
    mixed: bool
    """Whether `gas` is only a part of the sample."""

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


def read_values(
    data: Any,
    name: str,
    stated: Mapping[str, Any] | None,
    gas: str | None,
    hints: Mapping[str, Any],
    also: Iterable[str] = (),
    molar_mass: float | None = None,
) -> Values:
    """`also` are further columns, which are read if the table has them."""
    needs = Needs([("temperature", name)], [f"{name}_uncertainty", *also])
    found = grouping.of_gas(read_measurements(data, needs, Hints(**hints)), gas)
    sample = grouping.one_sample(found)
    if gas is None and isinstance(data, xr.Dataset):
        gas = data.attrs.get("gas")
    mixed = any(isinstance(label, float) and 0 < label < 1 for label in sample.labels.values())
    if gas is None and not mixed:
        gas = next(filter(None, map(formula_of, sample.gas_names())), None)
    if molar_mass is None and isinstance(data, xr.Dataset):
        molar_mass = data.attrs.get("molar_mass")
    molar_mass = stated_molar_mass(molar_mass) or molar_mass_of(found, sample, gas)
    factor, sigma = _to_molar(found, name, molar_mass), found.uncertainty(name, stated, [name])
    found = replace(found, values=found.values | {name: found.values[name] * factor})
    sigma = None if sigma is None else sigma * factor
    return Values(found, name, sigma, gas, molar_mass, mixed)


def _to_molar(found: Measurements, name: str, molar_mass: float | None) -> float:
    """The reader leaves a coefficient per kilogram if its column is per mass."""
    column = found.table.columns[name]
    if counts_moles(column.unit):
        return 1.0
    if molar_mass is None:
        raise InputError(
            f"{found.name}, {found.table.header.place(column)}: a coefficient in "
            f"{column.unit.text} needs the molar mass. Name a gas of `steamtables list gases` "
            f"with {option('gas')}, or give the values per mole."
        )
    return resolve(column.unit.text, lookup(name), molar_mass).scale / column.unit.scale
