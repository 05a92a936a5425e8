"""The quantities of fits to measurements."""

from steamtables.datasets.quantities.record import Quantity

MEASURED: tuple[Quantity, ...] = ()
