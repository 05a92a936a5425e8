"""Tables as PDF, typeset by the Typst compiler from `pdf.typ`.

The template gets the document as JSON, so that no text is ever read as markup.
"""

from __future__ import annotations

import json
import os
import re
import unicodedata
from importlib import resources
from typing import Any

import typst

from steamtables.errors import BuildError, InputError
from steamtables.output.printed import paging
from steamtables.output.printed.document import Document, Table
from steamtables.output.printed.lettering import Text
from steamtables.output.printed.paging import GAP, GUTTER, Band, Page
from steamtables.output.printed.panels import REMARKS, Strip
from steamtables.output.printed.rounding import DASH, is_number, split_decimal, typeset
from steamtables.version import __version__

FONTS_VARIABLE = "STEAMTABLES_FONTS"

# Points. The type area fits both A4 and US letter paper.
_WIDTH, _HEIGHT, _TITLE_HEIGHT = 504.0, 680.0, 85.0
_SMALLEST, _LARGEST = 7.4, 9.0
# Ems.
_PITCH, _LOOSEST_PITCH, _WIDEST_GAP = 1.22, 1.85, 2.4
_PAGE = Page(_WIDTH / _SMALLEST, 46)

_JAPANESE_FONTS = (
    "Noto Serif CJK JP", "Noto Serif JP", "Source Han Serif", "Hiragino Mincho ProN", "Yu Mincho",
    "MS Mincho", "IPAexMincho", "Noto Sans CJK JP",
)  # fmt: skip
_JAPANESE = re.compile("[\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]")


def render(document: Document) -> bytes:
    folders = [f for f in os.environ.get(FONTS_VARIABLE, "").split(os.pathsep) if f]
    fonts = typst.Fonts(font_paths=folders)
    installed = set(fonts.families())
    data = {
        "title": document.title,
        "description": document.description,
        "booklet": document.is_booklet,
        "paper": {"letter": "us-letter"}.get(document.paper, document.paper),
        "width": _WIDTH,
        "maker": f"steamtables {__version__}",
        "fonts": ["Libertinus Serif", *(name for name in _JAPANESE_FONTS if name in installed)],
        "symbols": document.symbols,
        "sources": document.sources,
        "parts": [
            {
                "title": part.title,
                "description": part.description,
                "tables": [_table(table) for table in part.tables],
            }
            for part in document.parts
        ],
    }
    try:
        # PDF/A forbids missing glyphs, which would otherwise be printed as boxes without a word.
        return typst.compile(
            resources.files(__package__).joinpath("pdf.typ").read_bytes(),
            font_paths=fonts,
            sys_inputs={"document": json.dumps(data, ensure_ascii=False)},
            pdf_standards="a-2b",
            pdf_tags=False,
        )
    except typst.TypstError as error:
        raise _explained(str(error)) from None


def _explained(message: str) -> Exception:
    missing = re.search(r'the text `?"(.+?)"`? could not be displayed', message)
    if not missing:
        return BuildError(f"the PDF could not be typeset: {message}")
    text = re.sub(r"\\u\{(\w+)\}", lambda code: chr(int(code[1], 16)), missing[1])
    name = unicodedata.name(text[0], "unnamed")
    cure = (
        "Noto Serif CJK JP (on Debian and Ubuntu, the package fonts-noto-cjk)"
        if _JAPANESE.search(text)
        else "one that has it, such as a Noto font"
    )
    return InputError(
        f"no font on this computer has {text!r} (U+{ord(text[0]):04X}, {name}) for the PDF. "
        f"Install {cure}, or set {FONTS_VARIABLE} to a folder that holds it."
    )


def _table(table: Table) -> dict[str, Any]:
    bands = paging.bands(table, _PAGE)
    size = min([_LARGEST, *(_WIDTH / paging.width(band) for band in bands)])
    return {"caption": table.caption, "size": size, "bands": [_band(b, size) for b in bands]}


def _band(band: Band, size: float) -> dict[str, Any]:
    strips = paging.strips_of(band)
    slack = (_WIDTH / size - paging.width(band)) / sum(strip is not None for strip in strips)
    gap = min(GAP + slack, _WIDEST_GAP)
    widths = [w for p in band for w in (GUTTER, *(w + gap for w in paging.widths(p)))][1:]
    height, heads, top = len(band[0]), paging.band_heads(band), paging.hoisted_rows(band)

    # In lines, with the room around the headings and after every fifth row.
    lines = 1.07 * height + 1.2 * len(heads) + 2
    room = (_HEIGHT - _TITLE_HEIGHT) / size / lines
    alone = _PITCH * lines * size > _HEIGHT / 2
    columns = [
        _cells(strip, width, gap) if strip else []
        for strip, width in zip(strips, widths, strict=True)
    ]
    return {
        "widths": widths,
        "gap": gap,
        "pitch": max(_PITCH, min(room, _LOOSEST_PITCH)) if alone else _PITCH,
        "whole": room >= _PITCH and not any(map(paging.wraps, filter(None, strips))),
        "heads": [[(_breakable_runs(h.text), h.span, h.ruled) for h in row] for row in heads],
        "left": [bool(strip and not strip.numeric) for strip in strips],
        "italic": [bool(strip and strip.column is REMARKS) for strip in strips],
        "top": top,
        "rules": paging.rules(band),
        "rows": [
            [cells[row] if row < len(cells) else (0, "") for cells in columns]
            for row in range(height)
        ],
    }


def _cells(strip: Strip, width: float, gap: float) -> list[tuple[float, str]]:
    """Each cell with the indent that puts its decimal point in line."""
    if not strip.numeric:
        return [(0, _breakable(cell)) for cell in strip.cells]
    left, right = paging.halves(strip)
    point = (width - left - right) / 2 + left
    cells = []
    for cell in strip.cells:
        if is_number(cell):
            cell = typeset(cell)
            indent = point - paging.length(split_decimal(cell)[0])
        else:
            indent = (width - paging.length(cell)) / 2 if cell == DASH else gap / 2
        cells.append((round(indent, 3), cell))
    return cells


def _breakable(text: str) -> str:
    """Let a word that is too long for any column be broken."""
    return re.sub(r"[!-~]{24,}", lambda word: "\u200b".join(word[0]), text)


def _breakable_runs(text: Text) -> Text:
    return tuple(run._replace(text=_breakable(run.text)) for run in text)
