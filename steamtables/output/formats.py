"""The formats that can be written. Writers are imported when they are used."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from steamtables.errors import unknown

PAPERS = ("a4", "letter")
HEADING_ROWS = 4


@dataclass(frozen=True)
class Format:
    suffix: str
    module: str
    """Its writer, in this package."""
    kind: Literal["arrays", "flat", "document", "simulator"]
    """What the writer has: `save(dataset, path, progress, resume)`, `save(table, path)`,
    `render(document)`, which returns text or bytes, or `lines(dataset)`, which makes its checks
    before the first. netCDF also has `save_groups`."""
    most_cells: int | None = None
    most_columns: int | None = None
    most_with_headings: int | None = None
    """Of cells, if the heading of each block counts as `HEADING_ROWS` rows of them."""

    @property
    def holds_booklets(self) -> bool:
        return self.kind == "document" or self.suffix == "nc"


FORMATS = {
    entry.suffix: entry
    for entry in (
        Format("nc", "stored.netcdf", "arrays"),
        Format("zarr", "stored.zarr", "arrays"),
        Format("csv", "printed.csv", "flat", 50_000_000),
        Format("md", "printed.markdown", "document", 2_000_000),
        Format("txt", "printed.text", "document", 2_000_000),
        Format("pdf", "printed.pdf", "document", 100_000, most_with_headings=180_000),
        Format("tex", "printed.tex", "document", 100_000),
        Format("html", "printed.html", "document", 500_000),
        # Excel has 1,048,576 rows, and a state can bring two saturated ones with it. It has 16,384
        # columns, some of which name the rows.
        Format("xlsx", "printed.xlsx", "document", 500_000, 16_000),
        Format("openfoam", "simulators.openfoam", "simulator", 50_000_000),
        Format("moose", "simulators.moose", "simulator", 50_000_000),
        Format("modelica", "simulators.modelica", "simulator", 50_000_000),
    )
}

_SYNONYMS = {
    "netcdf": "nc",
    "nc4": "nc",
    "markdown": "md",
    "text": "txt",
    "latex": "tex",
    "htm": "html",
    "excel": "xlsx",
}


def format_named(name: str) -> Format:
    suffix = name.strip().lower().removeprefix(".")
    suffix = _SYNONYMS.get(suffix, suffix)
    if suffix not in FORMATS:
        raise unknown("format", name, FORMATS)
    return FORMATS[suffix]
