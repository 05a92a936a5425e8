"""XML from strangers: of a limited size and depth, with no entities, and nothing fetched."""

from __future__ import annotations

import codecs
import re
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from steamtables.errors import InputError
from steamtables.reading.byte_streams import Source

MOST_BYTES = 20_000_000
_DEEPEST = 50
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    b"<\0": "utf-16-le",
    b"\0<": "utf-16-be",
}


def has_root(path: Path, tag: str) -> bool:
    """Whether the file looks like such a document, whatever its suffix."""
    try:
        if not path.is_file():
            return False
        with Source(path, str(path)).open() as file:
            start = _decoded(file.read(65_536), None)
    except (OSError, InputError):
        return False
    return start.startswith("<") and bool(re.search(rf"<(!DOCTYPE\s+)?(\w+:)?{tag}\b", start))


def read_xml(path: Path, encoding: str | None = None) -> Element:
    """The root element. Tags lose their namespace, and attributes are dropped."""
    with Source(path, str(path)).open() as file:
        content = file.read(MOST_BYTES + 1)
    if len(content) > MOST_BYTES:
        raise InputError(
            f"{path}: it is larger than {MOST_BYTES // 10**6} MB, the limit for XML. Remove the "
            "tables that you do not need."
        )
    tree, parser, depth = TreeBuilder(), expat.ParserCreate(), 0

    def start(tag: str, attributes: Any) -> None:
        nonlocal depth
        if (depth := depth + 1) > _DEEPEST:
            raise InputError(f"{path}: its elements are nested more than {_DEEPEST} deep.")
        tree.start(tag.rpartition(":")[2], {})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        tree.end(tag.rpartition(":")[2])

    def doctype(*declaration: Any) -> None:
        raise InputError(
            f"{path}, line {parser.CurrentLineNumber}: a DOCTYPE can define entities that read "
            "other files or fill the memory, so it is refused. Remove it."
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = tree.data, doctype
    try:
        parser.Parse(_decoded(content, encoding).rstrip("\x1a\0"), True)
    except expat.ExpatError as error:
        raise InputError(
            f"{path}, line {error.lineno}: the XML is damaged or cut short "
            f"({expat.ErrorString(error.code)}). Correct it, or copy the file again."
        ) from None
    return tree.close()


def _decoded(content: bytes, encoding: str | None) -> str:
    """An editor that changes the encoding leaves the declaration, so a byte-order mark wins."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!(?i:utf))([\w-]+)""", content)
    name = marked or encoding or (declared[1].decode() if declared else "utf-8")
    try:
        return content.decode(name, errors="replace").lstrip()
    except (LookupError, UnicodeError):
        return content.decode(errors="replace").lstrip()
