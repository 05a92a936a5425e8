"""Choices of columns that the headings allow, but that are probably not what the user means."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from steamtables.errors import InputError
from steamtables.option_names import constant, option
from steamtables.quantities import INPUTS
from steamtables.reading.cells import FrameGrid, cells_at
from steamtables.reading.header import Header
from steamtables.reading.headings import Column, is_unit, read_unit, unit_after_name
from steamtables.reading.needs import Hints, column_cure, unit_cure
from steamtables.reading.numbers import is_number, tidy

_VAGUE = re.compile(r"(?i)(x|quality)\W*")
"""A place is also x, and a historian's mark of a good reading is also Quality."""
_NOT_THE_STEAM = re.compile(
    r"(?i)amb|atm|baro|outdoor|outside|room|(?<![a-z])air|(?<!conden)sat|drop|delta|diff|Δ|^d[pt]\b"
)
_SOUNDS_LIKE = {
    "temperature": re.compile(
        r"(?i).*(?<!at)temp(?!o\b|s\b|late)|(.*[\W\d_])?t[iet]c?[-_ ]?\d|(?-i:T_)"
    ),
    "pressure": re.compile(r"(?i).*((?<!com)press|druck)|(.*[\W\d_])?p[it]c?[-_ ]?\d|p_(?!val)"),
}
"""Headings without a unit, such as Steam Temp Out and the tag TI-101."""
_STEAM = re.compile(r"(?i)steam|dampf|vapeur|蒸気")
_INLET, _OUTLET = (re.compile(rf"(?i)[_ ]{end}\b") for end in ("in", "out"))
_COUNTER = re.compile(r"(?i)(time\w*|date|hours?|minutes?|days?|index|row|record|no\.?|id)\b")


def check_quality(
    header: Header,
    columns: Mapping[str, Column],
    hints: Hints,
    inputs: Collection[str],
    constants: Collection[str],
) -> None:
    if (column := columns.get("quality")) is None:
        return
    if "quality" in hints.columns:
        if str(hints.columns["quality"]) == "1" and _is_no_dryness(header, column):
            raise InputError(
                f"{header.where}: {option('columns', {'x': 1})} means the first column, "
                f"{column.heading!r}. For dry saturated steam, write {constant('quality', 'x', 1)} "
                f"without {option('columns')}. If that column does hold the quality, name it by "
                "its heading."
            )
        return
    if inputs or "quality" in hints.column_units or not _VAGUE.fullmatch(column.heading):
        return
    (other,) = {*columns, *constants} - {"quality", "ambient"}
    doubt = f"{header.where}: {column.heading!r} may not be the dryness of steam"
    keep = f"If it is the dryness, say {option('inputs', [other, 'quality'])}."
    for name in ("temperature", "pressure"):
        alike = header.by_unit(name)
        if not _has_fractions(header, column):
            alike += filter(_SOUNDS_LIKE[name].match, header.headings)
        likelier = [h for h in alike if not _NOT_THE_STEAM.search(h)]
        if name != other and likelier:
            raise InputError(
                f"{doubt}, and {likelier[0]!r} may be the {name}. Say which two fix the state. "
                f"For the {name}, use {column_cure(name, likelier[0])}. {keep}"
            )
    if is_a_place(header, column):
        raise InputError(f"{doubt}, as it stands beside y, z or r. Name another input. {keep}")


def is_vague(column: Column) -> bool:
    return bool(_VAGUE.fullmatch(column.heading)) and "%" not in column.heading


def check_units(
    header: Header, columns: Mapping[str, Column], hints: Hints, molar_mass: float
) -> None:
    """Refuse another unit in a column beside an input, in an attribute or in a long name."""
    for name, column in columns.items():
        if name not in INPUTS or name in hints.column_units:
            continue
        for text in _units_beside(header, column):
            if is_unit(text, name, molar_mass) and read_unit(text, name, molar_mass)[0].to_si(
                1
            ) != column.unit.to_si(1):
                own = "none" if column.bare else repr(column.unit.wording)
                raise InputError(
                    f"{header.where}, {header.place(column)}: the table gives its unit as {text!r} "
                    f"too, where the heading has {own}. Say which holds, as in "
                    f"{unit_cure(name, text)}."
                )


def _units_beside(header: Header, column: Column) -> list[str]:
    stem, texts = re.split(r"\s*[\[(]", column.heading)[0], list[str]()
    for k, heading in enumerate(header.headings):
        if stem and re.fullmatch(rf"(?i){re.escape(stem)}[ _.-]*(units?|uom)", heading):
            texts += map(tidy, cells_at(k, header.sample))
    if isinstance(header.grid, FrameGrid):
        for words in header.grid.descriptions.get(column.heading, ()):
            # An attribute of units, which stands alone in brackets, outranks a long name.
            unit = re.search(r"[\[(]([^\[\]]+)[\])]$", words)
            texts += [unit[1]] if unit and (column.bare or not unit.start()) else []
    return list(dict.fromkeys(filter(None, texts)))


def is_a_place(header: Header, column: Column) -> bool:
    """Whether a column x stands beside y, z or r."""
    is_x = _VAGUE.fullmatch(column.heading) and column.heading[0] in "xX"
    return bool(is_x and {"y", "z", "r"} & {heading.lower() for heading in header.headings})


def may_be_status(header: Header, hints: Hints) -> bool:
    """Whether a column Quality has a whole number in every row, as a historian's marks would."""
    if "quality" in hints.columns or "quality" in hints.column_units:
        return False
    return any(
        column.heading.lower() == "quality"
        and all(tidy(cell).isdecimal() for cell in cells_at(column.index, header.sample))
        and not {"flags", "phase"} & set(header.headings)
        for column in header.candidates["quality"]
    )


def _is_no_dryness(header: Header, column: Column) -> bool:
    if not column.heading or unit_after_name(column.heading, "quality") is not None:
        return False
    plausible = _has_fractions(header, column) or column.unit.scale != 1
    return bool(_COUNTER.match(column.heading)) or not plausible


def _has_fractions(header: Header, column: Column) -> bool:
    numbers = filter(is_number, map(tidy, cells_at(column.index, header.sample)))
    return any(re.fullmatch(r"0?[.,]\d*[1-9].*", text) for text in numbers)


def passed_over(
    header: Header, columns: Mapping[str, Column], hints: Hints, constants: Collection[str]
) -> list[str]:
    """Notes on columns that the user might have expected to be used."""
    notes = [
        f"the constant {name} is used, not {heading!r}"
        for name in constants
        for heading in header.headings
        if name != "quality" and unit_after_name(heading, name) and heading in header.by_unit(name)
    ][:1]
    for name in sorted({"temperature", "pressure"}.intersection(columns) - set(hints.columns)):
        own = columns[name].heading
        likely = _OUTLET if _INLET.search(own) else _STEAM
        rivals = [
            heading
            for heading in header.by_unit(name)
            if heading != own
            and (
                (likely.search(heading) and not likely.search(own))
                or any(is_unit(text, name) for text in unit_after_name(heading, name) or ())
            )
        ]
        if rivals:
            notes.append(f"for {rivals[0]!r} instead, use {column_cure(name, rivals[0])}")
    return notes
