"""The check values of water as a solvent. Units: K, MPa, kg, mol, dm³ for ρ and cm³ for A_V."""

from collections.abc import Iterator
from functools import partial

import xarray as xr

from steamtables.arguments import DielectricName, ModelName
from steamtables.datasets.water.functions import states
from steamtables.verification.checks import Check, Printed, Source
from steamtables.water.iapws95.equation import IAPWS95
from steamtables.water.ordinary import ionisation
from steamtables.water.ordinary_constants import MOLAR_MASS
from steamtables.water.request import Request
from steamtables.water.solutions.dielectric import solvent

# IAPWS R8-97, Table 4
DIELECTRIC = Printed("""
T   p        rho      epsilon
240 0.101325 54.33701 104.34982
300 0.101325 55.31735 77.74735
300 10       55.56148 78.11269
300 1000     68.69265 103.69632
650 10       2.24692  1.26715
650 100      40.31090 17.71733
650 500      52.58636 26.62132
870 10       1.45275  1.12721
870 100      20.98927 4.98281
870 500      45.01376 15.09746
""")

# Fernández et al. (1997)
DERIVATIVES = Printed("""
T       p        rho     epsilon by_p       by_T
270     0.101325 55.4827 89.1821 0.0426805  -0.409375
300     0.101325 55.3174 77.7474 0.0371860  -0.355908
300     10.0     55.5615 78.1127 0.0366343  -0.357011
300     100.0    57.5729 81.2159 0.0325748  -0.367852
300     1000.0   68.6927 103.696 0.0212872  -0.481815
350     0.101325 54.0502 61.7889 0.0348273  -0.284834
350     10.0     54.2922 62.1299 0.0340834  -0.284884
350     100.0    56.2620 64.9510 0.0290383  -0.286956
350     1000.0   67.2951 83.6084 0.0168932  -0.334865
400     10.0     52.3122 49.3850 0.0350839  -0.227249
400     100.0    54.4995 52.2009 0.0282478  -0.225663
400     1000.0   65.9422 69.1249 0.0147872  -0.251380
450     10.0     49.7447 39.1716 0.0389336  -0.183607
450     100.0    52.3729 42.1495 0.0287410  -0.178549
450     1000.0   64.5983 58.0200 0.0134011  -0.195865
500     10.0     46.5175 30.7941 0.0476630  -0.153818
500     100.0    49.9140 34.1490 0.0304254  -0.143247
500     1000.0   63.2530 49.3017 0.0122648  -0.154787
550     10.0     42.2875 23.5308 0.0695410  -0.139993
550     100.0    47.1146 27.6672 0.0335966  -0.117403
550     1000.0   61.9090 42.3775 0.0112878  -0.123594
600     100.0    43.9346 22.2903 0.0387450  -0.0986724
600     1000.0   60.5715 36.8195 0.0104519  -0.0997915
650     100.0    40.3109 17.7173 0.0464881  -0.0848987
650     1000.0   59.2461 32.3058 0.00974377 -0.0815521
700     100.0    36.1790 13.7544 0.0571346  -0.0738557
700     1000.0   57.9372 28.5951 0.00914626 -0.0674716
750     100.0    31.5575 10.3360 0.0686834  -0.0625236
750     1000.0   56.6489 25.5072 0.00864069 -0.0564897
800     100.0    26.7676 7.56225 0.0734450  -0.0478270
800     1000.0   55.3842 22.9077 0.00820919 -0.0478210
273.150 0.101325 55.4998 87.9035 0.0418297  -0.402570
273.150 100.0    58.0218 91.8380 0.0371765  -0.426331
298.144 0.101325 55.3447 78.4106 0.0373966  -0.358840
298.144 50.0     56.5321 80.2114 0.0348736  -0.364953
298.144 200.0    59.5001 85.0175 0.0296950  -0.384517
373.124 0.101325 53.1975 55.5333 0.0350994  -0.256700
373.124 100.0    55.4962 58.6727 0.0284747  -0.256655
473.110 100.0    51.2774 38.2317 0.0293588  -0.160903
673.102 100.0    38.4676 15.8180 0.0510736  -0.0796130
773.071 100.0    29.3314 8.96472 0.0723386  -0.0562017
""")

