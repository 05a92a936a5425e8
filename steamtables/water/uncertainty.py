"""The forms in which a release states how well a formulation is known. They work on arrays."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import inf, nan
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from steamtables.numerics import DOWN, UP, Array, Mask, within
from steamtables.water import flags

Read: TypeAlias = Callable[[str], Any]
"""Gives a property of the states by name, in SI, or their `flags`."""

_MPA = 1e6
_NO_STABLE_PHASE = flags.MISSING_INPUT | flags.OUT_OF_RANGE | flags.TWO_PHASE | flags.METASTABLE


@dataclass(frozen=True, eq=False)
class Estimate(ABC):
    source: str
    meaning: str
    """What kind of bound it is."""
    reading: str
    """How far the numbers are the release's own."""
    scale: float | None
    """The size of its unit in SI. None for per cent."""

    @property
    def needs(self) -> tuple[str, ...]:
        """The properties that it reads, beside the one that it is about."""
        return ("temperature",)

    @abstractmethod
    def stated(self, read: Read) -> Array:
        """In its own unit. NaN where there is no estimate, or only a lower bound."""

    def bound(self, read: Read, name: str) -> Array:
        """The ± of the property `name`, in SI."""
        value = read(name)
        size = np.abs(value) / 100 if self.scale is None else self.scale
        return np.where(np.isnan(value), nan, size * self.stated(read))


@dataclass(frozen=True, eq=False)
class Curve(Estimate):
    """Straight lines between points (T, value). A repeated T is a step, with the larger value."""

    points: Sequence[tuple[float, float]]
    least: float = 0.0
    saturated_only: bool = False
    """For a property that states off the saturation line have too, with another meaning."""

    def stated(self, read: Read) -> Array:
        t, (nodes, values) = read("temperature"), np.transpose(self.points)
        stated = np.maximum(np.interp(t, nodes, values), self.least)
        for k in np.flatnonzero(np.diff(nodes) == 0):
            stated = np.where(within(t, nodes[k], nodes[k]), values[k : k + 2].max(), stated)
        known = within(t, nodes[0], nodes[-1])
        if self.saturated_only:
            known = known & (read("flags") & (flags.ON_SATURATION | flags.TWO_PHASE) != 0)
        return np.where(known, stated, nan)


@dataclass(frozen=True, eq=False)
class Steps(Estimate):
    """From the `lowest` temperature, each (T, value) holds up to its T."""

    lowest: float
    steps: Sequence[tuple[float, float]]

    def stated(self, read: Read) -> Array:
        t = read("temperature")
        below = [within(t, self.lowest, end) for end, _ in self.steps]
        return np.select(below, [value for _, value in self.steps], nan)


class Zone(NamedTuple):
    """In K and MPa, with the limits included. None is no limit."""

    where: Literal["any", "dense", "light", "critical"]
    t_min: float | None
    t_max: float | None
    p_min: float | None
    p_max: float | None
    value: float | None
    kind: Literal["value", "at_most", "more_than", "of_pressure", "none", "contours"] = "value"


class Contour(NamedTuple):
    value: float
    temperatures: Sequence[float]
    pressures: Sequence[float]
    """In MPa."""

    def pressure(self, t: Array) -> Array:
        """The end segments run on."""
        x, y = np.array(self.temperatures), np.array(self.pressures)
        k = np.clip(np.searchsorted(x, t) - 1, 0, x.size - 2)
        return np.asarray(_MPA * (y[k] + (t - x[k]) * (np.diff(y) / np.diff(x))[k]))


class Sides(NamedTuple):
    """What the words of `Zone.where` mean, in SI."""

    dividing_density: float
    critical_densities: tuple[float, float]
    critical_highest_pressure: float
    coldest_vapour: float


@dataclass(frozen=True, eq=False)
class Map(Estimate):
    """The first zone that holds a state gives its value."""

    sides: Sides
    zones: Sequence[Zone]
    contours: Sequence[Contour] = field(default=(), kw_only=True)
    """The first that is not below a state gives its value."""
    above_contours: float = field(default=nan, kw_only=True)
    saturated: tuple[Curve, Curve] | None = field(default=None, kw_only=True)
    """For the saturated liquid and vapour, in place of the zones."""

    @property
    def needs(self) -> tuple[str, ...]:
        of_pressure = any(zone.kind == "of_pressure" for zone in self.zones)
        return ("temperature", "pressure", "density", *["isothermal_compressibility"] * of_pressure)

    def stated(self, read: Read) -> Array:
        t, p, density, codes = map(read, ("temperature", "pressure", "density", "flags"))
        dense = density > self.sides.dividing_density
        near = within(density, *self.sides.critical_densities)
        critical = near & (p <= self.sides.critical_highest_pressure * UP)
        where = {"any": np.isfinite(density), "dense": dense, "light": ~dense, "critical": critical}
        holds = [where[zone.where] & _inside(zone, t, p) for zone in self.zones]
        values = np.select(holds, [self._value(zone, read) for zone in self.zones], nan)
        if self.saturated:
            on_line = np.where(dense, *(curve.stated(read) for curve in self.saturated))
            values = np.where(codes & flags.ON_SATURATION, on_line, values)
        stable = (codes & _NO_STABLE_PHASE == 0) & (dense | (t >= self.sides.coldest_vapour * DOWN))
        return np.where(stable, values, nan)

    def _value(self, zone: Zone, read: Read) -> Any:
        if zone.kind == "contours":
            below = [read("pressure") <= c.pressure(read("temperature")) for c in self.contours]
            return np.select(below, [c.value for c in self.contours], self.above_contours)
        if zone.value is None or zone.kind == "more_than":
            return nan
        if zone.kind == "of_pressure":
            # Δρ/ρ = κ_T Δp
            return zone.value * read("pressure") * read("isothermal_compressibility")
        return zone.value


def _inside(zone: Zone, t: Array, p: Array) -> Mask:
    temperatures = within(t, zone.t_min or 0, zone.t_max or inf)
    return temperatures & within(p, _MPA * (zone.p_min or 0), _MPA * (zone.p_max or inf))
