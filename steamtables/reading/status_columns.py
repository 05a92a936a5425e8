"""The columns in which a historian marks each reading as good or bad."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

import numpy as np

from steamtables.numerics import Mask
from steamtables.reading.cells import Row, cells_at
from steamtables.reading.header import Header
from steamtables.reading.headings import Column
from steamtables.reading.numbers import tidy
from steamtables.reading.streamed import distinct_cells

_STATUS = re.compile(r"(?i)(?P<tag>.*?)[\W_]*(quality|qual|status|validity|qualität)(\.\d+)?")
_BAD = re.compile(r"(?i)bad|uncertain|questionable|doubtful|suspect|invalid|schlecht")
_OPC_GOOD = 192
"""In the codes of OPC Data Access, all below it are bad or uncertain."""


class Statuses:
    """A status belongs to the column that it is named for. One without a name belongs to the
    whole row if it is the only one, and else to the column on its left."""

    def __init__(self, header: Header, columns: Collection[Column]) -> None:
        chosen = {column.index for column in columns}
        names = {re.split(r"\s*[\[(]", column.heading)[0].casefold() for column in columns}
        tags = {
            k: match["tag"].casefold()
            for k, heading in enumerate(header.headings)
            if k not in chosen and (match := _STATUS.fullmatch(heading))
        }
        self._has_codes = {
            k: str(_OPC_GOOD) in map(tidy, cells_at(k, header.sample))
            for k, tag in tags.items()
            if (
                any(re.match(rf"{re.escape(tag)}(?![^\W_])", name) for name in names)
                if tag
                else len(tags) == 1 or k - 1 in chosen
            )
        }

    def bad(self, rows: Sequence[Row]) -> Mask:
        marked = np.zeros(len(rows), bool)
        for index, has_codes in self._has_codes.items():
            places, cells = distinct_cells(index, rows)
            marked |= np.array([_is_bad(tidy(cell), has_codes) for cell in cells], bool)[places]
        return marked


def _is_bad(text: str, has_codes: bool) -> bool:
    return bool(_BAD.match(text)) or (has_codes and text.isdecimal() and int(text[:9]) < _OPC_GOOD)
