"""Surface tension of the liquid against its vapour: IAPWS R1-76(2014)."""

import numpy as np

from steamtables.numerics import Array
from steamtables.water.constants import CRITICAL_TEMPERATURE


def surface_tension(temperature: Array) -> Array:
    y = np.maximum(1 - temperature / CRITICAL_TEMPERATURE, 0)
    return 235.8e-3 * y**1.256 * (1 - 0.625 * y)
