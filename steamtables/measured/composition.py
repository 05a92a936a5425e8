"""The molar mass of a sample, from what its table says of its composition."""

from __future__ import annotations

import re
from collections.abc import Iterable

from steamtables.gas.gases import GASES, formula_of
from steamtables.measured.grouping import Group
from steamtables.reading.measurements import SUM_TOLERANCE, Measurements

_PREFIX = re.compile(
    r"(?i)(?P<mass>mass[ _]?frac(tion)?)|mol(e|ar)?[ _]?frac(tion)?|composition|[xy]"
)
_UNIT = re.compile(r"(?i)\s*[\[(/]\s*(mol[ -]?%|%|-|1|mol/mol)\s*[\])]?$")


def molar_mass_of(found: Measurements, group: Group, gas: str | None) -> float | None:
    """In kg/mol, or None if the table and `gas` leave it open.

    A fraction's heading names its gas, or numbers one of those in a label such as "CH4 + N2".
    If the fractions fall short of 1, the one gas that has none is the balance.
    """
    fractions = {h: label for h, label in group.labels.items() if isinstance(label, float)}
    named = [name.strip() for label in group.gas_names() for name in label.split("+")]
    if not fractions:
        if any("+" in label for label in group.gas_names()):
            return _mass(found, gas)
        return _mass(found, gas) or the_same(filter(None, (_mass(found, n) for n in named)))

    shares: dict[str, float] = {}
    by_mass = set()
    for heading, fraction in fractions.items():
        prefix = _PREFIX.match(heading)
        by_mass.add(bool(prefix and prefix["mass"]))
        name = _UNIT.sub("", heading[prefix.end() if prefix else 0 :]).strip(" _/")
        name = re.sub(r"^[\[(](.*)[\])]$|^of ", r"\1", name)
        if name.isdecimal() and 0 < int(name) <= len(named):
            name = named[int(name) - 1]
        shares[formula_of(name) or name] = fraction
    if (rest := 1 - sum(shares.values())) > 1e-9:
        others = {formula_of(n) or n for n in (*named, gas) if n} - shares.keys()
        if len(others) == 1:
            shares[others.pop()] = rest
    parts = [(share, _mass(found, name) or 0.0) for name, share in shares.items() if share]
    total = sum(share for share, _ in parts)
    if abs(total - 1) > SUM_TOLERANCE or len(by_mass) > 1 or not all(m for _, m in parts):
        return _mass(found, gas)
    if by_mass.pop():
        return total / sum(share / mass for share, mass in parts)
    return sum(share * mass for share, mass in parts) / total


def the_same(masses: Iterable[float | None]) -> float | None:
    """The molar mass that all have, if there is one."""
    distinct = set(masses)
    return distinct.pop() if len(distinct) == 1 else None


def _mass(found: Measurements, name: str | None) -> float | None:
    if formula := formula_of(name or ""):
        return GASES[formula].molar_mass
    return found.record.molar_masses.get(name or "") if found.record else None
