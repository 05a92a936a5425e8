"""Heavy water: IAPWS R16-17(2018); Herrig et al. (2018).

The stable fluid from the melting and sublimation lines to 825 K and 1200 MPa.
"""

from steamtables.water.fluid import Anomaly, Fluid
from steamtables.water.heavy import coefficients, equation, transport
from steamtables.water.heavy.ice_lines import ICE_LINES

HEAVY_WATER = Fluid(
    "heavy-water",
    coefficients.MOLAR_MASS,
    coefficients.TRIPLE_TEMPERATURE,
    coefficients.TRIPLE_PRESSURE,
    ICE_LINES,
    # The equation has the liquid contract on warming up to 284.75 K and, while stable, 52 MPa.
    Anomaly(
        highest_temperature=285.0,
        highest_pressure=60e6,
        lowest_density=1104.0,
        lowest_supercooled_density=1085.0,
    ),
    equation.saturated_densities,
    None,
    transport.VISCOSITY,
    transport.CONDUCTIVITY,
    transport.SURFACE_TENSION,
    formula="D2O",
    vapour="heavy-water steam",
)
