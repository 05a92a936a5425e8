"""Hill's equation with its range."""

from steamtables.water.hill90 import CRITICAL_PRESSURE
from steamtables.water.hill90.equation import HILL90
from steamtables.water.ordinary import WATER
from steamtables.water.ordinary_constants import ICE_POINT
from steamtables.water.single_equation import SingleEquationModel

MODEL = SingleEquationModel(
    "hill90",
    "Hill's equation of state",
    "Hill (1990)",
    WATER,
    HILL90,
    CRITICAL_PRESSURE,
    lowest_temperature=ICE_POINT,
    highest_temperature=1273.15,
    highest_pressure=1000e6,
    coldest_liquid=ICE_POINT,
)
