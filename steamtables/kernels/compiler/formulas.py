"""Formulas as LLVM code: a function for one state, or a loop over several states at a time.

numba would take many seconds over so much straight-line code, and cannot vectorise exp and log.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from steamtables.numerics.formula import Formula
from steamtables.numerics.polynomial import evaluate
from steamtables.numerics.symbols import Operand, Program, Recording, Symbol

LANES = 8

_LN2_HEAD = math.floor(math.log(2) * 2**32) / 2**32
_LN2_TAIL = float(Decimal(2).ln() - Decimal(_LN2_HEAD))
_VANISHING = -600.0
"""Below this exp gives zero, which keeps products clear of the slow subnormal numbers."""


def _estrin(coefficients: Sequence[Any], x: Any) -> Any:
    """Σ c[k] x^k in pairs, whose operations do not wait for each other as those of Horner do."""
    pairs = [evaluate(coefficients[k : k + 2], x) for k in range(0, len(coefficients), 2)]
    return _estrin(pairs, x * x) if len(pairs) > 1 else pairs[0]


def _exp(x: Any) -> Any:
    """2^k exp(r), with r so small that Taylor's series converges to the last bit."""
    inside = np.minimum(np.maximum(x, _VANISHING), 709.0)
    k = x.recording.apply("rint", inside * (1 / math.log(2)))
    r = inside - k * _LN2_HEAD - k * _LN2_TAIL
    odd, even = (evaluate([1 / math.factorial(n) for n in range(m, 14, 2)], r * r) for m in (1, 2))
    value = (1 + r * (odd + r * even)) * x.recording.apply("power_of_two", k)
    return np.where(x < _VANISHING, 0, np.where(x > 709.0, np.inf, value))


def _log(x: Any) -> Any:
    """k ln 2 + 2 artanh((m - 1)/(m + 1)), where x = 2^k m and m is within √2 of 1."""
    tiny = x < 1e-300
    normal = np.where(tiny, x * 2.0**100, np.minimum(x, 1e307))
    k = x.recording.apply("binade", normal * math.sqrt(2))
    m = normal * x.recording.apply("power_of_two", -k)
    s = (m - 1) / (m + 1)
    k = np.where(tiny, k - 100, k)
    value = k * math.log(2) + s * _estrin([2 / n for n in range(1, 21, 2)], s * s)
    return np.where(x < 0, np.nan, np.where(x <= 0, -np.inf, np.where(x < np.inf, value, x)))


def _arctan(x: Any) -> Any:
    """The nearest multiple of π/4, and Gregory's series for the rest."""
    size = np.abs(x)
    flat, steep = size < math.tan(math.pi / 8), size > math.tan(3 * math.pi / 8)
    above = np.where(flat, size, np.where(steep, -1, size - 1))
    r = above / np.where(flat, 1, np.where(steep, size, size + 1))
    rest = r * evaluate([(-1) ** n / (2 * n + 1) for n in range(20)], r * r)
    angle = np.where(flat, 0, np.where(steep, math.pi / 2, math.pi / 4)) + rest
    return np.where(x < 0, -angle, angle)


def record(formula: Formula) -> tuple[Program, type]:
    """For a loop. For one state, the C library's functions are quicker than these."""
    return formula.record(Recording({"exp": _exp, "log": _log, "arctan": _arctan}))


# A template has the result r, the operands a, b and c, and the types of a number, a truth value
# and an integer. A multiplication and an addition may fuse; nothing else is rearranged.
_TEMPLATES = {
    **{
        sign: f"{{r}} = {name} contract {{number}} {{a}}, {{b}}"
        for sign, name in {"+": "fadd", "-": "fsub", "*": "fmul", "/": "fdiv"}.items()
    },
    **{
        sign: f"{{r}} = fcmp {name} {{number}} {{a}}, {{b}}"
        for sign, name in {"<": "olt", "<=": "ole", ">": "ogt", ">=": "oge"}.items()
    },
    "&": "{r} = and {truth} {a}, {b}",
    "|": "{r} = or {truth} {a}, {b}",
    "negative": "{r} = fneg {number} {a}",
    "where": "{r} = select {truth} {a}, {number} {b}, {number} {c}",
    # Adding 2^52 + 1023 leaves the biased exponent in the low bits.
    "power_of_two": """{r}.sum = fadd {number} {a}, {bias}
        {r}.bits = bitcast {number} {r}.sum to {integer}
        {r}.shifted = shl {integer} {r}.bits, {shift}
        {r} = bitcast {integer} {r}.shifted to {number}""",
    "binade": """{r}.bits = bitcast {number} {a} to {integer}
        {r}.shifted = lshr {integer} {r}.bits, {shift}
        {r}.joined = or {integer} {r}.shifted, {high_bits}
        {r}.sum = bitcast {integer} {r}.joined to {number}
        {r} = fsub {number} {r}.sum, {bias}""",
}
_INTRINSICS = {"sqrt": "sqrt", "absolute": "fabs", "rint": "rint"}
_LIBRARY = {
    "exp": "exp",
    "log": "log",
    "arctan": "atan",
    "expm1": "expm1",
    "sin": "sin",
    "tan": "tan",
}

