"""The columns that hold fractions of gases, such as "CH4 [mol%]", and whether they make a gas."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from steamtables.gas.gases import formula_of
from steamtables.reading.cells import Row, cells_at
from steamtables.reading.header import Header
from steamtables.reading.numbers import tidy

_PER_CENT = re.compile(r"(?i)%|(?<![a-z])(pct|per ?cent)")
_FRACTION = re.compile(
    r"(?i)frac(tions?)?|mol/mol|kg/kg|^(?-i:[xyzwXY])(?=[_ (\[]|(?-i:[A-Z][A-Z\d]))"
)
_BASIS = re.compile(r"(?i)(?<![a-z])(mol(e|ar)?|mass|wt|weight)(?![a-eg-z])")
_FILLERS = re.compile(r"(?i)(?<![a-z])(master|comp(osition)?|vol(ume)?|of|in)(?![a-z])")
_CHROMATOGRAPH = re.compile(r"(?i)(i|n|neo)?-?c\d\d?\+?")
_IN_FLUE_GAS = {"O2", "CO2", "CO", "SO2", "H2S"}
"""A boiler's log has some per cent of these beside its steam, and so has a geothermal well's."""
_MOST_ROWS = 100
"""Of each batch, so many are looked at."""


@dataclass(frozen=True)
class Fraction:
    gas: str
    per_cent: bool
    analysed: bool
    """Whether the heading says more than that it is in per cent."""

    @property
    def marked(self) -> bool:
        """Whether the heading says that it is a fraction, as a bare "N2" does not."""
        return self.per_cent or self.analysed


@lru_cache(maxsize=4096)
def fraction_in(heading: str) -> Fraction | None:
    rest = heading
    for words in (_FRACTION, _PER_CENT, _BASIS, _FILLERS):
        rest = words.sub(" ", rest)
    name = rest.strip(" _.,:-/()[]")
    per_cent = bool(_PER_CENT.search(heading))
    analysed = bool(_FRACTION.search(heading) or _BASIS.search(heading))
    gas = formula_of(name) if name else None
    if gas is None and (per_cent or analysed) and _CHROMATOGRAPH.fullmatch(name):
        gas = name
    return Fraction(gas, per_cent, analysed) if gas else None


class Composition:
    def __init__(self, header: Header) -> None:
        self._headings, self._fractions = header.headings, dict[int, Fraction]()
        for k, heading in enumerate(header.headings):
            unit = "".join(header.units[k : k + 1]).strip("-")
            if fraction := fraction_in(f"{heading} [{unit}]" if unit else heading):
                self._fractions[k] = fraction

    @property
    def is_flue_gas(self) -> bool:
        """Whether it is what a boiler's analyser gives, in per cent."""
        gases = {f.gas for f in self._fractions.values()}
        in_per_cent = all(f.per_cent for f in self._fractions.values())
        return in_per_cent and {"O2", "CO2"} <= gases <= {*_IN_FLUE_GAS, "N2", "Ar", "H2O"}

    def of_a_gas(self, rows: Sequence[Row]) -> list[str]:
        """The headings of the gases, if any of the rows is a mixture and not water."""
        if not (self._fractions and rows):
            return []
        rows = [*rows[:: len(rows) // _MOST_ROWS + 1], rows[-1]]
        shares = {k: np.array(list(map(_number, cells_at(k, rows)))) for k in self._fractions}
        gases = {k: f for k, f in self._fractions.items() if f.gas not in ("H2O", "D2O")}
        marked = {k: f for k, f in gases.items() if f.marked}
        for k, fraction in marked.items():
            in_per_cent = fraction.per_cent or shares[k].max() > 1
            shares[k] = np.where(shares[k] > 100, 0, shares[k] / (100 if in_per_cent else 1))
        if marked:
            total = np.sum([shares[k] for k in marked], axis=0)
            telling = [k for k, f in marked.items() if f.analysed and f.gas not in _IN_FLUE_GAS]
            found = (total > 0.5).any() or any((shares[k] > 0.01).any() for k in telling)
        else:
            # N1 and N2 are also the speeds of two shafts, so bare names must make up a whole.
            total = np.sum(list(shares.values()), axis=0)
            is_whole = np.isclose(total, 1, rtol=0.02) | np.isclose(total, 100, rtol=0.02)
            is_named = len(shares) > 1 or any(len(self._headings[k]) > 2 for k in gases)
            found = is_named and any((is_whole & (shares[k] > total / 100)).any() for k in gases)
        return [self._headings[k] for k in marked or gases] if found else []


def _number(cell: Any) -> float:
    with suppress(ValueError):
        return float(np.nan_to_num(float(tidy(cell).replace(",", ".").rstrip("% "))))
    return 0.0
