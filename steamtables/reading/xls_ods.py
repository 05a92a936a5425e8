"""The sheets of xls and OpenDocument workbooks, which python-calamine reads whole."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import ParseError, iterparse
from zipfile import BadZipFile, ZipFile
from zlib import error as ZlibError

from steamtables.errors import InputError
from steamtables.reading.byte_streams import Source
from steamtables.reading.sheets import Area, Sheet, check_extent, check_size, wanted_sheets

MOST_BYTES, MOST_CELLS = 200_000_000, 10_000_000
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


@dataclass(frozen=True)
class LoadedSheet(Sheet):
    """It has values alone, so a cell that shows 95 % cannot be told from one that shows 0.95."""

    content: Any
    areas: Sequence[Area]

    @property
    def merged(self) -> Sequence[Area]:
        return self.areas

    def cells(self) -> Generator[list[Any], None, None]:
        for row in self.content.to_python(skip_empty_area=False):
            yield [_as_typed(cell) for cell in row]


def loaded_sheets(source: Source, sheet: str | None, kind: str) -> list[LoadedSheet]:
    """`kind` is "xls" or "ods"."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        check_size(source.name, "the workbook", source.path.stat().st_size, MOST_BYTES)
        merged = _survey_ods(source) if kind == "ods" else {}
        with source.path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        sheets = []
        for name in wanted_sheets(source, book.sheet_names, sheet):
            content = book.get_sheet_by_name(name)
            bottom, right = content.end or (0, 0)
            check_extent(source.name, bottom + 1, right + 1, MOST_CELLS)
            corners = content.merged_cell_ranges or ()
            areas = [Area(a[1] + 1, a[0] + 1, b[1] + 1, b[0] + 1) for a, b in corners]
            sheets.append(LoadedSheet(source, name, content, merged.get(name, areas)))
    except InputError:
        raise
    except (CalamineError, BadZipFile, ZlibError, ParseError, KeyError, ValueError, OSError):
        raise InputError(
            f"{source.name}: this {kind} workbook is damaged or encrypted. Save it again as "
            "plain xlsx or CSV."
        ) from None
    return sheets


def _as_typed(cell: Any) -> Any:
    if type(cell) is float and cell.is_integer() and abs(cell) < 1e15:
        return int(cell)
    return None if cell == "" else cell


def _survey_ods(source: Source) -> dict[str, list[Area]]:
    """The merged cells by sheet. A few bytes can repeat a cell a billion times, so the limits are
    checked here, before anything is loaded."""
    merged: dict[str, list[Area]] = {}
    areas: list[Area] = []
    row = column = width = height = earlier = 0
    filled = False
    with ZipFile(source.path) as archive, archive.open("content.xml") as xml:
        check_size(source.name, "its cells", archive.getinfo("content.xml").file_size, MOST_BYTES)
        for _, element in iterparse(xml):
            tag = element.tag.removeprefix(_TABLE)
            if tag in ("table-cell", "covered-table-cell"):
                down, across = _count(element, "rows-spanned"), _count(element, "columns-spanned")
                if down > 1 or across > 1:
                    areas.append(Area(column + 1, row + 1, column + across, row + down))
                column += _count(element, "columns-repeated")
                if len(element) or any(
                    "value" in key or "formula" in key for key in element.attrib
                ):
                    width, filled = max(width, column), True
            elif tag == "table-row":
                row += _count(element, "rows-repeated")
                height = row if filled else height
                check_extent(source.name, height, width, MOST_CELLS - earlier)
                column, filled = 0, False
            elif tag == "table":
                merged[element.get(f"{_TABLE}name", "")], areas = areas, []
                earlier += height * width
                row = width = height = 0
            else:
                continue
            element.clear()
    return merged


def _count(element: Any, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
