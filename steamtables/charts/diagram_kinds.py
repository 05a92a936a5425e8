"""What each property diagram shows, and the checks of a request for one."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import xarray as xr

from steamtables.charts.options import DIAGRAMS, are_numbers
from steamtables.datasets.water.fluids import not_offered
from steamtables.errors import InputError, unknown
from steamtables.quantities import INPUTS, unknown_quantity
from steamtables.quantities.units import UnitChoice, Units
from steamtables.water.model import Model
from steamtables.water.search.pairs import PAIRS

COORDINATES = ("temperature", "pressure", "enthalpy", "entropy", "specific_volume")
MOST_STATES = 100_000
_MOST_ISOLINES = 60
_LIMITS_MOLAR_MASS = 0.018
"""The molar mass for which the diagrams state their limits."""


@dataclass(frozen=True)
class Diagram:
    title: str
    x: str
    y: str
    x_limits: tuple[float, float]
    y_limits: tuple[float, float]
    size: tuple[float, float]
    families: Mapping[str, int] = field(default_factory=dict)
    """The isolines that it has unless asked otherwise, and at most how many of each."""
    label_at: Mapping[str, float] = field(default_factory=dict)
    """How far along its visible length a line is best labelled."""
    y_scale: str = "linear"
    has_ice: bool = False
    """Then it shows any temperature and pressure, whether or not the fluid has a state there."""

    def of(self, model: Model) -> Diagram:
        """With the fluid's name, and a view that suits its molar mass and the model's range."""
        scale = round(_LIMITS_MOLAR_MASS / model.fluid.molar_mass, 1)

        def view(name: str, low: float, high: float) -> tuple[float, float]:
            if name in ("enthalpy", "entropy"):
                return scale * low, scale * high
            if self.has_ice:
                least, most = _ends_of_ice_lines(model)[name]
                return max(low, least), min(high, most)
            capped = name == "temperature" and bool(self.families)
            return low, min(high, model.highest_temperature) if capped else high

        return replace(
            self,
            title=self.title.format(model.fluid),
            x_limits=view(self.x, *self.x_limits),
            y_limits=view(self.y, *self.y_limits),
        )


def _ends_of_ice_lines(model: Model) -> dict[str, tuple[float, float]]:
    frost, densest = model.fluid.ice.sublimation, [*model.fluid.ice.melting.values()][-1]
    coldest, hottest = frost.temperatures[0], densest.temperatures[1]
    pressures = float(frost.pressure(coldest)), float(densest.pressure(hottest))
    return {"temperature": (coldest, math.inf), "pressure": pressures}


# fmt: off
_DIAGRAMS = dict(zip(DIAGRAMS, (
    Diagram("Temperature-entropy diagram of {0.title}", "entropy", "temperature",
             (0, 10e3), (273.15, 1073.15), (8.0, 6.6),
             {"pressure": 16, "quality": 10, "enthalpy": 11},
             {"pressure": 0.96, "quality": 0.12, "enthalpy": 0.05}),
    Diagram("Mollier diagram of {0.vapour}", "entropy", "enthalpy",
             (5e3, 9.5e3), (1.8e6, 4.2e6), (7.2, 7.6),
             {"pressure": 16, "temperature": 18, "quality": 14},
             {"pressure": 0.93, "temperature": 0.0, "quality": 0.25}),
    Diagram("Pressure-enthalpy diagram of {0.title}", "enthalpy", "pressure",
             (0, 4.2e6), (1e3, 100e6), (8.6, 6.2),
             {"temperature": 18, "quality": 10, "entropy": 16},
             {"temperature": 0.06, "quality": 0.07, "entropy": 0.62}, "log"),
    Diagram("The regions of IAPWS-IF97", "temperature", "pressure",
             (223.15, 2323.15), (0, 105e6), (7.4, 4.8)),
    Diagram("Phase diagram of {0.title}", "temperature", "pressure",
             (198.15, 773.15), (0.1, 3e9), (7.4, 5.8), y_scale="log", has_ice=True),
), strict=True))
# fmt: on


def read_request(
    kind: str, model: Model, isolines: Any = None, units: Units = "engineering"
) -> tuple[Diagram, dict[str, Sequence[float] | int], UnitChoice]:
    if not isinstance(kind, str) or kind not in _DIAGRAMS:
        raise unknown("diagram", kind, _DIAGRAMS)
    if kind == "regions" and not model.fluid.has("region"):
        raise not_offered("the map of IF97's regions", model.fluid)
    units = {"system": "engineering", **units} if isinstance(units, Mapping) else units
    choice = UnitChoice(units, model.fluid.molar_mass)
    if choice["pressure"].ambient is not None:
        raise InputError("a diagram shows absolute pressure. Choose a unit such as bar or psi.")
    return _DIAGRAMS[kind].of(model), _families(_DIAGRAMS[kind], isolines), choice


def _families(diagram: Diagram, given: Any) -> dict[str, Sequence[float] | int]:
    """For each family of isolines, its values or at most how many to choose."""
    if not isinstance(given, Mapping | None):
        raise InputError(f'isolines must look like {{"pressure": [0.1, 1, 10]}}, not {given!r}.')
    wanted: dict[str, Any] = dict(diagram.families)
    offered = [name for name in (*COORDINATES, "quality") if name not in (diagram.x, diagram.y)]
    for name, values in (given or {}).items():
        if name not in offered:
            raise unknown_quantity("isolines for this diagram:", name, offered)
        if isinstance(values, bool):
            wanted[name] = diagram.families.get(name, 9) if values else []
        elif are_numbers(values) and len(values) <= _MOST_ISOLINES:
            wanted[name] = list(values)
        else:
            raise InputError(
                f"the isolines of {name} must be a list of up to {_MOST_ISOLINES} numbers, or "
                f"true or false, not {values!r:.60}."
            )
    return wanted


def state_variables(dataset: xr.Dataset) -> tuple[list[str], dict[Any, int]]:
    """The inputs that a Dataset of this package holds, and the dimensions of its states."""
    present = [name for name in INPUTS if name in dataset.variables]
    if "model" not in dataset.attrs or not any(set(pair) <= set(present) for pair in PAIRS):
        raise InputError(
            f"the Dataset holds no states of water. It needs two of {', '.join(INPUTS)}."
        )
    used = [*present, *["phase"] * ("phase" in dataset.coords)]
    sizes = {d: size for name in used for d, size in dataset[name].sizes.items()}
    check_count(math.prod(sizes.values()), "the Dataset")
    return present, sizes


def check_count(count: int, source: str) -> None:
    if count > MOST_STATES:
        raise InputError(
            f"{source} has over {MOST_STATES:,} states, the limit for a diagram. Select fewer."
        )
