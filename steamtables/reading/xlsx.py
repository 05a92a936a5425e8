"""The sheets of an xlsx workbook, read row by row."""

from __future__ import annotations

import posixpath
import re
import warnings
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import IO, Any
from xml.etree.ElementTree import fromstring
from zipfile import BadZipFile, ZipFile
from zlib import error as ZlibError

from steamtables.errors import InputError
from steamtables.reading.byte_streams import Source
from steamtables.reading.sheets import (
    Area,
    Percentage,
    Sheet,
    check_extent,
    check_size,
    wanted_sheets,
)

MOST_BYTES, MOST_TEXT_BYTES, MOST_PART_BYTES = 1_000_000_000, 200_000_000, 30_000_000
"""Unpacked: the workbook, its table of texts, and a row or any other part that is held whole."""
MOST_CELLS = 100_000_000

_HELD_WHOLE = re.compile(r"(?i)(styles|workbook|theme\d*|\]|docProps/\w+)\.xml$|\.rels$")
_ROW_END = re.compile(rb".*(?:</(?:\w+:)?row>|<(?:\w+:)?row\b[^<>]*/>)", re.DOTALL)
_ROW_NUMBER = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\sr=["'](\d{1,18}))?""")
_FILLED = re.compile(rb"""<(?:\w+:)?c\b(?:[^<>]*?\sr=["']([A-Z]+))?[^<>]*(?<!/)>\s*<(?!/)""")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FORMULA = re.compile(
    rb"""<c r="([A-Z]+)\d+"(?![^<>]*t="str")[^<>]*><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v>([^<]*))?"""
)
_DAMAGE = (BadZipFile, ZlibError, EOFError, OSError, RuntimeError)
_BAD_CONTENT = (SyntaxError, LookupError, TypeError, ValueError, AttributeError, OverflowError)


@dataclass
class Survey:
    """What a sheet's XML says beyond the values. Columns count from 1."""

    rows: int = 0
    filled: set[int] = field(default_factory=set)
    """With 0 for cells that do not state their place."""
    merged: list[Area] = field(default_factory=list)
    formulas: dict[int, set[str]] = field(default_factory=dict)
    """By column, what is saved for its formulas: "nothing", "zero" or a "value"."""


@dataclass(frozen=True)
class SheetGrid(Sheet):
    part: str
    """The sheet's file inside the workbook's archive."""
    uncalculated: bool
    """The program that wrote it left the formulas for a spreadsheet to calculate."""

    @cached_property
    def survey(self) -> Survey:
        found = Survey()
        with _whole(self.source), ZipFile(self.source.path) as book, book.open(self.part) as xml:
            for block in whole_rows(xml, self.name):
                for stated in _ROW_NUMBER.findall(block):
                    found.rows = max(found.rows + 1, int(stated or 0))
                found.filled |= {column_number(c.decode()) for c in set(_FILLED.findall(block))}
                if b"mergeCell" in block:
                    found.merged += [area_of(ref.decode()) for ref in _MERGED.findall(block)]
                for letters, value in set(_FORMULA.findall(block)) if b"<f" in block else ():
                    saved = {b"": "nothing", b"0": "zero"}.get(value, "value")
                    found.formulas.setdefault(column_number(letters.decode()), set()).add(saved)
                check_extent(self.name, found.rows, max(found.filled, default=0), MOST_CELLS)
        return found

    @property
    def merged(self) -> Sequence[Area]:
        return self.survey.merged

    def lacks_saved_values(self, index: int) -> bool:
        """Libraries that write a formula save nothing for it, or a zero."""
        saved = self.survey.formulas.get(index + 1, set())
        return "nothing" in saved or (self.uncalculated and saved == {"zero"})

    def cells(self) -> Generator[list[Any], None, None]:
        width = None if 0 in self.survey.filled else max(self.survey.filled, default=1)
        with _opened(self.source) as book:
            sheet = book[self.sheet]
            # Some programs state a size that is smaller than the sheet.
            sheet.reset_dimensions()
            for number, cells in enumerate(sheet.iter_rows(max_col=width), 1):
                if width is None:
                    check_extent(self.name, number, len(cells), MOST_CELLS)
                yield [_shown(cell) for cell in cells]

    def _filled_width(self) -> int:
        filled = self.survey.filled
        return super()._filled_width() if 0 in filled else max(filled, default=0)


