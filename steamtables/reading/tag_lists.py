"""Recognising a historian's list of tag, time and value, which mixes quantities in one column."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from steamtables.errors import InputError
from steamtables.option_names import option
from steamtables.reading.cells import Row, cells_at
from steamtables.reading.headings import Column
from steamtables.reading.numbers import tidy

_VALUE = re.compile(r"(?i)_?(\w*[ _]?(value|wert)|val|reading|result|pv|valeur|valor|値)")
_TAG = re.compile(
    r"(?i)_?((tag|point|item|signal|channel|sensor|var(iable)?|param(eter)?|attribute|node)"
    r"[ _]?(name|id|index|path)?|name|field|metric|measurement|quantity|messstelle|タグ)"
)
_TIME = re.compile(r"(?i).*(time|date|zeit|datum|時刻|日時).*|ts")


def refuse_tag_list(
    where: str, headings: list[str], sample: Sequence[Row], chosen: Mapping[str, list[Column]]
) -> None:
    """Such a list may serve only if it has one tag, or if other columns hold readings too."""
    value, tag, time = (
        next((k for k, heading in enumerate(headings) if kind.fullmatch(heading)), None)
        for kind in (_VALUE, _TAG, _TIME)
    )
    if value is None or tag is None:
        return
    used = [found[0].index for name, found in chosen.items() if name != "quality"]
    tags = [text for text in map(tidy, cells_at(tag, sample)) if text]
    mixed = len(set(tags)) > 1 and (time is not None or len(set(tags)) < len(tags))
    if set(used) - {value} or (len(used) == 1 and not mixed):
        return
    index = "TIME" if time is None else headings[time]
    raise InputError(
        f"{where}: this is a list of tags and values, with one reading in each row, and a state "
        "needs a column for each tag. Export it in the wide layout, or pivot it: in a spreadsheet "
        f"with a pivot table, or in pandas with table.pivot_table(index={index!r}, "
        f"columns={headings[tag]!r}, values={headings[value]!r}, aggfunc='first'). Then name the "
        f"tags with {option('columns')}, and their units with {option('column_units')}."
    )
