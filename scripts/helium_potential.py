"""The pair potential of helium-4, in hartree and bohr.

Przybytek, Cencek, Jeziorski and Szalewicz, Phys. Rev. Lett. 119, 123401 (2017). The constants were
read in other programs, not in the paper.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.special import gammainc

from steamtables.numerics import Array


@dataclass(frozen=True)
class Part:
    """Σ P_ik r^i exp(-a_k r) - Σ C_n f_n(ζ r)/r^n, with the damping f_n of Tang and Toennies."""

    decays: tuple[float, ...]
    powers: dict[int, tuple[float, ...]]
    damping: float
    dispersion: dict[int, float]

    def __call__(self, r: Array) -> Array:
        exponentials = np.exp(-np.multiply.outer(r, self.decays))
        short = sum(r**i * (exponentials @ row) for i, row in self.powers.items())
        terms = self.dispersion.items()
        return short - sum(c * gammainc(n + 1, self.damping * r) / r**n for n, c in terms)


BORN_OPPENHEIMER = Part(
    decays=(2.1907690092497, 3.91558362097102, 8.87314362466591),
    powers={
        -1: (26.9150966652494, -262.457650950449, 239.542554285199),
        0: (17.4015968871153, 457.300508401525, 673.223355754347),
        1: (-3.26566208189471, 666.624947516144, 862.651807552327),
        2: (0.146700433938961, -101.541164656195, 786.212667513655),
    },
    damping=4.4556535403482,
    dispersion={
        6: 1.460977837725,
        8: 14.11785737,
        10: 183.691075,
        11: -76.72571,
        12: 3372.0,
        13: -3808.3254,
        14: 85340.0,
        15: -170700.0,
        16: 2860000.0,
    },
)
ADIABATIC = Part(
    decays=(2.75067513975782, 5.36085266623527, 7.1373120819637),
    powers={
        0: (0.0160034916931265, -0.502322894521138, -0.0780222735840106),
        1: (-0.00517915211148225, -0.0528178298205425, 1.83457620987126),
        2: (0.00320021447656502, 0.293999790052146, 0.946016993696249),
    },
    damping=4.8097175076274,
    dispersion={6: 0.0011445, 8: 0.006519, 10: 0.0668},
)
RELATIVISTIC = Part(
    decays=(2.55442787544336, 4.26822206589066, 6.31801545306225),
    powers={
        0: (0.0116259940182396, -0.573711010584383, 0.622980694403664),
        1: (-0.00700805799572921, 0.397167157865319, 0.487089036456869),
        2: (0.000783673396684808, -0.110854901515699, 0.681223617553767),
    },
    damping=5.00212547573053,
    dispersion={4: -3.5322e-05, 6: -0.0003434, 8: -0.0035579802753483},
)
QED = Part(
    decays=(2.71385934118196, 4.85539104988208),
    powers={
        0: (0.00134952154947189, -0.00019686647938254),
        1: (-0.0010236253830274, -0.000961841561868819),
        2: (0.000356862380020579, -0.00108014679908054),
    },
    damping=5.43735514285525,
    dispersion={3: 5.772353e-07, 5: 1.377841e-06, 6: 7.6118788697297e-05},
)

# The retardation factor of C6 is the ratio of these polynomials in r.
NUMERATOR = (
    1,
    0.0616987009102809,
    0.0008281954197590046,
    2.936387935854446e-06,
    4.020288241131003e-09,
    2.948899823358023e-12,
)
DENOMINATOR = (
    1,
    0.0616987009102809,
    0.000852372377881109,
    4.032972820432622e-06,
    9.969788378653687e-09,
    1.224004819647673e-11,
    8.978131367598067e-15,
)

# The authors' uncertainty of each part, s_0 exp(-a_0 r) + Σ s_i exp(-a_i r²), as rows of (a, s).
# fmt: off
UNCERTAINTIES = (
    ((0.80740, 1.2195e-6), (1.2603, 2.6076e-5), (0.13365, -1.6989e-7), (0.057123, -5.9399e-8)),
    ((0.30940, 7.5317e-12), (1.8485, 5.8720e-6), (0.27382, 4.8110e-8), (0.047007, 1.0593e-10)),
    ((0.20535, 3.0628e-12), (1.6829, 2.3492e-7), (0.42205, -1.2725e-6), (0.39672, 1.2107e-6),
     (0.064498, 3.8763e-10)),
    ((0.80740, 3.3214e-7), (0.50144, -1.0022e-7), (0.16251, -6.5718e-8), (0.062390, -2.1856e-8)),
)
# fmt: on


def energy(r: Array) -> Array:
    factor = polyval(r, NUMERATOR) / polyval(r, DENOMINATOR)
    retardation = (
        BORN_OPPENHEIMER.dispersion[6] * (1 - factor) / r**6
        + RELATIVISTIC.dispersion[4] / r**4
        + QED.dispersion[3] / r**3
    )
    return BORN_OPPENHEIMER(r) + ADIABATIC(r) + RELATIVISTIC(r) + QED(r) + retardation


def uncertainty(r: Array) -> Array:
    parts = [
        s0 * np.exp(-a0 * r) + sum(s * np.exp(-a * r * r) for a, s in rest)
        for (a0, s0), *rest in UNCERTAINTIES
    ]
    return np.linalg.norm(parts, axis=0)
