"""The fluids and their formulations, by the names that users give."""

from steamtables.water.heavy.model import MODEL as IAPWS17
from steamtables.water.hill90.model import MODEL as HILL90
from steamtables.water.iapws95.model import MODEL as IAPWS95
from steamtables.water.ice.model import IceModel
from steamtables.water.if97.model import IF97
from steamtables.water.model import Model

MODELS: dict[str, Model] = {model.name: model for model in (IF97(), IAPWS95, HILL90, IAPWS17)}
"""The first is the default, and the first of each fluid is the default for that fluid."""

FLUIDS = {model.fluid.name: model.fluid for model in MODELS.values()}
DEFAULT_FLUID = next(iter(FLUIDS.values()))

ICES: dict[str, Model] = {f.solid.name: IceModel(f) for f in FLUIDS.values() if f.solid}
"""These are chosen by the phase, not by name."""

REFERENCE_STATE = "internal energy and entropy are zero for the liquid at the triple point"