DECLARATIONS = "\n".join(
    [f"declare double @{name}(double)" for name in _LIBRARY.values()]
    + [
        f"declare {kind} @llvm.{name}.{suffix}({kind})"
        for name in _INTRINSICS.values()
        for kind, suffix in (("double", "f64"), (f"<{LANES} x double>", f"v{LANES}f64"))
    ]
)


def _bits(x: float) -> int:
    return struct.unpack("<Q", struct.pack("<d", x))[0]


class _Writer:
    """Lines of LLVM code on numbers that have one lane, or `LANES` of them."""

    def __init__(self, lanes: int) -> None:
        self.lanes = lanes
        self.lines: list[str] = []
        self.number = self._type("double")
        self._fields = {
            "number": self.number,
            "truth": self._type("i1"),
            "integer": self._type("i64"),
            "bias": self.operand(2.0**52 + 1023),
            "shift": self._constant("i64", "52"),
            "high_bits": self._constant("i64", str(_bits(2.0**52))),
        }

    def _type(self, element: str) -> str:
        return element if self.lanes == 1 else f"<{self.lanes} x {element}>"

    def _constant(self, element: str, text: str) -> str:
        return text if self.lanes == 1 else f"<{', '.join([f'{element} {text}'] * self.lanes)}>"

    def operand(self, x: Operand, prefix: str = "") -> str:
        if isinstance(x, Symbol):
            return f"%{prefix}{x.name}"
        return self._constant("double", f"0x{_bits(x):016X}")

    def steps(self, steps: Sequence[Symbol], prefix: str = "") -> None:
        for step in steps:
            result, *operands = (self.operand(x, prefix) for x in (step, *step.operands))
            if step.operation in _TEMPLATES:
                fields = dict(zip("abc", operands, strict=False)) | self._fields
                self.lines.append(_TEMPLATES[step.operation].format(r=result, **fields))
            elif step.operation in _INTRINSICS or self.lanes == 1:
                suffix = "f64" if self.lanes == 1 else f"v{self.lanes}f64"
                name = (
                    _LIBRARY.get(step.operation) or f"llvm.{_INTRINSICS[step.operation]}.{suffix}"
                )
                self.lines.append(
                    f"{result} = call {self.number} @{name}({self.number} {operands[0]})"
                )
            else:
                for lane in range(self.lanes):
                    x = self.extract(f"{result}.in{lane}", operands[0], lane)
                    name = _LIBRARY[step.operation]
                    self.lines.append(f"{result}.{lane} = call double @{name}(double {x})")
                self.join(result)

    def extract(self, result: str, vector: str, lane: int) -> str:
        self.lines.append(f"{result} = extractelement {self.number} {vector}, i32 {lane}")
        return result

    def join(self, result: str) -> None:
        """Make the vector `result` of the numbers `result`.0, `result`.1 and so on."""
        so_far = "undef"
        for lane in range(self.lanes):
            target = result if lane == self.lanes - 1 else f"{result}.to{lane}"
            element = f"double {result}.{lane}, i32 {lane}"
            self.lines.append(f"{target} = insertelement {self.number} {so_far}, {element}")
            so_far = target


def function(name: str, program: Program, kind: type) -> str:
    """A function of doubles. Tuples, as arguments and as the result, are LLVM arrays."""
    writer, parameters = _Writer(1), []
    for k, given in enumerate(program.inputs):
        if isinstance(given, list):
            parameters.append(f"[{len(given)} x double] %x{k}")
            writer.lines += [
                f"%{x.name} = extractvalue {parameters[-1]}, {n}" for n, x in enumerate(given)
            ]
        else:
            parameters.append(f"double %{given.name}")
    writer.steps(program.steps)
    returned, result = "double", writer.operand(program.outputs[0])
    if kind is not float:
        returned, result = f"[{len(program.outputs)} x double]", "undef"
        for k, x in enumerate(program.outputs):
            value = writer.operand(x)
            writer.lines.append(f"%r{k} = insertvalue {returned} {result}, double {value}, {k}")
            result = f"%r{k}"
    head = f"define {returned} @{name}({', '.join(parameters)}) {{"
    return "\n".join([head, *writer.lines, f"ret {returned} {result}", "}"])