# Fernández et al. (1997), Table 17
SLOPES = Printed("""
T   p    A_phi   A_V     A_H
300 10   0.39062 1.8857  0.80315
350 10   0.43196 3.0191  1.3821
400 10   0.48972 5.2234  2.1291
450 10   0.56654 9.6718  3.1823
500 10   0.67109 20.023  4.9811
550 10   0.83030 52.399  9.1593
300 100  0.37505 1.5854  0.72666
350 100  0.41139 2.3625  1.1891
400 100  0.45996 3.7522  1.7485
450 100  0.52081 6.1132  2.4212
500 100  0.59528 10.230  3.2934
550 100  0.68741 17.800  4.5447
600 100  0.80562 32.686  6.5128
650 100  0.96577 64.214  9.8437
700 100  1.1969  135.69  15.739
750 100  1.5472  299.47  25.776
800 100  2.0669  616.62  38.835
300 1000 0.28396 0.70218 0.60001
350 1000 0.30807 0.86445 0.65507
400 1000 0.33202 1.1319  0.79737
450 1000 0.35814 1.4923  0.98133
500 1000 0.38630 1.9331  1.1563
550 1000 0.41568 2.4520  1.3084
600 1000 0.44557 3.0526  1.4388
650 1000 0.47552 3.7421  1.5534
700 1000 0.50527 4.5293  1.6584
750 1000 0.53474 5.4244  1.7591
800 1000 0.56392 6.4374  1.8592
""")

# IAPWS R11-24, with ρ in kg/m³
IONISATION = Printed("""
T    rho  pKw
300  1000 13.906672
600  70   20.161651
600  700  11.147093
800  200  14.487671
800  1200 6.4058649
1270 0    35.081557
""")

# Archer and Wang (1990), as quoted by Shibue and by others
ARCHER_WANG = Printed("""
T      p   quantity value
293.15 0.1 epsilon  80.20
318.15 0.1 epsilon  71.50
353.15 0.1 epsilon  60.87
273.15 1   epsilon  87.94
278.15 60  epsilon  88.20
373.15 0.1 A_phi    0.45989
698.15 20  A_H      1.0611
798.15 30  A_H      0.3771
298.15 0.1 A_V      1.8305
798.15 20  A_V      154.86
823.15 20  A_V      -419.52
273.15 100 A_J      0.5888
273.15 30  A_J      1.1513
798.15 60  A_J      -298.74
823.15 70  A_J      -117.79
""")

# Shibue, section 3: the values with IF97, which the paper gives as differences from the above
SHIBUE = Printed("""
T      p   quantity value
698.15 20  A_H      1.0282
798.15 30  A_H      0.2755
798.15 20  A_V      149.65
823.15 20  A_V      -424.14
273.15 100 A_J      0.4170
273.15 30  A_J      1.1789
798.15 60  A_J      -257.98
823.15 70  A_J      -126.93
""")

_NAMES = {
    "epsilon": "dielectric_constant",
    "A_phi": "debye_huckel_osmotic",
    "A_H": "debye_huckel_enthalpy",
    "A_V": "debye_huckel_volume",
    "A_J": "debye_huckel_heat_capacity",
}


def _at(table: Printed, model: ModelName, dielectric: DielectricName) -> xr.Dataset:
    """Below the critical temperature every one of these states is liquid."""
    return states(
        temperature=table["T"],
        pressure=table["p"] * 1e6,
        properties=["density", *_NAMES.values()],
        model=model,
        dielectric=dielectric,
        phase="liquid",
        units="engineering",
    )


def _dielectric() -> Iterator[Check]:
    for table in (DIELECTRIC, DERIVATIVES):
        result = _at(table, "iapws95", "iapws")
        yield from table.check("rho", result["density"] / MOLAR_MASS / 1e3)
        yield from table.check("epsilon", result["dielectric_constant"])
    state = IAPWS95.state(DERIVATIVES["T"], result["density"].values)
    for heading, order, unit in (("by_T", (1, 0), 1), ("by_p", (0, 1), 1e6)):
        epsilon = solvent(state, Request((), dielectric="iapws"), order).epsilon
        yield from DERIVATIVES.check(heading, epsilon.derivative(*order) * unit)


def _slopes() -> Iterator[Check]:
    result = _at(SLOPES, "iapws95", "iapws")
    for heading in ("A_phi", "A_V", "A_H"):
        yield from SLOPES.check(heading, result[_NAMES[heading]])


def _ionisation() -> Iterator[Check]:
    yield from IONISATION.check("pKw", ionisation.pkw(IONISATION["T"], IONISATION["rho"]))


def _archer_wang(table: Printed, model: ModelName) -> Iterator[Check]:
    result = _at(table, model, "archer-wang")
    values = [result[_NAMES[symbol]][k] for k, symbol in enumerate(table.columns["quantity"])]
    yield from table.check("value", values)


SOURCES = (
    Source("Dielectric constant, R8-97 and Fernández et al. (1997)", _dielectric),
    Source("Debye-Hückel slopes, Fernández et al. (1997)", _slopes),
    Source("Ionisation constant, R11-24", _ionisation),
    Source(
        "Archer and Wang (1990), with Hill's equation", partial(_archer_wang, ARCHER_WANG, "hill90")
    ),
    Source("Shibue, with IF97", partial(_archer_wang, SHIBUE, "if97")),
)
