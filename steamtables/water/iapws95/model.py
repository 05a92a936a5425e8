"""IAPWS-95 with its range."""

from steamtables.water.iapws95.equation import IAPWS95
from steamtables.water.ordinary import WATER
from steamtables.water.ordinary_constants import CRITICAL_PRESSURE
from steamtables.water.single_equation import SingleEquationModel

MODEL = SingleEquationModel(
    "iapws95",
    "IAPWS-95",
    "IAPWS R6-95(2018); Wagner and Pruß (2002)",
    WATER,
    IAPWS95,
    CRITICAL_PRESSURE,
    lowest_temperature=130.0,
    # The release ends at 1273 K, which is taken as 1000 °C.
    highest_temperature=1273.15,
    highest_pressure=1000e6,
    coldest_liquid=235.0,
)
