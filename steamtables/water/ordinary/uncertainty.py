"""The uncertainties that IAPWS states for IAPWS-95, IF97 and the transport properties.

The value of every zone is printed in its figure. A border that the figure does not label was scaled
from the drawing, to about 2 % in T and 10 % in p, and is not a number of IAPWS's. Sloping borders
are squared off towards the larger value, and the strips at atmospheric pressure are taken as 0.1 to
0.11 MPa. The saturation curves were scaled too, to about 2 K and 10 % of the value.
"""

from collections.abc import Mapping
from dataclasses import replace

from steamtables.water.ordinary_constants import CRITICAL_DENSITY, ICE_POINT
from steamtables.water.uncertainty import Contour, Curve, Estimate, Map, Sides, Steps, Zone

_PERCENT = None
_TOLERANCE = "a tolerance set by judgement, with no confidence level"
_EXPANDED = "an expanded uncertainty with coverage factor 2"
_STATED = "an uncertainty with no stated coverage factor"

_SCALED = "The borders of the zones are read from the figure, to about 2 % in T and 10 % in p"
_LABELLED = "The borders of the zones are read from the figure, which labels them"
_CONVERTED = (
    f"{_SCALED}. Around the critical point the figure bounds the pressure, which is converted "
    "with the compressibility"
)
_DRAWN = "The curve is read from the figure, to about 2 K and 10 % of the value"
_STEPPED = "The borders of the steps are read from the figure"
_TABULATED = "Interpolated in the table"

_AT_TRIPLE_POINT = 0.0016
"""In per cent, of the measured pressure. The drawings come down to zero there."""

_SIDES = Sides(CRITICAL_DENSITY, (144, 527), 30e6, ICE_POINT)
_SIDES_97 = _SIDES._replace(critical_densities=(1 / 0.0069, 1 / 0.0019))

