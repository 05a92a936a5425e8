"""The melting and sublimation lines of heavy water: IAPWS R16-17(2018)."""

from steamtables.water.heavy.coefficients import TRIPLE_TEMPERATURE
from steamtables.water.melting import Curve, IceLines, linear, logarithmic

MELTING = {
    "Ih": Curve(linear, 276.969, 0.00066159e6, (254.415, 276.969), ((5.5, -30153), (8.2, 692503))),
    "III": Curve(linear, 254.415, 222.41e6, (254.415, 258.661), ((33, -0.802871),)),
    "V": Curve(linear, 258.661, 352.19e6, (258.661, 275.748), ((7.6, -1.280388),)),
    "VI": Curve(linear, 275.748, 634.53e6, (275.748, 315), ((4, -1.276026),)),
}
SUBLIMATION = Curve(
    logarithmic, 276.969, 0.00066159e6, (210, 276.969), ((-1.73, -13.14226), (-1.42, 32.12969))
)

ICE_LINES = IceLines(SUBLIMATION, MELTING, freezing_point=TRIPLE_TEMPERATURE)
