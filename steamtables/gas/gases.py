"""The gases that are known by name, and the constants that describe any other."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from typing import cast, get_args

from steamtables.arguments import Family
from steamtables.errors import InputError, unknown
from steamtables.gas.generated.gas_table import CONSTANTS, NAMES
from steamtables.gas.parameter_checks import check_parameters

FAMILIES = get_args(Family)
MONATOMIC_GASES = ("He", "Ne", "Ar", "Kr", "Xe")


@dataclass(frozen=True, kw_only=True)
class Gas:
    """A gas by its critical constants, for the methods of corresponding states.

    Args:
        critical_temperature: In K.
        critical_pressure: In Pa.
        acentric_factor: Pitzer's ω.
        critical_volume: In m³/mol. Mixtures need it.
        molar_mass: In kg/mol. Without it, results are per mole.
        dipole: In debye.
        family: The chemical family, which chooses the polar terms of Tsonopoulos.
        name: Its label in results.

    Raises:
        InputError: For an unknown family, or a constant that is implausible in its unit.

    Example:
        >>> gas = st.Gas(critical_temperature=425.1, critical_pressure=3.8e6, acentric_factor=0.2)
        >>> round(st.virial(gas, 400, units="molar").second_virial.item())
        -367
    """

    critical_temperature: float
    critical_pressure: float
    acentric_factor: float
    critical_volume: float | None = None
    molar_mass: float | None = None
    dipole: float = 0.0
    family: Family = "nonpolar"
    name: str | None = None

    def __post_init__(self) -> None:
        check_parameters(self)
        if self.family not in FAMILIES:
            raise unknown("family", self.family, FAMILIES)


GASES = {
    name: Gas(
        name=name,
        molar_mass=mass,
        critical_temperature=temperature,
        critical_pressure=round(pressure * 1e6, 3),
        critical_volume=round(volume * 1e-6, 12),
        acentric_factor=acentric,
        dipole=dipole or 0.0,
        family=cast(Family, family),
    )
    for name, (mass, temperature, pressure, volume, acentric, dipole, family) in CONSTANTS.items()
}
"""By the short name, a formula where that is usual, which is also each one's `name`."""

COMMON_NAMES = {short: name for short, (name, *_) in NAMES.items()}
UNKNOWN_DIPOLES = frozenset(name for name, row in CONSTANTS.items() if row[5] is None)
"""The gases whose dipole of 0 stands for a value that is not known."""

_RIVALS = {
    "propyne": "propadiene",
    "cyclopentane": "the pentenes",
    "cyclohexane": "the hexenes",
    "acetone": "propanal",
    "ethylene oxide": "acetaldehyde",
    "diethyl ether": "the butanols",
    "tetrahydrofuran": "butanone",
    "propylene glycol": "2-methoxyethanol",
    "dimethyl carbonate": "trioxane",
    "R1130(E)": "its cis isomer",
}
"""The gases whose formula as often means an isomer that is not known, with such an isomer."""

_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_ELEMENT = re.compile(r"([A-Z][a-z]?)([1-9]\d*)?")


def known_name(gas: Gas | None) -> str | None:
    """A user's gas may share a name with a known one, but not its constants."""
    return gas.name if gas and GASES.get(str(gas.name)) == gas else None


def _key(name: str) -> str:
    key = re.sub(r"[\s_()‐-―-]", "", name.translate(_SUBSCRIPTS)).lower().replace("sulph", "sulf")
    return re.sub(r"^(h?cfc|hfc|hc?fo)(?=\d)", "r", key)


def _atoms(formula: str) -> frozenset[tuple[str, int]] | None:
    """None unless each element stands once: CH3CHO names a structure, and not just its atoms."""
    if not formula or _ELEMENT.sub("", formula):
        return None
    counts = [(element, int(count or 1)) for element, count in _ELEMENT.findall(formula)]
    return frozenset(counts) if len(dict(counts)) == len(counts) else None


@cache
def _spellings() -> dict[str, tuple[str, str]]:
    """By key: the short name, and the spelling as it is written."""
    return {
        _key(spelling): (short, spelling)
        for short, (name, _, *others) in NAMES.items()
        for spelling in (name, *others, short)
        if spelling
    }


@cache
def _isomers() -> dict[object, list[str]]:
    """The gases of each molecular formula, by its atoms and by its key."""
    isomers: dict[object, list[str]] = defaultdict(list)
    for short, (_, formula, *_) in NAMES.items():
        if formula:
            isomers[_atoms(formula)].append(short)
            isomers[_key(formula)].append(short)
    return dict(isomers)


def _candidates(name: str) -> list[str]:
    # A well-formed formula comes first, because OH2 has the key of o-H2.
    isomers = _isomers().get(_atoms(name.strip().translate(_SUBSCRIPTS)), [])
    if len(isomers) != 1 and _key(name) in _spellings():
        return [_spellings()[_key(name)][0]]
    isomers = isomers or _isomers().get(_key(name), [])
    return isomers + [_RIVALS[short] for short in isomers if short in _RIVALS]


def formula_of(name: str) -> str | None:
    """The key in `GASES` for a name, formula, R number or CAS number that fits exactly one gas."""
    candidates = _candidates(name)
    return candidates[0] if len(candidates) == 1 else None


def find_gas(name: str) -> Gas:
    """The constants of a gas, by any spelling that `formula_of` takes.

    Raises:
        InputError: With the nearest names, if no gas has this name or several have this formula.

    >>> find_gas("HFC-134a").critical_temperature
    374.212
    """
    candidates = _candidates(name)
    if len(candidates) == 1:
        return GASES[candidates[0]]
    if candidates and candidates[-1] not in GASES:
        known, rival = candidates
        raise InputError(
            f"{name!r} is the formula of {known!r}, but also of {rival}. Write {known!r} if you "
            "mean that; describe the other by its critical constants or a potential."
        )
    if candidates:
        raise InputError(f"{name!r} is the formula of {_listed(candidates, 'and')}. Name one.")
    key, spellings = _key(name), _spellings()
    close = [k for k in spellings if len(key) > 2 and k.startswith(key)][:3]
    close += get_close_matches(key, spellings, n=6)
    nearest: dict[str, str] = {}
    for k in close:
        nearest.setdefault(*spellings[k])
    hint = f" Did you mean {_listed(list(nearest.values())[:3], 'or')}?" if nearest else ""
    raise InputError(
        f"unknown gas {name!r}.{hint} `steamtables list gases` shows all {len(GASES)}. "
        "Describe any other by its critical constants or a potential."
    )


def _listed(names: list[str], word: str) -> str:
    *first, last = map(repr, names)
    return f"{', '.join(first)} {word} {last}" if first else last
