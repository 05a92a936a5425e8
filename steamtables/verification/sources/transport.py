"""The check values of the IAPWS releases on transport properties.

Units: K, MPa, kJ, kg, m, nm for ξ, µPa s, mW/(m K) and mN/m.
"""

from collections.abc import Iterator

import numpy as np

from steamtables.datasets.water.functions import saturation, states
from steamtables.numerics import Array
from steamtables.verification.checks import Check, Printed, Source
from steamtables.water.iapws95.equation import IAPWS95
from steamtables.water.if97.regions import REGION_1, REGION_2, REGION_3
from steamtables.water.ordinary import WATER
from steamtables.water.ordinary.transport import industrial_zeta
from steamtables.water.ordinary_constants import CRITICAL_DENSITY, CRITICAL_PRESSURE
from steamtables.water.request import Request
from steamtables.water.state import State
from steamtables.water.transport.conductivity import thermal_conductivity
from steamtables.water.transport.viscosity import viscosity

# R12-08, Tables 4 and 5
VISCOSITY = Printed("""
T       rho  mu
298.15  998  889.735100
298.15  1200 1437.649467
373.15  1000 307.883622
433.15  1    14.538324
433.15  1000 217.685358
873.15  1    32.619287
873.15  100  35.802262
873.15  600  77.430195
1173.15 1    44.217245
1173.15 100  47.640433
1173.15 400  64.154608
""")

CRITICAL_VISCOSITY = Printed("""
T      rho xi        mu2        mu
647.35 122 0.309247  1.00000289 25.520677
647.35 222 1.571405  1.00375120 31.337589
647.35 272 5.266522  1.03416789 36.228143
647.35 322 16.590209 1.09190440 42.961579
647.35 372 5.603768  1.03665871 45.688204
647.35 422 1.876244  1.00596332 49.436256
""")

# R15-11, Tables 4 and 5
CONDUCTIVITY = Printed("""
T      rho  lambda
298.15 0    18.4341883
298.15 998  607.712868
298.15 1200 799.038144
873.15 0    79.1034659
""")

CRITICAL_CONDUCTIVITY = Printed("""
T      rho lambda0    lambda1    lambda2    lambda
647.35 1   51.5764797 1.0068497  0.0001300  51.9298924
647.35 122 51.5764797 2.1445173  20.3162320 130.922885
647.35 222 51.5764797 3.4840736  188.091206 367.787459
647.35 272 51.5764797 4.2233708  540.133176 757.959776
647.35 322 51.5764797 4.9681953  1187.51354 1443.75556
647.35 372 51.5764797 5.6961250  356.53333  650.319402
647.35 422 51.5764797 6.3973429  118.931062 448.883487
647.35 750 51.5764797 11.5870532 3.3419303  600.961346
""")

# R15-11, Tables 7 to 9, with their intermediate values: two states each in regions 1, 2 and 3
INDUSTRIAL = Printed("""
T      p   rho          lambda0      lambda1      lambda2       lambda
620    20  6.13227777e2 4.84911627e1 9.66869008   1.26391714e1  4.81485195e2
620    50  6.99226043e2 4.84911627e1 1.11212177e1 5.75816285    5.45038940e2
650    0.3 1.00452141   5.18787461e1 1.00678943   1.29246457e-4 5.22311024e1
800    50  2.18030012e2 6.98329394e1 2.44965343   6.64341394    1.77709914e2
647.35 -   222          5.15764797e1 3.48407362   1.87183159e2  3.66879411e2
647.35 -   322          5.15764797e1 4.96819532   9.85582122e2  1.24182415e3
""")

INDUSTRIAL_STEPS = Printed("""
T      drho/dp      at_TR         xi            cp           cv         Z             mu
620    5.20937820   9.35037951e-1 3.77694973e-1 7.63433705   3.03793441 1.66942638e-1 7.09051068e1
620    1.84869007   6.39306277e-1 1.89692422e-1 5.32047725   2.91692653 1.13592223e-1 8.41527945e1
650    3.36351419   2.23819386    1.04305448e-3 2.07010035   1.59675313 1.21437275e-3 2.34877453e1
800    6.61484493   3.12182530    1.93491903e-1 5.90718707   2.52343426 1.37263826e-1 3.93727534e1
647.35 1.77778595e2 3.11832789    1.58223683    1.01054488e2 4.37466458 2.17577777e-1 3.12204749e1
647.35 6.92651138e3 2.75192511    1.24722016e1  3.12090124e3 4.52163449 3.22306729e-2 3.93455495e1
""")

