"""The names and constants of the gases.

Molar masses, critical constants and acentric factors are those of each gas's reference equation
of state, which can differ a little from the printed ones. Dipole moments are the measured ones in
chemicals 1.5, by CAS number: from the NIST CCCBDB, or else from Poling et al. None is unknown.
"""

import re
from collections import Counter

from chemicals.dipole import dipole_moment, dipole_moment_methods
from CoolProp.CoolProp import get_fluid_param_string

from scripts.common import module, state_of
from scripts.fluids import FLUIDS

_SYMMETRIC = ("He", "Ne", "Ar", "Kr", "Xe", "air", "o-H2", "p-H2", "o-D2", "p-D2", "n-C4H10")
_SYMMETRIC += ("R1130(E)", "R1132(E)")


def hill_formula(gas: str) -> str:
    text = get_fluid_param_string(FLUIDS[gas].coolprop, "formula").split(" ")[0]
    counts: Counter[str] = Counter()
    for element, count in re.findall(r"([A-Z][a-z]?)(\d*)", re.sub("[_{}]|N/A", "", text)):
        counts[element] += int(count or 1)
    order = sorted(counts, key=lambda e: ("C" in counts and e not in ("C", "H"), e))
    return "".join(f"{e}{counts[e] if counts[e] > 1 else ''}" for e in order)


def row(gas: str) -> tuple[tuple, tuple]:
    fluid, state = FLUIDS[gas], state_of([gas])
    cas = get_fluid_param_string(fluid.coolprop, "CAS")
    cas = cas if re.fullmatch(r"\d+-\d\d-\d", cas) else ""
    sources = [m for m in ("CCCBDB", "POLING") if cas and m in dipole_moment_methods(cas)]
    dipole = round(float(dipole_moment(cas, method=sources[0])), 2) if sources else None
    constants = (
        float(f"{state.molar_mass():.7g}"),
        float(f"{state.T_critical():.6g}"),
        float(f"{state.p_critical() / 1e6:.5g}"),
        float(f"{1e6 / state.rhomolar_critical():.5g}"),
        round(state.acentric_factor(), 4),
        0.0 if gas in _SYMMETRIC else dipole,
        fluid.family,
    )
    return (fluid.name, hill_formula(gas), cas, *fluid.aliases), constants


def source() -> str:
    rows = {gas: row(gas) for gas in FLUIDS}
    names, constants = (
        "".join(f"    {gas!r}: {parts[k]!r},\n" for gas, parts in rows.items()) for k in (0, 1)
    )
    body = (
        "NAMES: dict[str, tuple[str, ...]] = {\n"
        f"    # common name, formula, CAS number, other names\n{names}}}\n"
        "CONSTANTS: dict[str, tuple[float, float, float, float, float, float | None, str]] = {\n"
        "    # M/(kg/mol), Tc/K, pc/MPa, Vc/(cm³/mol), acentric factor, dipole/D, family\n"
        f"{constants}}}\n"
    )
    return module(__name__, __doc__, "", body)
