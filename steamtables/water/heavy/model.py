"""The formulation of 2017 with its range."""

from steamtables.water.heavy import HEAVY_WATER
from steamtables.water.heavy.equation import IAPWS17
from steamtables.water.single_equation import SingleEquationModel

MODEL = SingleEquationModel(
    "iapws17",
    "IAPWS-2017 for heavy water",
    "IAPWS R16-17(2018); Herrig et al. (2018)",
    HEAVY_WATER,
    IAPWS17,
    # The saturation line ends where the equation says. The release rounds that to 21.6618 MPa.
    critical_pressure=21.661831e6,
    lowest_temperature=210.0,
    highest_temperature=825.0,
    highest_pressure=1200e6,
    coldest_liquid=250.0,
)
