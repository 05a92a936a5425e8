"""What a formulation has to supply. Its methods take one state, and can be compiled."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from math import isnan, nan
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from steamtables.numerics import within
from steamtables.numerics.clock import preparing
from steamtables.numerics.formula import Formula, OneOf
from steamtables.numerics.lazy import lazy
from steamtables.numerics.scalar import clip, exp, log, ratio
from steamtables.water import flags
from steamtables.water.fluid import Fluid
from steamtables.water.gibbs import GibbsEquation
from steamtables.water.helmholtz import HelmholtzEquation
from steamtables.water.state import ENTHALPY, ENTROPY, Mixture, Point, State
from steamtables.water.tie_lines import TieLines

Phase: TypeAlias = Literal["liquid", "vapour"]
PHASES: tuple[Phase, Phase] = ("liquid", "vapour")

EITHER, LIQUID, VAPOUR = range(3)
"""How code for one state names a phase."""
PHASE_CODES: Mapping[Phase | None, int] = {None: EITHER, "liquid": LIQUID, "vapour": VAPOUR}

# A branch says which equation has a state. The other numbers below 8 are for Gibbs equations.
NOWHERE, HELMHOLTZ, CRITICAL = 0, 3, 4
WET = 8
"""Added to the branch of its liquid, this is the branch of wet steam."""
BRANCHES = WET + HELMHOLTZ + 1

CP_LIQUID, CP_GAS, VAPORISATION = 9.1, 4.4, 19.8
"""For guesses, over R: heat capacities, and the entropy of vaporisation at the triple point."""

LEAST_PRESSURE = 1e-60
"""Where every model ends, far short of where the powers of a density would overflow."""

SATURATION_BAND = 1e-9
"""A pressure this close (relative) to the saturation pressure is on the line."""


def is_saturated(t: Any, p: Any, line: Any, critical_t: float, critical_p: float) -> Any:
    """Whether p is the saturation pressure `line`, or T and p are those of the critical point."""
    critical = within(t, critical_t, critical_t) & within(p, critical_p, critical_p)
    return (abs(p - line) <= SATURATION_BAND * line) | critical


class Location(NamedTuple):
    """Where a state lies: all that is needed to compute its properties."""

    branch: int
    flags: int
    temperature: float = nan
    pressure: float = nan
    density: float = nan
    """Known on the Helmholtz branch. In wet steam, that of the liquid."""
    quality: float = nan
    vapour_density: float = nan


def nowhere() -> Location:
    return Location(NOWHERE, flags.OUT_OF_RANGE)


def flagged(location: Location, more: int) -> Location:
    branch, known, t, p, density, quality, vapour_density = location
    return Location(branch, known | more, t, p, density, quality, vapour_density)


class Path(NamedTuple):
    """An isobar or an isotherm, on which the state is sought whose quantity `name` is `target`.

    The unknown is the temperature along an isobar, and the pressure along an isotherm.
    """

    isobaric: bool
    fixed: float
    name: int
    target: float
    line: float
    """The unknown on the saturation line. NaN if the path does not cross it."""


class Segment(NamedTuple):
    """The part of a path that lies on one branch, between two values of the unknown."""

    branch: int
    side: int = EITHER
    low: float = nan
    high: float = nan


class Model(ABC):
    name: str
    title: str
    source: str
    fluid: Fluid
    equation: HelmholtzEquation
    """The equation that has the critical point."""
    gibbs_equations: Mapping[int, GibbsEquation] = {}
    """By branch. The vapour that is saturated with the liquid of branch k has branch k + 1."""
    lowest_temperature: float
    highest_temperature: float
    highest_pressure: float
    critical_temperature: float
    critical_pressure: float
    lowest_saturation_temperature: float
    lowest_saturation_pressure: Any
    saturation_jumps: tuple[float, ...] = ()
    """Just above these temperatures the saturated phases pass to other equations."""
    segment_count: int
    saturation_region: int = 4
    """The IF97 region of saturated and wet states, or 0."""
    industrial: bool = False
    """Whether the releases on transport properties prescribe their short forms for it."""
    solid: bool = False
    survey: Formula | None = None
    """From T and p, a guess for the density of `equation` or NaN, and a Gibbs branch or NOWHERE.

    A formula runs on many states at a time, so arrays are surveyed first. A branch is that of
    the stable state, which has no flags. A guess is refined to a hint for `locate`, and may be on
    the wrong side of the line.
    """

    @abstractmethod
    def locate(
        self, temperature: float, pressure: float, line: float, phase: int, hint: float = nan
    ) -> Location:
        """The state at T and p. `line` is the saturation pressure, and `hint` from `survey`."""

    @abstractmethod
    def region(self, location: Location) -> int:
        """The IF97 region of a state that is neither saturated nor wet, or 0."""

    @abstractmethod
    def saturation_pressure(self, temperature: float) -> float:
        """NaN beyond the ends of the line."""

    @abstractmethod
    def saturation_temperature(self, pressure: float) -> float:
        """NaN beyond the ends of the line."""

    @abstractmethod
    def saturated_phase(
        self, temperature: float, pressure: float, liquid: bool
    ) -> tuple[int, float]:
        """The branch and density of one side of the line, short of the critical point."""

    @abstractmethod
    def coldest(self, pressure: float) -> float:
        """The temperature at which an isobar begins."""

    @abstractmethod
    def bracket(
        self, temperature: float, pressure: float, liquid: bool
    ) -> tuple[float, float, float]:
        """The least, greatest and likely density of stable states on one side of `equation`.

        It may reach into unstable states, but not into stable ones of the other side.
        """

    @abstractmethod
    def segment(self, path: Path, number: int) -> Segment:
        """Where two segments overlap, the earlier one has the state. One of them is WET."""

    @abstractmethod
    def liquid_segment(self, path: Path) -> Segment:
        """The one that has the cold liquid."""

    @abstractmethod
    def guess(self, path: Path, segment: Segment) -> tuple[float, float]:
        """The unknown, NaN if the state cannot be on the segment, and the density or NaN."""

    @abstractmethod
    def isochore_guess(
        self, density: float, name: int, target: float, t: float, liquid: bool
    ) -> Location:
        """Where to start for a single phase. `t` is that of its tie line, or NaN."""

    def gas_temperature(self, density: float, name: int, target: float) -> float:
        """A guess for a state on an isochore, from van der Waals's attraction and a rising cv."""
        r, triple = self.equation.gas_constant, self.fluid.triple_temperature
        reduced = density / self.equation.critical_density
        if name == ENTROPY:
            expansion = log(density * r * triple / self.fluid.triple_pressure)
            rise = (target / r - VAPORISATION + expansion + 0.9 * reduced) / (CP_GAS - 1.2)
            return triple * exp(clip(rise - 0.05 * rise * abs(rise), -2.0, 3.0))
        work = 1.0 if name == ENTHALPY else 0.0
        heat = (
            target / (r * triple)
            - (VAPORISATION - 1 + work)
            + (7 + 4 * work) * reduced / (1 + 0.6 * reduced)
        )
        rise = heat / (CP_GAS - 1.45 + work)
        return triple * max(1 + rise / (1 + 0.06 * abs(rise)), 0.2)

    def saturation_slope(self, liquid: Point, vapour: Point) -> float:
        """dp/dT along the line, by Clapeyron's equation."""
        return ratio(vapour.entropy - liquid.entropy, 1 / vapour.density - 1 / liquid.density)

    def is_critical(self, temperature: float) -> bool:
        return within(temperature, self.critical_temperature, self.critical_temperature)

    def saturated(self, temperature: float, pressure: float, liquid: bool) -> Location:
        """One side of the saturation line. Either input is NaN beyond its ends."""
        if isnan(temperature + pressure):
            return nowhere()
        if self.is_critical(temperature):
            branch, density = CRITICAL, self.equation.critical_density
            flag = flags.ON_SATURATION | flags.CRITICAL
        else:
            branch, density = self.saturated_phase(temperature, pressure, liquid)
            flag = flags.ON_SATURATION
        return Location(branch, flag, temperature, pressure, density, 0.0 if liquid else 1.0)

    def density(
        self, temperature: float, pressure: float, liquid: bool, hint: float = nan
    ) -> float:
        """Of a stable state on the Helmholtz branch."""
        low, high, guess = self.bracket(temperature, pressure, liquid)
        if low <= hint <= high:
            return hint
        return self.equation.density(temperature, pressure, liquid, low, high, guess)

    def point(self, location: Location) -> Point:
        """Of a state that has one phase."""
        branch, _, temperature, pressure, density, _, _ = location
        return self.points(
            HELMHOLTZ if branch == CRITICAL else branch, temperature, pressure, density
        )

    @property
    def branches(self) -> list[int]:
        liquids = [HELMHOLTZ, *list(self.gibbs_equations)[:1]]
        return [NOWHERE, HELMHOLTZ, CRITICAL, *self.gibbs_equations, *(WET + k for k in liquids)]

    @lazy
    def points(self) -> OneOf:
        def on(branch: int) -> Formula:
            return Formula(lambda t, p, density: self._phase(branch, t, p, density).point())

        return OneOf({branch: on(branch) for branch in (*self.gibbs_equations, HELMHOLTZ)})

    @lazy
    def tie_lines(self) -> TieLines:
        with preparing():
            return TieLines(self)

    @lazy
    def warming(self) -> OneOf:
        formulas = {k: Formula(equation.warming) for k, equation in self.gibbs_equations.items()}
        return OneOf(formulas or {NOWHERE: Formula(lambda t, p: (nan,) * 4)})

    def state(
        self, branch: int, t: Any, p: Any, density: Any, quality: Any, vapour_density: Any
    ) -> State | Mixture:
        """The state at the numbers of a Location, which here may be arrays or Symbols."""
        if branch < WET:
            return self._phase(branch, t, p, density)
        liquid = branch - WET
        vapour = liquid if liquid == HELMHOLTZ else liquid + 1
        sides = self._phase(liquid, t, p, density), self._phase(vapour, t, p, vapour_density)
        return Mixture(*sides, quality, self.saturation_slope)

    def _phase(self, branch: int, t: Any, p: Any, density: Any) -> State:
        if branch == CRITICAL:
            # This is Tc, but as a variable, which a formula needs where it compares temperatures.
            t = np.minimum(np.maximum(t, self.critical_temperature), self.critical_temperature)
        if branch in (HELMHOLTZ, CRITICAL):
            return self.equation.state(t, density, p)
        return self.gibbs_equations[branch].state(t, p)
