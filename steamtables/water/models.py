"""The formulations of water, by the name that users give."""

from steamtables.water import hill90
from steamtables.water.constants import CRITICAL_PRESSURE, ICE_POINT
from steamtables.water.hill90.equation import HILL90
from steamtables.water.iapws95.equation import IAPWS95
from steamtables.water.ice.model import IceModel
from steamtables.water.if97.model import IF97
from steamtables.water.model import Model
from steamtables.water.ordinary import WATER
from steamtables.water.single_equation import SingleEquationModel

MODELS: dict[str, Model] = {
    model.name: model
    for model in (
        IF97(),
        SingleEquationModel(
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
        ),
        SingleEquationModel(
            "hill90",
            "Hill's equation of state",
            "Hill (1990)",
            WATER,
            HILL90,
            hill90.CRITICAL_PRESSURE,
            lowest_temperature=ICE_POINT,
            highest_temperature=1273.15,
            highest_pressure=1000e6,
            coldest_liquid=ICE_POINT,
        ),
    )
}

ICES: dict[str, Model] = {model.name: model for model in (IceModel(WATER),)}
"""These are chosen by the phase, not by name."""

REFERENCE_STATE = "internal energy and entropy are zero for the liquid at the triple point"
