"""Cells as numbers, with the decimal mark that the file itself shows."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np

from steamtables.numerics import Array
from steamtables.reading.text import legible

_EMPTY = {"", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "nan", "-nan", "null", "none"}
_SPREADSHEET_ERROR = re.compile(r"#(n/a|div/0!|value!|ref!|name\?|num!|null!)")
_OTHER = {".": ",", ",": "."}


def _pattern(mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{_OTHER[mark]} '’]\d{{3}})+"
    return re.compile(
        rf"[-+]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[ed][-+]?\d+)?", re.ASCII
    )


_NUMBER = {mark: _pattern(mark) for mark in _OTHER}
_NOT_PLAIN = {mark: re.compile(rf"[^-+0-9eE{mark} ]") for mark in _OTHER}


class BadCell(Exception):
    """Its text says what is wrong, and the cure."""

    position = 0


def tidy(cell: Any) -> str:
    """A cell's text without padding, full-width forms or typographic signs."""
    text = "" if cell is None else str(cell)
    if not text.isascii():
        # Without the caret, 10⁶ would become 106, and a footnote mark one more digit.
        text = re.sub(r"(?<=\d)(?=[⁻⁰¹²³⁴-⁹])", "^", text)
        text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°"))
        text = re.sub("[\ufeff\u200b]", "", re.sub(r"[−–](?=[\d.,])", "-", text))
    return text.strip(" \t\r\n\0\x1a")


def is_number(cell: Any) -> bool:
    if isinstance(cell, Real):
        return not isinstance(cell, bool)
    return bool(_marks(tidy(cell).lower()))


def _marks(text: str) -> list[str]:
    """The decimal marks with which the text is a number."""
    return [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(text)]


class NumberReader:
    """Reads the columns of one table, and remembers what they have shown of its decimal mark.

    1,234 is read only once another cell has settled its meaning: 0,5 shows that commas are
    decimal marks, and 1,234.5 that they set off thousands.
    """

    def __init__(
        self, stated: str | None, usual: str | None, missing: Iterable[str] | None
    ) -> None:
        self.mark = stated
        self._usual = usual
        self._grouping = stated is not None
        self._empty = _EMPTY | {tidy(word).lower() for word in missing or ()}
        self._word_cure = "Correct it, or remove the row."
        if missing is not None:
            self._word_cure = "Correct it, or have it taken as empty with --missing WORD."

    @property
    def likely_mark(self) -> str:
        return self.mark or self._usual or "."

    def learn(self, cells: Iterable[Any]) -> None:
        for cell in cells:
            if isinstance(cell, str) and len(marks := _marks(text := tidy(cell).lower())) == 1:
                self.mark = self.mark or marks[0]
                self._grouping |= marks[0] == self.mark and _OTHER[self.mark] in text

    def is_empty(self, cell: Any) -> bool:
        text = tidy(cell).lower()
        return text in self._empty or bool(_SPREADSHEET_ERROR.fullmatch(text))

    def read(self, cells: Sequence[Any]) -> Array:
        """NaN where a cell is empty."""
        if (values := self._read_plain(cells)) is not None:
            return values
        self.learn(cells)
        values = np.empty(len(cells))
        for position, cell in enumerate(cells):
            try:
                values[position] = self.read_cell(cell)
            except BadCell as bad:
                bad.position = position
                raise
        return values

    def _read_plain(self, cells: Sequence[Any]) -> Array | None:
        mark = self.mark or self._usual
        try:
            if mark is None or self._empty != _EMPTY or _NOT_PLAIN[mark].search("".join(cells)):
                return None
            return np.array([float(cell.replace(",", ".") or "nan") for cell in cells])
        except (TypeError, ValueError):
            return None

    def read_cell(self, cell: Any) -> float:
        if self.is_empty(cell):
            return math.nan
        if isinstance(cell, Real) and not isinstance(cell, bool):
            return float(cell)
        text = tidy(cell).lower()
        if text.lstrip("+-") in ("inf", "infinity"):
            return float(text)
        if not (marks := _marks(text)):
            raise BadCell(
                f"{legible(tidy(cell))!r:.60} is not a number. {self._word_cure}",
            )
        mark = self.mark or self._usual
        if "." in text or "," in text:
            if mark is None or (_OTHER[mark] in text and len(marks) == 2 and not self._grouping):
                whole, decimal = re.sub("[.,]", "", text), text.replace(",", ".")
                raise BadCell(
                    f"{text!r} may be {whole} or {decimal}. Say which mark is the decimal one "
                    'with --decimal "." or --decimal "," (decimal= in Python).',
                )
            if mark not in marks:
                raise BadCell(
                    f"{text!r} does not go with the decimal mark {mark!r} of this table. "
                    "Use one mark throughout.",
                )
        mark = mark or "."
        return float(re.sub(f"[{_OTHER[mark]} '’]", "", text).replace(",", ".").replace("d", "e"))
