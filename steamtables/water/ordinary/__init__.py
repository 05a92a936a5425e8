"""Ordinary water: its record, and the correlations that hold for it alone."""

from steamtables.water.fluid import Anomaly, Fluid
from steamtables.water.if97 import borders
from steamtables.water.ordinary import auxiliary, transport
from steamtables.water.ordinary.dielectric import DIELECTRICS
from steamtables.water.ordinary.ice import ICE_IH
from steamtables.water.ordinary.ice_lines import ICE_LINES
from steamtables.water.ordinary.ionisation import IONISATION
from steamtables.water.ordinary.refraction import REFRACTION
from steamtables.water.ordinary.uncertainty import UNCERTAINTIES
from steamtables.water.ordinary_constants import MOLAR_MASS, TRIPLE_PRESSURE, TRIPLE_TEMPERATURE

WATER = Fluid(
    "water",
    MOLAR_MASS,
    TRIPLE_TEMPERATURE,
    TRIPLE_PRESSURE,
    ICE_LINES,
    Anomaly(
        highest_temperature=277.5,
        highest_pressure=40e6,
        lowest_density=999.0,
        lowest_supercooled_density=960.0,
    ),
    auxiliary.saturated_densities,
    borders.region_at,
    transport.VISCOSITY,
    transport.CONDUCTIVITY,
    transport.SURFACE_TENSION,
    IONISATION,
    DIELECTRICS,
    solid=ICE_IH,
    refraction=REFRACTION,
    uncertainties=UNCERTAINTIES,
    formula="H2O",
    vapour="steam",
)
