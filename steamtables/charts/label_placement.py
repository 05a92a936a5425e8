"""Finding room for labels, so that they cover no other label and as few lines as can be."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text

from steamtables.charts.canvas import figure_of, points_across
from steamtables.charts.fonts import width_of, write
from steamtables.numerics import Array

_STEP = 1.0
"""In points: the side of a cell of the page's record, and the spacing of samples."""
_TAKEN = 1e4
_BACKING = {"boxstyle": "square,pad=0.12", "facecolor": "white", "linewidth": 0}


class Page:
    """A record of what the axes show so far. Places are in points from their lower left corner."""

    def __init__(self, ax: Axes) -> None:
        self.ax, self.size = ax, np.array(points_across(ax))
        self._scale = 72 / figure_of(ax).dpi
        self._ink = np.zeros((self.size / _STEP).astype(int) + 1)

    def avoid(self, x: Array, y: Array, weight: float = 1.0) -> None:
        """Note a line, which a label should cross the less the greater its weight."""
        self._cover(self._samples(x, y), weight)

    def keep_clear(self, x: Array, y: Array, radius: float) -> None:
        """Note markers, which no label may cover."""
        places = self._places(x, y)
        places = places[np.isfinite(places).all(axis=1)]
        self._cover(_footprint(places, np.zeros(len(places)), 2 * radius, 2 * radius), _TAKEN)

    def length(self, x: Array, y: Array) -> float:
        """Of the visible part of a line."""
        return len(self._samples(x, y)) * _STEP

    def on_line(
        self, x: Array, y: Array, text: str, size: float, colour: str, at: float
    ) -> Text | None:
        """Label a line along itself, near the fraction `at` of its visible length if possible."""
        line, width = self._samples(x, y), width_of(text, size)
        reach = int(width / 2 / _STEP) + 1
        if len(line) <= 2 * reach:
            return None
        index = np.arange(reach, len(line) - reach, 2)
        chord = line[index + reach] - line[index - reach]
        angles = (np.arctan2(chord[:, 1], chord[:, 0]) + 0.49 * np.pi) % np.pi - 0.49 * np.pi
        bend = np.hypot(*(line[index + reach] + line[index - reach] - 2 * line[index]).T)
        # The line itself lies under every candidate alike.
        cost = self._cost(_footprint(line[index], angles, width + 3, size + 1.5))
        cost += 6 * bend + 0.22 * _STEP * np.abs(index - at * len(line))
        cost[(bend > size) | (np.hypot(*chord.T) > 2.1 * reach * _STEP)] = np.inf
        if cost[best := int(cost.argmin())] >= _TAKEN:
            return None
        return self._put(line[index[best]], angles[best], text, size, color=colour)

    def beside(self, x: float, y: float, text: str, size: float, **style: Any) -> Text | None:
        """Label a point, on whichever side has most room."""
        width, turns = width_of(text, size), np.linspace(0.25, 2.25, 16, endpoint=False) * np.pi
        ring = np.column_stack([np.cos(turns), np.sin(turns)])
        ring /= np.abs(ring).max(axis=1, keepdims=True)
        offsets = [ring * [width / 2 + gap, size / 2 + gap] for gap in (6, 9, 13)]
        places = self._places(np.array([x]), np.array([y])) + np.concatenate(offsets)
        cost = self._cost(_footprint(places, np.zeros(len(places)), width + 2, size + 1))
        cost += np.repeat([0, 25, 60], len(ring))
        if not cost[best := int(cost.argmin())] < _TAKEN:
            return None
        return self._put(places[best], 0.0, text, size, **style)

    def _put(self, place: Array, angle: float, text: str, size: float, **style: Any) -> Text:
        shape = _footprint(place[None], np.array([angle]), width_of(text, size) + 4, size + 2)
        self._cover(shape, _TAKEN)
        x, y = self.ax.transData.inverted().transform(place / self._scale + self.ax.bbox.p0)
        style = {"bbox": _BACKING, "zorder": 4, "ha": "center", "va": "center_baseline", **style}
        label = self.ax.text(x, y, "", rotation=np.degrees(angle), rotation_mode="anchor", **style)
        label.set(in_layout=False, clip_on=True)
        return write(label, text, size)

    def _places(self, x: Array, y: Array) -> Array:
        return (
            self.ax.transData.transform(np.column_stack([x, y])) - self.ax.bbox.p0
        ) * self._scale

    def _samples(self, x: Array, y: Array) -> Array:
        """Evenly spaced places along the visible part of a line."""
        places = self._places(x, y)
        places = places[np.isfinite(places).all(axis=1)]
        if len(places) < 2:
            return np.empty((0, 2))
        # What lies far out of view need not be sampled finely.
        steps = np.hypot(*np.diff(places, axis=0).T).clip(max=4 * self.size.sum())
        out = (np.minimum(places[1:], places[:-1]) > self.size).any(axis=1)
        out |= (np.maximum(places[1:], places[:-1]) < 0).any(axis=1)
        lengths = np.concatenate([[0], np.cumsum(np.where(out, _STEP, steps))])
        even = np.arange(0, lengths[-1], _STEP)
        line = np.column_stack([np.interp(even, lengths, side) for side in places.T])
        return line[self._inside(line)]

    def _inside(self, places: Array) -> Array:
        return np.asarray(((places >= 0) & (places <= self.size)).all(axis=-1))

    def _cover(self, places: Array, weight: float) -> None:
        cells = (places[self._inside(places)] / _STEP).astype(int)
        self._ink[cells[:, 0], cells[:, 1]] += weight

    def _cost(self, footprints: Array) -> Array:
        inside = self._inside(footprints)
        cells = (np.where(inside[..., None], footprints, 0) / _STEP).astype(int)
        ink = self._ink[cells[..., 0], cells[..., 1]].sum(axis=1)
        return np.where(inside.all(axis=1), ink, np.inf)


def _footprint(centres: Array, angles: Array, width: float, height: float) -> Array:
    """For each centre, places that fill a turned rectangle about it."""
    sides = (np.linspace(-s / 2, s / 2, int(s / _STEP) + 2) for s in (width, height))
    along, across = (side.ravel() for side in np.meshgrid(*sides))
    cos, sin = np.cos(angles)[:, None], np.sin(angles)[:, None]
    offsets = np.stack([along * cos - across * sin, along * sin + across * cos], axis=-1)
    return centres[:, None] + offsets
