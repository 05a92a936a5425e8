"""The values that the inputs of water can have, and those that look like another unit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from steamtables.datasets.bare_numbers import (
    LOW_PRESSURE,
    Expected,
    Limits,
    Odd,
    odd_number_advice,
    unit_advice,
    warn_of_units,
)
from steamtables.quantities.units import UnitChoice, is_measure, split_measure
from steamtables.water.ice.equilibrium import IceLine
from steamtables.water.model import Model

_WIDEST: Limits = {
    "quality": (0.0, 1.0),
    "enthalpy": (-2e5, 8e6),
    "internal_energy": (-2e5, 7e6),
    "entropy": (-1e3, 2e4),
    "density": (1e-9, 1400.0),
    "specific_volume": (7e-4, 1e9),
}
"""Round figures beyond the range of every model."""

_ODD = {
    "pressure": LOW_PRESSURE,
    "quality": Odd(1.001, 100.001, "%"),
    "enthalpy": Odd(-1.0, 5000.0, "kJ/kg"),
    "internal_energy": Odd(-1.0, 5000.0, "kJ/kg"),
    "entropy": Odd(-0.01, 15.0, "kJ/(kg K)"),
}
_COLDEST_LIQUID = 235.0
"""In K. Supercooled water freezes by itself about here."""
_COLDEST_READING = -100.0
"""In °C."""


def of_model(model: Model, on_line: bool) -> Expected:
    temperatures = model.lowest_temperature, model.highest_temperature
    pressures = 1e-300, model.highest_pressure
    if on_line:
        temperatures = model.lowest_saturation_temperature, model.critical_temperature
        pressures = model.lowest_saturation_pressure, model.critical_pressure
    limits = {**_WIDEST, "temperature": temperatures, "pressure": pressures}
    if model.solid:
        return _of_ice(limits)
    cold = Odd(_COLDEST_READING, max(temperatures[0], _COLDEST_LIQUID), "degC")
    return Expected(limits, _ODD | {"temperature": cold})


def of_ice_line(line: IceLine, model: Model) -> Expected:
    return _of_ice(line.limits(model))


def _of_ice(limits: Limits) -> Expected:
    """No pressure is too low for ice."""
    cold = Odd(_COLDEST_READING, limits["temperature"][0], "degC")
    return Expected(limits, {"temperature": cold})


def warn_of_odd_state(given: Mapping[str, Any], model: Model) -> None:
    """The `UnitWarning` for the inputs of one state. Those that have a unit are passed over."""
    numbers, usual, advice = {}, of_model(model, "quality" in given), []
    for name, value in given.items():
        if isinstance(value, str) and is_measure(value):
            number, unit = split_measure(value)
            value = None if unit else number
        if isinstance(value, int | float | np.number):
            numbers[name] = np.array(value, dtype=float)
        elif hasattr(value, "shape") or isinstance(value, list):
            from steamtables.datasets.inputs import read

            molar_mass = model.fluid.molar_mass
            array = read(name, value, molar_mass)
            advice.append(unit_advice([array], usual, UnitChoice(None, molar_mass)))
    warn_of_units(" ".join(filter(None, [odd_number_advice(numbers, usual), *advice])))
