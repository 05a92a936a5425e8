"""The warning that a property of solutions is the vapour's, where the liquid's seems meant.

Databases list these at 100 °C and 1 atm for the liquid, which boils there at 99.97 °C.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np

from steamtables import quantities
from steamtables.kernels.arrays import boiling
from steamtables.numerics import Array
from steamtables.option_names import constant, option
from steamtables.water.request import Request

if TYPE_CHECKING:
    from steamtables.datasets.frames import Frame

_OF_SOLUTIONS = quantities.in_groups("solutions")
_EVERYTHING = frozenset(quantities.in_groups("solutions", "transport"))
_NEAR = 0.9
"""Vapour above this share of its saturation pressure is within a few kelvin of the liquid."""
_MOST_STATES = 10_000
"""A larger request is judged by an even sample of about so many."""


def at_risk(request: Request, inputs: Collection[str]) -> list[str]:
    """The properties of solutions that were picked out, if T and p alone decide the phase."""
    if request.phase or request.model.solid or set(inputs) != {"temperature", "pressure"}:
        return []
    if _EVERYTHING.issubset(request.properties):
        return []
    return [name for name in request.properties if name in _OF_SOLUTIONS]


def advice_for_frame(request: Request, frame: Frame) -> str:
    """As `advice`, for inputs that are in memory. Lazy ones are not computed."""
    if not at_risk(request, [given.name for given in frame.inputs]):
        return ""
    if any(given.array.chunks is not None for given in frame.inputs):
        return ""
    most = int(_MOST_STATES ** (1 / max(len(frame.dimensions), 1)))
    picks = {d: np.linspace(0, n - 1, min(n, most)).astype(int) for d, n in frame.sizes.items()}
    sizes = {d: len(indices) for d, indices in picks.items()}
    values = {}
    for given in frame.inputs:
        sample = given.array.variable.isel(picks, missing_dims="ignore").set_dims(sizes)
        values[given.name] = given.unit.to_si(sample.values.astype(float))
    return advice(request, **values)


def advice(request: Request, temperature: Array, pressure: Array) -> str:
    """The text of the warning, if any state is vapour.

    Several isobars that have liquid, and vapour far from the line, span both on purpose.
    """
    if not (names := at_risk(request, ("temperature", "pressure"))):
        return ""
    temperature, pressure = np.broadcast_arrays(temperature, pressure)
    share = pressure / boiling(request.model, "temperature", temperature)
    vapour = (share > 0) & (share < 1)
    if not vapour.any():
        return ""
    if not (share[vapour] > _NEAR).all():
        # The dielectric constant is a usual property of steam as well.
        names = [name for name in names if name != "dielectric_constant"]
        one_isobar = np.ptp(pressure[np.isfinite(pressure)]) == 0
        if not names or not (one_isobar or (vapour | np.isnan(temperature + pressure)).all()):
            return ""
    t, p = temperature[vapour][0], pressure[vapour][0]
    return (
        f"at {t:.6g} K and {p:.6g} Pa the stable phase is the vapour, so {names[0]} is that of "
        f"steam. For the liquid, which databases of solutions list, give "
        f"{option('phase', 'liquid')}, or {constant('quality', 'x', 0)} in place of the pressure. "
        f"If steam is meant, give {option('phase', 'vapour')}."
    )
