"""Locating states from any pair of inputs. Every result satisfies the forward equation."""

from collections.abc import Mapping

import numpy as np

from steamtables.numerics import ROUNDING, Array
from steamtables.water import flags
from steamtables.water.inverse.isentrope import from_enthalpy_and_entropy
from steamtables.water.inverse.mixtures import from_quality
from steamtables.water.inverse.path import Path
from steamtables.water.inverse.search import along
from steamtables.water.model import NOWHERE, Location, Model, Phase

PAIRS = (
    ("temperature", "pressure"),
    ("pressure", "enthalpy"),
    ("pressure", "entropy"),
    ("enthalpy", "entropy"),
    ("temperature", "density"),
    ("pressure", "density"),
    ("temperature", "entropy"),
    ("temperature", "quality"),
    ("pressure", "quality"),
)

_CRITICAL_PRESSURE_BAND = 8 * ROUNDING
"""The saturation pressure changes by this much within rounding of the critical temperature."""


def locate(model: Model, inputs: Mapping[str, Array], phase: Phase | None) -> Location:
    """Scattered states from one of `PAIRS`."""
    first, second = next(pair for pair in PAIRS if set(pair) == set(inputs))
    if second == "pressure":
        return model.locate(inputs[first], inputs[second], phase)
    if second == "quality":
        return from_quality(model, first, inputs[first], inputs[second])
    if first == "enthalpy":
        location = from_enthalpy_and_entropy(model, inputs[first], inputs[second])
    else:
        location = along(model, Path(first, inputs[first], second, inputs[second]), phase)
    critical = model.is_critical(location.temperature) & (location.branch != NOWHERE)
    critical &= np.abs(location.pressure / model.critical_pressure - 1) <= _CRITICAL_PRESSURE_BAND
    location.flags[critical] |= flags.CRITICAL
    return location
