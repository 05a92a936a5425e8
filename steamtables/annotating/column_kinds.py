"""Telling a column of numbers from one of codes that only look like them."""

from __future__ import annotations

import re

from steamtables.reading.cells import cells_at
from steamtables.reading.numbers import is_number, tidy
from steamtables.reading.table import Table

SPOILED = re.compile(r"[-+]?0\d|[-+]?\d{16}|\+\d{6,}$|\d+[de]\d+$", re.IGNORECASE)
"""What a spreadsheet would spoil as a number: 007, a telephone number, batch 12E3."""
_CODE_HEADING = re.compile(
    r"(?i)(?<![a-z])(batch|lot|charge|code|id|tag|serial|version|rev(ision)?|phone|tel|zip|"
    r"part|order|item|section|no|nr)(?![a-z])"
)


def kind_of(table: Table, index: int) -> str:
    """What the first rows show a column to hold: "numbers", "codes", or "open" for each cell."""
    header = table.header
    if any(column.index == index for column in table.columns.values()):
        return "numbers"
    heading = header.headings[index]
    numbers = {text for text in map(tidy, cells_at(index, header.sample)) if is_number(text)}
    has_unit = "[" in heading or "".join(header.units[index : index + 1]).strip("-")
    if has_unit or any(re.search(r"(?i)[.,]\d*[de]|[de][-+]", text) for text in numbers):
        return "open" if any(re.match(r"[-+]?\d{16}", text) for text in numbers) else "numbers"
    shortened = {re.sub(r"([.,]\d*[1-9])0+$", r"\1", text) for text in numbers}
    if len(shortened) < len(numbers) or (shortened != numbers and _CODE_HEADING.search(heading)):
        return "codes"
    spoiled = [text for text in numbers if SPOILED.match(text)]
    if spoiled and all(re.fullmatch(r"[-+]?\d+[.,]\d+", text) for text in spoiled):
        return "numbers"
    return "codes" if spoiled else "open"
