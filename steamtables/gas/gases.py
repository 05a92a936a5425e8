"""The gases that are known by name, and the constants that describe any other.

Molar masses, critical constants and acentric factors are those of each gas's reference equation
of state as CoolProp 8.1 has them, which can differ a little from the printed ones. Dipole moments
are from the NIST Computational Chemistry Comparison and Benchmark Database.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from steamtables.errors import InputError, unknown
from steamtables.gas.checks import check_parameters

FAMILIES = (
    "nonpolar",
    *("ketone", "aldehyde", "nitrile", "ether", "ester"),
    *("alkyl-halide", "mercaptan", "sulfide"),
    *("alkanol", "methanol", "water"),
)
MONATOMIC_GASES = ("He", "Ne", "Ar", "Kr", "Xe")


@dataclass(frozen=True, kw_only=True)
class Gas:
    """A gas by its critical constants, for the methods of corresponding states.

    Args:
        critical_temperature: In K.
        critical_pressure: In Pa.
        critical_volume: In m³/mol. Mixtures need it.
        molar_mass: In kg/mol. Without it, results are per mole.
        dipole: In debye.
        family: The chemical family, which chooses the polar terms of Tsonopoulos.
    """

    critical_temperature: float
    critical_pressure: float
    acentric_factor: float
    critical_volume: float | None = None
    molar_mass: float | None = None
    dipole: float = 0.0
    family: str = "nonpolar"
    name: str | None = None

    def __post_init__(self) -> None:
        check_parameters(self)
        if self.family not in FAMILIES:
            raise unknown("family", self.family, FAMILIES)


# fmt: off
_TABLE = (
    # formula, name, M/(g/mol), Tc/K, pc/MPa, Vc/(cm³/mol), acentric factor, dipole/D
    ("He",      "helium",              4.002602,  5.1953, 0.22832, 57.521, -0.3835,    0),
    ("Ne",      "neon",                  20.179,    44.4,  2.6616, 41.494, -0.0355,    0),
    ("Ar",      "argon",                 39.948, 150.687,   4.863, 74.586, -0.0022,    0),
    ("Kr",      "krypton",               83.798,  209.48,  5.5254, 92.188, -0.0009,    0),
    ("Xe",      "xenon",                131.293, 289.733,  5.8419, 119.04,  0.0036,    0),
    ("H2",      "hydrogen",             2.01588, 33.1443,  1.2964, 64.508, -0.2190,    0),
    ("N2",      "nitrogen",            28.01348, 126.192,  3.3958, 89.414,  0.0372,    0),
    ("O2",      "oxygen",               31.9988, 154.599,  5.0464,  74.95,  0.0222,    0),
    ("CO",      "carbon monoxide",      28.0101,  132.86,  3.4982, 92.165,  0.0497, 0.11),
    ("CO2",     "carbon dioxide",       44.0098, 304.128,  7.3773, 94.118,  0.2239,    0),
    ("CH4",     "methane",              16.0428, 190.564,  4.5992, 98.628,  0.0114,    0),
    ("C2H6",    "ethane",              30.06904, 305.322,  4.8722, 145.84,  0.0990,    0),
    ("C3H8",    "propane",             44.09562,  369.89,  4.2512,    200,  0.1521, 0.08),
    ("n-C4H10", "n-butane",             58.1222, 425.125,   3.796, 254.92,  0.2008,    0),
    ("C2H4",    "ethylene",            28.05316,  282.35,  5.0418, 130.94,  0.0866,    0),
    ("NH3",     "ammonia",             17.03052,  405.56,  11.363, 73.014,  0.2557, 1.47),
    ("H2O",     "water",               18.01527, 647.096,  22.064, 55.948,  0.3443, 1.85),
    ("SF6",     "sulfur hexafluoride", 146.0554, 318.723,   3.755, 196.76,  0.2100,    0),
    ("H2S",     "hydrogen sulfide",    34.08088, 373.101,  8.9989, 98.154,  0.1005, 0.97),
    ("N2O",     "nitrous oxide",        44.0128, 309.521,  7.2448, 97.173,  0.1613, 0.17),
)
# fmt: on

GASES = {
    formula: Gas(
        name=formula,
        molar_mass=round(mass * 1e-3, 12),
        critical_temperature=temperature,
        critical_pressure=round(pressure * 1e6, 3),
        critical_volume=round(volume * 1e-6, 12),
        acentric_factor=acentric,
        dipole=dipole,
        family="water" if formula == "H2O" else "nonpolar",
    )
    for formula, _, mass, temperature, pressure, volume, acentric, dipole in _TABLE
}
"""By formula, which is also each one's `name`."""

COMMON_NAMES = {formula: name for formula, name, *_ in _TABLE}

_SPELLINGS = {
    **{formula: formula for formula in GASES},
    **{name: formula for formula, name in COMMON_NAMES.items()},
    "C4H10": "n-C4H10",
    "butane": "n-C4H10",
    "ethene": "C2H4",
    "steam": "H2O",
    "sulphur hexafluoride": "SF6",
    "hydrogen sulphide": "H2S",
}


def _key(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.translate(str.maketrans("₀₁₂₃₄₆₈", "0123468"))).lower()


_FORMULAS = {_key(spelling): formula for spelling, formula in _SPELLINGS.items()}


def formula_of(name: str) -> str | None:
    """The formula for a formula or an English name in any letter case, if the gas is known."""
    return _FORMULAS.get(_key(name))


def find_gas(name: str) -> Gas:
    if (formula := formula_of(name)) is None:
        # A formula that is nearly another is a different gas, and no slip.
        problem = f"unknown gas {name!r}. Choose from: {', '.join(GASES)}."
        if name.isalpha() and len(name) > 4:
            problem = str(unknown("gas", name, COMMON_NAMES.values()))
        raise InputError(f"{problem} Describe any other by its critical constants or a potential.")
    return GASES[formula]
