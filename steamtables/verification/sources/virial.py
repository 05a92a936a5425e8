"""Published virial coefficients of model gases, argon, water and humid air."""

from collections.abc import Iterator

import xarray as xr

from steamtables.datasets.virial.functions import virial
from steamtables.gas.potentials import LennardJones
from steamtables.gas.source import GAS_CONSTANT
from steamtables.recipe.loading import build
from steamtables.verification.checks import Check, Printed, Source

# The review in Bussei Teisū 8 (1970), Table 1; p in atm
REVIEW = Printed("""
p    Bρ       Cρ²     rest_ρ   B′p      C′p²    rest_p
1    -0.00064 0.00000 0.00000  -0.00064 0.00000 0.00000
10   -0.00648 0.00020 -0.00007 -0.00644 0.00015 -0.00006
100  -0.06754 0.02127 -0.00036 -0.06439 0.01519 0.00257
1000 -0.38404 0.68788 0.37272  -0.64387 1.51895 -0.19852
""")

# Singh and Kofke, Phys. Rev. Lett. 92, 220601 (2004): Monte Carlo values and their standard errors
SINGH_KOFKE = Printed("""
T*    B*      u(B*)  C*      u(C*)
0.625 -5.7578 0.0003 -8.237  0.002
0.75  -4.1757 0.0003 -1.7923 0.0007
1     -2.5381 0.0002 0.4299  0.0002
1.2   -1.8359 0.0001 0.5922  0.0004
1.3   -1.5842 0.0001 0.5881  0.0002
1.4   -1.3759 0.0001 0.5682  0.0001
1.5   -1.201  0.0001 0.5433  0.0001
2     -0.6275 0.0001 0.43703 8e-05
2.5   -0.3126 0.0001 0.381   4e-05
5     0.24332 4e-05  0.31507 9e-05
10    0.46087 3e-05  0.28601 0.0001
""")

# Harvey and Lemmon, J. Phys. Chem. Ref. Data 33, 369 (2004); B in cm³/mol
HARVEY_LEMMON = Printed("""
T    B
1000 -22.22
1400 -3.37
1800 4.49
2000 6.85
""")

# IAPWS R6-95(2018); B in m³/kg and C in its square
IAPWS_95 = Printed("""
T   B               C
600 -5.55366808e-03 -6.69015050e-06
""")

# IAPWS G11-15, Table 7; B in cm³/mol and C in its square; a is dry air and w is water
HUMID_AIR = Printed("""
T   B_aa        B_aw        B_ww        C_aaa      C_aaw      C_aww       C_www
200 -39.2722567 -78.4874278 -18628.2737 2271.13063 1054.93575 -3498726.34 -2.63959706e8
300 -7.76210977 -29.5672747 -1201.29928 1811.66638 801.977741 -115552.784 -4204191.96
400 6.03953176  -10.080461  -348.784166 1626.04635 672.018172 -20080.6021 -217733.298
""")

# Its Table 8, at 300 K: the fugacity of water. It and p are in MPa.
HUMID_AIR_FUGACITY = Printed("""
p    x   f
0.01 0.1 0.000998917199
0.01 0.9 0.00895677892
0.1  0.1 0.00989090701
0.1  0.9 0.085431837
1    0.1 0.088406169
1    0.9 0.36007512
""")


def _review() -> Iterator[Check]:
    table = build("review-table-1").compute().squeeze("temperature").sel(pressure=REVIEW["p"])
    parts = ("second_term", "third_term", "remainder")
    names = [f"{form}_{part}" for form in ("leiden", "berlin") for part in parts]
    for heading, name in zip(list(REVIEW.columns)[1:], names, strict=True):
        yield from REVIEW.check(heading, table[name])


def _lennard_jones() -> Iterator[Check]:
    potential = LennardJones(epsilon_k=100.0, sigma=3e-10)
    result = virial(potential, potential.epsilon_k * SINGH_KOFKE["T*"])
    for power, (heading, name) in enumerate([("B*", "second_virial"), ("C*", "third_virial")], 1):
        checks = SINGH_KOFKE.check(heading, result[name] / potential.covolume**power)
        for check, error in zip(checks, SINGH_KOFKE[f"u({heading})"], strict=True):
            yield Check(check.label, check.printed, check.computed, 2 * error)


def _water() -> Iterator[Check]:
    result = virial("H2O", HARVEY_LEMMON["T"], method="harvey-lemmon", units="molar")
    yield from HARVEY_LEMMON.check("B", result["second_virial"])
    per_mass = {"second_virial": "m3/kg", "third_virial": "m6/kg2"}
    result = virial("H2O", IAPWS_95["T"], method="iapws95", units=per_mass)
    yield from IAPWS_95.check("B", result["second_virial"])
    yield from IAPWS_95.check("C", result["third_virial"])


def _humid_air() -> Iterator[Check]:
    names = {"B": "cross_second_virial", "C": "cross_third_virial"}
    result = virial(
        {"air": 0.5, "H2O": 0.5}, HUMID_AIR["T"], properties=names.values(), units="molar"
    )
    for heading in list(HUMID_AIR.columns)[1:]:
        letter, molecules = heading.split("_")
        values = result[names[letter]].values.T[tuple(map("aw".index, molecules))]
        yield from HUMID_AIR.check(heading, values)

    table, name = HUMID_AIR_FUGACITY, "berlin_fugacity_coefficient"
    x, p = (xr.DataArray(table[heading], dims="row") for heading in "xp")
    # Only p/R enters, and the guideline's R has fewer digits than ours.
    pressure = 1e6 * p * GAS_CONSTANT / 8.314462
    result = virial({"H2O": x, "air": "balance"}, 300, pressure, properties=name)
    yield from table.check("f", x * p * result[name].sel(component="H2O"))


SOURCES = (
    Source("Review of 1970, argon (Table 1)", _review, "the inputs are inferred from them"),
    Source("Lennard-Jones B and C (Singh and Kofke; two standard errors)", _lennard_jones),
    Source("Virial coefficients of water (Harvey and Lemmon; IAPWS-95)", _water),
    Source("Humid air (IAPWS G11-15)", _humid_air),
)
