"""The error of bilinear interpolation in a table, against its equation."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from steamtables.datasets.lookup.continuation import Continuation
from steamtables.datasets.lookup.equation import FOREIGN, WET, Axes, Equation, Sample, find_borders
from steamtables.datasets.lookup.refusals import check_values
from steamtables.numerics import Array

MARGIN = 1.04
"""The stated error over the largest that was found, for what lies between the samples."""

_BAND = 2**16
"""Samples that are worked on at a time."""
_SUSPECTS = 16
"""Sets how many cells are searched, for each property, for their very worst state."""


@dataclass
class Errors:
    """For each property and cell, the largest error that was found."""

    cells: Array
    along: list[Array]
    """For each cell, the worst of any property on its edges along each input."""
    cut: Array
    """The cells that a border runs through."""
    kinked: Array
    """The cells that wet steam begins in. Their error falls only as fast as their size."""


class Table:
    """Nodes and their values. Errors count against the value if `positive`, or else the span."""

    def __init__(
        self, equation: Equation, axes: Axes, positive: Array, continuation: Continuation | None
    ) -> None:
        self.equation, self.axes, self.positive = equation, axes, positive
        x, y = axes[0][:, None], axes[1][None, :]
        self.nodes = equation(x, y)
        check_values(equation, x, y, self.nodes)
        own = self.nodes.zones != FOREIGN
        self.spans = np.array([np.ptp(v[own]) if own.any() else 0.0 for v in self.nodes.values])
        self.spans[self.spans == 0] = 1.0
        if continuation:
            continuation.fill(axes, self.nodes)

    @property
    def size(self) -> int:
        return self.nodes.zones.size

    def measure(self, closely: bool) -> Errors:
        """Sample every cell and its edges evenly, and both sides of each border."""
        parts = 2 if not closely or self.size > 60_000 else 4 if self.size > 1_000 else 8
        steps = np.arange(parts) / parts
        x, y = (
            np.append((a[:-1, None] + np.diff(a)[:, None] * steps).ravel(), a[-1])
            for a in self.axes
        )
        values = self.nodes.values
        shape = (self.axes[0].size - 1, self.axes[1].size - 1)
        along = [np.empty(shape, np.float32), np.empty(shape, np.float32)]
        cut, kinked = np.zeros((2, *shape), bool)
        found = Errors(np.empty((len(values), *shape), np.float32), along, cut, kinked)
        zones = np.empty((x.size, y.size), np.int8)
        rows = max(_BAND // (parts * y.size), 1)
        for start in range(0, shape[0], rows):
            cells, band = (
                slice(start, start + rows),
                slice(start * parts, (start + rows) * parts + 1),
            )
            exact = self.equation(x[band, None], y[None, :])
            zones[band] = exact.zones
            guess = _subdivided(
                _subdivided(values[:, start : start + rows + 1], parts, 2), parts, 1
            )
            errors = self._errors(guess, x[band, None], y[None, :], exact)
            found.cells[:, cells] = _largest(_largest(errors, parts, 1), parts, 2)
            on_x, on_y = errors[:, :, ::parts].max(axis=0), errors[:, ::parts].max(axis=0)
            along[0][cells] = _largest(_largest(on_x, parts, 0), 1, 1)
            along[1][cells] = _largest(_largest(on_y, 1, 0), parts, 1)

        if borders := find_borders(
            self.equation, x[:, None], y[None, :], zones, 8 if closely else 3
        ):
            errors = self.errors_at(borders.x, borders.y, borders.sample).max(axis=1)
            i, j = (
                np.minimum(k // parts, n - 1) for k, n in zip(borders.beside, shape, strict=True)
            )
            for largest, beside in zip(found.cells, errors.astype(np.float32), strict=True):
                np.maximum.at(largest, (i, j), beside)
            # The edges of such a cell may miss the error, so both inputs answer for it.
            for edges in along:
                np.maximum.at(edges, (i, j), errors.max(axis=0).astype(np.float32) / 2)
            wet = (borders.sample.zones == WET).any(axis=0)
            cut[i, j] = kinked[i[wet], j[wet]] = True
        return found

    def search(self, found: Errors) -> Array:
        """Close in on the peaks of the likeliest cells, and raise `found` to them.

        Returns the inputs of the worst state of all.
        """
        k, i, j = np.concatenate(
            [_suspects(k, e, found.cut) for k, e in enumerate(found.cells)], axis=1
        )
        each, steps = np.arange(k.size), np.linspace(0, 1, 9)
        cell = np.array([[a[n], a[n + 1]] for a, n in zip(self.axes, (i, j), strict=True)])
        low, high = cell[:, 0], cell[:, 1]
        for _ in range(2):
            points = low[..., None] + (high - low)[..., None] * steps
            x, y = points[0][:, :, None], points[1][:, None, :]
            exact = self.equation(x, y)
            errors = self.errors_at(x, y, exact)[k, each]
            if borders := find_borders(self.equation, x, y, exact.zones, 4):
                beside = self.errors_at(borders.x, borders.y, borders.sample).max(axis=1)
                owner = k[borders.beside[0]]
                np.maximum.at(errors, borders.beside, beside[owner, np.arange(owner.size)])
            found.cells[k, i, j] = np.maximum(found.cells[k, i, j], errors.max(axis=(1, 2)))
            peak = np.unravel_index(errors.reshape(k.size, -1).argmax(axis=1), errors.shape[1:])
            best, reach = low + (high - low) * steps[np.array(peak)], (high - low) * steps[1]
            low, high = np.maximum(best - reach, cell[:, 0]), np.minimum(best + reach, cell[:, 1])
        return best[:, found.cells[k, i, j].argmax()]

    def errors_at(self, x: Array, y: Array, exact: Sample) -> Array:
        (i, s), (j, t) = _located(self.axes[0], x), _located(self.axes[1], y)
        f = self.nodes.values
        below, above = (f[:, n, j] * (1 - t) + f[:, n, j + 1] * t for n in (i, i + 1))
        return self._errors(below + (above - below) * s, x, y, exact)

    def _errors(self, guess: Array, x: Array, y: Array, exact: Sample) -> Array:
        """It overwrites `guess`."""
        check_values(self.equation, x, y, exact)
        guess -= exact.values
        for k, errors in enumerate(guess):
            errors /= exact.values[k] if self.positive[k] else self.spans[k]
        errors = np.abs(guess, dtype=np.float32)
        if self.equation.phase:
            np.copyto(errors, 0, where=exact.zones == FOREIGN)
        return errors


def _located(nodes: Array, values: Array) -> tuple[Array, Array]:
    cell = np.clip(np.searchsorted(nodes, values) - 1, 0, nodes.size - 2)
    return cell, (values - nodes[cell]) / (nodes[cell + 1] - nodes[cell])


def _every(step: int, start: int, stop: int | None, axis: int) -> tuple[slice, ...]:
    return (slice(None),) * axis + (slice(start, stop, step),)


def _subdivided(values: Array, parts: int, axis: int) -> Array:
    """Interpolated linearly, with each interval cut into equal parts."""
    shape = list(values.shape)
    shape[axis] = (shape[axis] - 1) * parts + 1
    finer, rise = np.empty(shape), np.diff(values, axis=axis)
    finer[_every(parts, 0, None, axis)] = values
    for part in range(1, parts):
        finer[_every(parts, part, None, axis)] = (
            values[_every(1, 0, -1, axis)] + part / parts * rise
        )
    return finer


def _largest(values: Array, parts: int, axis: int) -> Array:
    """Of each interval of so many parts, with both its ends."""
    largest = values[_every(parts, parts, None, axis)]
    for part in range(parts):
        largest = np.maximum(largest, values[_every(parts, part, -1, axis)])
    return largest


def _suspects(k: int, errors: Array, cut: Array) -> Array:
    """Property, row and column of the worst cells: of all, on borders, and against the next.

    An error that stands out comes from a kink or a jump, where the samples may see only half of it.
    """
    padded = np.pad(errors, 1, "edge")
    least = np.minimum(
        np.minimum(padded[2:, 1:-1], padded[:-2, 1:-1]),
        np.minimum(padded[1:-1, 2:], padded[1:-1, :-2]),
    )
    chosen = []
    for score, most in ((errors, 1), (2 * errors - least, 2), (errors * cut, 8)):
        score = score.ravel()
        high = np.flatnonzero(score >= 0.7 * errors.max())
        count = min(most * _SUSPECTS, high.size)
        chosen.append(high[np.argpartition(-score[high], count - 1)[:count]])
    i, j = np.unravel_index(np.unique(np.concatenate(chosen)), errors.shape)
    return np.array([np.full(i.size, k), i, j])
