"""The one warning for a request that lies wholly outside its model's range."""

import numpy as np
import xarray as xr

from steamtables.datasets.assembly import warn
from steamtables.datasets.inputs import Frame
from steamtables.errors import RangeWarning
from steamtables.numerics import within
from steamtables.quantities import lookup
from steamtables.water import flags
from steamtables.water.model import Model

_MISTAKES = {
    "temperature": "degrees Celsius taken as kelvin",
    "pressure": "MPa or bar taken as Pa, or a gauge pressure taken as absolute",
    "enthalpy": "kJ/kg taken as J/kg",
    "entropy": "kJ/(kg K) taken as J/(kg K)",
    "density": "g/cm³ taken as kg/m³",
    "quality": "per cent taken as a fraction",
}


def warn_if_outside(dataset: xr.Dataset, frame: Frame, model: Model, on_line: bool) -> None:
    """A lazy result is judged by those of its inputs that are in memory, and is not computed."""
    limits = {"temperature": model.temperature_range, "pressure": (1e-300, model.highest_pressure)}
    if on_line:
        lowest = np.array([model.lowest_saturation_temperature])
        limits["temperature"] = (lowest[0], model.critical_temperature)
        limits["pressure"] = (model.saturation_pressure(lowest)[0], model.critical_pressure)
    limits["quality"] = (0.0, 1.0)

    eager = dataset["flags"].chunks is None
    if eager:
        codes = dataset["flags"].values
        unusable = flags.OUT_OF_RANGE | flags.MISSING_INPUT
        # The first state nearly always settles it, and saves a pass over all of them.
        if not codes.size or not codes.flat[0] & unusable or not (codes & unusable).all():
            return
        if not (codes & flags.OUT_OF_RANGE).any():
            return

    suspects, too_high = [], []
    for given in frame.inputs:
        if given.name in limits and given.array.chunks is None:
            values = given.unit.to_si(np.asarray(given.array.values, dtype=float))
            if not np.isnan(values).all() and not np.any(within(values, *limits[given.name])):
                suspects.append(given.name)
                if given.name != "quality" and np.nanmin(values) > limits[given.name][1]:
                    too_high.append(given.name)
    if not (suspects or eager):
        return
    where = f"saturation line of {model.title}" if on_line else f"range of {model.title}"
    covered = ", ".join(
        f"{limits[name][0]:.6g} to {limits[name][1]:.6g} {lookup(name).unit}".replace("1e-300", "0")
        for name in ("temperature", "pressure")
    )
    mistakes = "; ".join(_MISTAKES[name] for name in suspects or [i.name for i in frame.inputs])
    advice = f"Check the units: bare numbers are SI, and the likely mistake is {mistakes}."
    if too_high:
        # Each of the usual mistakes makes a value too low.
        advice = f"The {too_high[0]} is too high: check its value and its unit."
    warn(
        f"every state lies outside the {where} ({covered}), so all values are NaN. {advice}",
        RangeWarning,
    )
