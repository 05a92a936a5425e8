"""`source_of`: the result of a fit or an inversion as a gas that `virial` accepts."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import xarray as xr

from steamtables.errors import InputError
from steamtables.gas.acoustic_inversion import AcousticInversion
from steamtables.gas.fitting.potentials import PARAMETERS
from steamtables.gas.series import VirialSeries
from steamtables.gas.source import VirialSource
from steamtables.measured.potential import POTENTIALS
from steamtables.measured.results import kind_of_fit
from steamtables.measured.series import fit_series
from steamtables.numerics import Array
from steamtables.quantities import lookup
from steamtables.quantities.units import unit_of

_MARGIN = 1e-3
"""How far, relatively, a series reaches beyond its data: an isotherm's mean is no round number."""


@dataclass(frozen=True)
class FittedSeries:
    """The result of `fit_series` in SI units."""

    terms: dict[float, float]
    covariance: Array
    temperature_range: tuple[float, float]

    @classmethod
    def of(cls, fit: xr.Dataset, quantity: str) -> FittedSeries:
        kind_of_fit(fit, ["series"])
        if fit.attrs["quantity"] != quantity:
            raise InputError(f"this needs a series of {quantity}, not of {fit.attrs['quantity']}.")
        molar_mass = fit.attrs.get("molar_mass")
        scale = unit_of(fit["coefficient"].attrs, lookup(quantity), molar_mass).scale
        exponents, coefficients = fit["exponent"].values, fit["coefficient"].values * scale
        low, high = map(float, fit.attrs["temperature_range"])
        return cls(
            dict(zip(exponents.tolist(), coefficients.tolist(), strict=True)),
            fit["covariance"].values * scale**2,
            (low * (1 - _MARGIN), high * (1 + _MARGIN)),
        )


def source_of(result: xr.Dataset) -> VirialSource:
    """A fit as a gas, or as a component of a mixture.

    Args:
        result: A Dataset of `fit_potential`, which gives the potential; of `from_acoustic`; of
            `fit_series` for B; or of `fit_isotherms` for one gas, whose B and C are then smoothed
            by `fit_series` and hold between its lowest and highest temperature.

    Returns:
        What `virial` takes as `gas`. Its parameters are SI, whatever the result's units.

    Raises:
        InputError: If `result` is none of those, or has too few isotherms to smooth.

    Example:
        >>> potential = st.source_of(st.fit_potential(st.virial("Ar", [150, 200, 300, 500])))
        >>> round(st.virial(potential, 250, units="molar").second_virial.item())
        -28
    """
    kind = kind_of_fit(result, ["isotherms", "series", "potential", "acoustic"])
    if kind == "acoustic":
        stored = json.loads(result.attrs["inversion"])
        return AcousticInversion(**{key: _numeric(value) for key, value in stored.items()})
    if kind == "potential":
        fitted: dict[str, Any] = {
            name: float(unit_of(result[name].attrs, lookup(name), None).to_si(result[name]))
            for name in PARAMETERS
            if name in result
        }
        return POTENTIALS[result.attrs["potential"]](**fitted, **json.loads(result.attrs["fixed"]))

    smooth = result if kind == "series" else fit_series(result)
    second, third = FittedSeries.of(smooth, "second_virial"), None
    if kind == "isotherms":
        third = FittedSeries.of(fit_series(result, "third_virial"), "third_virial").terms
    return VirialSeries(
        second.terms,
        third,
        temperature_range=second.temperature_range,
        molar_mass=smooth.attrs.get("molar_mass"),
        name=smooth.attrs.get("gas"),
        reference="power series in temperature, fitted to measurements",
    )


def stored(inversion: AcousticInversion) -> dict[str, str]:
    """The attributes from which `source_of` makes the inversion again."""
    fields = asdict(inversion)
    if np.isinf(inversion.fitted_range[1]):
        del fields["fitted_range"]
    return {"fit": "acoustic", "inversion": json.dumps(fields)}


def _numeric(value: Any) -> Any:
    """JSON has only text for keys, and no tuples."""
    if isinstance(value, dict):
        return {float(key): number for key, number in value.items()}
    return tuple(value) if isinstance(value, list) else value
