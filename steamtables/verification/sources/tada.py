"""Tada's inversion, which must recover B and C of argon from its acoustic coefficients.

Tada (2022) prints no check values. Those here are computed, not published: they are the ab initio
series of Jäger, Hellmann, Bich and Vogel, J. Chem. Phys. 135, 084308 (2011), evaluated at the
temperatures that the inversion was not given. Units: K, cm³/mol, cm⁶/mol².
"""

from collections.abc import Iterator

from steamtables.recipe.finding import shipped
from steamtables.recipe.loading import build
from steamtables.verification.checks import Check, Printed, Source

ARGON = Printed("""
T             B       C
100    -182.372  -507.0
110    -153.138  1301.1
120    -130.586  1996.8
130    -112.687  2215.4
140     -98.153  2225.4
160     -76.023  2033.9
180     -60.004  1796.6
200     -47.899  1591.2
220     -38.447  1427.4
250     -27.629  1246.8
273.16  -21.189  1146.6
350      -6.817   953.8
400      -0.852   888.7
450       3.590   846.0
500       7.008   816.2
600      11.874   776.8
700      15.123   750.5
800      17.406   730.3
1000     20.317   698.0
""")


def _argon() -> Iterator[Check]:
    table = build(shipped()["tada-argon"]).sel(temperature=ARGON["T"]).compute()
    yield from ARGON.check("B", table["second_virial"])
    yield from ARGON.check("C", table["third_virial"])


SOURCES = (
    Source(
        "Tada's inversion, for argon", _argon, "computed from the series of Jäger et al. (2011)"
    ),
)
