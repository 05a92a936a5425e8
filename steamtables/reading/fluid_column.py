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
from steamtables.reading.cells import Row
from steamtables.reading.composition_columns import Composition
from steamtables.reading.header import Header
from steamtables.reading.numbers import NumberReader, is_number, tidy
from steamtables.reading.streamed import distinct_cells
from steamtables.water.fluid import Fluid
from steamtables.water.models import DEFAULT_FLUID, FLUIDS

_OF_THE_STATES = r"fluids?|substance|refrigerant|compound|coolant|stoff"
_OF_ANYTHING = (
    r"gas|medium|liquid|component|species|material|mixture|chemical|composition|stream|service"
)
"""In a boiler's log, the gas may as well be the fuel."""
FLUID_HEADING = re.compile(
    rf"(?i)\W*((working|process|test)[ _])?((?P<sure>{_OF_THE_STATES})|{_OF_ANYTHING})"
    r"([ _]?(name|type|id|species|\d))?( ?\([A-Z]+\))?\W*"
)
_WATER = re.compile(
    r"(?i)water|h[2₂]o|steam|condensate|\bbfw\b|wasser|dampf|\beau\b|vapeur|agua|r-?718|水|蒸気"
)
_NO_FLUID = re.compile(r"(?i)(liquid|vapou?r|ice|if97|iapws\W?95)?\W*")
_OTHERS = re.compile(
    r"(?i)\b(oil|glycol|m[ep]g|brine|sea ?water|salt|nacl|therminol|dowtherm|sodium|mercury|diesel|"
    r"kerosene|gasoline|crude|air|lng|lpg|cng|erdgas|(natural|flue|fuel|bio|syn)[ _]?gas|"
    r"r-?[45]\d\d[a-z]?)\b"
)
"""Fluids that the catalogue of pure gases lacks."""


class FluidCheck:
    """Refuses a table that names another fluid, and keeps notes on one that may mean another.

    `stated` says that the user, or the headings of the inputs, named the fluid. A column that may
    be of something else then gets a note, and only one of the fluid itself a refusal.
    """

    def __init__(self, source: str, fluid: Fluid, stated: bool = False) -> None:
        self._source, self._fluid, self._stated = source, fluid, stated
        self._columns: dict[int, tuple[str, str]] = {}
        self._composition: Composition | None = None
        self.notes: dict[str, None] = {}

    def header(self, header: Header, own: Sequence[str] = ()) -> None:
        """`own` are the headings without the name of the measuring point that is checked."""
        self._composition = Composition(header)
        self._columns = {
            k: (header.headings[k], key)
            for keys in (own, header.headings)
            for k, key in enumerate(keys)
            if FLUID_HEADING.fullmatch(key)
        }
        self.rows(header.sample)
        for row in header.rows:
            key, *values = re.split(r"\s*[:=\t]\s*", "\t".join(filter(None, map(tidy, row.cells))))
            if row != header.row and len(values) == 1:
                self.names(f"row {row.number}", key, values)
        titles = [tidy(cell) for row in header.rows if row != header.row for cell in row.cells]
        inputs = [column.heading for found in header.candidates.values() for column in found]
        self.title(" ".join([Path(header.grid.name).stem, *titles[:20], *inputs]), header.headings)

    def inputs(self, headings: Sequence[str]) -> None:
        """Refuse inputs that are all headed as "Natural gas pressure" is."""
        starts = (re.match(r"(?i)(.*?)[ _]*(?:press|temp)", heading) for heading in headings)
        owners = [start[1] if start else "" for start in starts]
        if owners and all(
            o.lower() == "gas" or _ends_in_a_fluid(o.replace("_", " ")) for o in owners
        ):
            self._object(f"its column {headings[0]!r} names {owners[0]!r}")

    def rows(self, rows: Sequence[Row]) -> None:
        for index, (heading, key) in self._columns.items():
            self.names(f"its column {heading!r}", key, distinct_cells(index, rows)[1])
        if self._composition and (gases := self._composition.of_a_gas(rows)):
            finding = f"it has the composition of a gas in {', '.join(map(repr, gases[:4]))}"
            if not self._composition.is_flue_gas:
                self._object(finding)
            elif not self._stated:
                self._note(finding, option("fluid", "water"))

    def title(self, text: str, headings: Sequence[str] = ()) -> None:
        """A mention is no reason to refuse: a heavy-water plant has ordinary steam too."""
        if self._stated or self._fluid is not DEFAULT_FLUID:
            return
        words = " ".join([text, *headings]).lower()
        for fluid in FLUIDS.values():
            spellings = (fluid.name, fluid.title, fluid.formula)
            if fluid is not DEFAULT_FLUID and any(word.lower() in words for word in spellings):
                self.notes[
                    f"computed for ordinary water, though the header mentions {fluid.title}: for "
                    f"that give {option('fluid', fluid.formula)}"
                ] = None
        gases = [word for word in re.findall(r"[^\W_]{3,}", text) if _is_other_fluid(word)]
        if gases and not _WATER.search(text):
            self._note(f"the file mentions {gases[0]!r}", option("fluid", "water"))

    def names(self, place: str, key: str, cells: Iterable[Any]) -> None:
        """`cells` stand under the heading `key`, or are the value of that attribute."""
        if not (kind := FLUID_HEADING.fullmatch(key)):
            return
        is_empty = NumberReader(None, None, ()).is_empty
        texts = [
            _spaced(tidy(cell)) for cell in cells if not is_number(cell) and not is_empty(cell)
        ]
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
        unknown = [text for text in texts if not find_fluid(text)]
        for text in unknown:
            # A component may be an air preheater, so its name must end in the fluid.
            if _is_other_fluid(text) and (kind["sure"] or _ends_in_a_fluid(text)):
                self._object(f"{place} names {text!r:.60}", sure=bool(kind["sure"]))
                break
        for text in unknown if kind["sure"] and not self._stated else ():
            if not (_WATER.search(text) or _NO_FLUID.fullmatch(text)):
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


def _ends_in_a_fluid(text: str) -> bool:
    words = [word for word in re.findall(r"[^\W\d_]\w*", text) if not _NO_FLUID.fullmatch(word)]
    last = words[-2:] if words[-1:] and words[-1].lower() in ("gas", "water") else words[-1:]
    return bool(formula_of(text)) or _is_other_fluid(" ".join(last))


def _spaced(name: str) -> str:
    """CoolProp writes HEOS::HeavyWater."""
    return re.sub(r"(?<=[a-z]{2})(?=Water)", " ", re.sub(r"^\w+::", "", name))


def fluid_held(dataset: xr.Dataset) -> Fluid | None:
    """That of a Dataset which this package made, or to which it added properties.

    Properties with a prefix do not count: they may be those of one circuit among several.
    """
    if "steamtables_version" in dataset.attrs and "model" in dataset.attrs:
        return fluid_of(dataset.attrs)
    added = (v.attrs for name, v in dataset.variables.items() if name in QUANTITIES)
    named = {find_fluid(attributes.get("fluid")) for attributes in added} - {None}
    return named.pop() if len(named) == 1 else None
