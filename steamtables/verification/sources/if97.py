"""The computer-program check values of IAPWS R7-97(2012). Units: K, MPa, kJ, kg, m, s."""

from collections.abc import Iterator
from functools import partial

from steamtables.arguments import PhaseName
from steamtables.datasets.water.functions import saturation, states
from steamtables.verification.checks import Check, Printed, Source
from steamtables.water.if97 import borders
from steamtables.water.if97.regions import REGION_3

TABLE_5 = Printed("""
T   p  v             h            u            s             cp         w
300 3  1.00215168e-3 1.15331273e2 1.12324818e2 3.92294792e-1 4.17301218 1.50773921e3
300 80 9.71180894e-4 1.84142828e2 1.06448356e2 3.68563852e-1 4.01008987 1.63469054e3
500 3  1.20241800e-3 9.75542239e2 9.71934985e2 2.58041912    4.65580682 1.24071337e3
""")

TABLE_15 = Printed("""
T   p      v             h            u            s            cp           w
300 0.0035 3.94913866e1  2.54991145e3 2.41169160e3 8.52238967   1.91300162   4.27920172e2
700 0.0035 9.23015898e1  3.33568375e3 3.01262819e3 1.01749996e1 2.08141274   6.44289068e2
700 30     5.42946619e-3 2.63149474e3 2.46861076e3 5.17540298   1.03505092e1 4.80386523e2
""")

TABLE_18 = Printed("""
T   p   v             h            u            s          cp         w
450 1   1.92516540e-1 2.76881115e3 2.57629461e3 6.56660377 2.76349265 4.98408101e2
440 1   1.86212297e-1 2.74015123e3 2.55393894e3 6.50218759 2.98166443 4.89363295e2
450 1.5 1.21685206e-1 2.72134539e3 2.53881758e3 6.29170440 3.62795578 4.81941819e2
""")

TABLE_42 = Printed("""
T    p   v             h            u            s          cp         w
1500 0.5 1.38455090    5.21976855e3 4.52749310e3 9.65408875 2.61609445 9.17068690e2
1500 30  2.30761299e-2 5.16723514e3 4.47495124e3 7.72970133 2.72724317 9.28548002e2
2000 30  3.11385219e-2 6.57122604e3 5.63707038e3 8.53640523 2.88569882 1.06736948e3
""")

TABLE_33 = Printed("""
T   rho p            h            u            s          cp           w
650 500 2.55837018e1 1.86343019e3 1.81226279e3 4.05427273 1.38935717e1 5.02005554e2
650 200 2.22930643e1 2.37512401e3 2.26365868e3 4.85438792 4.46579342e1 3.83444594e2
750 500 7.83095639e1 2.25868845e3 2.10206932e3 4.46971906 6.34165359   7.60696041e2
""")

TABLE_35 = Printed("""
T   p
300 3.53658941e-3
500 2.63889776
600 1.23443146e1
""")

TABLE_36 = Printed("""
p   T
0.1 3.72755919e2
1   4.53035632e2
10  5.84149488e2
""")

BOUNDARY_23 = Printed("""
T            p
6.23150000e2 1.65291643e1
""")

PROPERTIES = {
    "v": ("specific_volume", 1.0),
    "h": ("enthalpy", 1e3),
    "u": ("internal_energy", 1e3),
    "s": ("entropy", 1e3),
    "cp": ("isobaric_heat_capacity", 1e3),
    "w": ("speed_of_sound", 1.0),
}


def _gibbs_region(table: Printed, phase: PhaseName | None = None) -> Iterator[Check]:
    result = states(temperature=table["T"], pressure=table["p"] * 1e6, phase=phase)
    for heading, (name, scale) in PROPERTIES.items():
        yield from table.check(heading, result[name] / scale)


def _region_3() -> Iterator[Check]:
    # The table starts from density. Its pressure has too few digits to give the density back.
    pressure = REGION_3.state(TABLE_33["T"], TABLE_33["rho"]).pressure
    yield from TABLE_33.check("p", pressure / 1e6)
    result = states(temperature=TABLE_33["T"], pressure=pressure)
    for heading, (name, scale) in PROPERTIES.items():
        if heading in TABLE_33.columns:
            yield from TABLE_33.check(heading, result[name] / scale)


def _lines() -> Iterator[Check]:
    yield from TABLE_35.check("p", saturation(temperature=TABLE_35["T"])["pressure"] / 1e6)
    yield from TABLE_36.check("T", saturation(pressure=TABLE_36["p"] * 1e6)["temperature"])
    yield from BOUNDARY_23.check("p", borders.boundary_23_pressure(BOUNDARY_23["T"]) / 1e6)
    yield from BOUNDARY_23.check("T", borders.boundary_23_temperature(BOUNDARY_23["p"] * 1e6))


SOURCES = (
    Source("IF97 region 1 (Table 5)", partial(_gibbs_region, TABLE_5)),
    Source("IF97 region 2 (Table 15)", partial(_gibbs_region, TABLE_15)),
    Source("IF97 metastable vapour (Table 18)", partial(_gibbs_region, TABLE_18, "vapour")),
    Source("IF97 region 3 (Table 33)", _region_3),
    Source("IF97 region 4 and 2-3 boundary (Tables 35, 36)", _lines),
    Source("IF97 region 5 (Table 42)", partial(_gibbs_region, TABLE_42)),
)