# fmt: off
_LIQUID_95 = Curve(
    "IAPWS R6-95(2018) Fig. 4", _TOLERANCE, _DRAWN, _PERCENT,
    (
        (273.16, 0.001), (386, 0.0023), (470, 0.0023), (623, 0.1), (633, 0.3),
    ),
)
_VAPOUR_95 = Curve(
    "IAPWS R6-95(2018) Fig. 4", _TOLERANCE, _DRAWN, _PERCENT,
    (
        (273.16, 0.1), (531, 0.1), (623, 0.3), (633, 0.5),
    ),
)
_DENSITY_95 = Map(
    "IAPWS R6-95(2018) Figs. 1 and 4", _TOLERANCE, _CONVERTED, _PERCENT, _SIDES,
    (
        Zone("critical", None, None, None, None, 0.1, "of_pressure"),
        Zone("dense", 273.15, 359, 0.1, 0.11, 0.0001),
        Zone("dense", None, 414, None, 10, 0.001),
        Zone("dense", None, 414, None, 100, 0.003),
        Zone("dense", None, 576, None, 100, 0.01),
        Zone("dense", None, 650, None, 100, 0.02),
        Zone("any", 650, 782, 30, 100, 0.1),
        Zone("light", None, 576, None, None, 0.03),
        Zone("any", None, 782, None, 30, 0.05),
        Zone("any", 782, None, None, 4.7, 0.1),
        Zone("any", None, 273, 100, None, 0.2),
        Zone("any", None, 300, 100, None, 0.05),
        Zone("any", None, 414, 100, None, 0.02),
        Zone("any", None, 708, 100, None, 0.1),
        Zone("any", None, None, 400, None, 0.5),
        Zone("any", None, None, None, None, 0.25),
    ),
    saturated=(_LIQUID_95, _VAPOUR_95),
)
_SOUND_95 = Map(
    "IAPWS R6-95(2018) Fig. 2", _TOLERANCE, _SCALED, _PERCENT, _SIDES,
    (
        Zone("critical", None, None, None, None, 1, "more_than"),
        Zone("dense", 273.15, 350, 0.1, 0.11, 0.005),
        Zone("dense", 300, 323, 0.11, 1, 0.03),
        Zone("dense", None, None, None, 1, 0.1),
        Zone("dense", None, 300, None, 100, 0.1),
        Zone("dense", None, 283, None, 400, 0.3),
        Zone("dense", None, 293, None, 400, 0.2),
        Zone("dense", 300, 333, None, 200, 0.05),
        Zone("dense", None, 313, None, 400, 0.1),
        Zone("dense", None, 333, None, 300, 0.2),
        Zone("dense", None, 333, None, 400, 0.3),
        Zone("dense", None, 453, None, 100, 0.1),
        Zone("dense", None, 473, None, 200, 0.2),
        Zone("dense", None, 453, None, 300, 0.3),
        Zone("dense", None, 453, None, 400, 0.4),
        Zone("dense", None, 473, None, 400, 0.2),
        Zone("dense", None, 335, 400, None, 0.3),
        Zone("any", None, None, 300, None, None, "none"),
        Zone("dense", None, None, None, 7.3, 0.1),
        Zone("dense", None, 624, None, 100, 0.2),
        Zone("dense", None, 520, 100, None, 1),
        Zone("light", None, 715, None, 30, 0.15),
        Zone("light", None, None, None, 11.5, 0.15),
        Zone("any", None, None, None, None, 0.5),
    ),
)
_CP_95 = Map(
    "IAPWS R6-95(2018) Fig. 3", _TOLERANCE, _SCALED, _PERCENT, _SIDES,
    (
        Zone("critical", 641, 658, 20.3, 24.4, 2, "more_than"),
        Zone("critical", None, None, None, None, 2),
        Zone("dense", None, 300, 20, 400, None, "contours"),
        Zone("any", None, None, 100, None, None, "none"),
        Zone("dense", None, 630, None, 60, 0.1),
        Zone("any", None, None, None, None, 0.2),
    ),
    contours=(
        Contour(0.15, (268.1, 294.0, 300), (59.5, 175, 272.0)),
        Contour(0.3, (267.2, 285.5, 293.5, 300), (69.5, 175, 250, 390.5)),
        Contour(1, (264.5, 275.2, 282.0, 292.8), (97.5, 175, 250, 400)),
        Contour(2.5, (261.7, 273.8, 283.2), (123.5, 250, 400)),
        Contour(5, (258.3, 266.7, 276.1), (152.5, 250, 400)),
        Contour(10, (254.7, 268.7), (181.0, 400)),
        Contour(18, (254.3, 260.9), (276.0, 400)),
    ),
    above_contours=20,
)
_ENTHALPY_95 = Map(
    "IAPWS Advisory Note 1 Fig. 1", _TOLERANCE, _LABELLED, 1e3, _SIDES,
    (
        Zone("critical", None, None, None, 24, 15, "at_most"),
        Zone("critical", None, None, None, None, 8),
        Zone("dense", None, 380, None, 50, 0.1),
        Zone("dense", None, 500, None, 100, 0.2),
        Zone("dense", None, 270, 100, 500, 3),
        Zone("dense", None, 500, None, 300, 0.3),
        Zone("dense", None, 500, None, 500, 1),
        Zone("dense", None, 650, None, 100, 0.4),
        Zone("light", None, None, None, 1, 1),
        Zone("any", 900, None, None, 10, 1),
        Zone("any", None, None, None, 30, 2),
        Zone("any", None, 900, None, 500, 2),
        Zone("any", None, None, None, 100, 3),
        Zone("any", None, None, None, 500, 10),
        Zone("any", None, 650, None, None, 5),
        Zone("any", None, 900, None, None, 7),
        Zone("any", None, None, None, None, 15),
    ),
)
_LINE_95 = Curve(
    "IAPWS R6-95(2018) Fig. 4", _TOLERANCE, _DRAWN, _PERCENT,
    (
        (273.16, 0), (298, 0.016), (372, 0.006), (372, 0.023), (647.096, 0.023),
    ),
    least=_AT_TRIPLE_POINT,
)
_VAPORISATION_95 = Steps(
    "IAPWS Advisory Note 1 Fig. 4", _TOLERANCE, _STEPPED, 1e3, 273.16,
    (
        (620, 0.4), (640, 0.8), (644, 1), (646, 3), (647, 10),
    ),
)

