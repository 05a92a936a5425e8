"""A short cut for `states` in a loop: a small request that comes again is labelled as before.

Checking and labelling a few states takes ten times as long as computing them.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from copy import deepcopy
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from steamtables.datasets.bare_numbers import Expected, odd_number_advice
from steamtables.datasets.water import expected, solvent
from steamtables.datasets.water.chunk import StatesKernel
from steamtables.numerics import Array
from steamtables.water import flags

_MOST_STATES = 4096
_MOST_KEPT = 64
_PLAIN = {float, int, np.float64}


class _Labels(NamedTuple):
    kernel: StatesKernel
    variables: dict[Hashable, tuple[tuple[Hashable, ...], dict[Any, Any]]]
    attributes: dict[Any, Any]
    usual: Expected


_kept: dict[Hashable, _Labels] = {}


def repeated(
    inputs: Mapping[str, Any],
    choices: tuple[Any, ...],
    compute: Callable[[], tuple[xr.Dataset, StatesKernel]],
) -> xr.Dataset:
    """What `compute` gives, which must be in SI and depend on `inputs` and `choices` alone."""
    arrays = {name: _plain(value) for name, value in inputs.items() if value is not None}
    numbers = {name: array for name, array in arrays.items() if array is not None}
    if len(numbers) < len(arrays) or len({a.shape for a in numbers.values()} - {()}) > 1:
        return compute()[0]
    key = repr(choices), *((name, array.shape) for name, array in numbers.items())
    if (labels := _kept.get(key)) and not _needs_advice(labels, numbers):
        values = labels.kernel(numbers) | numbers
        # Only the long way warns of a request that lies wholly outside the range.
        if not (values["flags"] & (flags.OUT_OF_RANGE | flags.MISSING_INPUT)).all():
            variables = {
                name: (
                    dimensions,
                    values[str(name)],
                    deepcopy(own) if "flag_meanings" in own else own,
                )
                for name, (dimensions, own) in labels.variables.items()
            }
            coordinates = {name: variables.pop(name) for name in numbers}
            return xr.Dataset(variables, coordinates, labels.attributes)
    dataset, kernel = compute()
    if len(_kept) >= _MOST_KEPT:
        _kept.clear()
    layout = {name: (v.dims, deepcopy(v.attrs)) for name, v in dataset.variables.items()}
    usual = expected.of_model(kernel.request.model, "quality" in numbers)
    _kept[key] = _Labels(kernel, layout, dict(dataset.attrs), usual)
    return dataset


def _needs_advice(labels: _Labels, numbers: Mapping[str, Array]) -> bool:
    """Whether the long way would warn of a unit or of the phase."""
    if odd_number_advice(numbers, labels.usual):
        return True
    request = labels.kernel.request
    return bool(solvent.at_risk(request, numbers) and solvent.advice(request, **numbers))


def _plain(value: Any) -> Array | None:
    """A copy of a number or a short row of them, if it has no unit, mask or label."""
    if type(value) is np.ndarray:
        return value.copy() if value.dtype == np.float64 and value.size <= _MOST_STATES else None
    items = value if type(value) in (list, tuple) else [value]
    plain = len(items) <= _MOST_STATES and set(map(type, items)) <= _PLAIN
    return np.array(value, dtype=float) if plain else None
