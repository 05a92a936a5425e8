"""How a property is declared: once, beside its formula, with all that the package must know."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from math import nan
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

if TYPE_CHECKING:
    from steamtables.water.model import Model
    from steamtables.water.request import Request
    from steamtables.water.state import Mixture, State

Rule: TypeAlias = "Callable[[State, Request], Any]"
LineRule: TypeAlias = "Callable[[Model, float, float], float]"

DECLARED: dict[str, Property] = {}


class Critical(Enum):
    """What a property does at the critical point, where a singular one is given as NaN."""

    FINITE = auto()
    DIVERGES = auto()
    WEAKLY_SINGULAR = auto()
    """Singular in the real fluid, but smooth in an industrial formulation."""


@dataclass(eq=False)
class Property:
    """A decorator for a formula, or in `State` the stand-in for each potential's formula."""

    wet: Callable[[Mixture, Callable[[State], Any]], Any] | None = None
    """Its value in wet steam, from a way to read it in one phase. None if wet steam lacks it."""
    critical: Critical = Critical.FINITE
    covers: Rule | None = None
    """Where it holds, if that is not wherever the model does."""
    needs: tuple[str, ...] = ()
    """The correlations of the `Fluid` that it rests on, by the names of their fields."""
    fluid_only: bool = False
    """Whether ice lacks it, as it does all that `needs` a correlation."""
    formula: Rule | None = None
    line: LineRule | None = None
    """Code for one state that finishes it, from what the formula gave and the pressure."""

    @property
    def limited(self) -> bool:
        """Whether its range is narrower than the model's."""
        return bool(self.covers or self.line)

    def __call__(self, formula: Rule) -> Rule:
        self.formula = formula
        DECLARED[formula.__name__] = self
        return formula

    def __set_name__(self, owner: type, name: str) -> None:
        self.formula = lambda state, _: getattr(state, name)
        DECLARED[name] = self

    @property
    def in_ice(self) -> bool:
        return not (self.fluid_only or self.needs)

    def of(self, state: State, request: Request) -> Any:
        assert self.formula is not None
        if request.model.solid and not self.in_ice:
            return nan
        value = self.formula(state, request)
        return np.where(self.covers(state, request), value, nan) if self.covers else value

    def of_mixture(self, mixture: Mixture, request: Request) -> Any:
        return self.wet(mixture, lambda side: self.of(side, request)) if self.wet else nan


def lever_rule(mixture: Mixture, read: Callable[[State], Any]) -> Any:
    return mixture.mean(read)


def of_line(rule: LineRule) -> LineRule:
    """Declares a property of the saturation line, as a function of a state's T and p."""
    DECLARED[rule.__name__] = Property(
        wet=lambda mixture, read: read(mixture.liquid),
        formula=lambda state, _: state.temperature,
        fluid_only=True,
        line=rule,
    )
    return rule
