"""The formulations of water, by the name that users give."""

from steamtables.water.if97.model import IF97
from steamtables.water.model import Model

MODELS: dict[str, Model] = {model.name: model for model in (IF97(),)}

REFERENCE_STATE = "internal energy and entropy are zero for the liquid at the triple point"
