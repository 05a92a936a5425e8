"""The ionisation constant."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from steamtables.numerics import within
from steamtables.water.declaration import Property
from steamtables.water.state import State

if TYPE_CHECKING:
    from steamtables.water.request import Request


@dataclass(frozen=True)
class Ionisation:
    source: str
    equation: Callable[[Any, Any], Any]
    """pKw(T, ρ)."""
    temperature_range: tuple[float, float]


def _covers(state: State, request: Request) -> Any:
    return within(state.temperature, *request.correlation("ionisation").temperature_range)


@Property(covers=_covers, needs=("ionisation",))
def pkw(state: State, request: Request) -> Any:
    return request.correlation("ionisation").equation(state.temperature, state.density)
