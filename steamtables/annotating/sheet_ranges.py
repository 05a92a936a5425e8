"""Edits to a workbook's XML that make its filters, tables and widths take in the new columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from xml.sax.saxutils import quoteattr, unescape

from openpyxl.utils import get_column_letter

from steamtables.reading.sheets import Area
from steamtables.reading.xlsx import area_of

_RANGE = re.compile(r"""(<(?:\w+:)?(?:table|autoFilter|sortState)\b[^<>]*?\sref=["'])([^"']+)""")
_DIMENSION = re.compile(r"""(<(?:\w+:)?dimension\s+ref=["'][A-Z]+\d+:)([A-Z]+)(\d+)""")
_NAMED = re.compile(
    r"""(name=["']_xlnm\.(?:_FilterDatabase|Print_Area)["'][^<>]*>)([^<,]+)!([^<,]+)<"""
)
_COLUMN = re.compile(r"<(?:\w+:)?col\s([^<>]*?)/?>(?:</(?:\w+:)?col>)?")
_ATTRIBUTE = re.compile(r"""([\w:]+)=["']([^"']*)["']""")


@dataclass(frozen=True)
class Widening:
    """Columns count from 1."""

    used: int
    """A column that the states come from. A range without it belongs to something else."""
    old: int
    new: int
    """The last column, before and after."""
    first_row: int
    """That of the data."""

    def covers(self, area: Area) -> bool:
        return area.left <= self.used <= area.right < self.new and area.bottom >= self.first_row - 1

    def ranges(self, xml: str) -> str:
        return _RANGE.sub(lambda m: m[1] + self._reference(m[2]), xml)

    def names(self, xml: str, sheet: str) -> str:
        """The hidden name of the sheet's filter, and its print area."""

        def widened(name: re.Match[str]) -> str:
            own = unescape(name[2], {"&apos;": "'", "&quot;": '"'}).strip("'").replace("''", "'")
            return f"{name[1]}{name[2]}!{self._reference(name[3])}<" if own == sheet else name[0]

        return _NAMED.sub(widened, xml)

    def _reference(self, reference: str) -> str:
        if not self.covers(area_of(reference)):
            return reference
        return re.sub(r"(:\$?)[A-Z]+", rf"\g<1>{get_column_letter(self.new)}", reference)

    def head(self, xml: str, widths: Sequence[int]) -> str:
        """What comes before a sheet's rows, with its size and the widths of the new columns."""
        xml = _DIMENSION.sub(
            lambda m: (
                m[0]
                if area_of(m[2] + m[3]).right > self.new
                else f"{m[1]}{get_column_letter(self.new)}{m[3]}"
            ),
            xml,
        )
        if not (data := re.search(r"<((?:\w+:)?)sheetData\b", xml)):
            return xml
        prefix, columns = data[1], []
        for match in _COLUMN.finditer(xml, 0, data.start()):
            own = dict(_ATTRIBUTE.findall(match[1]))
            low, high = int(own.get("min", 1)), int(own.get("max", 1))
            for start, end in ((low, min(high, self.old)), (max(low, self.new + 1), high)):
                if start <= end:
                    columns.append(own | {"min": str(start), "max": str(end)})
        for k, width in enumerate(widths, self.old + 1):
            columns.append({"min": str(k), "max": str(k), "width": str(width), "customWidth": "1"})
        listed = "".join(
            f"<{prefix}col " + " ".join(f'{key}="{value}"' for key, value in own.items()) + "/>"
            for own in sorted(columns, key=lambda own: int(own["min"]))
        )
        before = re.sub(r"(?s)<(\w+:)?cols\s*(/>|>.*</(\w+:)?cols>)", "", xml[: data.start()])
        return f"{before}<{prefix}cols>{listed}</{prefix}cols>{xml[data.start() :]}"

    def table(self, xml: str, header_row: int, headings: Sequence[str]) -> str | None:
        """A table's part with the new columns, or None if they cannot join it."""
        found = _RANGE.search(xml)
        if not found or not self.covers(area := area_of(found[2])):
            return xml
        end = re.search(r"</((?:\w+:)?)tableColumns>", xml)
        headed = area.top == header_row or 'headerRowCount="0"' in xml
        if not (end and headings and headed) or area.right != self.old:
            return None
        last = max(map(int, re.findall(r"""tableColumn\b[^<>]*?\sid=["'](\d+)""", xml)), default=0)
        if "queryTable" in xml:
            # Its columns are listed a second time, in the query's own part.
            return None
        added = "".join(
            f'<{end[1]}tableColumn id="{k}" name={quoteattr(heading)}/>'
            for k, heading in enumerate(headings, last + 1)
        )
        xml = xml[: end.start()] + added + xml[end.start() :]
        count = self.new - area.left + 1
        return self.ranges(re.sub(r"""(tableColumns\s+count=["'])\d+""", rf"\g<1>{count}", xml))
