"""Values for the nodes where a table's phase is not stable.

They leave the saturation line with the phase's own value and slopes, so that a cell which the line
cuts interpolates as well as any other. The metastable states of the equations would not do: they
end at the spinodal or sooner, and IF97's metastable vapour does not join its stable one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from steamtables.datasets.lookup.equation import FOREIGN, Axes, Equation, Sample
from steamtables.numerics import Array

_DENSITIES = ("density", "specific_volume")
_ENERGIES = ("enthalpy", "internal_energy")
_HELD = {
    "liquid": ("temperature", "enthalpy", "internal_energy", "entropy", "pressure"),
    "vapour": ("pressure", "temperature", "specific_volume", "density", "entropy"),
}
"""Inputs that change one way along the line. The first that a table has is held constant."""
_MOST_CHANGE = 0.5
"""Of the logarithm of a positive property. Newton's method needs cp within a factor 2 of dh/dT."""


class _Anchors(NamedTuple):
    """For each node of one axis, a saturated state and the slopes there by both inputs."""

    inputs: list[Array]
    pressure: Array
    values: Array
    slopes: list[Array]


class Continuation:
    def __init__(self, equation: Equation, positive: Array) -> None:
        assert equation.phase
        self.equation, self.positive = equation, positive
        self.liquid = equation.phase == "liquid"
        held = next(name for name in _HELD[equation.phase] if name in equation.inputs)
        # Only along an isotherm is the density sure to rise with the pressure.
        isothermal = "temperature" if "temperature" in equation.inputs else held
        self.held = [
            equation.inputs.index(isothermal if name in _DENSITIES else held)
            for name in equation.properties
        ]
        self.ends = self._ends()

    def fill(self, axes: Axes, nodes: Sample) -> None:
        """Replace the values of the foreign nodes."""
        foreign = nodes.zones == FOREIGN
        anchors = {axis: self._anchors(axis, axes[axis]) for axis in set(self.held)}
        for k, axis in enumerate(self.held):
            np.copyto(nodes.values[k], self._continued(k, anchors[axis], axes), where=foreign)
            self._keep_rising(self.equation.properties[k], nodes.values[k], foreign)

    def _saturated(self, name: str, values: Array, *names: str) -> dict[str, Array]:
        inputs = {name: values, "quality": np.array(0.0 if self.liquid else 1.0)}
        return self.equation.states(inputs, *self.equation.inputs, *names)

    def _ends(self) -> list[tuple[float, float]]:
        """The range of each input over the part of the line that meets the rectangle."""
        model = self.equation.request.model
        width = model.critical_temperature - model.lowest_saturation_temperature
        below = width * np.linspace(1, 0.003, 400) ** 2
        line = self._saturated("temperature", model.critical_temperature - below)
        pieces = [np.sort([line[n][:-1], line[n][1:]], axis=0) for n in self.equation.inputs]
        gaps = sum(
            np.maximum(np.maximum(low - piece[1], piece[0] - high), 0) / (high - low)
            for piece, (low, high) in zip(pieces, self.equation.ranges, strict=True)
        )
        meeting = gaps == np.nanmin(gaps)
        return [(piece[0, meeting].min(), piece[1, meeting].max()) for piece in pieces]

    def _anchors(self, axis: int, nodes: Array) -> _Anchors:
        equation = self.equation
        held = np.expand_dims(np.clip(nodes, *self.ends[axis]), 1 - axis)
        line = self._saturated(equation.inputs[axis], held, "pressure", *equation.properties)
        inputs = [line[name] for name in equation.inputs]
        values = np.stack([line[name] for name in equation.properties])
        return _Anchors(inputs, line["pressure"], values, [self._slopes(inputs, k) for k in (0, 1)])

    def _slopes(self, inputs: list[Array], axis: int) -> Array:
        """Differences on the stable side, since most properties have no exact derivative."""
        step = 1e-5 * np.abs(inputs[axis]) + 1e-7 * np.ptp(self.equation.ranges[axis])
        moved = list(inputs)
        moved[axis] = inputs[axis] + np.multiply.outer([1, 2, 3, -1, -2, -3], step)
        values, zones = self.equation(*moved)
        slopes = np.zeros_like(values[:, 0])
        for near, sign in ((1, 1), (4, -1), (0, 1), (3, -1)):
            slope = sign * (values[:, near + 1] - values[:, near]) / step
            sound = (zones[near] == zones[near + 1]) & (zones[near] != FOREIGN)
            np.copyto(slopes, slope, where=sound & np.isfinite(slope))
        return slopes

    def _continued(self, k: int, anchors: _Anchors, axes: Axes) -> Array:
        equation, value = self.equation, anchors.values[k]
        is_density = equation.properties[k] in _DENSITIES
        change, factor = np.zeros(()), np.ones(())
        for axis, name in enumerate(equation.inputs):
            nodes, start = np.expand_dims(axes[axis], 1 - axis), anchors.inputs[axis]
            slope, distance = anchors.slopes[axis][k], nodes - start
            if name == "pressure" and is_density and not self.liquid:
                # A power of the pressure, which is exact for an ideal gas.
                factor = (nodes / start) ** np.clip(slope * start / value, -8, 8)
                continue
            if name == "pressure" and not is_density and axis != self.held[k]:
                # The slopes diverge towards the critical point, and are followed less far there.
                reach = (equation.request.model.critical_pressure - anchors.pressure) / 2
                distance = reach * np.tanh(distance / reach)
            change = change + slope * distance
        if not self.positive[k]:
            return value + change
        change = change / value
        if is_density or equation.properties[k] in ("temperature", "pressure"):
            return value * factor * np.exp(np.arcsinh(change))
        return value * np.exp(_MOST_CHANGE * np.tanh(change / _MOST_CHANGE))

    def _keep_rising(self, name: str, values: Array, foreign: Array) -> None:
        """Mend what a jump between IF97's regions, carried far beyond the line, turns over."""
        by = "pressure" if name in _DENSITIES else "temperature" if name in _ENERGIES else None
        if by not in self.equation.inputs:
            return
        axis = self.equation.inputs.index(by)
        # Seen from the stable side: the liquid is continued to higher T and lower p.
        outwards = 1 if self.liquid == (by == "temperature") else -1
        sign = -outwards if name == "specific_volume" else outwards
        rows, free = (np.moveaxis(a, axis, 0)[::outwards] for a in (values, foreign))
        wrong = free[1:] & ((rows[1:] <= rows[:-1]) if sign > 0 else (rows[1:] >= rows[:-1]))
        for column in np.flatnonzero(wrong.any(axis=0)):
            line = rows[:, column]
            logarithmic = name in _DENSITIES
            steps = sign * np.diff(np.log(line) if logarithmic else line)
            least = np.median(np.abs(steps)) / 4
            lift = sign * np.cumsum(np.where(wrong[:, column], least - steps, 0))
            line[1:] = line[1:] * np.exp(lift) if logarithmic else line[1:] + lift