def sheet_grids(source: Source, sheet: str | None) -> list[SheetGrid]:
    with _whole(source), ZipFile(source.path) as archive:
        parts = archive.infolist()
        check_size(source.name, "the workbook", sum(p.file_size for p in parts), MOST_BYTES)
        for part in parts:
            if "sharedstrings" in part.filename.lower():
                check_size(source.name, "its table of texts", part.file_size, MOST_TEXT_BYTES)
            elif _HELD_WHOLE.search(part.filename):
                check_size(source.name, part.filename, part.file_size, MOST_PART_BYTES)
            elif part.file_size > MOST_PART_BYTES and "worksheets/" in part.filename:
                with archive.open(part) as xml:
                    states_size = b"dimension" in xml.read(4096)
                if not states_size:
                    # openpyxl would go through all of it on opening, whatever it holds.
                    _ = SheetGrid(source, part.filename, part.filename, False).survey
        main = [to for kind, to in links(archive, "").values() if kind == "officeDocument"]
        settings = archive.read(book_part := main[0] if main else "xl/workbook.xml")
        with _opened(source) as book:
            titles = [s.title for s in book.worksheets]
        targets = links(archive, book_part)
        places = {
            element.attrib["name"]: targets[link][1]
            for element in fromstring(settings).iterfind("{*}sheets/{*}sheet")
            for key, link in element.items()
            if key.endswith("}id") and element.get("name") in titles
        }
    uncalculated = b'fullCalcOnLoad="1"' in settings
    names = wanted_sheets(source, places, sheet)
    return [SheetGrid(source, name, places[name], uncalculated) for name in names]


def links(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """By their ids, the kind and the name of the parts that one refers to (ECMA-376, Part 2)."""
    folder, name = posixpath.split(part)
    if (listing := posixpath.join(folder, "_rels", f"{name}.rels")) not in archive.namelist():
        return {}
    return {
        link.get("Id", ""): (
            posixpath.basename(link.get("Type", "")),
            posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/"),
        )
        for link in fromstring(archive.read(listing))
    }


def whole_rows(xml: IO[bytes], name: str) -> Iterator[bytes]:
    """A sheet's XML in blocks that end where a row ends. The last is what follows the rows."""
    rest = b""
    for block in iter(partial(xml.read, 2**20), b""):
        searched, rest = max(0, len(rest) - 1000), rest + block
        if whole := _ROW_END.match(rest, searched):
            yield rest[: whole.end()]
            rest = rest[whole.end() :]
        check_size(name, "one row", len(rest), MOST_PART_BYTES)
    yield rest


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(reversed(letters[:8])))


def area_of(reference: str) -> Area:
    """Of a reference such as A1:C3 or $A$1."""
    corners = re.findall(r"([A-Z]+)\$?(\d+)", reference) or [("", "0")]
    (left, top), (right, bottom) = corners[0], corners[-1]
    return Area(column_number(left), int(top), column_number(right), int(bottom))


def _shown(cell: Any) -> Any:
    value = cell.value
    if type(value) in (int, float) and cell.number_format.endswith("0%"):
        return Percentage(value)
    return value


@contextmanager
def _whole(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, *_BAD_CONTENT):
        raise InputError(
            f"{source.name}: this is not a whole xlsx workbook. Save it again as xlsx or CSV."
        ) from None


@contextmanager
def _opened(source: Source) -> Iterator[Any]:
    from openpyxl import load_workbook

    with _whole(source), source.path.open("rb") as file:
        with warnings.catch_warnings():
            # They concern styles and extensions, which have no bearing on values.
            warnings.simplefilter("ignore", UserWarning)
            book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
        yield book
