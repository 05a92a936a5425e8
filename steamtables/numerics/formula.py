"""Formulas: functions without branches, written once and run on floats, on arrays or compiled.

A formula is recorded on its first use (see `symbols`). So it may be written as it is published,
with sums over tables and `Jet` for its derivatives, and still runs as straight-line code.
"""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from steamtables.numerics import scalar
from steamtables.numerics.clock import preparing
from steamtables.numerics.lazy import lazy
from steamtables.numerics.symbols import Program, Recording, Symbol

_ON_ARRAYS = {
    name: getattr(np, name)
    for name in (
        *("sqrt", "exp", "expm1", "log", "sin", "tan", "arctan", "absolute"),
        *("where", "nan", "inf"),
    )
}
_ON_FLOATS = {
    **{name: getattr(math, name) for name in ("exp", "expm1", "sin", "tan", "nan", "inf")},
    "sqrt": scalar.sqrt,
    "log": scalar.log,
    "arctan": math.atan,
    "absolute": abs,
    "where": lambda condition, yes, no: yes if condition else no,
}


class Formula:
    """A function from numbers to a number or a tuple of numbers. Invalid operations give NaN."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.__doc__ = function.__doc__

    def record(self, recording: Recording) -> tuple[Program, type]:
        """The operations, and the type of the result: float, tuple or a named tuple."""
        count = len(inspect.signature(self.function).parameters)
        inputs = [recording.apply("input", k) for k in range(count)]
        result = self.function(*inputs)
        kind = type(result) if isinstance(result, tuple) else float
        outputs = [result] if kind is float else result
        outputs = [x if type(x) is Symbol else float(x) for x in outputs]
        return recording.program(inputs, outputs), kind

    def __call__(self, *arguments: Any) -> Any:
        if type(arguments[-1]) is not float:
            # Arrays, Jets and Symbols pass through the function as it is written.
            return self.function(*arguments)
        try:
            return self._on_floats(*arguments)
        except (ArithmeticError, ValueError):
            # Python raises where IEEE arithmetic gives an infinity or NaN.
            result = self.on_arrays(*map(np.float64, arguments))
            kind = self._code[1]
            if kind is float:
                return float(result)
            return getattr(kind, "_make", tuple)(map(float, result))

    def on_arrays(self, *arguments: Any) -> Any:
        """The recorded operations, in NumPy. A result that is constant is a float."""
        with np.errstate(all="ignore"):
            return self._function(_ON_ARRAYS)(*arguments)

    @lazy
    def _on_floats(self) -> Callable[..., Any]:
        return self._function(_ON_FLOATS)

    @lazy
    def _code(self) -> tuple[Any, type]:
        with preparing():
            program, kind = self.record(Recording())
            return compile(_python(program, kind), "<formula>", "exec"), kind

    def _function(self, functions: Mapping[str, Any]) -> Callable[..., Any]:
        code, kind = self._code
        names = {**functions, "Result": kind}
        exec(code, names)
        return names["formula"]


class Stage(Formula):
    """Half of a formula that is called often with the same first argument.

    Stage 0 takes that argument. Stage 1 takes what stage 0 gave, and the other arguments.
    """

    def __init__(self, function: Callable[..., Any], number: int) -> None:
        super().__init__(function)
        self.number = number

    def record(self, recording: Recording) -> tuple[Program, type]:
        program, kind = super().record(recording)
        return program.stages()[self.number], kind if self.number else tuple


class OneOf:
    """Formulas of one signature, chosen by a whole number that comes before their arguments."""

    def __init__(self, formulas: Mapping[int, Formula]) -> None:
        self.formulas = formulas

    def __call__(self, choice: int, *arguments: float) -> Any:
        return self.formulas[choice](*arguments)


def _python(program: Program, kind: type) -> str:
    """The source of the program. A variable is used again once it is free, which frees arrays."""
    last_use = {x: step for step in program.steps for x in step.operands}
    last_use |= dict.fromkeys(program.outputs)  # type: ignore[arg-type]
    names: dict[Any, str] = {}
    free: list[str] = []

    def name(x: Any) -> str:
        return names.get(x, x.name) if type(x) is Symbol else repr(x)

    lines = [f"def formula({', '.join(f'x{k}' for k in range(len(program.inputs)))}):"]
    for k, given in enumerate(program.inputs):
        target = "".join(f"{x.name}, " for x in given) if isinstance(given, list) else given.name
        lines.append(f"{target} = x{k}")
    for step in program.steps:
        operands = [name(x) for x in step.operands]
        free += {name(x) for x in step.operands if type(x) is Symbol and last_use[x] is step}
        names[step] = free.pop() if free else step.name
        if step.operation == "negative":
            value = f"-{operands[0]}"
        elif step.operation.isalnum():
            value = f"{step.operation}({', '.join(operands)})"
        else:
            value = f" {step.operation} ".join(operands)
        lines.append(f"{names[step]} = {value}")
    results = ", ".join(map(name, program.outputs))
    shapes = {float: results, tuple: f"({results}{',' * bool(results)})"}
    lines.append(f"return {shapes.get(kind, f'Result({results})')}")
    return "\n    ".join(lines)
