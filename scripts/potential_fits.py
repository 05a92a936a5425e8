"""Model potentials, fitted to B of each gas's reference equation of state.

These are not published parameters. They are classical least-squares fits to B at 30 temperatures,
weighted by 1/max(1 cm³/mol, 1 %). They absorb quantum effects, and C was not fitted.
"""

import numpy as np
from scipy.optimize import least_squares

from scripts.common import limits, log_series, module, nodes, record
from steamtables.gas.gases import GASES
from steamtables.gas.noble_potentials import TANG_TOENNIES
from steamtables.gas.potentials import Kihara, LennardJones, SquareWell, Stockmayer

# fmt: off
RANGES = {
    "He": (100, 1000), "Ne": (60, 700), "Ar": (120, 750), "Kr": (170, 750), "Xe": (230, 750),
    "H2": (150, 1000), "N2": (100, 630), "O2": (120, 770), "CO": (110, 500), "CO2": (240, 1000),
    "CH4": (150, 625), "C2H6": (240, 675), "C3H8": (300, 650), "n-C4H10": (340, 575),
    "C2H4": (230, 450), "NH3": (300, 700), "H2O": (400, 1200), "SF6": (250, 625),
    "H2S": (300, 760), "N2O": (250, 525),
}
# fmt: on
_QUANTUM, _POLAR = {"He", "H2"}, {"NH3", "H2O"}
TABLES = {
    # the class, the gases left out, and the third parameter
    "LENNARD_JONES": (LennardJones, _POLAR, None),
    "SQUARE_WELL": (SquareWell, _QUANTUM, "width"),
    "KIHARA": (Kihara, _QUANTUM | _POLAR, "core"),
    "STOCKMAYER": (Stockmayer, RANGES.keys() - _POLAR, "dipole"),
}
_SHAPES = {"width": (1.5, 1.05, 3.0), "core": (0.2, 0.0, 0.8)}
"""The first guess and the bounds."""


def fit(table: str, gas: str) -> tuple:
    (kind, _, shape), constants = TABLES[table], GASES[gas]
    temperatures = np.geomspace(*RANGES[gas], 30)
    wanted = limits({gas: 1.0}, temperatures)[0, 0]
    held = [constants.dipole] if shape == "dipole" else []

    def residuals(x: np.ndarray) -> np.ndarray:
        third = {shape: [*x, *held][2]} if shape else {}
        potential = kind(epsilon_k=x[0], sigma=x[1] * 1e-9, **third)
        errors = potential.second(temperatures).value - wanted
        return errors / np.maximum(1e-6, 0.01 * np.abs(wanted))

    depth, size = 0.8 * constants.critical_temperature, 8 * constants.critical_volume ** (1 / 3)
    free = [(depth, depth / 4, depth * 4), (size, size / 2, size * 2)]
    guess, *bounds = np.transpose(free + ([_SHAPES[shape]] if shape in _SHAPES else []))
    found = least_squares(residuals, guess, bounds=bounds, x_scale=guess, xtol=1e-12, ftol=1e-12).x
    return gas, *RANGES[gas], *(round(float(f"{x:.5g}"), 5) for x in found), *held


def neon() -> tuple:
    """Series for B and C of the Tang-Toennies potential, which are quicker than its integrals."""
    span, potential = (20, 10_000), TANG_TOENNIES["Ne"]
    temperatures, tolerances = nodes(*span, 90), np.array([1e-7, 1e-6, 1e-5])
    b, c = np.array(potential.second(temperatures)), np.array(potential.third(temperatures))
    return (
        span,
        log_series(1e6 * b, *span, tolerances, 10),
        log_series(1e12 * c, *span, tolerances, 300),
    )


def source() -> str:
    body = ""
    for table, (_, omitted, shape) in TABLES.items():
        third = {None: "", "dipole": ", dipole/D"}.get(shape, f", {shape}")
        body += f"{table} = (\n    # gas, lowest and highest T/K, (ε/k)/K, σ/nm{third}\n"
        body += "".join(f"    {fit(table, gas)!r},\n" for gas in RANGES if gas not in omitted)
        body += ")\n"
    body += (
        "# Neon's default method as series: the range in K, then B in cm³/mol and C in its square\n"
    )
    body += record("NEON_SERIES = (", *neon()).strip().rstrip(",") + "\n"
    return module(__name__, __doc__, "", body)
