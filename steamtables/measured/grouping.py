"""Sorting the rows of a table into samples and isotherms, so that unlike things never mix."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from steamtables import quantities
from steamtables.datasets.assembly import warn
from steamtables.datasets.water.uncertainties import read_one
from steamtables.errors import InputError, unknown
from steamtables.gas.gases import formula_of
from steamtables.numerics import Array
from steamtables.option_names import option
from steamtables.reading.measurements import Measurements

TOLERANCE = 0.25
"""In K, the step in temperature that starts a new isotherm."""

_GAS = re.compile(
    r"(?i)(gas|formula|fluid|substance|species|compound|component|isotope|mixture|composition|"
    r"sample|気体|試料)([ _]?(name|id|\d))?"
)
_SAMPLE = re.compile(r"(?i)(sample|mixture|composition|試料)([ _]?(name|id|\d))?")
_CODE = re.compile(r"(?i)[RD][ _-]?\d+|MM")
"""Under a `_SAMPLE` heading, R11 or D4 is as likely to number a sample as to name its gas."""
_RUN = re.compile(r"(?i)(run|series|isotherm|data[ _]?set)([ _]?(id|no\.?|number|#))?")
_SMALLEST_BLOCK = 3


class FitWarning(UserWarning):
    """A result from measurements needs a second look.

    Example:
        >>> import warnings
        >>> warnings.simplefilter("error", st.FitWarning)  # Stop at a doubtful fit.
    """


@dataclass(frozen=True)
class Group:
    labels: dict[str, Any]
    """What its rows have in common, by heading."""
    members: Array
    """Their positions among the measurements."""

    def described(self, found: Measurements) -> str:
        temperature = found.values["temperature"][self.members].mean()
        labels = "".join(f", {heading} {label}" for heading, label in self.labels.items())
        return f"the isotherm at {temperature:.2f} K{labels}"

    def place(self, found: Measurements) -> str:
        rows = np.sort(found.rows[self.members])
        span = f"row {rows[0]}" if rows.size == 1 else f"rows {rows[0]} to {rows[-1]}"
        return f"{found.name}, {span}"

    def gas_names(self) -> list[str]:
        """Its labels in the columns that name a gas."""
        labels = self.labels.items()
        return [label for h, label in labels if isinstance(label, str) and _names_gas(h, label)]


def of_gas(found: Measurements, gas: str | None) -> Measurements:
    """The rows of one gas, if a column names the gases."""
    if gas is None:
        return found
    if not isinstance(gas, str):
        raise InputError(f"gas must be a formula or a name, not {gas!r}.")
    columns = {h: found.labels(k) for h, k in found.other_columns().items() if _GAS.fullmatch(h)}
    cells = dict.fromkeys((h, str(label)) for h, labels in columns.items() for label in labels)
    names = list(dict.fromkeys(label for _, label in cells))
    same = [name for name in names if _gas_key(name) == _gas_key(gas)]
    if not same:
        several = found.record and len(names) > 1
        others = any(_names_gas(h, label) and formula_of(label) for h, label in cells)
        if several or others or (names and not formula_of(gas)):
            raise InputError(f"{found.name}: {unknown('gas', gas, names)}")
        return found
    keep = np.any([np.isin(labels, same) for labels in columns.values()], axis=0)
    return replace(
        found,
        data=[row for row, kept in zip(found.data, keep, strict=True) if kept],
        values={name: values[keep] for name, values in found.values.items()},
    )


def one_sample(found: Measurements) -> Group:
    """All the rows of a table that must hold one gas of one composition."""
    groups = _split(_keys(found, None, runs=False), len(found.data))
    if len(groups) > 1:
        first, second = groups[:2]
        heading = next(h for h in first.labels if first.labels[h] != second.labels[h])
        raise InputError(
            f"{found.name}, row {found.rows[second.members[0]]}, column {heading!r}: "
            f"{second.labels[heading]} follows {first.labels[heading]}, and one curve cannot "
            f"describe both. Keep the rows of one, or choose a gas with {option('gas')}."
        )
    return groups[0]


def isotherms(found: Measurements, by: str | Iterable[str] | None, tolerance: Any) -> list[Group]:
    temperature, step = found.values["temperature"], _kelvins(tolerance)
    keys = _keys(found, [by] if isinstance(by, str) else by, runs=True)
    groups = []
    for sample in _split(keys, temperature.size):
        ordered = sample.members[np.argsort(temperature[sample.members], kind="stable")]
        for members in np.split(ordered, 1 + np.flatnonzero(np.diff(temperature[ordered]) > step)):
            groups.append(Group(sample.labels, np.sort(members)))
            low, high = temperature[members[[0, -1]]]
            if high - low > 4 * step:
                raise InputError(
                    f"{groups[-1].place(found)}: the temperatures run from {low:g} to {high:g} K "
                    f"with no step above {step:g} K, so they are not one isotherm. Set the step "
                    f"with {option('tolerance')}, and add a column 'run' if need be."
                )
    _warn_of_blocks(found, groups, keys)
    return groups


def coordinate_name(heading: str, taken: Iterable[str]) -> str:
    name = re.sub(r"\W+", "_", heading.replace("[%]", "")).strip("_")
    return f"input_{name}" if name in taken or quantities.find(name) or not name else name


def _names_gas(heading: str, label: str) -> bool:
    is_code = _SAMPLE.fullmatch(heading) and _CODE.fullmatch(label)
    return bool(_GAS.fullmatch(heading)) and not is_code


def _gas_key(name: str) -> str:
    name = name.rstrip(".")
    return formula_of(name) or name.casefold()


def _kelvins(tolerance: Any) -> float:
    try:
        given = read_one("temperature", tolerance, None)
    except InputError as error:
        raise InputError(f"the tolerance is a step in K above zero: {error}") from None
    step = given.size.unit.to_si(given.size.array.values)
    if given.relative or step.ndim or not 0 < step < np.inf:
        raise InputError(f"the tolerance is a step in K above zero, not {tolerance!r}.")
    return float(step)


def _keys(found: Measurements, by: Iterable[str] | None, runs: bool) -> dict[str, Array]:
    """The columns that keep rows apart: gas and composition always, and runs or those asked for."""
    others, fractions = found.other_columns(), found.fractions()
    headings = {heading.casefold(): heading for heading in others}
    asked = [
        headings.get(str(word).casefold()) or _refuse(found, word, others) for word in by or ()
    ]
    keys = {}
    for heading, index in others.items():
        is_run = runs and by is None and _RUN.fullmatch(heading)
        if heading in fractions:
            keys[heading] = fractions[heading]
        elif _GAS.fullmatch(heading) or is_run or heading in asked:
            keys[heading] = _labels(found, heading, index)
    return {heading: labels for heading, labels in keys.items() if (labels != "").any()}


def _refuse(found: Measurements, word: str, others: Iterable[str]) -> str:
    raise InputError(f"{found.name}: {unknown('column to group by:', word, others)}")


def _labels(found: Measurements, heading: str, index: int) -> Array:
    labels = found.labels(index)
    if (empty := labels == "").any() and not empty.all():
        raise InputError(
            f"{found.name}, row {found.rows[empty.argmax()]}, column {heading!r}: it is empty, so "
            "the row belongs to no group. Fill it in."
        )
    if all(re.fullmatch(r"\d{1,9}([.,]0)?", label) for label in labels):
        return np.array([int(re.split("[.,]", label)[0]) for label in labels], dtype=object)
    if not _GAS.fullmatch(heading):
        return labels
    # Ar, AR and argon are one gas, which keeps the first of its spellings.
    first: dict[str, str] = {}
    return np.array([first.setdefault(_gas_key(label), label) for label in labels])


def _split(keys: Mapping[str, Array], size: int) -> list[Group]:
    """In the order in which each first appears."""
    members: dict[tuple[Any, ...], list[int]] = {}
    columns = [labels.tolist() for labels in keys.values()]
    for position in range(size):
        members.setdefault(tuple(column[position] for column in columns), []).append(position)
    return [Group(dict(zip(keys, key, strict=True)), np.array(m)) for key, m in members.items()]


def _warn_of_blocks(found: Measurements, groups: list[Group], keys: Iterable[str]) -> None:
    """A column of unknown meaning that cuts an isotherm into blocks may name unlike samples."""
    for heading, index in found.other_columns().items():
        if heading in keys or _RUN.fullmatch(heading):
            continue
        labels = found.labels(index)
        for group in groups:
            counts = pd.Series(labels[group.members]).value_counts()
            if counts.size > 1 and counts.min() >= _SMALLEST_BLOCK and "" not in counts:
                warn(
                    f"{group.place(found)}: {group.described(found)} joins rows whose {heading!r} "
                    f"is {counts.index[0]!r} and {counts.index[1]!r}. If those are unlike, keep "
                    f"them apart with {option('by', heading)}.",
                    FitWarning,
                )
                break
