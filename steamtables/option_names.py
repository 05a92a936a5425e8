"""An option as a message spells it: for Python, for the command line or for a recipe."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

Interface = Literal["python", "command", "recipe"]

_INTERFACE: ContextVar[Interface] = ContextVar("interface", default="python")
_POINT: ContextVar[str] = ContextVar("point", default="")
POINT_OPTIONS = ("phase", "saturated", "fluid", "model", "inputs", "properties")
"""Those that a measuring point may have for itself, as it may have a constant."""
_FLAGS = {"columns": "column", "column_units": "column-unit", "uncertainties": "uncertainty"}
"""The keywords whose flag is not the keyword itself."""
_KEYWORDS = {"data", "output", "ambient", "summary", "region", "in", "return", *POINT_OPTIONS}
"""Likely names of measuring points that cannot be keywords of `annotate`."""
_FREE_TEXT = {"columns", "column_units", "sheet", "by", "decimal"}
"""Their values are always shown in quotes, since the user's own may well hold a blank."""
_REPEATED = {"missing"}
"""Flags that take one word at a time, since the word may hold a comma."""


@contextmanager
def speaking(interface: Interface) -> Iterator[None]:
    """Within this block, messages name the options of `interface`."""
    token = _INTERFACE.set(interface)
    try:
        yield
    finally:
        _INTERFACE.reset(token)


@contextmanager
def about_point(name: str) -> Iterator[None]:
    """Within this block, options are those of the measuring point `name`, as in main.pressure."""
    token = _POINT.set(name)
    try:
        yield
    finally:
        _POINT.reset(token)


def interface() -> Interface:
    return _INTERFACE.get()


def option(keyword: str, value: object = None) -> str:
    """The option that Python calls `keyword`, with its value if one is given.

    `option("columns", {"pressure": "PT 7"})` is `columns={"pressure": "PT 7"}` in Python,
    `--column pressure="PT 7"` on the command line and `columns.pressure = "PT 7"` in a recipe.
    """
    if (point := _POINT.get()) and value is not None:
        if keyword in POINT_OPTIONS:
            return constant(keyword, keyword, value)
        if keyword in _FLAGS and isinstance(value, Mapping):
            value = {k if k == "ambient" else f"{point}.{k}": v for k, v in value.items()}
    return _flag(keyword, value) if interface() == "command" else _keyword(keyword, value)


def constant(name: str, symbol: str, value: object) -> str:
    """An input that is the same in every row: `x=1` on the command line, else `quality=1`."""
    point = _POINT.get()
    if interface() == "python" and point and (point in _KEYWORDS or not point.isidentifier()):
        return f"**{_literal({f'{point}.{name}': value})}"
    if interface() != "command":
        return _keyword(point, {name: value}) if point else _keyword(name, value)
    word = ",".join(value) if isinstance(value, list | tuple) else _word(value)
    return f"{point}.{symbol}={word}" if point else f"{symbol}={word}"


def _keyword(keyword: str, value: object) -> str:
    if interface() == "python":
        return f"{keyword}=" + ("" if value is None else _literal(value))
    if value is None:
        return keyword
    if isinstance(value, Mapping):
        return ", ".join(f"{keyword}.{key} = {_literal(v)}" for key, v in value.items())
    return f"{keyword} = {_literal(value)}"


def _flag(keyword: str, value: object) -> str:
    flag = "--" + _FLAGS.get(keyword, keyword.replace("_", "-"))
    if value is None or value is True:
        return flag
    if value is False:
        return f"--no-{flag[2:]}"
    if isinstance(value, Mapping):
        spell = _quoted if keyword in _FREE_TEXT else _word
        return " ".join(f"{flag} {key}={spell(v)}" for key, v in value.items())
    if not isinstance(value, list | tuple):
        return f"{flag} {_quoted(value) if keyword in _FREE_TEXT else _word(value)}"
    if keyword in _REPEATED:
        return " ".join(f"{flag} {_quoted(v)}" for v in value)
    return f"{flag} {','.join(map(str, value))}"


def _quoted(value: object) -> str:
    return str(value) if str(value).isdecimal() else f'"{value}"'


def _word(value: object) -> str:
    """Quoted where a shell would need it."""
    return str(value) if re.fullmatch(r"\w[\w.+/-]*", str(value), re.ASCII) else f'"{value}"'


def _literal(value: object) -> str:
    if isinstance(value, bool) and interface() == "python":
        return str(value)
    return json.dumps(value, ensure_ascii=False)
