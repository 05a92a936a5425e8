"""Series for B, C, cp0 and the dew line of each gas's reference equation of state.

These are not published series. Each is the shortest that follows the equation's zero-density limit
to 0.002 % in B, 0.01 % in T dB/dT and 0.05 % in T² d²B/dT², to ten times as much in C, and to
0.002 % in cp0. Where B or C is small, the measure is a fifth of Vc or Vc². A few equations have a
ripple near Tc, which is smoothed over. An equation says little about C at low temperatures.
The dew pressure is followed to 0.05 %, from the triple point or 0.4 Tc to just below Tc.
"""

import math
from collections import defaultdict

import CoolProp
import numpy as np

from scripts.common import citation, described, limits, log_series, module, nodes, record, state_of
from scripts.fluids import FLUIDS
from steamtables.gas.fitted_series import Fit
from steamtables.gas.generated.gas_table import CONSTANTS

_TOLERANCES = np.array([2e-5, 1e-4, 5e-4])
_NODES = 120
_COLDEST = {"O2": 0.58}
"""T/Tc, for the equations whose C runs away before the usual 0.5."""
_HOTTEST = {"CO": 1500}
"""In K, for a cp0 that still agrees with the TRC tables that far beyond its equation's range."""


def fit(gas: str) -> Fit:
    state, equation = state_of([gas]), described(gas)["EOS"][0]
    _, critical, _, volume, *_ = CONSTANTS[gas]
    low = max(math.ceil(state.Ttriple()), round(_COLDEST.get(gas, 0.5) * critical))
    high = math.floor(min(state.Tmax(), 1500))
    b, c = limits({gas: 1.0}, nodes(low, high, _NODES), state)

    # Sums of Planck-Einstein terms level off, and so can be followed beyond the equation's range.
    bounded = not any(kind in t["type"] for t in equation["alpha0"] for kind in ("Power", "PolyT"))
    ideal_range = (
        max(math.floor(0.3 * critical), 2) if bounded else min(low, math.ceil(state.Ttriple())),
        math.floor(max(state.Tmax(), _HOTTEST.get(gas, 1000 if bounded else 0))),
    )
    heat_capacity = []
    for temperature in nodes(*ideal_range, _NODES):
        state.update(CoolProp.DmolarT_INPUTS, 1e-4, temperature)
        heat_capacity.append(state.cp0molar() / state.gas_constant())
    return Fit(
        citation(equation["BibTeX_EOS"]),
        low,
        high,
        log_series(b / (1e-6 * volume), low, high, _TOLERANCES),
        log_series(c / (1e-6 * volume) ** 2, low, high, 10 * _TOLERANCES),
        ideal_range,
        log_series(np.array([heat_capacity]), *ideal_range, _TOLERANCES[:1]),
        *_dew_line(gas),
    )


def _dew_line(gas: str) -> tuple[tuple[float, float], tuple[float, ...]]:
    state = state_of([gas])
    state.unspecify_phase()
    _, critical, pressure, *_ = CONSTANTS[gas]
    span = round(max(state.Ttriple(), 0.4 * critical) + 0.005, 2), round(0.998 * critical, 2)
    pressures = []
    for temperature in nodes(*span, _NODES):
        state.update(CoolProp.QT_INPUTS, 1, temperature)
        pressures.append(state.p())
    logarithms = np.log(np.array([pressures]) / (1e6 * pressure))
    # With so high a floor the tolerance is absolute, and so relative to the pressure.
    return span, log_series(logarithms, *span, np.array([5e-6]), floor=100)


def air() -> tuple[float, dict[float, float], dict[float, float]]:
    """Air's equation has only terms n δ^d τ^t exp(-δ^l), whose limits are exact power series."""
    equation = described("air")["EOS"][0]
    (terms,), reducing = equation["alphar"], equation["STATES"]["reducing"]
    b, c = defaultdict(float), defaultdict(float)
    for n, d, t, l in zip(*(terms[key] for key in "ndtl"), strict=True):
        if d == 1:
            b[-t] += n / reducing["rhomolar"]
        if d == 2 or d == l == 1:
            c[-t] += (2 if d == 2 else -2) * n / reducing["rhomolar"] ** 2
    return reducing["T"], dict(b), dict(c)


def source() -> str:
    body = "FITS = {\n"
    for gas in FLUIDS:
        if gas != "H2O":
            equation, low, high, *series = fit(gas)
            body += record(f"{gas!r}: Fit({equation!r}, {low}, {high},", *series)
    body += "}\n\n# Not a fit: the scale of T in K, then B and C of air in SI units, by exponent\n"
    scale, b, c = air()
    body += record(f"AIR: tuple[float, Terms, Terms] = ({scale},", b, c).strip().rstrip(",") + "\n"
    imports = "from steamtables.gas.fitted_series import Fit\n"
    imports += "from steamtables.gas.series import Terms\n\n"
    return module(__name__, __doc__, imports, body)
