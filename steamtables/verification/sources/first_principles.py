"""Published values of helium's B, and of the Lennard-Jones D."""

from collections.abc import Iterator

from steamtables.datasets.virial.functions import virial
from steamtables.gas.potentials import LennardJones
from steamtables.verification.checks import Check, Printed, Source

# Hurly and Mehl, J. Res. NIST 112, 75 (2007), Table 5; in cm³/mol
HURLY_MEHL = Printed("""
T    B       TdB/dT
200  12.1673 -
300  11.8212 -
500  11.0082 -
1000 9.5505  -2.25660
1200 9.1354  -2.29376
1400 8.7804  -2.31003
1600 8.4715  -2.31430
1800 8.1990  -2.31131
2000 7.9559  -2.30378
2500 7.4448  -2.27457
3000 7.03314 -2.23916
""")
_OLDER_POTENTIAL = 0.003
"""In cm³/mol. Their potential is ten years older than the one used here, and less certain."""

# Singh and Kofke, Phys. Rev. Lett. 92, 220601 (2004): Monte Carlo values and their standard errors
SINGH_KOFKE = Printed("""
T*    D*      u(D*)
0.625 -120.82 0.2
0.75  -18.77  0.03
1.0   -0.2697 0.002
1.2   0.3385  0.0005
1.3   0.3168  0.0005
1.4   0.2701  0.0004
1.5   0.2256  0.0003
2.0   0.12279 7e-05
2.5   0.1131  0.0001
5.0   0.1341  0.0001
10.0  0.1156  0.0002
""")


def _helium() -> Iterator[Check]:
    t, names = HURLY_MEHL["T"], ["second_virial", "second_virial_derivative"]
    result = virial("He", t, method="ab-initio", properties=names, units="molar")
    yield from HURLY_MEHL.check("B", result[names[0]], _OLDER_POTENTIAL)
    yield from HURLY_MEHL.check("TdB/dT", t * result[names[1]], _OLDER_POTENTIAL)


def _lennard_jones() -> Iterator[Check]:
    potential = LennardJones(epsilon_k=100.0, sigma=3e-10)
    result = virial(potential, potential.epsilon_k * SINGH_KOFKE["T*"], properties="fourth_virial")
    checks = SINGH_KOFKE.check("D*", result["fourth_virial"] / potential.covolume**3)
    for check, error in zip(checks, SINGH_KOFKE["u(D*)"], strict=True):
        yield Check(check.label, check.printed, check.computed, 2 * error)


SOURCES = (
    Source("B of helium-4 (Hurly and Mehl, from an older potential; 0.003 cm³/mol)", _helium),
    Source("Lennard-Jones D (Singh and Kofke; two standard errors)", _lennard_jones),
)
