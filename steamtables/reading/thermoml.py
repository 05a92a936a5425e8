"""The tables of a ThermoML record (IUPAC's XML format for measurements), as numbers in SI."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from statistics import NormalDist
from xml.etree.ElementTree import Element

import numpy as np

from steamtables.errors import InputError
from steamtables.gas.chemical_formula import formula_mass
from steamtables.gas.gases import GASES, formula_of
from steamtables.numerics import Array
from steamtables.reading.safe_xml import read_xml

ROOT = "DataReport"

# The quantity of each name, and the factor and power that give it in SI units.
_QUANTITIES = {
    "temperature, k": ("temperature", 1.0, 1),
    "pressure, kpa": ("pressure", 1e3, 1),
    "amount density, mol/m3": ("density", 1.0, 1),
    "molar volume, m3/mol": ("density", 1.0, -1),
    "mass density, kg/m3": ("mass_density", 1.0, 1),
    "specific volume, m3/kg": ("mass_density", 1.0, -1),
    "compressibility factor": ("compressibility_factor", 1.0, 1),
    "speed of sound, m/s": ("speed_of_sound", 1.0, 1),
    "2nd virial coefficient, m3/mol": ("second_virial", 1.0, 1),
    "3rd virial coefficient, m6/mol2": ("third_virial", 1.0, 1),
    "2nd acoustic virial coefficient, m3/mol": ("second_acoustic_virial", 1.0, 1),
}
_FRACTIONS = ("mole fraction", "mass fraction")
_USUAL_COVERAGE = 2.0


@dataclass(frozen=True)
class Compound:
    name: str
    """As `steamtables list gases` has it, or else as the record does."""
    molar_mass: float | None


@dataclass
class Block:
    """One PureOrMixtureData."""

    number: int
    compounds: list[Compound]
    rows: Array
    """The place of each NumValues among all those of the file, from 1."""
    phase: str
    titles: list[str] = field(default_factory=list)
    """The record's names for its properties."""
    values: dict[str, Array] = field(default_factory=dict)
    uncertainties: dict[str, Array] = field(default_factory=dict)
    """Standard ones, NaN where there is none."""
    fractions: Array = field(default_factory=lambda: np.empty((0, 0)))
    """Mole fractions, with a row for each compound."""
    unusable: str = ""
    """Why, if it is."""

    @property
    def molar_mass(self) -> Array:
        return np.array([c.molar_mass or np.nan for c in self.compounds]) @ self.fractions


@dataclass(frozen=True)
class Record:
    citation: str
    blocks: list[Block]


def read_record(path: Path, encoding: str | None = None) -> Record:
    root = read_xml(path, encoding)
    if root.tag != ROOT:
        raise InputError(f"{path}: its root is {root.tag}, and that of ThermoML is {ROOT}.")
    compounds = {_key(element): _compound(element) for element in root.iterfind("Compound")}
    blocks, rows = [], count(1)
    for number, element in enumerate(root.iterfind("PureOrMixtureData"), 1):
        numbers = np.array([next(rows) for _ in element.iterfind("NumValues")], int)
        try:
            blocks.append(_block(element, number, numbers, compounds))
        except InputError as error:
            raise InputError(f"{path}, table {number}: {error}") from None
    return Record(_citation(root), blocks)


def _text(element: Element, path: str) -> str:
    return " ".join((element.findtext(path) or "").split())


def _number(element: Element | None, path: str) -> float:
    """NaN if the element is absent."""
    if element is None or not (text := _text(element, path)):
        return math.nan
    if not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", text):
        raise InputError(f"{path} is {text!r:.40}, which is not a number. Correct it.")
    return float(text)


def _key(element: Element) -> str:
    """How the record refers to a compound."""
    paths = (".//RegNum/nOrgNum", ".//RegNum/nCASRNum", ".//nCompIndex")
    return next((f"{p[3:]} {_text(element, p)}" for p in paths if _text(element, p)), "")


def _citation(root: Element) -> str:
    authors = [" ".join((a.text or "").split()) for a in root.iterfind("Citation/sAuthor")]
    year, journal, doi = (_text(root, f"Citation/{t}") for t in ("yrPubYr", "sPubName", "sDOI"))
    lead = f"{'; '.join(authors)} {year and f'({year})'}".strip()
    return ", ".join(filter(None, [lead, journal, doi and f"doi:{doi}"]))


def _compound(element: Element) -> Compound:
    names = [" ".join(n.text.split()) for n in element.iterfind("sCommonName") if n.text]
    formula, cas = _text(element, "sFormulaMolec"), _text(element, "RegNum/nCASRNum")
    spellings = [
        *(n.removesuffix(", diatomic") for n in names),
        f"{cas[:-3]}-{cas[-3:-1]}-{cas[-1:]}",
    ]
    # A formula tells neither isomers nor isotopes apart.
    labelled = any(re.search(r"(?i)-d?\d+$|deuter|ortho|para", name) for name in names[:1])
    if not labelled and not re.search(r"C\d", formula):
        spellings.append(formula)
    if known := next(filter(None, map(formula_of, spellings)), None):
        return Compound(known, GASES[known].molar_mass)
    mass = None if labelled else formula_mass(formula)
    return Compound(next(filter(None, [*names, formula]), _key(element)), mass)


