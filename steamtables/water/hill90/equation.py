"""The Helmholtz energy of Hill (1990), differentiated by forward mode.

In the paper's variables, r = ρ/ρc and t = -Tc/T.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from steamtables.numerics.jet import VALUE, Jet
from steamtables.water import hill90
from steamtables.water.helmholtz import HelmholtzEquation
from steamtables.water.hill90 import coefficients as hill
from steamtables.water.hill90.scaling import near_critical

_BLEND_ENDS = 23.0
"""Beyond this z the weight of the near-critical part is below 1e-10, and is dropped."""
_BLEND_IS_ONE = 1e-3


def _ideal_gas(r: Any, t: Any) -> Any:
    *series, c7, c8 = hill.IDEAL
    thermal = sum(c * (-t) ** (2 - i) for i, c in enumerate(series, 1))
    return np.log(r) + thermal + (c7 * t + c8) * np.log(-t)


def _far(r: Jet, t: Jet) -> Jet:
    t_powers: list[Any] = [1.0]
    for _ in range(max(j for _, j, _ in hill.W2)):
        t_powers.append(t_powers[-1] * t)

    def w(table: Sequence[tuple[int, int, float]], of_r: Callable[[int], Jet], shift: int) -> Any:
        return sum(
            of_r(i) * sum(a * t_powers[j + shift] for k, j, a in table if k == i)
            for i in sorted({i for i, _, _ in table})
        )

    square = r * r
    one_less_e = -(-square).expm1()

    def q(i: int) -> Jet:
        if i == 2:
            return (one_less_e - square) * r.log() + square / 2
        return one_less_e * r ** (i - 2)

    g1, g2, g3, g4 = hill.G
    g = (-g1 * (t + 1) - g3 * (t + 1) ** 2 - g2 * (r - 1) - g4 * (r - 1) ** 2).exp()
    h = (-hill.H_RATE * (t + hill.H_SHIFT)).exp()
    return (
        _ideal_gas(r, t)
        + w(hill.W1, q, -1)
        + (1 - one_less_e) * w(hill.W2, lambda i: r**i, -1)
        + g * w(hill.W3, lambda i: r ** (i + 1), 1)
        + h * w(hill.W4, q, -1)
    )


def _distance(r: Any, t: Any) -> Any:
    """The z of the blending function."""
    square = ((r - 1) / hill.BLEND_DENSITY) ** 2 + ((t + 1) / hill.BLEND_TEMPERATURE) ** 2
    return (square / hill.BLEND_WIDTH**2) ** 2


def _phi(r: Jet, tau: Jet) -> Jet:
    t = -tau
    z, far = _distance(r, t), _far(r, t)
    near = z.value <= _BLEND_ENDS
    z = Jet(z.terms | {VALUE: np.maximum(z.value, _BLEND_IS_ONE)}, z.orders)
    weight = -(-1 / z.expm1()).expm1()
    blend = weight * (near_critical(r, t + 1) - far)
    return far + Jet({order: np.where(near, x, 0) for order, x in blend.terms.items()}, r.orders)


def _ideal_gibbs_energy(temperature: Any, pressure: Any) -> Any:
    r = pressure / (hill90.GAS_CONSTANT * hill90.CRITICAL_DENSITY * temperature)
    return 1 + _ideal_gas(r, -hill90.CRITICAL_TEMPERATURE / temperature)


HILL90 = HelmholtzEquation(
    _phi,
    hill90.CRITICAL_DENSITY,
    hill90.CRITICAL_TEMPERATURE,
    hill90.GAS_CONSTANT,
    _ideal_gibbs_energy,
)
