"""The check values of ice Ih, and of the vapour over it. Units: K, Pa, J, kg, m."""

from collections.abc import Iterator

import numpy as np

from steamtables.datasets.water.functions import states
from steamtables.datasets.water.ice_lines import sublimation
from steamtables.numerics.jet import Jet, orders_up_to
from steamtables.verification.checks import Check, Printed, Source
from steamtables.water.iapws95.equation import IAPWS95, cold_part

# Table 6 of IAPWS R10-06(2009)
ENERGIES = Printed("""
T          p         g                f                h                u
273.16     611.657   6.11784135e-1    -5.5446875e-2    -3.33444253966e5 -3.33444921197e5
273.152519 101325    1.0134274069e2   -9.18701567      -3.33354873637e5 -3.33465403393e5
100        100000000 -2.22296513088e5 -3.28489902347e5 -4.83491635676e5 -5.89685024936e5
""")

SLOPES = Printed("""
T          p         g_p              g_T             g_pp               g_Tp
273.16     611.657   1.09085812737e-3 1.22069433940e3 -1.28495941571e-13 1.74387964700e-7
273.152519 101325    1.09084388214e-3 1.22076932550e3 -1.28485364928e-13 1.74362219972e-7
100        100000000 1.06193389260e-3 2.61195122589e3 -9.41807981761e-14 2.74505162488e-8
""")

CALORIC = Printed("""
T          p         g_TT           s                cp              rho
273.16     611.657   -7.67602985875 -1.22069433940e3 2.09678431622e3 9.16709492200e2
273.152519 101325    -7.67598233365 -1.22076932550e3 2.09671391024e3 9.16721463419e2
100        100000000 -8.66333195517 -2.61195122589e3 8.66333195517e2 9.41678203297e2
""")

MECHANICAL = Printed("""
T          p         alpha            beta            kappa_T           kappa_s
273.16     611.657   1.59863102566e-4 1.35714764659e6 1.17793449348e-10 1.14161597779e-10
273.152519 101325    1.59841589458e-4 1.35705899321e6 1.17785291765e-10 1.14154442556e-10
100        100000000 2.58495528207e-5 2.91466166994e5 8.86880048115e-11 8.86060982687e-11
""")

COLD_VAPOUR = Printed("""
T   phi           phi_t         phi_tt        cp0/R
50  3.81124912e-3 1.72505502e-3 5.25861643e-4 3.91824190
100 3.98019838e-6 1.20506637e-5 2.77309851e-5 4.00536708
""")

# The first row is for a given temperature, and the second for a given pressure.
ICE_SIDE = Printed("""
T             p             rho           h              s              g
270           470.059067981 917.170465733 -340033.434649 -1244.95617472 -3895.26747392
252.817910215 100           919.600269745 -374576.247867 -1377.09771247 -26421.2820403
""")

VAPOUR_SIDE = Printed("""
T             p             rho              h             s
270           470.059067981 3.77406140772e-3 2495132.21977 9255.65736018
252.817910215 100           8.57185487853e-4 2463525.19629 9848.77406912
""")

_NAMES = {
    "g": "gibbs_energy",
    "f": "helmholtz_energy",
    "h": "enthalpy",
    "u": "internal_energy",
    "s": "entropy",
    "cp": "isobaric_heat_capacity",
    "rho": "density",
    "alpha": "expansion_coefficient",
    "beta": "d_pressure_d_temperature_at_density",
    "kappa_T": "isothermal_compressibility",
    "g_p": "d_gibbs_energy_d_pressure_at_temperature",
    "g_T": "d_gibbs_energy_d_temperature_at_pressure",
    "g_pp": "d_specific_volume_d_pressure_at_temperature",
    "g_Tp": "d_specific_volume_d_temperature_at_pressure",
}


def _ice() -> Iterator[Check]:
    others = "d_entropy_d_temperature_at_pressure", "d_density_d_pressure_at_entropy"
    names = [*_NAMES.values(), *others]
    ice = states(temperature=ENERGIES["T"], pressure=ENERGIES["p"], phase="ice", properties=names)
    values = {heading: ice[name] for heading, name in _NAMES.items()}
    values |= {"g_TT": -ice[others[0]], "kappa_s": ice[others[1]] / ice["density"]}
    for table in (ENERGIES, SLOPES, CALORIC, MECHANICAL):
        for heading in list(table.columns)[2:]:
            yield from table.check(heading, values[heading])


def _cold_vapour() -> Iterator[Check]:
    temperature = COLD_VAPOUR["T"]
    tau = IAPWS95.critical_temperature / temperature
    phi = cold_part(Jet.variable(tau, 0, orders_up_to((2, 0))))
    for order, heading in enumerate(("phi", "phi_t", "phi_tt")):
        yield from COLD_VAPOUR.check(heading, phi.derivative(order))
    vapour = sublimation(temperature=temperature, phase="vapour")
    yield from COLD_VAPOUR.check("cp0/R", vapour["isobaric_heat_capacity"] / IAPWS95.gas_constant)


def _sublimation() -> Iterator[Check]:
    names = [_NAMES[heading] for heading in ("rho", "h", "s", "g")]
    first = sublimation(temperature=ICE_SIDE["T"][0], properties=names)
    second = sublimation(pressure=ICE_SIDE["p"][1], properties=names)
    yield Check("p at T = 270", ICE_SIDE.columns["p"][0], first["pressure"].item())
    yield Check("T at p = 100", ICE_SIDE.columns["T"][1], second["temperature"].item())
    for phase, table in (("ice", ICE_SIDE), ("vapour", VAPOUR_SIDE)):
        for heading in list(table.columns)[2:]:
            values = [row[_NAMES[heading]].sel(phase=phase) for row in (first, second)]
            yield from table.check(heading, np.array(values))


SOURCES = (
    Source("Ice Ih, R10-06 (Table 6)", _ice),
    Source("Vapour below 130 K, G9-12", _cold_vapour),
    Source(
        "Ice with vapour, TEOS-10",
        _sublimation,
        dependence="computed by the Sea-Ice-Air library",
    ),
)
