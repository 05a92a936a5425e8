"""Recipes for look-up tables, whose axes give only their ends."""

from __future__ import annotations

import xarray as xr

from steamtables.arguments import Spacing
from steamtables.datasets.lookup.tables import lookup_dataset
from steamtables.datasets.mapping import Chunks
from steamtables.datasets.water import choices
from steamtables.errors import InputError
from steamtables.recipe.schema import Number, at
from steamtables.recipe.water import WaterRecipe


class LookupRecipe(WaterRecipe):
    tolerance: Number = 1e-3
    spacing: Spacing = "even"

    def make(self, chunks: Chunks) -> xr.Dataset:
        with at("axes"):
            choices.check_inputs(self.axes)
        for key in {"reference", "uncertainties"} & self.model_fields_set:
            raise InputError(f"{key}: a look-up table has none. Remove this key.")
        if self.storage.dtype != "float64":
            raise InputError("storage.dtype: the errors are measured in float64. Remove this key.")
        inputs = self.read_axes()
        table = lookup_dataset(inputs, self.options(inputs, None), self.tolerance, self.spacing)
        return table if chunks is None else table.chunk(chunks)
