"""Text files: their encoding, and their rows under each separator that they might have."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, TypeAlias

from steamtables.errors import InputError
from steamtables.reading.byte_streams import ZIP, Source
from steamtables.reading.cells import Row

Span: TypeAlias = tuple[int, int]
"""Where in its line a word starts and ends."""

BLANKS, WIDE_BLANKS = " ", "  "
"""Separators: any run of white space, or only a run of two or more."""
SEPARATORS = ("\t", ";", ",", "|", BLANKS, WIDE_BLANKS)
LEGACY_NAMES = {"cp1252": "Windows-1252", "cp932": "Shift-JIS"}

LONGEST_LINE = 2**17
_SAMPLE_BYTES = 2**20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WORD = re.compile(r'"([^"]*)"|((?:\[[^\]]*\]|\((?:[^()]|\([^()]*\))*\)|[^ \t\r\n\u3000])+)')
_OPEN_QUOTE = re.compile(r'^# .*[,;|\t] *"[^"]*$')
_PHRASE = re.compile(r"\S+(?:[^\S\t]\S+)*")
_MARKUP = re.compile(rb"(?i)\W*<(\?xml|!doctype|html|table)")
_UNDECODED = re.compile("[\udc80-\udcff]")
_JAPANESE = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]{2}|[℃°ρ（）［］]")


@dataclass(frozen=True)
class TextGrid:
    """Bytes that the encoding lacks are carried along, so that rows can be written back intact."""

    source: Source
    encoding: str
    separator: str

    @property
    def name(self) -> str:
        return self.source.name

    @property
    def spaced(self) -> bool:
        return self.separator in (BLANKS, WIDE_BLANKS)

    def rows(self) -> Generator[Row, None, None]:
        with self.opened() as file:
            yield from self.rows_in([file], 1)

    def rows_in(self, files: Sequence[IO[str]], first: int) -> Iterator[Row]:
        """No line is read before its row is asked for."""
        if self.spaced:
            for number, line in enumerate(self._lines(files), first):
                yield Row(number, self._words(line), line)
            return
        taken: list[str] = []

        def remembered() -> Iterator[str]:
            for line in self._lines(files):
                taken.append(line)
                # A comment's quotation mark need not be closed, and must not swallow the next rows.
                opens = line[0] == "#" and len(taken) == 1 and _OPEN_QUOTE.search(line)
                yield line.replace('"', "") if opens else line

        number = first
        try:
            for cells in csv.reader(remembered(), delimiter=self.separator, skipinitialspace=True):
                text = "".join(taken)
                if len(taken) > 1 and text.count('"') % 2:
                    raise csv.Error
                yield Row(number, cells, text)
                number += len(taken)
                taken.clear()
        except csv.Error:
            raise InputError(
                f'{self.name}, row {number}: a quotation mark (") is never closed. '
                "Close or remove it."
            ) from None

    def spans(self, line: str) -> list[Span]:
        """The places of the cells of a row that blanks separate."""
        pattern = _PHRASE if self.separator == WIDE_BLANKS else _WORD
        return [match.span() for match in pattern.finditer(line)]

    def _words(self, line: str) -> list[str]:
        if self.separator == WIDE_BLANKS:
            return re.split(r"\s{2,}|\t", line.strip())
        return [quoted or word for quoted, word in _WORD.findall(line)]

    def _lines(self, files: Sequence[IO[str]]) -> Iterator[str]:
        for file in files:
            while line := file.readline(LONGEST_LINE):
                if len(line) == LONGEST_LINE:
                    raise InputError(
                        f"{self.name}: a line has over {LONGEST_LINE:,} characters. "
                        "Save the table with one row on each line."
                    )
                yield line

    @contextmanager
    def opened(self) -> Iterator[IO[str]]:
        try:
            with (
                self.source.open() as raw,
                io.TextIOWrapper(raw, self.encoding, "surrogateescape", newline="") as file,
            ):
                yield file
        except UnicodeError:
            raise InputError(
                f"{self.name}: this is not {self.encoding} text throughout. Save it as UTF-8."
            ) from None


def text_grids(source: Source, encoding: str | None) -> list[TextGrid]:
    with source.open() as file:
        sample = file.read(_SAMPLE_BYTES)
    if _MARKUP.match(sample):
        raise InputError(
            f"{source.name}: this is a web page or XML, whatever its suffix. Open it in a "
            "spreadsheet program, and save it as xlsx or CSV."
        )
    if sample.startswith((ZIP, b"CDF\x01", b"CDF\x02", b"\x89HDF", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{source.name}: only text is read while compressed. Unpack it first.")
    if encoding is None:
        encoding = _encoding_of(sample, source.name)
    try:
        "".encode(encoding)
    except LookupError:
        raise InputError(
            f"unknown encoding {encoding!r}. Examples are utf-8, cp1252 and shift-jis."
        ) from None
    if codecs.lookup(encoding).name == "utf-8" and sample.startswith(codecs.BOM_UTF8):
        encoding = "utf-8-sig"
    return [TextGrid(source, encoding, separator) for separator in SEPARATORS]


def legible(text: str) -> str:
    """Text with the bytes that its encoding lacked read as Windows-1252."""
    if text.isascii():
        return text
    return _UNDECODED.sub(lambda m: bytes([ord(m[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _encoding_of(sample: bytes, name: str) -> str:
    for mark, encoding in _MARKS.items():
        if sample.startswith(mark):
            return encoding
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", sample)) > len(sample) / 50:
        raise InputError(f"{name}: this is not a table. Save it as CSV or xlsx.")

    if len(sample) == _SAMPLE_BYTES:
        sample = sample[: sample.rfind(b"\n") + 1]
    text = sample.decode("utf-8", "surrogateescape")
    undecoded = len(_UNDECODED.findall(text))
    if 2 * undecoded <= len(text) - len(text.encode("ascii", "ignore")):
        return "utf-8"
    try:
        return "cp932" if _JAPANESE.search(sample.decode("cp932")) else "cp1252"
    except UnicodeDecodeError:
        return "cp1252"
