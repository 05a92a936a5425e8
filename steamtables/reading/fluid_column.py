"""The fluid that a file names: in a column, a title or an attribute, or by its composition."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import xarray as xr

from steamtables.datasets.water.fluids import check_same, find_fluid, fluid_of
from steamtables.errors import InputError
from steamtables.gas.gases import formula_of
from steamtables.option_names import option
from steamtables.quantities import QUANTITIES
from steamtables.reading.cells import Row, cells_at
from steamtables.reading.header import Header
from steamtables.reading.numbers import PLAIN, NumberReader, is_number, tidy
from steamtables.reading.streamed import distinct_cells
from steamtables.water.fluid import Fluid
from steamtables.water.models import DEFAULT_FLUID, FLUIDS

_OF_THE_STATES = r"(working |process |test )?(fluid|substance|refrigerant|compound|stoff)"
_OF_ANYTHING = r"gas|medium|liquid|component|species|material|mixture|chemical|composition"
"""In a boiler's log, the gas may as well be the fuel."""
FLUID_HEADING = re.compile(
    rf"(?i)\W*((?P<sure>{_OF_THE_STATES})|{_OF_ANYTHING})([ _]?(name|type))?\W*"
)
_WATER = re.compile(
    r"(?i)water|h[2₂]o|steam|condensate|\bbfw\b|wasser|dampf|\beau\b|vapeur|agua|r-?718|水|蒸気"
)
_NO_FLUID = re.compile(r"(?i)(liquid|vapou?r|ice|if97|iapws\W?95)?\W*")
_OTHERS = re.compile(
    r"(?i)\b(oil|glycol|brine|sea ?water|salt|nacl|therminol|dowtherm|sodium|mercury|diesel|"
    r"kerosene|gasoline|crude|air|lng|lpg|cng|erdgas|(natural|flue|fuel|bio|syn)[ _]?gas|"
    r"r-?[45]\d\d[a-z]?)\b"
)
"""Fluids that the catalogue of pure gases lacks."""
_FRACTION = re.compile(
    r"(?i)(?P<sign>[xyzw][_ (\[]|(?:mole?|mass)[ _]?frac(?:tion)?[\W_]*(?:of )?)?"
    r"(?P<gas>.+?)[)\]]?"
    r"(?:[\s_\[(/,]+"
    r"(?P<unit>(?P<basis>mol|mass|wt)?e?(?:vol)?[ ._-]*(?:%|pct|percent|frac\w*|/mol)|-)"
    r"[\])]?)?"
)
_CHROMATOGRAPH = re.compile(r"(?i)(i|n|neo)?-?c\d\d?\+?")


class FluidCheck:
    """Refuses a table that names another fluid, and keeps notes on one that may mean another.

    `stated` says that the user, or the headings of the inputs, named the fluid. A column that may
    be of something else then gets a note, and only one of the fluid itself a refusal.
    """

    def __init__(self, source: str, fluid: Fluid, stated: bool = False) -> None:
        self._source, self._fluid, self._stated = source, fluid, stated
        self._columns: dict[int, str] = {}
        self.notes: dict[str, None] = {}

    def header(self, header: Header) -> None:
        self._columns = {k: h for k, h in enumerate(header.headings) if FLUID_HEADING.fullmatch(h)}
        self.rows(header.sample)
        for row in header.rows:
            key, *values = re.split(r"\s*[:=\t]\s*", "\t".join(filter(None, map(tidy, row.cells))))
            if row != header.row and len(values) == 1:
                self.names(f"row {row.number}", key, values)
        if gases := _composition(header):
            self._object(
                f"its columns {', '.join(map(repr, gases[:4]))} are those of a gas mixture"
            )
        if not self._stated and self._fluid is DEFAULT_FLUID:
            self.notes |= dict.fromkeys(_mentions(header))

    def rows(self, rows: Sequence[Row]) -> None:
        for index, heading in self._columns.items():
            self.names(f"its column {heading!r}", heading, distinct_cells(index, rows)[1])

    def names(self, place: str, key: str, cells: Iterable[Any]) -> None:
        """`cells` stand under the heading `key`, or are the value of that attribute."""
        if not (kind := FLUID_HEADING.fullmatch(key)):
            return
        is_empty = NumberReader(None, None, ()).is_empty
        texts = [tidy(cell) for cell in cells if not is_number(cell) and not is_empty(cell)]
        named = {held for text in texts if (held := find_fluid(text))}
        if kind["sure"] or not self._stated:
            if len(named) > 1:
                raise InputError(
                    f"{self._source}: {place} names "
                    f"{' and '.join(sorted(held.title for held in named))}. Split it into one "
                    "table for each fluid."
                )
            if named:
                check_same(self._source, named.pop(), self._fluid)
        for text in (text for text in texts if not find_fluid(text)):
            if _is_other_fluid(text):
                self._object(f"{place} names {text!r:.60}", sure=bool(kind["sure"]))
                break
            if kind["sure"] and not (
                self._stated or _WATER.search(text) or _NO_FLUID.fullmatch(text)
            ):
                self._note(f"{place} names {text!r:.60}", option("fluid", self._fluid.name))
                break

    def _object(self, finding: str, sure: bool = False) -> None:
        if self._stated and not sure:
            self._note(finding)
            return
        cure = "Keep only the rows of water"
        if not sure:
            cure = f"If the states are of water all the same, give {option('fluid', 'water')}"
        raise InputError(
            f"{self._source}: {finding}, and this computes {self._fluid.title} alone. For a gas, "
            f"use st.virial or a recipe of the kind virial. {cure}."
        )

    def _note(self, finding: str, confirmation: str = "") -> None:
        cure = f": if that is right, give {confirmation}" if confirmation else ""
        self.notes[f"computed for {self._fluid.title}, though {finding}{cure}"] = None


