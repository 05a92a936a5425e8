"""The parameters of a pair potential from values of B(T), or of anything linear in it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares

from steamtables.gas.fitting.leading_terms import TooFewPoints
from steamtables.gas.fitting.linear import LinearFit, solve
from steamtables.gas.potentials import Potential
from steamtables.numerics import ROUNDING, Array

# The usual value, which also sets the scale of the search, and the limits.
PARAMETERS = {
    "epsilon_k": (100.0, 0.1, 1e4),
    "sigma": (3.5e-10, 5e-11, 5e-9),
    "width": (1.6, 1.01, 5.0),
    "core": (0.1, 0.0, 0.9),
}
_DEPTHS = np.geomspace(2, 3000, 25)


@dataclass(frozen=True)
class PotentialFit:
    potential: Potential
    names: list[str]
    fit: LinearFit
    """Linearised at the minimum, with the parameters as its coefficients."""
    at_limit: list[str]

    def second_virial(self, temperature: Array) -> tuple[Array, Array]:
        """B, and the uncertainty that the parameters give it."""
        b, slopes = self.potential.second(temperature).value, []
        for name in self.names:
            step = 1e-6 * PARAMETERS[name][0]
            moved = replace(self.potential, **{name: getattr(self.potential, name) + step})
            slopes.append((moved.second(temperature).value - b) / step)
        return b, np.sqrt(np.einsum("it,ij,jt->t", slopes, self.fit.covariance, slopes))


def fit_parameters(
    make: Callable[..., Potential],
    model: Callable[[Potential], Array],
    names: list[str],
    temperature: Array,
    second: Array,
    sigma: Array | None,
) -> PotentialFit | None:
    """None if the search finds no minimum.

    `make` takes the parameters `names` as keywords. `model` gives a potential's own values of
    `second`, which is B or β_a.
    """
    distinct = np.unique(np.round(np.log(temperature), 3)).size
    if distinct < len(names) or second.size <= len(names):
        raise TooFewPoints(len(names) + 1, distinct)
    weights = np.full_like(second, 1e-6) if sigma is None else sigma
    usual, low, high = np.array([PARAMETERS[name] for name in names]).T

    def build(scaled: Array) -> Potential:
        return make(**dict(zip(names, np.clip(scaled * usual, low, high).tolist(), strict=True)))

    def residuals(scaled: Array) -> Array:
        return (model(build(scaled)) - second) / weights

    def cost(scaled: Array) -> float:
        return float(np.nan_to_num(np.sum(residuals(scaled) ** 2), nan=np.inf))

    def start_at(depth: float) -> Array:
        """B goes as σ³, so the best σ for a depth needs no search."""
        scaled = np.where([name == "epsilon_k" for name in names], depth / usual, 1.0)
        if "sigma" in names:
            shape = model(build(scaled)) / weights
            volume = shape @ (second / weights) / (shape @ shape)
            scaled[names.index("sigma")] = np.cbrt(volume) if volume > 0 else 1.0
        return np.clip(scaled, low / usual, high / usual)

    with np.errstate(over="ignore", invalid="ignore"):
        start = min(map(start_at, _DEPTHS), key=cost)
        if cost(start) >= np.finfo(float).max:
            return None
        found = least_squares(
            residuals, start, "3-point", (low / usual, high / usual), x_scale="jac", ftol=1e-12
        )
    if not found.success or not np.isfinite(found.jac).all():
        return None
    linear = solve(found.jac / usual, -found.fun, np.ones_like(second), sigma is not None)
    values, rounding = found.x * usual, ROUNDING * np.abs(second / weights).max()
    near = np.minimum(values - low, high - values) < 1e-4 * usual
    return PotentialFit(
        build(found.x),
        names,
        replace(linear, coefficients=values, residuals=-found.fun, rounding=rounding),
        [name for name, stuck in zip(names, near, strict=True) if stuck],
    )
