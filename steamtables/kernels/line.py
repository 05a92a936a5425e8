"""The properties of the saturation line for a block of located states."""

from __future__ import annotations

import ctypes
from functools import cache
from math import isnan
from typing import Any

from steamtables.kernels.compiler.kernel import Kernel, procedure
from steamtables.numerics import Array
from steamtables.numerics.clock import working_seconds
from steamtables.water.declaration import LineRule
from steamtables.water.model import Model

_LEAST_SECONDS = 2e-6
"""What a state costs the interpreter at the least."""


def _each(rule: LineRule, model: Model, count: int, values: Any, pressure: Any) -> None:
    for k in range(count):
        if not isnan(values[k]):
            values[k] = rule(model, values[k], pressure[k])


@cache
def _kernel(rule: LineRule, model: Model) -> Kernel:
    kinds = "int64", "float64*", "float64*"
    return procedure(f"{model.name} {rule.__name__}", _each, (rule, model), kinds, patience=1.0)


def look_up(rule: LineRule, model: Model, values: Array, pressure: Array, left: int) -> None:
    """Replace the temperatures in `values` by the property. `left` counts the states yet to do."""
    kernel = _kernel(rule, model)
    if compiled := kernel.compiled(left * _LEAST_SECONDS):
        compiled(values.size, *(ctypes.c_void_p(x.ctypes.data) for x in (values, pressure)))
        return
    began = working_seconds()
    _each(rule, model, values.size, values.data, pressure.data)
    kernel.spent += working_seconds() - began
