"""The one warning for a request that lies wholly outside its model's range."""

import numpy as np
import xarray as xr

from steamtables.datasets.assembly import warn
from steamtables.datasets.inputs import Frame, Input
from steamtables.errors import RangeWarning
from steamtables.numerics import Array, within
from steamtables.quantities import lookup
from steamtables.water import flags
from steamtables.water.model import Model

_MISTAKES = {
    "temperature": "degrees Celsius taken as kelvin",
    "pressure": "MPa or bar taken as Pa, or a gauge pressure taken as absolute",
    "enthalpy": "kJ/kg taken as J/kg",
    "entropy": "kJ/(kg K) taken as J/(kg K)",
    "density": "g/cm³ taken as kg/m³",
    "specific_volume": "L/kg taken as m³/kg",
    "internal_energy": "kJ/kg taken as J/kg",
    "quality": "per cent taken as a fraction",
}


def warn_if_outside(dataset: xr.Dataset, frame: Frame, model: Model, on_line: bool) -> None:
    """A lazy result is judged by those of its inputs that are in memory, and is not computed."""
    codes = dataset.variables["flags"].data
    if eager := isinstance(codes, np.ndarray):
        unusable = flags.OUT_OF_RANGE | flags.MISSING_INPUT
        # The first state nearly always settles it, and saves a pass over all of them.
        if not codes.size or not codes.flat[0] & unusable or not (codes & unusable).all():
            return
        if not (codes & flags.OUT_OF_RANGE).any():
            return

    limits = {
        "temperature": (model.lowest_temperature, model.highest_temperature),
        "pressure": (1e-300, model.highest_pressure),
    }
    if on_line:
        limits["temperature"] = (model.lowest_saturation_temperature, model.critical_temperature)
        limits["pressure"] = (model.lowest_saturation_pressure, model.critical_pressure)
    limits["quality"] = (0.0, 1.0)

    faults = []
    for given in frame.inputs:
        if given.name in limits and given.array.chunks is None:
            values = given.unit.to_si(np.asarray(given.array.values, dtype=float))
            if not np.isnan(values).all() and not np.any(within(values, *limits[given.name])):
                faults.append(_fault(given, values, limits[given.name][1], on_line))
    if not (faults or eager):
        return
    where = f"saturation line of {model.title}" if on_line else f"range of {model.title}"
    covered = ", ".join(
        f"{limits[name][0]:.6g} to {limits[name][1]:.6g} {lookup(name).unit}".replace("1e-300", "0")
        for name in ("temperature", "pressure")
    )
    advice = " ".join(dict.fromkeys(faults)) or _doubts(frame.inputs)
    warn(
        f"every state lies outside the {where} ({covered}), so all values are NaN. {advice}",
        RangeWarning,
    )


def _fault(given: Input, values: Array, highest: float, on_line: bool) -> str:
    """What is wrong with an input, in SI, none of whose values is within its limits."""
    if given.name != "quality" and np.nanmin(values) > highest:
        # Each of the usual mistakes makes a value too low.
        return f"The {given.name} is too high: check its value and its unit."
    if given.name == "pressure" and np.nanmax(values) <= 0:
        if given.unit.ambient is not None:
            return (
                f"The absolute pressure is {np.nanmax(values):.6g} Pa, which is not above zero: "
                f"no reading can lie {given.unit.ambient:.6g} Pa or more below the ambient."
            )
        if not given.bare:
            return f"An absolute pressure is above zero. Is it '{given.unit.text} gauge'?"
    if given.bare:
        return _doubts([given])
    if given.name == "quality" or np.nanmax(values) > highest:
        return f"No {given.name} is within its limits."
    return f"The {given.name} is below the {'line' if on_line else 'range'}'s lower end."


def _doubts(inputs: list[Input]) -> str:
    """A unit can be at fault only where none was given."""
    if mistakes := "; ".join(_MISTAKES[i.name] for i in inputs if i.bare and i.name in _MISTAKES):
        return f"Check the units: bare numbers are SI, and the likely mistake is {mistakes}."
    return f"No state in it has this {' and '.join(given.name for given in inputs)}."
