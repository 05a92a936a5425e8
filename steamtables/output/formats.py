"""The formats that can be written. Writers are imported when they are used."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from steamtables.errors import unknown


@dataclass(frozen=True)
class Format:
    suffix: str
    module: str
    """Its writer, in this package."""
    kind: Literal["arrays", "flat", "document"]
    """What the writer has: `save(dataset, path, progress, resume)`, `save(table, path)`,
    or `render(document)`, which returns text or bytes."""
    most_cells: int | None = None


FORMATS = {
    entry.suffix: entry
    for entry in (
        Format("nc", "netcdf", "arrays"),
        Format("zarr", "zarr_store", "arrays"),
        Format("csv", "delimited", "flat", 50_000_000),
        Format("md", "markdown", "document", 2_000_000),
        Format("txt", "text", "document", 2_000_000),
    )
}

_SYNONYMS = {"netcdf": "nc", "nc4": "nc", "markdown": "md", "text": "txt"}


def format_named(name: str) -> Format:
    suffix = name.strip().lower().removeprefix(".")
    suffix = _SYNONYMS.get(suffix, suffix)
    if suffix not in FORMATS:
        raise unknown("format", name, FORMATS)
    return FORMATS[suffix]
