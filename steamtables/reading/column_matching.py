"""The columns that a row of headings offers for each quantity."""

from __future__ import annotations

import re
from dataclasses import replace

from steamtables.reading import headings as naming
from steamtables.reading.headings import Column
from steamtables.reading.needs import AMBIENT, Hints, Needs
from steamtables.reading.numbers import tidy

FACTOR_CURE = "sign or factor in {!r} cannot be read: apply it, and rename the column."


def as_si(candidates: dict[str, list[Column]]) -> dict[str, list[Column]]:
    """In memory, bare numbers under a quantity's full name are SI. A density has two such units."""
    return {
        name: [replace(c, problem="") if c.heading == name != "density" else c for c in found]
        for name, found in candidates.items()
    }


def match(
    headings: list[str], units: list[str], needs: Needs, hints: Hints
) -> dict[str, list[Column]]:
    named = {name: columns_meant(headings, wish) for name, wish in hints.columns.items()}
    taken = {index for indices in named.values() for index in indices}
    if hints.ambient_column is not None:
        taken.update(columns_meant(headings, hints.ambient_column))
    candidates: dict[str, list[Column]] = {}
    for name in needs.names:
        for index, heading in enumerate(headings):
            if index not in named[name] if name in named else index in taken:
                continue
            below = units[index] if index < len(units) else ""
            if column := _column(name, index, heading, below, needs, hints):
                candidates.setdefault(name, []).append(column)
    return candidates


def barometers(headings: list[str], units: list[str], needs: Needs, hints: Hints) -> list[Column]:
    """The columns that the user may mean as the zero of a gauge pressure."""
    own = Hints({AMBIENT: hints.ambient_column or ""}, hints.column_units)
    found = match(headings, units, replace(needs, sets=[[AMBIENT]], optional=()), own)
    return found.get(AMBIENT, [])


def _column(
    key: str, index: int, heading: str, below: str, needs: Needs, hints: Hints
) -> Column | None:
    def with_unit(texts: list[str]) -> Column:
        return naming.column_for(key, index, heading, texts, needs.molar_mass)

    name = naming.quantity_of(key)
    texts = naming.unit_after_name(heading, name)
    if texts is None and key not in hints.columns:
        return None
    column = with_unit(texts or [])
    if key in hints.columns and naming.is_multiple(heading, name, key in hints.column_units):
        return replace(column, problem=f"the {FACTOR_CURE.format(heading)}")
    if texts is None or (texts and column.problem):
        # The heading goes on with more than a unit, as T_inlet does, or with a wrong one.
        if key in hints.columns:
            column = with_unit(texts := naming.unit_at_end(heading))
            if column.problem and not re.search(r"[\[(]", heading):
                column = with_unit(texts := [])
        elif not _only_a_unit(heading, texts or [""]):
            return None
    if key in hints.column_units:
        return with_unit([hints.column_units[key]])
    if not below:
        return column
    second = with_unit([below])
    if not texts or column.problem:
        return second
    if second.problem or second.unit == column.unit:
        return column
    return replace(
        column, problem=f"the row below gives another unit, {below!r}. Remove the wrong one."
    )


def _only_a_unit(heading: str, texts: list[str]) -> bool:
    """Whether what follows the name is set off as a unit would be."""
    return bool(re.search(rf"[\[(/]\s*{re.escape(texts[0])}\s*[\])]?$", heading))


def columns_meant(headings: list[str], wish: str | int) -> list[int]:
    """The columns that a user's words mean: a whole heading, one without its unit, or a number."""
    text = " ".join(tidy(wish).split()).casefold()
    whole = [" ".join(heading.split()).casefold() for heading in headings]
    for forms in (whole, [re.split(r"\s*[\[(/<]", heading)[0] for heading in whole]):
        if found := [k for k, form in enumerate(forms) if form == text]:
            return found
    return [int(text) - 1] if text.isdecimal() else []
