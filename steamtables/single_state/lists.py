"""A list of states as a Dataset, so that it goes wherever a table does."""

from __future__ import annotations

from typing import Any, cast

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.arguments import ModelName
from steamtables.datasets.inputs import POINT_DIMENSION
from steamtables.datasets.water import functions
from steamtables.errors import InputError
from steamtables.single_state.result import USUAL, State
from steamtables.water.model import Model

_ANY_STATE = ("pressure", "enthalpy")
"""The inputs of states that came from different pairs. These fix wet steam too."""


def holds_states(data: object) -> bool:
    """Whether it is a State, or a list, tuple, object array or Series that has one."""
    return any(isinstance(item, State) for item in _items(data))


def dataset_of(states: object) -> xr.Dataset:
    """The usual properties in SI, `phase`, `region` and `flags`, along the dimension `state`.

    The attribute `inputs` names the pair that the states came from, or pressure and enthalpy if
    they differ in that. The index of a Series labels them.
    """
    items = _items(states)
    for number, item in enumerate(items, 1):
        if not isinstance(item, State):
            raise InputError(f"item {number} among the states is a {type(item).__name__}.")
    model, pairs = _model(items), {state._inputs for state in items}
    inputs = pairs.pop() if len(pairs) == 1 and all(pairs) else _ANY_STATE
    # A request for no states has the variables and attributes that a result of this model has.
    empty = (
        functions.states(temperature=[], pressure=[], phase="ice")
        if model.solid
        else functions.states(pressure=[], enthalpy=[], model=cast(ModelName, model.name))
    )
    variables = {"phase": _variable([s.phase or "" for s in items], str, {"long_name": "phase"})}
    for name in [n for n in (*USUAL, "region", "flags") if n in empty]:
        values = [getattr(state._floats if name in USUAL else state, name) for state in items]
        variables[name] = _variable(values, empty[name].dtype, empty[name].attrs)
    order = dict.fromkeys([*inputs, *USUAL, "phase", "region", "flags"])
    dataset = xr.Dataset(
        {name: variables[name] for name in order if name in variables},
        attrs=empty.attrs | {"inputs": " ".join(inputs)},
    ).set_coords(inputs)
    if isinstance(states, pd.Series):
        dataset = dataset.assign_coords(
            {POINT_DIMENSION: states.index.to_flat_index().rename(None)}
        )
        if isinstance(name := states.index.name, str) and name not in dataset.variables:
            return dataset.rename({POINT_DIMENSION: name})
    return dataset


def keywords_of(states: object) -> dict[str, Any]:
    """Those with which more properties are computed as the states' own would be."""
    items = [item for item in _items(states) if isinstance(item, State)]
    requests, model = [state._request for state in items], _model(items)
    keywords: dict[str, Any] = {"phase": "ice"} if model.solid else {"model": model.name}
    for name in ("dielectric", "dead_state", "wavelength"):
        if len(values := {getattr(request, name) for request in requests}) > 1:
            raise InputError(f"these states differ in their {name}. Make a list for each.")
        keywords[name] = values.pop()
    return keywords


def _variable(values: list[Any], dtype: Any, attributes: dict[Any, Any]) -> xr.Variable:
    return xr.Variable(POINT_DIMENSION, np.array(values, dtype), attributes)


def _items(data: object) -> list[Any]:
    if isinstance(data, State):
        return [data]
    if isinstance(data, np.ndarray | pd.Series) and data.dtype == object:
        return list(np.ravel(data))
    return list(data) if isinstance(data, list | tuple) else []


def _model(states: list[State]) -> Model:
    """That of the fluid states. Ice has one equation, which goes with any model of its fluid."""
    if len(fluids := dict.fromkeys(state.fluid for state in states)) > 1:
        raise InputError(
            f"a table holds one fluid, and these states are of {' and '.join(fluids)}. "
            "Make a list for each."
        )
    leading = [state for state in states if not state._request.model.solid] or states
    if len(models := dict.fromkeys(state.model for state in leading)) > 1:
        raise InputError(
            f"a table holds one model, and these states are by {' and '.join(models)}. "
            "Make a list for each."
        )
    return leading[0]._request.model
