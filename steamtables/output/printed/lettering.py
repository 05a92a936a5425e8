"""Text with italics and subscripts, in no markup: each writer spells them in its own way."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from steamtables.errors import InputError

LONGEST_TITLE, LONGEST_DESCRIPTION = 1_000, 30_000


class Run(NamedTuple):
    text: str
    italic: bool = False
    subscript: bool = False


Text: TypeAlias = tuple[Run, ...]

RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
ON_THE_LINE = "0123456789-"

_RAISE = str.maketrans(ON_THE_LINE, RAISED)
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_FORMULA = r"(?:[A-Z][a-z]?\d*)+"
_PIECES = re.compile(
    rf"_(?P<subscript>[^/()\s{RAISED}]+)"
    rf"|(?<=^[xy]\()(?P<formula>{_FORMULA})(?=\))"
    r"|(?P<word>[A-Za-z]{3,}|RD|d(?=²?[A-Z])|p(?=K))"
    r"|(?P<variable>[A-Za-zα-ω])"
    r"|."
)
_INDEX = re.compile(r"(?<![A-Za-z])([pvTshuHJVρφ]|[ijk]+)(?![A-Za-z])")
"""Subscripts that stand for a quantity or a number, and so are italic. Others abbreviate a word."""


def clean(text: str) -> str:
    """On one line, and without the control characters that no format can hold."""
    return printable(re.sub(r"\s+", " ", text))


def printable(line: str) -> str:
    return _UNPRINTABLE.sub("", line.replace("\t", " "))


def check_length(what: str, text: str, most: int = LONGEST_TITLE) -> None:
    if len(text) > most:
        raise InputError(
            f"the {what} has {len(text):,} characters, and the limit in print is {most:,}. "
            f"Shorten it. It begins {text[:40]!r}."
        )


def literal(text: str) -> Text:
    """Text that is printed as it stands, as everything is that a user wrote."""
    return (Run(clean(text)),) if text else ()


def symbolic(symbol: str) -> Text:
    """A symbol such as A_H/RT, with quantities in italics and words and operators upright."""
    runs: list[Run] = []
    for piece in _PIECES.finditer(clean(symbol)):
        if piece["subscript"]:
            parts = enumerate(_INDEX.split(piece["subscript"]))
            runs += [Run(text, k % 2 == 1, True) for k, text in parts if text]
        elif piece["formula"]:
            runs += formula(piece[0])
        elif runs and runs[-1][1:] == (bool(piece["variable"]), False):
            runs[-1] = runs[-1]._replace(text=runs[-1].text + piece[0])
        else:
            runs.append(Run(piece[0], bool(piece["variable"])))
    return tuple(runs)


def formula(name: str) -> Text:
    """The name of a gas, with its counts of atoms lowered if it is a chemical formula."""
    if not re.fullmatch(_FORMULA, name) or re.search(r"\d\d\d|R\d", name):
        return literal(name)
    return tuple(Run(part, subscript=part.isdigit()) for part in re.findall(r"\d+|\D+", name))


def joined(texts: Iterable[Text]) -> Text:
    """With commas between those that are not empty."""
    return tuple(run for text in texts if text for run in (Run(", "), *text))[1:]


def plain(text: Text) -> str:
    """Where there are neither italics nor subscripts."""
    return "".join(run.text for run in text)


def raised(exponent: str) -> str:
    return exponent.translate(_RAISE)
