"""The one warning for a request that lies wholly outside its model's range."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import xarray as xr

from steamtables.datasets.bare_numbers import Limits
from steamtables.datasets.frames import Frame
from steamtables.datasets.inputs import Input
from steamtables.kernels import arrays
from steamtables.numerics import Array, within
from steamtables.option_names import interface, option
from steamtables.quantities import lookup
from steamtables.water import flags
from steamtables.water.ice.equilibrium import IceLine
from steamtables.water.model import Model
from steamtables.water.request import Request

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


def outside_range(
    dataset: xr.Dataset, frame: Frame, request: Request, limits: Limits, on_line: bool
) -> str:
    """The text of the warning, or nothing."""
    if not _may_be_outside(dataset):
        return ""
    model = request.model
    where = f"saturation line of {model.title}" if on_line else f"range of {model.title}"
    known = _in_memory(frame)
    cause = _beyond_phase(request, known) or _where_ice_is(model, known, on_line)
    return _message(dataset, frame, where, limits, on_line, cause)


def off_ice_line(dataset: xr.Dataset, frame: Frame, line: IceLine, limits: Limits) -> str:
    """The text of the warning, or nothing."""
    if not _may_be_outside(dataset):
        return ""
    known, cause = _in_memory(frame), ""
    if line.phase == "liquid" and _all(known, "pressure", limits["pressure"][1], 1e11):
        cause = "Denser ices melt there, for which there is no equation here."
    elif _all(known, "temperature", limits["temperature"][1], 650):
        cause = f"Above the triple point, {_ask_for('saturation')}."
    return _message(dataset, frame, f"{line.name} line of ice Ih", limits, True, cause)


def _may_be_outside(dataset: xr.Dataset) -> bool:
    codes = dataset.variables["flags"].data
    if not isinstance(codes, np.ndarray):
        return True
    unusable = flags.OUT_OF_RANGE | flags.MISSING_INPUT
    # The first state nearly always settles it, and saves a pass over all of them.
    if not codes.size or not codes.flat[0] & unusable or not (codes & unusable).all():
        return False
    return bool((codes & flags.OUT_OF_RANGE).any())


def _in_memory(frame: Frame) -> dict[str, Array]:
    """The inputs in SI, less those that are lazy or all missing."""
    known = {
        given.name: given.unit.to_si(np.asarray(given.array.values, dtype=float))
        for given in frame.inputs
        if given.name in ("temperature", "pressure", "quality") and given.array.chunks is None
    }
    return {name: values for name, values in known.items() if not np.isnan(values).all()}


def _all(known: Mapping[str, Array], name: str, low: float, high: float) -> bool:
    return name in known and low <= np.nanmin(known[name]) <= np.nanmax(known[name]) <= high


def _message(
    dataset: xr.Dataset, frame: Frame, where: str, limits: Limits, on_line: bool, cause: str
) -> str:
    """A lazy result is judged by those of its inputs that are in memory, and is not computed."""
    known = _in_memory(frame)
    faults = [
        _fault(given, known[given.name], limits[given.name][1], on_line)
        for given in frame.inputs
        if given.name in known and not np.any(within(known[given.name], *limits[given.name]))
    ]
    if not (faults or isinstance(dataset.variables["flags"].data, np.ndarray)):
        return ""
    covered = ", ".join(
        f"{limits[name][0]:.6g} to {limits[name][1]:.6g} {lookup(name).unit}".replace("1e-300", "0")
        for name in ("temperature", "pressure")
    )
    advice = " ".join(filter(None, [*dict.fromkeys(faults), cause])) or _doubts(frame.inputs)
    return f"every state lies outside the {where} ({covered}), so all values are NaN. {advice}"


def _beyond_phase(request: Request, known: Mapping[str, Array]) -> str:
    """Where the model has the stable state, the phase that was asked for is at fault."""
    if not (request.phase and {"temperature", "pressure"} <= set(known)):
        return ""
    corner = {name: np.nanmax(known[name]) for name in ("temperature", "pressure")}
    if (
        arrays.states(replace(request, properties=(), phase=None), corner)["flags"]
        & flags.OUT_OF_RANGE
    ):
        return ""
    stable = "liquid" if request.phase == "vapour" else "vapour"
    return (
        f"The stable phase there is the {stable}, and the {request.phase} does not reach so far "
        "beyond the saturation line. Leave the phase out to get the stable state."
    )


def _where_ice_is(model: Model, known: Mapping[str, Array], on_line: bool) -> str:
    fluid = model.fluid
    if model.solid:
        return ""
    frozen = _all(known, "temperature", 50, fluid.ice.freezing_point)
    if not fluid.solid:
        freezes = f"{fluid.title.capitalize()} freezes at {fluid.ice.freezing_point:g} K"
        return f"{freezes}, and there is no equation for its ice." if frozen else ""
    if on_line and (frozen or _all(known, "pressure", 1e-40, fluid.triple_pressure)):
        return (
            f"Below the triple point the vapour is saturated over ice: {_ask_for('sublimation')}."
        )
    if not frozen:
        return ""
    return (
        f"For ice give {option('phase', 'ice')} with temperature and pressure, or "
        f"{_ask_for('sublimation')} or melting."
    )


def _ask_for(line: str) -> str:
    return f"use --line {line}" if interface() == "command" else f"ask for {line}"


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
