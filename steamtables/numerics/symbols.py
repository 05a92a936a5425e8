"""Recording arithmetic: a function called with Symbols leaves the list of its operations.

The function may use operators, the NumPy functions of `_UFUNCS`, `np.where` and `Jet`. It may loop
over tables and choose by constants, but not by the value of a Symbol. What is computed twice is
recorded once, and what no result needs is dropped.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np


class Recording:
    """The operations so far, in order. `own` holds functions that are to be spelled out."""

    def __init__(self, own: dict[str, Callable[[Symbol], Any]] | None = None) -> None:
        self.symbols: dict[tuple[Any, ...], Symbol] = {}
        self.own = own or {}

    def apply(self, operation: str, *operands: Any) -> Any:
        if operation in self.own:
            return self.own[operation](*operands)
        operands = tuple(x if type(x) is Symbol else float(x) for x in operands)
        key = (operation, *operands)
        if (symbol := self.symbols.get(key)) is None:
            symbol = self.symbols[key] = Symbol(self, operation, operands, f"v{len(self.symbols)}")
        return symbol

    def program(self, inputs: Sequence[Symbol], outputs: Sequence[Operand]) -> Program:
        needed, steps = {x for x in outputs if type(x) is Symbol}, []
        for symbol in reversed(self.symbols.values()):
            if symbol in needed and symbol.operation != "input":
                needed.update(x for x in symbol.operands if type(x) is Symbol)
                steps.append(symbol)
        return Program(list(inputs), steps[::-1], list(outputs))


def _binary(
    operation: str, identity: float | None = None, swap: bool = False
) -> Callable[..., Any]:
    def method(self: Symbol, other: Any) -> Any:
        if type(other) is not Symbol:
            if not isinstance(other, int | float):
                return NotImplemented
            if other == identity:
                return self
            if other == 0 and operation == "*":
                return 0.0
        elif other is self and operation == "/":
            return 1.0
        return self.recording.apply(operation, *((other, self) if swap else (self, other)))

    return method


class Symbol:
    """A number that is not known yet: the result of `operation` on `operands`."""

    __slots__ = ("name", "operands", "operation", "recording")

    def __init__(
        self, recording: Recording, operation: str, operands: tuple[Operand, ...], name: str
    ) -> None:
        self.recording, self.operation, self.operands = recording, operation, operands
        self.name = name

    __add__ = __radd__ = _binary("+", 0)
    __mul__ = __rmul__ = _binary("*", 1)
    __sub__, __rsub__ = _binary("-", 0), _binary("-", swap=True)
    __truediv__, __rtruediv__ = _binary("/", 1), _binary("/", swap=True)
    __lt__, __le__, __gt__, __ge__ = map(_binary, ("<", "<=", ">", ">="))
    __and__, __or__ = _binary("&"), _binary("|")

    def __neg__(self) -> Any:
        return self.recording.apply("negative", self)

    def __abs__(self) -> Any:
        return self.recording.apply("absolute", self)

    def __pow__(self, exponent: float) -> Any:
        """By multiplications and square roots where possible, which later powers share."""
        if exponent in (0, 1):
            return self if exponent else 1.0
        if 8 * exponent % 1:
            return np.exp(exponent * np.log(self))
        if exponent < 0:
            return (1 / self) ** -exponent
        if exponent % 1:
            return self ** (exponent // 1) * np.sqrt(self) ** (exponent % 1 * 2)
        return self ** (exponent // 2) * self ** (exponent - exponent // 2)

    def __bool__(self) -> bool:
        raise TypeError("a formula cannot branch on a value; choose with np.where")

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any) -> Any:
        operands = tuple(x if type(x) is Symbol else float(x) for x in operands)
        if rule := _UFUNCS[ufunc.__name__]:
            return rule(*operands)
        return self.recording.apply(ufunc.__name__, *operands)

    def __array_function__(self, function: Any, types: Any, operands: Any, options: Any) -> Any:
        if function is not np.where:
            return NotImplemented
        return self.recording.apply("where", *operands)


Operand: TypeAlias = Symbol | float

_UFUNCS: dict[str, Callable[..., Any] | None] = {
    **dict.fromkeys(("sqrt", "exp", "expm1", "log", "sin", "tan", "arctan", "absolute")),
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "log10": lambda x: np.log(x) / float(np.log(10)),
    "arctanh": lambda x: np.log((1 + x) / (1 - x)) / 2,
    "sign": lambda x: np.where(x < 0, -1, np.where(x > 0, 1, 0)),
    "minimum": lambda x, limit: np.where(x > limit, limit, x),
    "maximum": lambda x, limit: np.where(x < limit, limit, x),
}
"""None marks an operation of its own. The others are recorded as the rule spells them."""


class Program(NamedTuple):
    """Straight-line code. An input that is a list of Symbols is passed as one tuple."""

    inputs: list[Any]
    steps: list[Symbol]
    outputs: list[Operand]

    def stages(self) -> tuple[Program, Program]:
        """The work that needs the first input alone, and the rest, which takes its results."""
        first = {self.inputs[0]}
        for step in self.steps:
            if all(x in first or type(x) is not Symbol for x in step.operands):
                first.add(step)
        early = [step for step in self.steps if step in first]
        late = [step for step in self.steps if step not in first]
        used = {x for step in late for x in step.operands} | set(self.outputs)
        # A comparison is no number, so it is repeated rather than handed over.
        repeated = [step for step in early if step.operation in COMPARISONS]
        used.update(x for step in repeated for x in step.operands)
        handed = [x for x in (self.inputs[0], *early) if x in used and x not in repeated]
        return (
            Program(self.inputs[:1], early, handed),
            Program([handed, *self.inputs[1:]], repeated + late, self.outputs),
        )


COMPARISONS = ("<", "<=", ">", ">=", "&", "|")
