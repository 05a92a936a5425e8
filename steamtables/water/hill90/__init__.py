"""Hill's (1990) unified equation of state: 273.15 to 1273.15 K, up to 1000 MPa.

Archer and Wang (1990) took their densities from it. It has its own critical point.
"""

GAS_CONSTANT = 461.51
CRITICAL_TEMPERATURE = 647.067
CRITICAL_DENSITY = 322.778
CRITICAL_PRESSURE = 22.046e6
