"""The melting and sublimation lines of ordinary water: IAPWS R14-08(2011)."""

from typing import Any

import numpy as np

from steamtables.water.melting import Curve, IceLines, Terms, linear, logarithmic
from steamtables.water.ordinary_constants import ICE_POINT


def _sublimation(theta: Any, terms: Terms) -> Any:
    return np.exp(sum(a * theta ** (b - 1) for b, a in terms))


MELTING = {
    "Ih": Curve(
        linear,
        273.16,
        0.000611657e6,
        (251.165, 273.16),
        (
            (3, 1195393.37),
            (25.75, 80818.3159),
            (103.75, 3338.2686),
        ),
    ),
    "III": Curve(linear, 251.165, 208.566e6, (251.165, 256.164), ((60, -0.299948),)),
    "V": Curve(linear, 256.164, 350.1e6, (256.164, 273.31), ((8, -1.18721),)),
    "VI": Curve(linear, 273.31, 632.4e6, (273.31, 355), ((4.6, -1.07476),)),
    "VII": Curve(
        logarithmic,
        355,
        2216e6,
        (355, 715),
        (
            (-1, 1.73683),
            (5, -0.0544606),
            (22, 8.06106e-08),
        ),
    ),
}
SUBLIMATION = Curve(
    _sublimation,
    273.16,
    0.000611657e6,
    (50, 273.16),
    (
        (0.00333333333, -21.2144006),
        (1.20666667, 27.3203819),
        (1.70333333, -6.1059813),
    ),
)

# Steam tables begin at 0 °C, which at one atmosphere is 2.5 mK below melting.
ICE_LINES = IceLines(SUBLIMATION, MELTING, freezing_point=ICE_POINT, source="IAPWS R14-08")
