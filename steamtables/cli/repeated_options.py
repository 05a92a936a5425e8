"""An option that is given twice with different values is refused, where the last would win."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from typer.core import TyperCommand, TyperOption

from steamtables.errors import InputError


def once_each(pairs: Iterable[tuple[str, str]], prefix: str = "") -> dict[str, str]:
    """The values by name. `prefix` goes before the name in a message."""
    values: dict[str, str] = {}
    for name, value in pairs:
        if values.setdefault(name, value) != value:
            raise InputError(
                f"{prefix}{name} is given twice, as {values[name]!r} and as {value!r}. Keep one."
            )
    return values


class StrictCommand(TyperCommand):
    """A command whose options of a single value may not be given two."""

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
        once_each(given)
        return super().parse_args(ctx, args)