_DENSITY_97 = Map(
    "IAPWS R7-97(2012) Fig. 3", _TOLERANCE, _CONVERTED, _PERCENT, _SIDES_97,
    (
        Zone("any", 1273.16, None, None, None, None, "none"),
        Zone("critical", None, None, None, None, 0.2, "of_pressure"),
        Zone("dense", None, 414, None, 10, 0.003),
        Zone("dense", None, 414, None, None, 0.005),
        Zone("dense", None, 576, None, None, 0.015),
        Zone("dense", None, 650, None, None, 0.05),
        Zone("any", None, 782, 30, None, 0.15),
        Zone("light", None, 576, None, None, 0.05),
        Zone("any", None, 782, None, None, 0.1),
        Zone("any", None, None, None, 4.7, 0.15),
        Zone("any", None, None, None, None, 0.3),
    ),
)
_SOUND_97 = Map(
    "IAPWS R7-97(2012) Fig. 5", _TOLERANCE, _SCALED, _PERCENT, _SIDES_97,
    (
        Zone("any", 1273.16, None, None, None, None, "none"),
        Zone("critical", None, None, None, None, 2, "more_than"),
        Zone("light", 595, 744, 14.8, 30, 0.5),
        Zone("any", 595, None, 14.8, None, 1),
        Zone("any", 1073.15, None, 9.2, None, 1),
        Zone("dense", 407, None, 7.8, None, 0.4),
        Zone("any", None, None, None, None, 0.3),
    ),
)
_CP_97 = Map(
    "IAPWS R7-97(2012) Fig. 4", _TOLERANCE, _SCALED, _PERCENT, _SIDES_97,
    (
        Zone("any", 1273.16, None, None, None, None, "none"),
        Zone("critical", 642, 658, 20.6, 24.7, 3, "more_than"),
        Zone("critical", None, None, None, None, 3),
        Zone("dense", None, 305, 20, None, 0.4),
        Zone("dense", None, 613, 60, None, 0.3),
        Zone("dense", None, 613, None, None, 0.2),
        Zone("light", None, None, None, 9.2, 0.3),
        Zone("any", None, None, None, None, 0.5),
    ),
)
_ENTHALPY_97 = Map(
    "IAPWS Advisory Note 1 Fig. 5", _TOLERANCE, _LABELLED, 1e3, _SIDES_97,
    (
        Zone("any", 1273.16, None, None, None, None, "none"),
        Zone("critical", None, None, None, 24, 25, "at_most"),
        Zone("critical", None, None, None, None, 10),
        Zone("dense", None, 380, None, 50, 0.15),
        Zone("dense", None, 500, None, None, 0.25),
        Zone("dense", None, 650, None, None, 0.5),
        Zone("light", None, None, None, 1, 1),
        Zone("any", 900, None, None, 10, 1.1),
        Zone("any", None, 1073.15, None, 30, 2),
        Zone("any", None, 900, None, None, 2.2),
        Zone("any", None, 1073.15, None, None, 3),
        Zone("any", None, None, None, None, None, "none"),
    ),
)
_LINE_97 = Curve(
    "IAPWS R7-97(2012) Fig. 6", _TOLERANCE, _DRAWN, _PERCENT,
    (
        (273.15, 0), (298, 0.03), (372, 0.02), (372, 0.03), (450, 0.05), (647.096, 0.035),
    ),
    least=_AT_TRIPLE_POINT,
)
_VAPORISATION_97 = Steps(
    "IAPWS Advisory Note 1 Fig. 8", _TOLERANCE, _STEPPED, 1e3, 273.16,
    (
        (620, 0.5), (640, 1.5), (644, 4), (646, 8), (647, 25),
    ),
)

