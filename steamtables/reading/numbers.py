"""Cells as numbers, with the decimal mark that the file itself shows."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import compress
from numbers import Real
from typing import Any

import numpy as np

from steamtables.datasets.missing_words import BAD_VALUE, EMPTY, SPREADSHEET_ERROR
from steamtables.numerics import Array
from steamtables.option_names import option
from steamtables.reading.text import legible

_MONTH = r"(jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_TIME = re.compile(
    rf"(?i).{{0,20}}\d:\d\d|\d{{1,4}}([-/.])(\d\d?|[a-z]{{3}})\1\d|(\d\d?\.? )?{_MONTH}[ -]\d"
)
_OTHER = {".": ",", ",": "."}


def _pattern(mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{_OTHER[mark]} '’]\d{{3}})+"
    return re.compile(
        rf"(?:[-+] *)?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[ed][-+]?\d+)?", re.ASCII
    )


_NUMBER = {mark: _pattern(mark) for mark in _OTHER}
_PLAIN_CHARACTERS = {mark: f"-+0123456789eE {mark}".encode() for mark in _OTHER}
PLAIN = {mark: re.compile(rf"-?[0-9]+(?:[{mark}][0-9]+)?") for mark in _OTHER}
"""By decimal mark, the numbers that need no second look."""


class BadCell(Exception):
    """Its text says what is wrong, and the cure."""

    position = 0


class Word(BadCell):
    def __init__(self, word: str) -> None:
        super().__init__(f"{word!r:.60} is not a number.")
        self.word = word


def tidy(cell: Any) -> str:
    """A cell's text without padding, full-width forms or typographic signs."""
    text = "" if cell is None else str(cell)
    if not text.isascii():
        # Without the caret, 10⁶ would become 106, and a footnote mark one more digit.
        text = re.sub(r"(?<=\d)(?=[⁻⁰¹²³⁴-⁹])", "^", text)
        text = unicodedata.normalize("NFKC", re.sub("[º˚]|ﾟ(?=[CF])", "°", text))
        text = re.sub("[\ufeff\u200b]", "", re.sub(r"[−–](?=[\d.,])", "-", text))
    return text.strip(" \t\r\n\0\x1a")


def is_number(cell: Any) -> bool:
    if isinstance(cell, Real):
        return not isinstance(cell, bool)
    return bool(_marks(tidy(cell).lower()))


def is_time(cell: Any) -> bool:
    """Whether it is a date or a time of day."""
    return bool(_TIME.match(tidy(cell)))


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
        self._empty = EMPTY | {tidy(word).lower() for word in missing or ()}
        self._takes_bad_values = missing is not None
        self._fills = [
            _number(word, marks[0] if stated not in marks else stated)
            for word in self._empty
            if (marks := _marks(word))
        ]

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
        if text in self._empty or SPREADSHEET_ERROR.fullmatch(text):
            return True
        return self._takes_bad_values and bool(BAD_VALUE.fullmatch(text.replace("_", " ")))

    def words(self, cells: Sequence[Any]) -> dict[str, str]:
        """The cells that are neither numbers nor empty, by their lower case."""
        if self._read_plain(cells) is not None:
            return {}
        texts = (legible(tidy(c)) for c in dict.fromkeys(cells) if not is_number(c))
        return {t.lower(): t for t in texts if not self.is_empty(t) and not _infinite(t.lower())}

    def without_fills(self, values: Any) -> Any:
        """NaN in place of the numbers that stand for an empty cell."""
        if not self._fills:
            return values
        fills = np.array(self._fills, values.dtype if values.dtype.kind == "f" else float)
        return np.where(np.isin(values, fills), np.nan, values)

    def read(self, cells: Sequence[Any]) -> Array:
        """NaN where a cell is empty."""
        if (values := self._read_plain(cells)) is not None:
            return self.without_fills(values)
        values, known = np.empty(len(cells)), {}
        others: Sequence[int] = range(len(cells))
        if self.mark:
            is_plain = PLAIN[self.mark].fullmatch
            plain = np.array([type(c) is str and is_plain(c) is not None for c in cells], bool)
            values[plain] = self._read_plain(list(compress(cells, plain.tolist())))
            others = np.flatnonzero(~plain).tolist()
        self.learn(dict.fromkeys(cells[k] for k in others if isinstance(cells[k], str)))
        for position in others:
            cell = cells[position]
            try:
                if not isinstance(cell, str):
                    values[position] = self.read_cell(cell)
                    continue
                if cell not in known:
                    known[cell] = self.read_cell(cell)
                values[position] = known[cell]
            except BadCell as bad:
                bad.position = position
                raise
        return self.without_fills(values)

    def _read_plain(self, cells: Sequence[Any]) -> Array | None:
        mark = self.mark or self._usual
        try:
            if mark is None or "".join(cells).encode().translate(None, _PLAIN_CHARACTERS[mark]):
                return None
            if mark == "," or "" in cells:
                cells = [cell.replace(",", ".") or "nan" for cell in cells]
            return np.fromiter(map(float, cells), float, len(cells))
        except (TypeError, ValueError):
            return None

    def read_cell(self, cell: Any) -> float:
        if isinstance(cell, Real) and not isinstance(cell, bool):
            return float(cell)
        if self.is_empty(cell):
            return math.nan
        text = tidy(cell).lower()
        if _infinite(text):
            return float(text)
        if not (marks := _marks(text)):
            raise Word(legible(tidy(cell)))
        mark = self.mark or self._usual
        if "." in text or "," in text:
            if mark is None or (_OTHER[mark] in text and len(marks) == 2 and not self._grouping):
                whole, decimal = re.sub("[.,]", "", text), text.replace(",", ".")
                raise BadCell(
                    f"{text!r} may be {whole} or {decimal}. Say which mark is the decimal one "
                    f"with {option('decimal', '.')} or {option('decimal', ',')}.",
                )
            if mark not in marks:
                raise BadCell(
                    f"{text!r} does not go with the decimal mark {mark!r} of this table. "
                    "Use one mark throughout.",
                )
        return _number(text, mark or ".")


def _infinite(text: str) -> bool:
    return bool(re.fullmatch(r"[-+]?inf(inity)?", text))


def _number(text: str, mark: str) -> float:
    return float(re.sub(f"[{_OTHER[mark]} '’]", "", text).replace(",", ".").replace("d", "e"))
