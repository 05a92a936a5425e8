"""Code for one state, with its branches and searches, as LLVM code by way of numba.

Such code passes records around: a model, its equation, a residual. numba takes only numbers and
tuples of them. So each function is copied for the records that it is called with, and in the copy
whatever is read from a record or a module is a constant.
"""

from __future__ import annotations

import ast
import builtins
import inspect
import math
import textwrap
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numba
import numpy as np
from llvmlite import binding, ir
from numba.extending import intrinsic, register_jitable

from steamtables.kernels.compiler import formulas
from steamtables.numerics import scalar
from steamtables.numerics.formula import Formula, OneOf
from steamtables.numerics.symbols import Recording

# Division must not raise. Full fastmath would drop the handling of NaN.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}}
_inner = register_jitable(**_OPTIONS, no_cfunc_wrapper=True)
_NATIVE: dict[Any, Any] = {scalar.sqrt: math.sqrt, scalar.exp: math.exp, scalar.log: math.log}
_UNKNOWN = object()

_definitions: dict[str, str] = {}
"""The LLVM code of the formulas, by the names under which numba's code calls them."""


def translate(
    function: Callable[..., None], records: Sequence[Any], kinds: Sequence[str]
) -> tuple[str, list[str]]:
    """The name of a C function and its LLVM modules. It takes what follows the leading `records`.

    `kinds` are the types of those arguments, such as "float64" or, for a pointer, "int32*".
    """
    arguments = [getattr(numba, kind.rstrip("*")) for kind in kinds]
    arguments = [
        numba.types.CPointer(argument) if kind.endswith("*") else argument
        for argument, kind in zip(arguments, kinds, strict=True)
    ]
    bound = tuple(zip(inspect.signature(function).parameters, records, strict=False))
    compiled = numba.cfunc(numba.void(*arguments), **_OPTIONS)(_copy(function, bound))
    code = compiled.inspect_llvm()
    used = [text for name, text in _definitions.items() if f"@{name}(" in code]
    return compiled.native_name, [code, "\n".join([formulas.DECLARATIONS, *used])]


def _copy(function: Any, records: tuple[tuple[str, Any], ...]) -> Callable[..., Any]:
    """The function without the parameters that `records` gives values for."""
    tree = ast.parse(textwrap.dedent(inspect.getsource(function)))
    ast.increment_lineno(tree, function.__code__.co_firstlineno - 1)
    definition = tree.body[0]
    assert isinstance(definition, ast.FunctionDef)
    known = vars(builtins) | function.__globals__
    known = {n: v for n, v in known.items() if n not in function.__code__.co_varnames}
    constants = _Constants(known | dict(records))
    definition.args.args = [
        ast.arg(a.arg) for a in definition.args.args if a.arg not in dict(records)
    ]
    definition.args.defaults, definition.returns = [], None
    definition.decorator_list = []  # They would declare the copy in place of the function.
    constants.generic_visit(definition)
    exec(
        compile(ast.fix_missing_locations(tree), function.__code__.co_filename, "exec"),
        constants.names,
    )
    return constants.names[definition.name]


@cache
def _procedure(function: Any, records: tuple[tuple[str, Any], ...]) -> Any:
    return _inner(_copy(function, records))


class _Constants(ast.NodeTransformer):
    """Replaces what is known before the call by its value, and called functions by their copies."""

    def __init__(self, known: dict[str, Any]) -> None:
        self.known = known
        self.names: dict[str, Any] = {"__name__": __name__}

    def _value(self, node: ast.expr) -> Any:
        if isinstance(node, ast.Name):
            return self.known.get(node.id, _UNKNOWN)
        if isinstance(node, ast.Attribute) and (owner := self._value(node.value)) is not _UNKNOWN:
            return getattr(owner, node.attr)
        return _UNKNOWN

    def _constant(self, value: Any) -> ast.expr:
        if type(value) in (bool, int, float):
            return ast.Constant(value)
        name = f"constant_{id(value)}"
        self.names[name] = np.array(value) if isinstance(value, list) else value
        return ast.Name(name, ast.Load())

    def visit_Name(self, node: ast.Name | ast.Attribute) -> ast.AST:
        value = self._value(node)
        return self.generic_visit(node) if value is _UNKNOWN else self._constant(value)

    visit_Attribute = visit_Name

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        """A local name for a record is known as well."""
        if _is_record(value := self._value(node.value)) and isinstance(node.targets[0], ast.Name):
            self.known[node.targets[0].id] = value
            return ast.Pass()
        return self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        callee = self._value(node.func)
        if callee is _UNKNOWN:
            raise TypeError(f"{ast.unparse(node.func)} is not known until the call")
        callee = _NATIVE.get(callee, callee)
        if isinstance(callee, Formula | OneOf):
            packed = ast.Tuple([self.visit(argument) for argument in node.args], ast.Load())
            made = _formula(callee) if isinstance(callee, Formula) else _choice(callee)
            return ast.Call(self._constant(made), [packed], [])
        if inspect.isbuiltin(callee) or callee in (range, int, float):
            return ast.Call(self._constant(callee), list(map(self.visit, node.args)), [])

        arguments: list[ast.expr] = node.args
        if not (inspect.isfunction(callee) or inspect.isclass(callee)):
            method = callee if inspect.ismethod(callee) else callee.__call__
            self.known[owner := f"owner_{id(method.__self__)}"] = method.__self__
            callee, arguments = method.__func__, [ast.Name(owner, ast.Load()), *arguments]
        call = inspect.signature(callee).bind(
            *arguments, **{str(k.arg): k.value for k in node.keywords}
        )
        call.apply_defaults()
        records, passed = [], []
        for name, argument in call.arguments.items():
            if not isinstance(argument, ast.expr):
                passed.append(self._constant(argument))
            elif _is_record(value := self._value(argument)):
                records.append((name, value))
            else:
                passed.append(self.visit(argument))
        made = callee if inspect.isclass(callee) else _procedure(callee, tuple(records))
        return ast.Call(self._constant(made), passed, [])


def _is_record(value: Any) -> bool:
    return value is not _UNKNOWN and not isinstance(value, int | float | tuple)


@cache
def _formula(formula: Formula) -> Any:
    """What numba calls in place of a formula, with all the arguments in one tuple."""
    program, kind = formula.record(Recording())
    name, count = f"steamtables_formula_{len(_definitions)}", len(program.outputs)
    _definitions[name] = formulas.function(name, program, kind)
    # numba links what it compiles, and so needs an address. Its own copy is never run.
    binding.add_symbol(name, 1)
    result: Any = numba.float64
    if kind is not float:
        result = numba.typeof(getattr(kind, "_make", tuple)([0.0] * count))

    def emit(context: Any, builder: Any, signature: Any, packed: Any) -> Any:
        values = [builder.extract_value(packed[0], k) for k in range(len(program.inputs))]
        shape = ir.FunctionType(context.get_value_type(result), [value.type for value in values])
        declared = builder.module.globals.get(name) or ir.Function(builder.module, shape, name)
        return builder.call(declared, values)

    return intrinsic(lambda context, arguments: (result(arguments), emit))


@cache
def _choice(one_of: OneOf) -> Any:
    names = {f"formula_{k}": _formula(formula) for k, formula in one_of.formulas.items()}
    *tested, last = one_of.formulas
    lines = [f"if arguments[0] == {k}: return formula_{k}(arguments[1:])" for k in tested]
    source = ["def choose(arguments):", *lines, f"return formula_{last}(arguments[1:])"]
    exec("\n    ".join(source), names)
    return _inner(names["choose"])