# R1-76(2014), Table 1, the calculated column: the triple point, then every 5 K from 5 °C
SURFACE_TENSION = """
75.65 74.94 74.22 73.49 72.74 71.97 71.19 70.40 69.60 68.78 67.94 67.10 66.24 65.37 64.48 63.58
62.67 61.75 60.82 59.87 58.91 57.94 56.96 55.97 54.97 53.96 52.93 51.90 50.86 49.80 48.74 47.67
46.59 45.50 44.41 43.30 42.19 41.07 39.95 38.81 37.67 36.53 35.38 34.23 33.07 31.90 30.74 29.57
28.39 27.22 26.04 24.87 23.69 22.51 21.34 20.16 18.99 17.83 16.66 15.51 14.36 13.22 12.09 10.97
9.86 8.77 7.70 6.65 5.63 4.63 3.67 2.74 1.88 1.08 0.39
"""


def _viscosity() -> Iterator[Check]:
    yield from VISCOSITY.check(
        "mu", WATER.viscosity.background(VISCOSITY["T"], VISCOSITY["rho"]) * 1e6
    )
    table = CRITICAL_VISCOSITY
    length = WATER.viscosity.correlation_length(IAPWS95.state(table["T"], table["rho"]), False)
    yield from table.check("xi", length * 1e9)
    yield from table.check("mu2", WATER.viscosity.critical_factor(length))
    result = states(
        temperature=table["T"], density=table["rho"], model="iapws95", properties="viscosity"
    )
    yield from table.check("mu", result["viscosity"] * 1e6)


def _conductivity_terms(state: State, model: str) -> dict[str, Array]:
    temperature, density = state.temperature, state.density
    dilute = WATER.conductivity.background(temperature, 0 * density)
    return {
        "lambda0": dilute * 1e3,
        "lambda1": WATER.conductivity.background(temperature, density) / dilute,
        "lambda2": WATER.conductivity.enhancement(state, Request((), model)) * 1e3,
        "lambda": thermal_conductivity(state, Request((), model)) * 1e3,
    }


def _scientific_conductivity() -> Iterator[Check]:
    yield from CONDUCTIVITY.check(
        "lambda", WATER.conductivity.background(CONDUCTIVITY["T"], CONDUCTIVITY["rho"]) * 1e3
    )
    table = CRITICAL_CONDUCTIVITY
    state = IAPWS95.state(table["T"], table["rho"])
    for heading, values in _conductivity_terms(state, "iapws95").items():
        yield from table.check(heading, values)


def _industrial_terms(state: State) -> dict[str, Array]:
    length = WATER.conductivity.correlation_length(state, True)
    per_mpa = 1e6 * CRITICAL_DENSITY / CRITICAL_PRESSURE
    cp, cv = state.isobaric_heat_capacity, state.isochoric_heat_capacity
    return _conductivity_terms(state, "if97") | {
        "rho": state.density,
        "drho/dp": state.density * state.isothermal_compressibility * 1e6,
        "at_TR": industrial_zeta(state.density / CRITICAL_DENSITY) * per_mpa,
        "xi": length * 1e9,
        "cp": cp / 1e3,
        "cv": cv / 1e3,
        "Z": WATER.conductivity.crossover(state, length),
        "mu": viscosity(state, Request(())) * 1e6,
    }


def _industrial_conductivity() -> Iterator[Check]:
    t, p, rho = INDUSTRIAL["T"], INDUSTRIAL["p"] * 1e6, INDUSTRIAL["rho"]
    regions = (
        REGION_1.state(t[:2], p[:2]),
        REGION_2.state(t[2:4], p[2:4]),
        REGION_3.state(t[4:], rho[4:]),
    )
    parts = [_industrial_terms(state) for state in regions]
    for heading in parts[0]:
        table = INDUSTRIAL if heading in INDUSTRIAL.columns else INDUSTRIAL_STEPS
        yield from table.check(heading, np.concatenate([part[heading] for part in parts]))


def _surface_tension() -> Iterator[Check]:
    printed = SURFACE_TENSION.split()
    temperatures = np.maximum(273.15 + 5 * np.arange(len(printed)), 273.16)
    computed = saturation(temperature=temperatures, properties="surface_tension")["surface_tension"]
    for temperature, word, value in zip(temperatures, printed, computed.values * 1e3, strict=True):
        yield Check(f"sigma at T = {temperature:.2f}", word, value)


SOURCES = (
    Source("Viscosity, R12-08", _viscosity),
    Source("Thermal conductivity, R15-11, scientific use", _scientific_conductivity),
    Source(
        "Thermal conductivity, R15-11, industrial use",
        _industrial_conductivity,
        "the densities in region 3 are the inputs",
        only="rho at T = 647.35",
    ),
    Source("Surface tension, R1-76", _surface_tension),
)
