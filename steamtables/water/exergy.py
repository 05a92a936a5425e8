"""Flow exergy: the most work that a steady stream can give as it comes to the dead state."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from steamtables.water.declaration import Property, lever_rule
from steamtables.water.model import EITHER, Model
from steamtables.water.state import Point, State

if TYPE_CHECKING:
    from steamtables.water.request import Request


class DeadState(NamedTuple):
    temperature: float = 298.15
    pressure: float = 101325.0


AMBIENT = DeadState()


@lru_cache(maxsize=1024)
def at_rest(model: Model, dead_state: DeadState) -> Point | None:
    """The stable phase at the dead state, or None if the model has none there."""
    t, p = dead_state
    location = model.locate(t, p, model.saturation_pressure(t), EITHER)
    return model.point(location) if location.branch else None


@Property(wet=lever_rule)
def exergy(state: State, request: Request) -> Any:
    dead = at_rest(request.surroundings, request.dead_state)
    assert dead
    return state.enthalpy - dead.enthalpy - dead.temperature * (state.entropy - dead.entropy)
