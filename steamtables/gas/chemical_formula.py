"""The molar mass of a chemical formula."""

import re

# Standard atomic weights in g/mol, as the package chemicals 1.5 lists them.
# fmt: off
_WEIGHTS = {
    "H": 1.00794, "He": 4.002602, "B": 10.811, "C": 12.0107, "N": 14.0067, "O": 15.9994,
    "F": 18.9984032, "Ne": 20.1797, "Si": 28.0855, "P": 30.973761, "S": 32.065,
    "Cl": 35.453, "Ar": 39.948, "Ge": 72.64, "As": 74.9216, "Se": 78.96, "Br": 79.904,
    "Kr": 83.798, "I": 126.90447, "Xe": 131.293, "W": 183.84, "Hg": 200.59,
    "U": 238.02891,
}
# fmt: on
_ATOMS = re.compile(r"([A-Z][a-z]?)(\d{0,3})")


def formula_mass(formula: str) -> float | None:
    """In kg/mol, for a formula such as C3H2F6. None if it is not one of these elements alone."""
    atoms = _ATOMS.findall(formula)
    if not atoms or _ATOMS.sub("", formula) or any(a not in _WEIGHTS for a, _ in atoms):
        return None
    return 1e-3 * sum(_WEIGHTS[element] * int(count or 1) for element, count in atoms)
