"""The check values of the backward equations of IF97: R7-97(2012) and SR3-03(2014).

Units: K, MPa, kJ, kg, m.
"""

from collections.abc import Iterator

import numpy as np

from steamtables.verification.checks import Check, Printed, Source
from steamtables.water.if97 import backward
from steamtables.water.state import ENTHALPY, ENTROPY

FROM_ENTHALPY = Printed("""
p     h    region T             v
3     500  1      3.91798509e2  -
80    500  1      3.78108626e2  -
80    1500 1      6.11041229e2  -
0.001 3000 2a     5.34433241e2  -
3     3000 2a     5.75373370e2  -
3     4000 2a     1.01077577e3  -
5     3500 2b     8.01299102e2  -
5     4000 2b     1.01531583e3  -
25    3500 2b     8.75279054e2  -
40    2700 2c     7.43056411e2  -
60    2700 2c     7.91137067e2  -
60    3200 2c     8.82756860e2  -
20    1700 3a     6.293083892e2 1.749903962e-3
50    2000 3a     6.905718338e2 1.908139035e-3
100   2100 3a     7.336163014e2 1.676229776e-3
20    2500 3b     6.418418053e2 6.670547043e-3
50    2400 3b     7.351848618e2 2.801244590e-3
100   2700 3b     8.420460876e2 2.404234998e-3
""")

FROM_ENTROPY = Printed("""
p   s    region T             v
3   0.5  1      3.07842258e2  -
80  0.5  1      3.09979785e2  -
80  3    1      5.65899909e2  -
0.1 7.5  2a     3.99517097e2  -
0.1 8    2a     5.14127081e2  -
2.5 8    2a     1.03984917e3  -
8   6    2b     6.00484040e2  -
8   7.5  2b     1.06495556e3  -
90  6    2b     1.03801126e3  -
20  5.75 2c     6.97992849e2  -
80  5.25 2c     8.54011484e2  -
80  5.75 2c     9.49017998e2  -
20  3.8  3a     6.282959869e2 1.733791463e-3
50  3.6  3a     6.297158726e2 1.469680170e-3
100 4.0  3a     7.056880237e2 1.555893131e-3
20  5.0  3b     6.401176443e2 6.262101987e-3
50  4.5  3b     7.163687517e2 2.332634294e-3
100 5.0  3b     8.474332825e2 2.449610757e-3
""")

LINE_FROM_ENTHALPY = Printed("""
h    p
1700 1.724175718e1
2000 2.193442957e1
2400 2.018090839e1
""")

LINE_FROM_ENTROPY = Printed("""
s   p
3.8 1.687755057e1
4.2 2.164451789e1
5.2 1.668968482e1
""")

BOUNDARIES = Printed("""
boundary p   h
B2bc     100 3.516004323e3
h_3ab    25  2.095936454e3
""")


def _backward() -> Iterator[Check]:
    for table, line, name, symbol in (
        (FROM_ENTHALPY, LINE_FROM_ENTHALPY, ENTHALPY, "h"),
        (FROM_ENTROPY, LINE_FROM_ENTROPY, ENTROPY, "s"),
    ):
        given = name, table["p"] * 1e6, table[symbol] * 1e3
        third, volume = np.vectorize(backward.region_3_state)(*given)
        by_region = (
            np.vectorize(backward.region_1_temperature)(*given),
            np.vectorize(backward.region_2_temperature)(*given),
            third,
        )
        yield from table.check(
            "T", np.choose([int(r[0]) - 1 for r in table.columns["region"]], by_region)
        )
        yield from table.check("v", volume)
        yield from line.check(
            "p", np.vectorize(backward.region_3_saturation_pressure)(name, line[symbol] * 1e3) / 1e6
        )
    pressure = BOUNDARIES["p"] * 1e6
    enthalpies = [
        backward.enthalpy_2bc(pressure[0]) / 1e3,
        backward.enthalpy_3ab(pressure[1]) / 1e3,
    ]
    yield from BOUNDARIES.check("h", enthalpies)


SOURCES = (Source("IF97 backward equations", _backward),)
