"""The kinds of table that a recipe can describe."""

from collections.abc import Mapping
from typing import Any

from steamtables.errors import unknown
from steamtables.recipe import measured
from steamtables.recipe.base import Recipe
from steamtables.recipe.booklet import BookletRecipe
from steamtables.recipe.lookup import LookupRecipe
from steamtables.recipe.set_up import AnnotateRecipe
from steamtables.recipe.virial import VirialRecipe
from steamtables.recipe.water import (
    GridRecipe,
    MeltingRecipe,
    SaturationRecipe,
    StatesRecipe,
    SublimationRecipe,
)

KINDS: dict[str, type[Recipe | BookletRecipe]] = {
    "grid": GridRecipe,
    "states": StatesRecipe,
    "saturation": SaturationRecipe,
    "sublimation": SublimationRecipe,
    "melting": MeltingRecipe,
    "lookup": LookupRecipe,
    "virial": VirialRecipe,
    **measured.KINDS,
    "annotate": AnnotateRecipe,
    "booklet": BookletRecipe,
}


def kind_of(data: Mapping[str, Any]) -> type[Recipe | BookletRecipe]:
    """The kind that a recipe states, or else the one that its keys imply."""
    if "kind" in data:
        if not isinstance(data["kind"], str) or data["kind"] not in KINDS:
            raise unknown("kind", data["kind"], KINDS)
        return KINDS[data["kind"]]
    if "parts" in data:
        return BookletRecipe
    if "tolerance" in data:
        return LookupRecipe
    if "gas" in data:
        return VirialRecipe
    axes = data.get("axes")
    return SaturationRecipe if isinstance(axes, dict) and len(axes) == 1 else GridRecipe
