"""Series for the cross coefficients of the components of natural gas and air.

These are not published series. They are fitted to the zero-density limit of the GERG-2008 mixture
model of Kunz and Wagner (2012), with the later models that CoolProp has for some pairs.

That model's B is not quite quadratic in the mole fractions, nor its C cubic. So the coefficients
are least-squares values over the compositions in which the pair is likely to be met as a gas: from
the more volatile component, which comes first, to as much of the other as its volatility allows.
Each pair also has a table of the misfit at all compositions, which goes into the uncertainties.
"""

import math
from itertools import combinations

import numpy as np
from CoolProp.CoolProp import get_fluid_param_string, get_mixture_binary_pair_data
from scipy.optimize import minimize_scalar

from scripts.common import citation, limits, log_series, module, nodes, record, state_of
from scripts.fluids import FLUIDS
from steamtables.gas.combining import nonpolar_water, pseudo_critical
from steamtables.gas.fitted_series import MISFIT_SHARES, PAIR_VOLUME, LogSeries, PairFit
from steamtables.gas.gases import GASES
from steamtables.gas.humid import AIR, WATER_WITH

COMPONENTS = (
    *("He", "H2", "N2", "air", "CO", "Ar", "O2", "CH4", "CO2", "C2H6", "C3H8", "H2S", "i-C4H10"),
    *("n-C4H10", "i-C5H12", "n-C5H12", "n-C6H14", "n-C7H16", "n-C8H18", "n-C9H20", "n-C10H22"),
)
"""By rising critical temperature."""
PAIRS = (*combinations(COMPONENTS, 2), ("CO2", "H2O"), ("H2S", "H2O"))
_TOLERANCES = np.array([3e-4, 2e-3, 2e-2])
_NODES = 60
_SURVEY = 6
"""The number of temperatures at which the misfit is tabulated."""
_BASES = ("rule", "reducing", "departure")


def _volatility(gas: str) -> float:
    """An estimate of the vapour pressure at 300 K, but at most a pipeline's pressure."""
    g = GASES[gas]
    exponent = 7 / 3 * (1 + g.acentric_factor) * (1 - g.critical_temperature / 300)
    return min(g.critical_pressure * 10**exponent, 5e6) if exponent < 0 else 5e6


def _model(one: str, other: str) -> tuple[str, str]:
    if "air" in (one, other):
        partner = other if one == "air" else one
        bases = [_model(part, partner)[1] for part in ("N2", "O2") if part != partner]
        return "the models for nitrogen, oxygen and argon", bases[0]
    numbers = [get_fluid_param_string(FLUIDS[gas].coolprop, "CAS") for gas in (one, other)]
    try:
        get_mixture_binary_pair_data(*numbers, "F")
    except ValueError:
        numbers.reverse()
    key, departure, *reducing = (
        get_mixture_binary_pair_data(*numbers, name)
        for name in ("BibTeX", "F", "betaT", "gammaT", "betaV", "gammaV")
    )
    basis = _BASES[2 if float(departure) else any(float(x) != 1 for x in reducing)]
    return "GERG-2008" if key.startswith("Kunz") else citation(key), basis


def fit(one: str, other: str) -> PairFit:
    first, second = (AIR if gas == "air" else {gas: 1.0} for gas in (one, other))
    members = list(first | second)
    state = state_of(members)
    share = np.clip(_volatility(other) / _volatility(one), 0.02, 1)
    share = 0.002 if other == "H2O" else share
    lighter, heavier = (GASES[gas].critical_temperature for gas in (one, other))
    richest = lighter + share * (heavier - lighter)
    low, high = math.floor(max(0.5 * math.sqrt(lighter * heavier), 0.55 * richest, 60)), 700
    temperatures = nodes(low, high, _NODES)

    def mixed(y: float, temperatures: np.ndarray) -> np.ndarray:
        # CoolProp cannot take two mole fractions that are both zero.
        parts = {m: (1 - y) * first.get(m, 0) + y * second.get(m, 0) or 1e-13 for m in members}
        return limits(parts, temperatures, state)

    def unlike(y: np.ndarray, temperatures: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """B and C at these fractions, less the terms of the pure gases."""
        (b1, c1), (b2, c2), *rest = (mixed(fraction, temperatures) for fraction in (0, 1, *y))
        b, c = np.moveaxis(rest, 1, 0)
        return (
            b - np.multiply.outer((1 - y) ** 2, b1) - np.multiply.outer(y**2, b2),
            c - np.multiply.outer((1 - y) ** 3, c1) - np.multiply.outer(y**3, c2),
        )

    y = share * np.linspace(0.1, 0.9, 5)
    x = 1 - y
    b, c = unlike(y, temperatures)
    (b12,) = np.tensordot(np.linalg.pinv(np.transpose([2 * x * y])), b, 1)
    c112, c122 = np.tensordot(np.linalg.pinv(np.transpose([3 * x * x * y, 3 * x * y * y])), c, 1)
    # Traces of water tell nothing of C.
    thirds = [] if other == "H2O" else [c112, c122]
    series = [
        log_series(b12 / PAIR_VOLUME, low, high, _TOLERANCES),
        *(log_series(c / PAIR_VOLUME**2, low, high, 10 * _TOLERANCES) for c in thirds),
    ]

    survey, shares = np.geomspace(low, high, _SURVEY), np.array(MISFIT_SHARES)
    y = shares[:, None]
    b, c = (part[:, 0] / (y * (1 - y)) for part in unlike(shares, survey))
    b12, *thirds = (LogSeries(terms, (low, high)).value(survey) for terms in series)
    rows = [*(b / PAIR_VOLUME - 2 * b12)]
    if thirds:
        rows += [*(c / PAIR_VOLUME**2 - 3 * ((1 - y) * thirds[0] + y * thirds[1]))]
    misfits = tuple(tuple(round(float(f"{abs(d):.2g}"), 3) for d in row) for row in rows)
    return PairFit(*_model(one, other), low, high, misfits, *series)


def water_temperature() -> float:
    """The critical temperature that lets the combining rule meet water with air and argon."""
    temperatures = np.linspace(250, 500, 26)

    def misfit(critical: float) -> float:
        total = 0.0
        for gas in ("air", "Ar"):
            rule = pseudo_critical(GASES[gas], nonpolar_water(critical), 0.0, None)
            ours, theirs = (s.coefficient(2, temperatures).value for s in (rule, WATER_WITH[gas]))
            total += np.sum((1e6 * (ours - theirs)) ** 2)
        return total

    return round(float(minimize_scalar(misfit, bounds=(100, 600)).x), 1)


def source() -> str:
    body = "PAIR_FITS = {\n"
    for pair in PAIRS:
        model, basis, low, high, *series = fit(*pair)
        body += record(f"{pair!r}: PairFit({model!r}, {basis!r}, {low}, {high},", *series)
    body += "}\n\n# In K: water's critical temperature as a nonpolar molecule meets it, fitted to\n"
    body += "# the published B of water with air and with argon from 250 to 500 K\n"
    body += f"NONPOLAR_WATER_TEMPERATURE = {water_temperature()}\n"
    return module(__name__, __doc__, "from steamtables.gas.fitted_series import PairFit\n\n", body)
