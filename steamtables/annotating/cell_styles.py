"""The styles of a workbook's new cells, and the number format that suits a column of results."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any
from xml.sax.saxutils import quoteattr

SAMPLED_ROWS = 400
"""The formats and widths of columns are chosen from so many of the first rows."""
_SCIENTIFIC = "0.00000E+00"
_FIRST_CUSTOM_FORMAT = 164

_LISTED_STYLES = re.compile(r"(?s)<((?:\w+:)?)cellXfs\b[^<>]*(?<!/)>(.*?)</\1cellXfs>")
_LISTED_FORMATS = re.compile(r"(?s)<((?:\w+:)?)numFmts\b[^<>]*?(?:/>|>(.*?)</\1numFmts>)")
_FALLBACK = re.compile(r"(?s)<(\w+):Fallback\b.*?</\1:Fallback>")


class Styles:
    """A workbook's styles part. New styles go at its end, so that the old keep their numbers.

    Each method gives the attribute for a cell, which is empty if the part lists no styles.
    """

    def __init__(self, xml: str) -> None:
        self._xml = xml
        listed = _LISTED_STYLES.search(xml)
        self._prefix = listed[1] if listed else ""
        self._count = self._count_of("xf", listed[2]) if listed else 0
        used = re.findall(r"""numFmtId=["'](\d{1,9})""", xml)
        self._next_format = max([_FIRST_CUSTOM_FORMAT - 1, *map(int, used)]) + 1
        self._styles: list[str] = []
        self._formats: list[str] = []
        self._attributes: dict[str | None, str] = {}

    def number_format(self, code: str) -> str:
        if code not in self._attributes:
            number = f'numFmtId="{self._next_format + len(self._formats)}"'
            self._formats.append(f"<{self._prefix}numFmt {number} formatCode={quoteattr(code)}/>")
            self._attributes[code] = self._added(f'{number} applyNumberFormat="1"')
        return self._attributes[code]

    def quoted(self) -> str:
        """For text that must not become a formula when it is edited."""
        if None not in self._attributes:
            self._attributes[None] = self._added('numFmtId="0" quotePrefix="1"')
        return self._attributes[None]

    def xml(self) -> str:
        """The part with the new styles."""
        if not self._count or not self._styles:
            return self._xml
        xml = _LISTED_STYLES.sub(
            lambda old: self._list("cellXfs", "xf", old[2], self._styles), self._xml, 1
        )
        if not self._formats:
            return xml
        if old := _LISTED_FORMATS.search(xml):
            start, end, formats = old.start(), old.end(), old[2] or ""
        else:
            start = end = xml.index(">", xml.index(f"<{self._prefix}styleSheet")) + 1
            formats = ""
        return xml[:start] + self._list("numFmts", "numFmt", formats, self._formats) + xml[end:]

    def _added(self, attributes: str) -> str:
        self._styles.append(f'<{self._prefix}xf {attributes} fontId="0" fillId="0" borderId="0"/>')
        return f' s="{self._count + len(self._styles) - 1}"' if self._count else ""

    def _list(self, tag: str, item: str, old: str, new: list[str]) -> str:
        tag, count = self._prefix + tag, self._count_of(item, old) + len(new)
        return f'<{tag} count="{count}">{old}{"".join(new)}</{tag}>'

    def _count_of(self, item: str, xml: str) -> int:
        return len(re.findall(rf"<{self._prefix}{item}\b", _FALLBACK.sub("", xml)))


@dataclass(frozen=True)
class _Format:
    """That of a column. Outside its range of sizes it would show too few digits, or too many."""

    code: str
    smallest: float = 0.0
    largest: float = math.inf


def _format_for(values: Iterable[float]) -> _Format:
    """Six significant digits of the largest value, and up to three more for the smallest."""
    powers = [math.floor(math.log10(abs(value))) for value in values if value] or [0]
    low, high = min(powers), max(powers)
    if not -4 < high < 10:
        return _Format(_SCIENTIFIC)
    decimals = max(0, 5 - high, min(3 - low, 8 - high, 8))
    return _Format(f"{0:.{decimals}f}", 10.0 ** (2 - decimals), 10.0 ** (11 - decimals))


class ResultStyles:
    """The style of each new cell. A column has one number format, chosen from its first values."""

    def __init__(self, styles: Styles, first_rows: Iterable[Sequence[Any]]) -> None:
        self._styles = styles
        self._formats = {
            column: _format_for(numbers)
            for column, cells in enumerate(zip(*filter(None, first_rows), strict=True))
            if (numbers := [cell for cell in cells if isinstance(cell, float)])
        }

    def of(self, column: int, value: object) -> str:
        if not isinstance(value, float):
            return ""
        if column not in self._formats:
            self._formats[column] = _format_for([value])
        usual = self._formats[column]
        fits = usual.smallest <= abs(value) < usual.largest or not value
        return self._styles.number_format(usual.code if fits else _SCIENTIFIC)
