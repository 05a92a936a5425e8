"""The Born functions: Z = -1/ε, and its derivatives by temperature and pressure."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from steamtables.numerics.jet import VALUE, Order
from steamtables.water.declaration import Critical, Property
from steamtables.water.solutions.dielectric import covers, solvent
from steamtables.water.state import State

if TYPE_CHECKING:
    from steamtables.water.request import Request


def _born(state: State, request: Request, order: Order) -> Any:
    return (-1 / solvent(state, request, order).epsilon).derivative(*order)


@Property(covers=covers, needs=("dielectric",))
def born_z(state: State, request: Request) -> Any:
    return _born(state, request, VALUE)


@Property(critical=Critical.DIVERGES, covers=covers, needs=("dielectric",))
def born_y(state: State, request: Request) -> Any:
    """∂Z/∂T."""
    return _born(state, request, (1, 0))


@Property(critical=Critical.DIVERGES, covers=covers, needs=("dielectric",))
def born_q(state: State, request: Request) -> Any:
    """∂Z/∂p."""
    return _born(state, request, (0, 1))


@Property(critical=Critical.DIVERGES, covers=covers, needs=("dielectric",))
def born_x(state: State, request: Request) -> Any:
    """∂²Z/∂T²."""
    return _born(state, request, (2, 0))
