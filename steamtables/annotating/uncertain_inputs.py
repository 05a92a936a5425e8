"""The uncertainties of a file's inputs: typed once, or in columns beside them.

Such columns are looked for only when the user has asked for uncertainties.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from steamtables.datasets.water.propagation import SUFFIX
from steamtables.datasets.water.uncertainties import check_names, read_one
from steamtables.errors import InputError, unknown
from steamtables.quantities import INPUTS
from steamtables.reading.header import Header
from steamtables.reading.headings import Column
from steamtables.reading.needs import Hints, Needs

_NUMBER = re.compile(r"[-−+]?\.?\d")


def parted(typed: Mapping[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    """The values by input, and the headings by the name of the uncertainty."""
    check_names(typed, INPUTS)
    values = {name: text for name, text in typed.items() if _NUMBER.match(text)}
    return values, {name + SUFFIX: text for name, text in typed.items() if name not in values}


def check(stated: Mapping[str, str], molar_mass: float) -> None:
    for name, text in stated.items():
        read_one(name, text, molar_mass)


def wanted(stated: Mapping[str, str], hints: Hints) -> list[str]:
    return [name + SUFFIX for name in INPUTS] if stated or _named(hints) else []


def columns(
    header: Header, pair: Sequence[str], stated: Mapping[str, str], hints: Hints
) -> dict[str, Column]:
    try:
        check_names(dict.fromkeys([*stated, *_named(hints)]), pair)
    except InputError as error:
        raise InputError(f"{header.grid.name}: {error}") from None
    for key, heading in hints.columns.items():
        if key.endswith(SUFFIX) and key not in header.candidates:
            missing = unknown("column", str(heading), filter(None, header.headings))
            raise InputError(f"{header.where}: for the {key}, {missing}")
    return header.choose(Needs([[]], [name + SUFFIX for name in pair]), Hints())


def take(
    si: dict[str, Any], found: Mapping[str, Column], stated: Mapping[str, str], molar_mass: float
) -> dict[str, Any]:
    """Move the uncertainties out of `si`. A stated one fills the gaps of its column."""
    sizes: dict[str, Any] = dict(stated)
    for key in [key for key in si if key.endswith(SUFFIX)]:
        name, size = key.removesuffix(SUFFIX), si.pop(key)
        if found[key].relative:
            size = size * abs(si[name])
        if name in stated:
            size = size.fillna(read_one(name, stated[name], molar_mass).in_si(si[name]))
        sizes[name] = size
    return sizes


def _named(hints: Hints) -> list[str]:
    keys = (*hints.columns, *hints.column_units)
    return [key.removesuffix(SUFFIX) for key in keys if key.endswith(SUFFIX)]