def loop(name: str, program: Program) -> str:
    """name(count, members, rows, stride, outputs, offset): the formula at some states of a block.

    `members` are their rising int32 positions. Input k is the row at `rows + k * stride`, and
    result k goes to the array at `outputs[k] + offset`. The work that needs the first input alone
    is done only when that changes, which on a grid is once in a row.
    """
    early, late = program.stages()
    writer = _Writer(LANES)
    add, number, lanes = writer.lines.append, writer.number, range(LANES)
    kept = [writer.operand(x) for x in early.outputs]

    add("entry:")
    add("%last = sub i64 %count, 1")
    for slot in ("%seen", *kept):
        add(f"{slot}.kept = alloca {number}")
    add(f"store {number} {writer.operand(math.nan)}, ptr %seen.kept")
    for k in range(len(program.inputs)):
        add(f"%in{k}.start = mul i64 %stride, {k}")
        add(f"%in{k} = getelementptr double, ptr %rows, i64 %in{k}.start")
    for k in range(len(program.outputs)):
        add(f"%out{k}.slot = getelementptr ptr, ptr %outputs, i64 {k}")
        add(f"%out{k}.start = load ptr, ptr %out{k}.slot")
        add(f"%out{k} = getelementptr double, ptr %out{k}.start, i64 %offset")
    add("br label %top\ntop:\n%k = phi i64 [0, %entry], [%next, %bottom]")

    def position(label: str, lane: int) -> None:
        # The last state fills the lanes that are left over.
        add(f"""%{label}.k = add i64 %k, {lane}
            %{label}.inside = icmp slt i64 %{label}.k, %last
            %{label}.at = select i1 %{label}.inside, i64 %{label}.k, i64 %last
            %{label}.slot = getelementptr i32, ptr %members, i64 %{label}.at
            %{label}.short = load i32, ptr %{label}.slot
            %{label} = zext i32 %{label}.short to i64""")

    position("first", 0)
    position("final", LANES - 1)
    add(f"""%span = sub i64 %final, %first
        %tight = icmp eq i64 %span, {LANES - 1}
        %full = icmp eq i64 %final.at, %final.k
        %adjacent = and i1 %tight, %full""")
    add("br i1 %adjacent, label %load, label %gather\nload:")
    for k in range(len(program.inputs)):
        add(f"%load{k}.at = getelementptr double, ptr %in{k}, i64 %first")
        add(f"%load{k} = load {number}, ptr %load{k}.at, align 8")
    add("br label %loaded\ngather:")
    for lane in lanes:
        position(f"from{lane}", lane)
    for k in range(len(program.inputs)):
        for lane in lanes:
            add(f"%gather{k}.at{lane} = getelementptr double, ptr %in{k}, i64 %from{lane}")
            add(f"%gather{k}.{lane} = load double, ptr %gather{k}.at{lane}")
        writer.join(f"%gather{k}")
    add("br label %loaded\nloaded:")
    for k, x in enumerate(program.inputs):
        target = writer.operand(x, "" if k else "early.")
        add(f"{target} = phi {number} [%load{k}, %load], [%gather{k}, %gather]")

    leading = writer.operand(program.inputs[0], "early.")
    add(f"""%seen = load {number}, ptr %seen.kept
        %same = fcmp oeq {number} %seen, {leading}
        %same.bits = bitcast <{LANES} x i1> %same to i{LANES}
        %all_same = icmp eq i{LANES} %same.bits, -1
        br i1 %all_same, label %late, label %early
        early:
        store {number} {leading}, ptr %seen.kept""")
    writer.steps(early.steps, "early.")
    for x, slot in zip(early.outputs, kept, strict=True):
        add(f"store volatile {number} {writer.operand(x, 'early.')}, ptr {slot}.kept")
    add("br label %late\nlate:")
    waiting = set(kept)

    def fetch(operands: Sequence[Operand]) -> list[str]:
        # As late as possible, or they would all be copied to the stack for want of registers.
        names = [writer.operand(x) for x in operands]
        for slot in names:
            if slot in waiting:
                waiting.remove(slot)
                add(f"{slot} = load {number}, ptr {slot}.kept")
        return names

    for step in late.steps:
        fetch(step.operands)
        writer.steps([step])
    results = fetch(program.outputs)
    add("br i1 %adjacent, label %store, label %scatter\nstore:")
    for k, x in enumerate(results):
        add(f"%store{k} = getelementptr double, ptr %out{k}, i64 %first")
        add(f"store {number} {x}, ptr %store{k}, align 8")
    add("br label %bottom\nscatter:")
    for lane in lanes:
        position(f"to{lane}", lane)
    for k, x in enumerate(results):
        for lane in lanes:
            value = writer.extract(f"%scatter{k}.{lane}", x, lane)
            add(f"{value}.at = getelementptr double, ptr %out{k}, i64 %to{lane}")
            add(f"store double {value}, ptr {value}.at")
    add(f"""br label %bottom
        bottom:
        %next = add i64 %k, {LANES}
        %more = icmp slt i64 %next, %count
        br i1 %more, label %top, label %done
        done:
        ret void""")
    parameters = "i64 %count, ptr %members, ptr %rows, i64 %stride, ptr %outputs, i64 %offset"
    return "\n".join([f"define void @{name}({parameters}) {{", *writer.lines, "}"])
