"""Options that are given twice with different values, of which the last alone would count."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from typer.core import TyperCommand, TyperOption

from steamtables.errors import InputError

_QUANTITIES = (
    "--ambient",
    "--ambient-column",
    "--wavelength",
    "--molar-mass",
    "--heat-capacity-ratio",
    "--highest-density",
    "--highest-pressure",
)


def once_each(pairs: Iterable[tuple[str, str]], prefix: str = "") -> dict[str, str]:
    """The values by name. `prefix` goes before the name in a message."""
    values: dict[str, str] = {}
    for name, value in pairs:
        if values.setdefault(name, value) != value and not _same_unit(name, values[name], value):
            raise InputError(
                f"{prefix}{name} is given twice, as {values[name]!r} and as {value!r}. Keep one."
            )
    return values


def _same_unit(name: str, first: str, second: str) -> bool:
    """degC and °C are one."""
    from steamtables.quantities import lookup
    from steamtables.quantities.units import UNIT_MOLAR_MASS, resolve

    try:
        quantity = lookup(name.rpartition(".")[2])
        one, other = (resolve(text, quantity, UNIT_MOLAR_MASS) for text in (first, second))
    except InputError:
        return False
    return replace(one, text="") == replace(other, text="")


class StrictCommand(TyperCommand):
    """Two values of one quantity are refused. Of any other option the last is used, with a warning,
    since a script may well add to a list of usual options."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        options = [p for p in self.params if isinstance(p, TyperOption) and not p.is_flag]
        by_flag = {flag: option for option in options for flag in option.opts}
        given, words = [], iter(args)
        for word in words:
            flag, equals, value = word.partition("=")
            if option := by_flag.get(flag):
                value = value if equals else next(words, "")
                if not option.multiple:
                    given.append((option.opts[0], value))
        once_each((flag, value) for flag, value in given if flag in _QUANTITIES)
        last = dict(given)
        for flag, value in dict.fromkeys(given):
            if value != last[flag]:
                warnings.warn(f"{flag} {last[flag]} is used, and not {flag} {value}.", stacklevel=1)
        return super().parse_args(ctx, args)
