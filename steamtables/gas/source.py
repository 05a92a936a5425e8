"""The one interface between the routes that give B and C and the uses that need them."""

from typing import Protocol

from steamtables.numerics import Array
from steamtables.numerics.series import Curve

GAS_CONSTANT = 8.31446261815324
"""J/(mol K), exact in the SI."""


class VirialSource(Protocol):
    """The density virial coefficients of one gas. It must pickle, to be sent to workers."""

    def second(self, temperature: Array) -> Curve:
        """B, T dB/dT and T² d²B/dT² in m³/mol. NaN outside the source's range."""

    def third(self, temperature: Array) -> Curve | None:
        """The same for C in m⁶/mol², or None if the source has no C."""
