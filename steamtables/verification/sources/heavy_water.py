"""The check values of heavy water: IAPWS R16-17(2018), R17-20, R18-21 and R5-85(1994).

Units: K, MPa, mol/dm³, J/mol and m/s; for transport kg/m³, μPa s, mW/(m K) and mN/m.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from steamtables.datasets.water.functions import saturation, states
from steamtables.verification.checks import Check, Printed, Source
from steamtables.verification.sources.iapws95 import helmholtz_checks
from steamtables.water.heavy import HEAVY_WATER, coefficients, ice_lines
from steamtables.water.heavy.equation import ideal_part, residual_part

IDEAL = Printed("""
T   rho   phi        phi_d       phi_dd       phi_t      phi_tt      phi_dt
500 46.26 1.96352717 0.384253134 -0.147650471 9.39259413 -2.09517144 0
""")

RESIDUAL = Printed("""
T   rho   phi         phi_d        phi_dd      phi_t       phi_tt      phi_dt
500 46.26 -3.42291092 -0.367562780 0.835183806 -5.89707436 -2.45187285 -1.13178440
""")

SINGLE_PHASE = Printed("""
T     rho    p            cv         w          s
300   55.126 0.0529123711 83.3839128 1403.74625 6.73910582
300   60     238.222326   73.8561038 1772.79674 5.40117148
300   65     626.176781   69.9125978 2296.97942 2.71566150
500   0.05   0.206052588  29.4298102 514.480413 140.879085
500   0.5    1.88967446   36.6460545 489.633254 120.227024
500   46.26  8.35329492   62.6885994 1178.88631 49.5587000
500   50     107.462884   61.7372286 1483.74868 46.9453826
500   60     721.798322   57.6860681 2413.93520 39.3599094
643.8 20     21.6503820   99.2661842 256.043612 81.7656125
800   0.01   0.0664864175 34.0033604 642.794634 169.067586
800   0.25   1.64466177   34.4327932 639.281410 142.125615
""")

SATURATION = Printed("""
T   p              rho'       rho''          h'         h''        s'          s''
280 0.000823054058 55.2072786 0.000353747143 257.444444 46610.6716 0.924406091 166.471646
450 0.921212105    49.2937575 0.264075691    14512.7149 51501.9146 40.6584121  122.856634
625 17.2118129     30.6770554 6.94443339     32453.3556 47246.0343 73.1042291  96.7725149
""")

ICE = Printed("""
curve       T   p
Ih          270 83.7888413
III         255 236.470168
V           275 619.526971
VI          300 959.203594
sublimation 245 3.27390934e-5
""")

VISCOSITY = Printed("""
T      rho  mu
298.15 0    10.035938
298.15 1105 1092.6424
298.15 1130 1088.3626
373.15 1064 326.63791
775    1    29.639474
775    100  31.930085
775    400  53.324172
""")

CRITICAL_VISCOSITY = Printed("""
T       rho mu
644.101 145 26.640959
644.101 245 32.119967
644.101 295 36.828275
644.101 345 43.225017
644.101 395 47.193530
644.101 445 50.241640
""")

CONDUCTIVITY = Printed("""
T      rho    lambda
298.15 0      17.7498
298.15 1104.5 599.557
298.15 1200   690.421
825    0      76.4492
""")

CRITICAL_CONDUCTIVITY = Printed("""
T     rho lambda
644.1 1   52.4527
644.1 106 103.342
644.1 256 394.612
644.1 306 801.382
644.1 356 1278.423
644.1 406 670.833
644.1 456 423.603
644.1 750 454.846
""")

# At 3.8 °C, and then at every 5 °C from 5 to 370 °C
SURFACE_TENSION = """
74.93 74.76 74.06 73.34 72.61 71.86 71.09 70.32 69.52 68.71 67.89 67.06 66.21 65.34 64.47 63.58
62.67 61.75 60.82 59.88 58.93 57.96 56.98 55.99 54.99 53.98 52.95 51.92 50.87 49.82 48.75 47.67
46.59 45.50 44.39 43.28 42.16 41.03 39.90 38.76 37.61 36.45 35.29 34.12 32.95 31.77 30.59 29.41
28.22 27.03 25.84 24.65 23.45 22.26 21.07 19.88 18.69 17.51 16.33 15.15 13.99 12.83 11.68 10.55
9.43 8.32 7.24 6.18 5.14 4.14 3.17 2.26 1.40 0.64 0.05
"""

_UNITS = {"system": "molar", "pressure": "MPa", "density": "mol/dm3", "enthalpy": "J/mol"}
_KG_PER_M3 = 1e3 * coefficients.MOLAR_MASS
"""In one mol/dm³."""


def _helmholtz_energy() -> Iterator[Check]:
    for table, part in ((IDEAL, ideal_part), (RESIDUAL, residual_part)):
        delta = table["rho"] * _KG_PER_M3 / coefficients.CRITICAL_DENSITY
        yield from helmholtz_checks(
            table, part, delta, coefficients.CRITICAL_TEMPERATURE / table["T"]
        )


def _single_phase() -> Iterator[Check]:
    table = SINGLE_PHASE
    result = states(
        temperature=table["T"], density=table["rho"] * _KG_PER_M3, fluid="D2O", units=_UNITS
    )
    yield from table.check("p", result["pressure"])
    yield from table.check("cv", result["isochoric_heat_capacity"])
    yield from table.check("w", result["speed_of_sound"])
    yield from table.check("s", result["entropy"])


def _saturation() -> Iterator[Check]:
    line = saturation(temperature=SATURATION["T"], fluid="D2O", units=_UNITS)
    yield from SATURATION.check("p", line["pressure"])
    for symbol, name in {"rho": "density", "h": "enthalpy", "s": "entropy"}.items():
        yield from SATURATION.check(f"{symbol}'", line[name].sel(phase="liquid"))
        yield from SATURATION.check(f"{symbol}''", line[name].sel(phase="vapour"))


def _ice() -> Iterator[Check]:
    curves = ice_lines.MELTING | {"sublimation": ice_lines.SUBLIMATION}
    rows = zip(ICE.columns["curve"], ICE["T"], strict=True)
    yield from ICE.check("p", [curves[name].pressure(t) / 1e6 for name, t in rows])


def _viscosity() -> Iterator[Check]:
    background = HEAVY_WATER.viscosity.background(VISCOSITY["T"], VISCOSITY["rho"])
    yield from VISCOSITY.check("mu", background * 1e6)
    table = CRITICAL_VISCOSITY
    result = states(
        temperature=table["T"], density=table["rho"], fluid="D2O", properties="viscosity"
    )
    for check in table.check("mu", result["viscosity"] * 1e6):
        # The equations give 43.2250164 here, which is 0.6 units of the last digit away.
        yield replace(check, allowance=1e-6) if check.printed == "43.225017" else check


def _conductivity() -> Iterator[Check]:
    background = HEAVY_WATER.conductivity.background(CONDUCTIVITY["T"], CONDUCTIVITY["rho"])
    yield from CONDUCTIVITY.check("lambda", background * 1e3)
    table, name = CRITICAL_CONDUCTIVITY, "thermal_conductivity"
    result = states(temperature=table["T"], density=table["rho"], fluid="D2O", properties=name)
    yield from table.check("lambda", result[name] * 1e3)


def _surface_tension() -> Iterator[Check]:
    # The table begins 0.02 K below the triple point, where there is no saturation line.
    celsius = np.array([3.8, *range(5, 371, 5)])
    computed = HEAVY_WATER.surface_tension.at(celsius + 273.15) * 1e3
    for t, word, value in zip(celsius, SURFACE_TENSION.split(), computed, strict=True):
        yield Check(f"sigma at {t:g} °C", word, float(value))


SOURCES = (
    Source("Heavy water, R16-17: Helmholtz energy", _helmholtz_energy),
    Source("Heavy water, R16-17: single phase", _single_phase),
    Source("Heavy water, R16-17: saturation", _saturation),
    Source("Heavy water, R16-17: melting, sublimation", _ice),
    Source("Heavy water, R17-20: viscosity", _viscosity),
    Source("Heavy water, R18-21: conductivity", _conductivity),
    Source("Heavy water, R5-85: surface tension", _surface_tension),
)
