"""The two forms of the virial equation: Eqs. 12 to 15 of the review in Bussei Teisū 8 (1970).

    Leiden:  Z = 1 + B ρ + C ρ² + D ρ³          Berlin:  Z = 1 + B′ p + C′ p² + D′ p³

Each function takes the first one, two or three coefficients of one form, as arrays or as Jets,
and returns as many of the other.
"""

from typing import Any

from steamtables.gas.source import GAS_CONSTANT


def to_berlin(temperature: Any, b: Any, c: Any = None, d: Any = None) -> tuple[Any, ...]:
    rt = GAS_CONSTANT * temperature
    if c is None:
        return (b / rt,)
    if d is None:
        return b / rt, (c - b * b) / rt**2
    return *to_berlin(temperature, b, c), (d - 3 * b * c + 2 * b**3) / rt**3


def to_leiden(temperature: Any, b: Any, c: Any = None, d: Any = None) -> tuple[Any, ...]:
    rt = GAS_CONSTANT * temperature
    if c is None:
        return (b * rt,)
    if d is None:
        return b * rt, (c + b * b) * rt**2
    return *to_leiden(temperature, b, c), (d + 3 * b * c + b**3) * rt**3