_VISCOSITY = Map(
    "IAPWS R12-08 Fig. 1", _EXPANDED, _LABELLED, _PERCENT, _SIDES,
    (
        Zone("dense", None, 273, None, None, 3),
        Zone("dense", None, 573, None, 100, 1),
        Zone("any", None, 613, None, 100, 2),
        Zone("any", None, 773, None, 45, 2),
        Zone("any", None, None, None, 100, 3),
        Zone("any", None, 373, None, None, 3),
        Zone("any", None, None, None, None, 7),
    ),
)
_CONDUCTIVITY = Map(
    "IAPWS R15-11 Fig. 1", _EXPANDED, _LABELLED, _PERCENT, _SIDES,
    (
        Zone("any", None, 523, None, 50, 1.5),
        Zone("any", None, 298, None, 200, 2),
        Zone("any", None, 298, None, None, 5),
        Zone("any", None, 403, None, 500, 2),
        Zone("any", None, 699, None, 250, 2),
        Zone("any", None, 523, None, 350, 3),
        Zone("any", None, 573, None, 500, 4),
        Zone("any", None, 573, None, None, 5),
        Zone("any", None, 824, None, 250, 4),
        Zone("any", None, None, None, None, 6),
    ),
)
_SURFACE_TENSION = Curve(
    "IAPWS R1-76(2014) Table 1", _STATED, _TABULATED, 1e-3,
    (
        (273.16, 0.38), (278.15, 0.37), (283.15, 0.37), (288.15, 0.37), (293.15, 0.36),
        (298.15, 0.36), (303.15, 0.36), (308.15, 0.35), (313.15, 0.35), (318.15, 0.34),
        (323.15, 0.34), (328.15, 0.34), (333.15, 0.33), (338.15, 0.33), (343.15, 0.32),
        (348.15, 0.32), (353.15, 0.31), (358.15, 0.31), (363.15, 0.3), (368.15, 0.3),
        (373.15, 0.29), (378.15, 0.29), (383.15, 0.28), (388.15, 0.28), (393.15, 0.27),
        (398.15, 0.27), (403.15, 0.26), (408.15, 0.26), (413.15, 0.25), (418.15, 0.25),
        (423.15, 0.24), (428.15, 0.24), (433.15, 0.23), (438.15, 0.23), (443.15, 0.22),
        (448.15, 0.22), (453.15, 0.22), (458.15, 0.22), (463.15, 0.22), (468.15, 0.22),
        (473.15, 0.22), (478.15, 0.22), (483.15, 0.22), (488.15, 0.22), (493.15, 0.22),
        (498.15, 0.22), (503.15, 0.22), (508.15, 0.22), (513.15, 0.22), (518.15, 0.22),
        (523.15, 0.22), (528.15, 0.21), (533.15, 0.21), (538.15, 0.21), (543.15, 0.2),
        (548.15, 0.2), (553.15, 0.2), (558.15, 0.19), (563.15, 0.19), (568.15, 0.19),
        (573.15, 0.18), (578.15, 0.18), (583.15, 0.17), (588.15, 0.16), (593.15, 0.16),
        (598.15, 0.15), (603.15, 0.14), (608.15, 0.13), (613.15, 0.12), (618.15, 0.11),
        (623.15, 0.1), (628.15, 0.1), (633.15, 0.1), (638.15, 0.1), (643.15, 0.1),
    ),
)
# fmt: on


def _by_property(
    density: Map, sound: Map, cp: Map, enthalpy: Map, line: Curve, vaporisation: Steps
) -> dict[str, Estimate]:
    return {
        "density": density,
        "specific_volume": density,
        "speed_of_sound": sound,
        "isobaric_heat_capacity": cp,
        "enthalpy": enthalpy,
        "saturation_pressure": line,
        "pressure": replace(line, saturated_only=True),
        "enthalpy_of_vaporisation": vaporisation,
        "viscosity": _VISCOSITY,
        "thermal_conductivity": _CONDUCTIVITY,
        "surface_tension": _SURFACE_TENSION,
    }


UNCERTAINTIES: Mapping[str, Mapping[str, Estimate]] = {
    "iapws95": _by_property(
        _DENSITY_95, _SOUND_95, _CP_95, _ENTHALPY_95, _LINE_95, _VAPORISATION_95
    ),
    "if97": _by_property(_DENSITY_97, _SOUND_97, _CP_97, _ENTHALPY_97, _LINE_97, _VAPORISATION_97),
}
