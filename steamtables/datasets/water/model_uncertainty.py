"""`x_model_uncertainty`: the bounds that a fluid's record holds, applied to finished results."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from steamtables.errors import InputError
from steamtables.kernels.arrays import Results
from steamtables.numerics import Array
from steamtables.quantities.derived import BOUNDED, bounded_by
from steamtables.water.model import Model
from steamtables.water.request import Request
from steamtables.water.uncertainty import Estimate, Read


def estimate(model: Model, name: str) -> Estimate | None:
    """What is stated for a property by this model, if anything."""
    return model.fluid.uncertainties.get(model.name, {}).get(name)


def offered(names: Iterable[str], properties: Iterable[str]) -> list[str]:
    """Those of `names` that are bounds, which must be on some of these `properties`."""
    known = [name for name in properties if name in BOUNDED]
    bounds = [name for name in names if name.endswith("_model_uncertainty")]
    for name in bounds:
        if bounded_by(name) not in known:
            raise InputError(
                f"this table has no {name}. IAPWS states the uncertainty of {', '.join(known)}; "
                "and a relative one needs a property with a natural zero."
            )
    return bounds


def attributes(model: Model, name: str) -> dict[str, str]:
    if not (stated := estimate(model, bounded_by(name) or "")):
        return {"comment": f"NaN throughout: no uncertainty is on record for {model.title}"}
    return {
        "uncertainty_kind": f"{stated.meaning}; not a standard deviation",
        "references": stated.source,
        "comment": f"{stated.reading}. NaN where IAPWS gives no estimate, or only a lower bound.",
    }


def bound(model: Model, name: str, read: Read) -> Array:
    """The variable `name`, such as density_model_uncertainty."""
    subject = bounded_by(name) or ""
    if not (stated := estimate(model, subject)):
        return np.full(np.shape(read(subject)), np.nan)
    size = stated.bound(read, subject)
    return np.asarray(100 * size / read(subject)) if "_relative_" in name else size


def with_bounds(compute: Callable[[Request], Results], request: Request) -> Results:
    """What `compute` gives, for a request that may have bounds among its properties."""
    subjects = {name: subject for name in request.properties if (subject := bounded_by(name))}
    if not subjects:
        return compute(request)
    wanted = [name for name in request.properties if name not in subjects]
    for subject in subjects.values():
        stated = estimate(request.model, subject)
        wanted += [subject, *(stated.needs if stated else ())]
    results = compute(replace(request, properties=tuple(dict.fromkeys(wanted))))
    for name, subject in subjects.items():
        results[name] = bound(request.model, name, partial(_beside, results, subject))
    return results


def _beside(results: Results, subject: str, name: str) -> Any:
    """On the saturation line, only some results have a last axis for the phases."""
    values, axes = np.asarray(results[name]), np.ndim(results[subject])
    if values.ndim == axes:
        return values
    return values[..., 0] if values.ndim > axes else values[..., None]