def _block(element: Element, number: int, rows: Array, compounds: dict[str, Compound]) -> Block:
    keys = [_key(component) for component in element.iterfind("Component")]
    if not keys or not set(keys) <= compounds.keys():
        raise InputError("a Component is missing, or is none of the record's compounds.")
    block = Block(number, [compounds[key] for key in keys], rows, _text(element, "PhaseID/ePhase"))
    if len(element.findall("PhaseID")) > 1:
        block.unusable = "two phases in equilibrium"

    fractions: dict[str, dict[str, Array]] = {}
    for definition in element:
        if definition.tag not in ("Property", "Variable", "Constraint"):
            continue
        kind = definition.find("*/VariableType/*")
        kind = definition.find("*/ConstraintType/*") if kind is None else kind
        title = _text(definition, ".//ePropName") if kind is None else _text(kind, ".")
        if kind is None:
            block.titles.append(title)
            if not (_text(definition, "ePresentation") or "Direct").startswith("Direct"):
                block.titles[-1] += " as a difference or ratio"
                continue
        if title.lower() in _QUANTITIES:
            name, factor, power = _QUANTITIES[title.lower()]
            values, errors = _column(element, definition)
            with np.errstate(all="ignore"):
                block.values[name] = factor * values**power
                block.uncertainties[name] = factor * errors * np.abs(values) ** (power - 1)
        elif kind is not None and title.lower() in _FRACTIONS:
            fractions.setdefault(title.lower(), {})[_key(definition)] = _column(
                element, definition
            )[0]
        elif kind is not None and kind.tag != "eMiscellaneous":
            block.unusable = block.unusable or f"a function of {title!r}"

    # A combined uncertainty already holds those of the variables.
    if element.find("NumValues/PropertyValue/CombinedUncertainty") is not None:
        own = {_QUANTITIES[t.lower()][0] for t in block.titles if t.lower() in _QUANTITIES}
        block.uncertainties = {n: u for n, u in block.uncertainties.items() if n in own}
    _compose(block, keys, fractions)
    return block


def _compose(block: Block, keys: list[str], given: dict[str, dict[str, Array]]) -> None:
    """A fraction belongs to the compound that it names. The one that has none is the balance."""
    basis, columns = next(iter(given.items()), (_FRACTIONS[0], {}))
    if len(given) > 1 or len(set(keys) - set(columns)) > 1 or not set(columns) <= set(keys):
        block.unusable = block.unusable or "of a composition that is not fully given"
        return
    balance = np.maximum(1 - sum(columns.values(), np.zeros(block.rows.size)), 0)
    block.fractions = np.array([columns.get(key, balance) for key in keys])
    if basis == "mass fraction":
        if not all(masses := [compound.molar_mass or 0.0 for compound in block.compounds]):
            block.unusable = block.unusable or "in mass fractions, with an unknown molar mass"
            return
        amounts = block.fractions / np.array(masses)[:, None]
        block.fractions = amounts * block.fractions.sum(axis=0) / amounts.sum(axis=0)


def _column(table: Element, definition: Element) -> tuple[Array, Array]:
    """The values of a property, variable or constraint, and their standard uncertainties."""
    rows = table.findall("NumValues")
    if definition.tag == "Constraint":
        pair = _number(definition, "nConstraintValue"), _uncertainty(definition, definition)
        return np.full(len(rows), pair[0]), np.full(len(rows), pair[1])
    short = "Prop" if definition.tag == "Property" else "Var"
    wanted = _text(definition, f"n{short}Number")
    values, errors = np.full((2, len(rows)), np.nan)
    for k, row in enumerate(rows):
        for cell in row.iterfind(f"{definition.tag}Value"):
            if _text(cell, f"n{short}Number") == wanted:
                values[k], errors[k] = (
                    _number(cell, f"n{short}Value"),
                    _uncertainty(cell, definition),
                )
    return values, errors


def _uncertainty(cell: Element, definition: Element) -> float:
    """A combined one comes before that of the quantity alone."""
    for tag in ("CombinedUncertainty", "PropUncertainty", "VarUncertainty", "ConstrUncertainty"):
        n = "nComb" if tag.startswith("Comb") else "n"
        for stated in cell.iterfind(tag):
            if (standard := _number(stated, f"{n}StdUncertValue")) > 0:
                return standard
            if (expanded := _number(stated, f"{n}ExpandUncertValue")) > 0:
                which = f"{n}UncertAssessNum"
                same = [
                    d for d in definition.iterfind(tag) if _text(d, which) == _text(stated, which)
                ]
                return expanded / _coverage([stated, *same], n)
    return math.nan


def _coverage(assessments: list[Element], prefix: str) -> float:
    for assessment in assessments:
        if (factor := _number(assessment, f"{prefix}CoverageFactor")) > 0:
            return factor
    for assessment in assessments:
        if 50 <= (level := _number(assessment, f"{prefix}UncertLevOfConfid")) < 100:
            return NormalDist().inv_cdf(0.5 + level / 200)
    return _USUAL_COVERAGE
