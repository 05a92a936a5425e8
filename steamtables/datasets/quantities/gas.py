"""The quantities of dilute gases."""

from steamtables.datasets.quantities.record import Quantity

GAS: tuple[Quantity, ...] = ()
