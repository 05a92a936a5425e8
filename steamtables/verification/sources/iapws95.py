"""The check values of IAPWS R6-95(2018) and of the lines that bound it.

Units: K, MPa, kJ, kg, m, s.
"""

from collections.abc import Callable, Iterator

import numpy as np

from steamtables.datasets.water.functions import saturation, states
from steamtables.numerics import Array
from steamtables.numerics.jet import Jet
from steamtables.verification.checks import Check, Printed, Source
from steamtables.water.iapws95.equation import ideal_part, residual_part
from steamtables.water.ordinary import auxiliary, ice_lines
from steamtables.water.ordinary_constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE
from steamtables.water.state import SECOND_ORDER

# Table 6, and at 647 K Table 6.6 of Wagner and Pruß (2002)
IDEAL = Printed("""
T   rho     phi         phi_d         phi_dd         phi_t      phi_tt      phi_dt
500 838.025 2.04797733  3.84236747e-1 -1.47637878e-1 9.04611106 -1.93249185 0
647 358     -1.56319605 8.99441341e-1 -8.08994726e-1 9.80343918 -3.43316334 0
""")

RESIDUAL = Printed("""
T   rho     phi         phi_d          phi_dd        phi_t       phi_tt      phi_dt
500 838.025 -3.42693206 -3.64366650e-1 8.56063701e-1 -5.81403435 -2.23440737 -1.12176915
647 358     -1.21202657 -7.14012024e-1 4.75730696e-1 -3.21722501 -9.96029507 -1.33214720
""")

TABLE_7 = Printed("""
T   rho      p             cv         w            s
300 996.556  9.92418352e-2 4.13018112 1.50151914e3 3.93062643e-1
300 1005.308 2.00022515e1  4.06798347 1.53492501e3 3.87405401e-1
300 1188.202 7.00004704e2  3.46135580 2.44357992e3 1.32609616e-1
500 0.435    9.99679423e-2 1.50817541 5.48314253e2 7.94488271
500 4.532    9.99938125e-1 1.66991025 5.35739001e2 6.82502725
500 838.025  1.00003858e1  3.22106219 1.27128441e3 2.56690919
500 1084.564 7.00000405e2  3.07437693 2.41200877e3 2.03237509
647 358      2.20384756e1  6.18315728 2.52145078e2 4.32092307
900 0.241    1.00062559e-1 1.75890657 7.24027147e2 9.16653194
900 52.615   2.00000690e1  1.93510526 6.98445674e2 6.59070225
900 870.769  7.00000006e2  2.66422350 2.01933608e3 4.17223802
""")

TABLE_8 = Printed("""
T   p             rho'         rho''         h'           h''          s'            s''
275 6.98451167e-4 9.99887406e2 5.50664919e-3 7.75972202   2.50428995e3 2.83094670e-2 9.10660121
450 9.32203564e-1 8.90341250e2 4.81200360    7.49161585e2 2.77441078e3 2.10865845    6.60921221
625 1.69082693e1  5.67090385e2 1.18290280e2  1.68626976e3 2.55071625e3 3.80194683    5.18506121
""")

AUXILIARY = Printed("""
T        p           dp/dT        rho'    rho''
273.16   0.000611657 44.436693e-6 999.789 0.00485426
373.1243 0.101325    0.003616     958.365 0.597586
647.096  22.064      0.268        322     322
""")

CALORIC = Printed("""
T        alpha        h'          h''    phi      s'    s''
273.16   -0.011529101 0.000611786 2500.5 -0.00004 0     9.154
373.1243 417.65       419.05      2675.7 1.303    1.307 7.355
647.096  1548         2086.6      2086.6 3.578    4.410 4.410
""")

ICE = Printed("""
curve       T   p
Ih          260 138.268
III         254 268.685
V           265 479.640
VI          320 1356.76
VII         550 6308.71
sublimation 230 8.94735e-6
""")

_ORDERS = {
    "phi": (0, 0),
    "phi_d": (1, 0),
    "phi_dd": (2, 0),
    "phi_t": (0, 1),
    "phi_tt": (0, 2),
    "phi_dt": (1, 1),
}


def helmholtz_checks(
    table: Printed, part: Callable[[Jet, Jet], Jet], delta: Array, tau: Array
) -> Iterator[Check]:
    phi = part(*Jet.reduced(delta, tau, SECOND_ORDER))
    for heading, (i, j) in _ORDERS.items():
        yield from table.check(heading, phi.derivative(i, j) / (delta**i * tau**j))


def _helmholtz_energy() -> Iterator[Check]:
    for table, part in ((IDEAL, ideal_part), (RESIDUAL, residual_part)):
        delta, tau = table["rho"] / CRITICAL_DENSITY, CRITICAL_TEMPERATURE / table["T"]
        yield from helmholtz_checks(table, part, delta, tau)


def _single_phase() -> Iterator[Check]:
    result = states(
        temperature=TABLE_7["T"], density=TABLE_7["rho"], model="iapws95", units="engineering"
    )
    names = {
        "p": "pressure",
        "cv": "isochoric_heat_capacity",
        "w": "speed_of_sound",
        "s": "entropy",
    }
    for heading, name in names.items():
        yield from TABLE_7.check(heading, result[name])


def _saturation() -> Iterator[Check]:
    line = saturation(temperature=TABLE_8["T"], model="iapws95", units="engineering")
    yield from TABLE_8.check("p", line["pressure"])
    for symbol, name in {"rho": "density", "h": "enthalpy", "s": "entropy"}.items():
        yield from TABLE_8.check(f"{symbol}'", line[name].sel(phase="liquid"))
        yield from TABLE_8.check(f"{symbol}''", line[name].sel(phase="vapour"))


def _auxiliary() -> Iterator[Check]:
    temperature = AUXILIARY["T"]
    pressure, slope = auxiliary.saturation_pressure(temperature)
    yield from AUXILIARY.check("p", pressure / 1e6)
    yield from AUXILIARY.check("dp/dT", slope / 1e6)
    alpha, phi = auxiliary.caloric_functions(temperature)
    yield from CALORIC.check("alpha", alpha / 1e3)
    yield from CALORIC.check("phi", phi / 1e3)
    reduced = auxiliary.saturated_densities(temperature / CRITICAL_TEMPERATURE)
    for mark, density in zip(("'", "''"), CRITICAL_DENSITY * np.array(reduced), strict=True):
        yield from AUXILIARY.check(f"rho{mark}", density)
        yield from CALORIC.check(f"h{mark}", (alpha + temperature * slope / density) / 1e3)
        yield from CALORIC.check(f"s{mark}", (phi + slope / density) / 1e3)


def _ice() -> Iterator[Check]:
    curves = ice_lines.MELTING | {"sublimation": ice_lines.SUBLIMATION}
    rows = zip(ICE.columns["curve"], ICE["T"], strict=True)
    yield from ICE.check("p", [curves[name].pressure(t) / 1e6 for name, t in rows])


SOURCES = (
    Source("IAPWS-95 Helmholtz energy (Table 6)", _helmholtz_energy),
    Source("IAPWS-95 single phase (Table 7)", _single_phase),
    Source("IAPWS-95 saturation (Table 8)", _saturation),
    Source("Auxiliary saturation equations, SR1-86", _auxiliary),
    Source("Melting and sublimation, R14-08", _ice),
)