def check_fluid(header: Header, fluid: Fluid) -> None:
    """Refuse a table whose first rows name another fluid."""
    FluidCheck(header.grid.name, fluid).header(header)


def says_water(heading: str) -> bool:
    return bool(_WATER.search(heading))


def _is_other_fluid(text: str) -> bool:
    """Among other words, "He" and "Co" are no formulas. "No" never is."""
    words = [w for w in re.findall(r"[^\W_]+", text) if len(w) > 2 or re.search(r"\d", w)]
    gases = [formula_of(word) for word in (text, *words) if word.lower() != "no"]
    return bool(_OTHERS.search(text)) or any(gas not in (None, "H2O", "D2O") for gas in gases)


def gas_in_heading(heading: str) -> re.Match[str] | None:
    """The parts of a heading such as "CH4 [mol%]" or "x_N2", if it is that of a gas's fraction."""
    parts = _FRACTION.fullmatch(heading)
    if parts is None:
        return None
    gas = formula_of(parts["gas"]) or (parts["unit"] and _CHROMATOGRAPH.fullmatch(parts["gas"]))
    return parts if gas and gas not in ("H2O", "D2O") else None


def _composition(header: Header) -> list[str]:
    """The headings of a mixture's fractions. A boiler's flue gas has some per cent of O2 too."""
    headings, total, analysed = [], 0.0, False
    for k, heading in enumerate(header.headings):
        unit = "".join(header.units[k : k + 1])
        if parts := gas_in_heading(f"{heading} [{unit}]" if unit else heading):
            cells = [tidy(cell).replace(",", ".") for cell in cells_at(k, header.sample)]
            share = max([0.0, *(float(cell) for cell in cells if PLAIN["."].fullmatch(cell))])
            in_per_cent = re.search("%|pct|percent", parts["unit"] or "") or share > 1
            total += share / 100 if in_per_cent else share
            analysed |= bool(parts["sign"] or parts["basis"])
            headings.append(heading)
    return headings if total > (0.01 if analysed else 0.5) else []


def _mentions(header: Header) -> list[str]:
    """Notes on a name, title or heading that speaks of another fluid.

    It is no reason to refuse: a heavy-water plant has ordinary steam too.
    """
    text = " ".join(tidy(cell) for row in header.rows for cell in row.cells).lower()
    notes = [
        f"computed for ordinary water, though the header mentions {fluid.title}: for that give "
        f"{option('fluid', fluid.formula)}"
        for fluid in FLUIDS.values()
        if fluid is not DEFAULT_FLUID
        and any(word.lower() in text for word in (fluid.name, fluid.title, fluid.formula))
    ]
    titles = [tidy(cell) for row in header.rows if row != header.row for cell in row.cells]
    inputs = [column.heading for found in header.candidates.values() for column in found]
    about = " ".join([Path(header.grid.name).stem, *titles[:20], *inputs])
    gases = [w for w in re.findall(r"[^\W_]{3,}", about) if _is_other_fluid(w)]
    if gases and not notes and not _WATER.search(f"{about} {text}"):
        notes.append(
            f"computed for water, though the file mentions {gases[0]!r}: if water is right, give "
            f"{option('fluid', 'water')}"
        )
    return notes


def fluid_held(dataset: xr.Dataset) -> Fluid | None:
    """That of a Dataset which this package made, or to which it added properties.

    Properties with a prefix do not count: they may be those of one circuit among several.
    """
    if "steamtables_version" in dataset.attrs and "model" in dataset.attrs:
        return fluid_of(dataset.attrs)
    added = (v.attrs for name, v in dataset.variables.items() if name in QUANTITIES)
    named = {find_fluid(attributes.get("fluid")) for attributes in added} - {None}
    return named.pop() if len(named) == 1 else None
