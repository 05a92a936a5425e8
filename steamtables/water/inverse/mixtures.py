"""States on the saturation line and between its two sides."""

from __future__ import annotations

import numpy as np

from steamtables.numerics import ROUNDING, Array
from steamtables.water import flags
from steamtables.water.inverse.path import Path, scale
from steamtables.water.model import NOWHERE, PHASES, WET, Location, Model

_ON_A_SIDE = 1e-12
"""A value this close, relative to its scale, to that of a saturated phase is that phase."""


def mixture(model: Model, temperature: Array, pressure: Array, quality: Array) -> Location:
    """Saturated or wet states, and nowhere for a quality that is not within 0 and 1."""
    liquid, vapour = (model.saturated(temperature, pressure, phase) for phase in PHASES)
    location = Location(
        temperature,
        pressure,
        np.where(quality == 1, vapour.branch, liquid.branch),
        liquid.flags,
        quality=quality,
    )
    two_sided = (location.branch != NOWHERE) & (location.branch != model.critical_branch)
    location.move(np.flatnonzero(two_sided & (quality > 0) & (quality < 1)), WET, flags.TWO_PHASE)
    location.move(np.flatnonzero(~((quality >= 0) & (quality <= 1))), NOWHERE, flags.OUT_OF_RANGE)
    return location


def from_quality(model: Model, name: str, given: Array, quality: Array) -> Location:
    quality = np.where(np.abs(quality - 0.5) <= 0.5 + ROUNDING, quality.clip(0, 1), np.nan)
    return mixture(model, *model.line(name, given), quality)


def quality_of(model: Model, path: Path, line: Array) -> Array:
    """The lever rule, which gives values outside 0 to 1 for states outside the dome."""
    name = "specific_volume" if path.name == "density" else path.name
    target = 1 / path.target if path.name == "density" else path.target
    (liquid, liquid_scale), (vapour, vapour_scale) = (
        model.sample(
            model.saturated(*path.point(line), phase),
            lambda state, _: (getattr(state, name), scale(name, state)),
        )
        for phase in PHASES
    )
    quality = (target - liquid) / (vapour - liquid)
    quality[np.abs(target - vapour) <= _ON_A_SIDE * vapour_scale] = 1
    quality[np.abs(target - liquid) <= _ON_A_SIDE * liquid_scale] = 0
    return quality
