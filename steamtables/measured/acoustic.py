"""`from_acoustic`: B and C of a monatomic gas from its acoustic virial coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr

from steamtables.arguments import Values
from steamtables.datasets.frames import as_points
from steamtables.datasets.inputs import Input, read
from steamtables.datasets.mapping import Chunks, Output, map_chunks
from steamtables.datasets.virial.tables import Options, gas_dataset
from steamtables.errors import InputError
from steamtables.gas.acoustic_inversion import AcousticInversion, Propagation
from steamtables.measured.acoustic_inputs import read_inversion
from steamtables.measured.as_gas import stored
from steamtables.numerics import Array
from steamtables.quantities import lookup
from steamtables.quantities.units import UNIT_MOLAR_MASS, UnitChoice, Units, resolve

_UNCERTAIN = {f"{order}_virial_uncertainty": order for order in ("second", "third")}


def from_acoustic(
    *,
    second: Mapping[float, float] | xr.Dataset,
    third: Mapping[float, float] | xr.Dataset | None = None,
    known_second: Mapping[Any, Any],
    known_third: Mapping[Any, Any] | None = None,
    temperature: Values | None = None,
    uncertainties: Mapping[str, Any] | None = None,
    gas: str | None = None,
    pressure: Values | None = None,
    properties: str | Iterable[str] | None = None,
    units: Units = None,
    chunks: Chunks = None,
) -> xr.Dataset:
    """B and C of a monatomic gas by the closed forms of Tada (2022).

    Args:
        second, third: β_a and R T γ_a as {exponent of T/K: coefficient} in SI units, for any real
            exponents; or results of `fit_series`, which bring their range and covariance. Without
            `third`, the result has B alone.
        known_second, known_third: B and C at two temperatures each, as {temperature: value}, in K,
            m³/mol and m⁶/mol².
        uncertainties: Standard uncertainties under the keys "known_second" and "known_third":
            one for both temperatures, or {temperature: uncertainty}. They are taken as independent.
        gas: A noble gas, which gives the molar mass.
        temperature, pressure, properties, units, chunks: As for `virial`.

    Returns:
        The variables of `virial`. Where any input is uncertain, B and C come with
        `second_virial_uncertainty` and `third_virial_uncertainty`.

    Raises:
        InputError: If the gas is not monatomic, or a coefficient is not known at two temperatures.

    Example:
        >>> argon = st.from_acoustic(
        ...     second={0: 67e-6, -1: -0.017},
        ...     known_second={150: -86e-6, 300: -15e-6},
        ...     temperature=[150, 200, 300],
        ...     units="molar",
        ... )
        >>> argon.second_virial.round().values.tolist()
        [-86.0, -49.0, -15.0]
    """
    inversion, propagation = read_inversion(
        {"second": second, "third": third},
        {"second": known_second, "third": known_third},
        uncertainties,
        gas,
    )
    axes = {"temperature": temperature, "pressure": pressure}
    inputs = [read(name, value, None) for name, value in axes.items() if value is not None]
    choice = UnitChoice(units, UNIT_MOLAR_MASS)
    options = Options(inversion, properties=properties, units=choice, chunks=chunks)
    return acoustic_dataset(inputs, options, propagation)


def acoustic_dataset(
    inputs: Sequence[Input], options: Options, propagation: Propagation
) -> xr.Dataset:
    """`options.gas` is the inversion."""
    inversion: AcousticInversion = options.gas
    names = options.properties
    if isinstance(names, Iterable) and names != "all":
        names = [names] if isinstance(names, str) else list(names)
        if set(names) & set(_UNCERTAIN) and not propagation.pairs:
            raise InputError("an uncertainty needs those of the inputs. Give uncertainties.")
        names = [n.removesuffix("_uncertainty") if n in _UNCERTAIN else n for n in names]
    dataset = gas_dataset(inputs, replace(options, properties=names))
    dataset.attrs |= stored(inversion)
    if not propagation.pairs:
        return dataset

    order = []
    for name in map(str, list(dataset.data_vars)):
        order.append(name)
        if (extra := f"{name}_uncertainty") in _UNCERTAIN:
            dataset[extra] = _uncertainty(dataset, name, options, propagation)
            dataset[name].attrs["ancillary_variables"] = f"{extra} flags"
            order.append(extra)
    return dataset[order]


@dataclass(frozen=True)
class _Kernel:
    propagation: Propagation
    name: str

    def __call__(self, inputs: dict[str, Array]) -> dict[str, Array]:
        temperature = inputs["temperature"]
        values = getattr(self.propagation, _UNCERTAIN[self.name])(temperature)
        return {self.name: np.broadcast_to(values, temperature.shape)}


def _uncertainty(
    dataset: xr.Dataset, of: str, options: Options, propagation: Propagation
) -> xr.Variable:
    """On the dimensions and chunks of its value, and NaN where that is."""
    name, value = f"{of}_uncertainty", dataset[of].variable
    text = options.units.named[name].text if name in options.units.named else value.attrs["units"]
    unit = resolve(text, lookup(name), options.gas.molar_mass)
    attributes = unit.attributes(lookup(name))
    temperature = dataset["temperature"].variable.to_base_variable()
    chunks = None if value.chunks is None else {d: value.chunksizes[d] for d in temperature.dims}
    frame = as_points(
        [replace(read("temperature", xr.DataArray(temperature), None), labelled=True)]
    )
    outputs = {name: Output(attributes, unit, options.dtype)}
    errors = xr.Variable(*map_chunks(_Kernel(propagation, name), frame, outputs, chunks)[name])
    return xr.Variable(
        value.dims, errors.where(value.notnull()).transpose(*value.dims).data, attributes
    )
