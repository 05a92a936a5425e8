"""Constants that are exact in the SI, and the units in which the literature prints its own."""

import math

AVOGADRO = 6.02214076e23
BOLTZMANN = 1.380649e-23
PLANCK = 6.62607015e-34
HBAR = PLANCK / (2 * math.pi)

ATMOSPHERE = 101325.0
NANOMETRE = 1e-9
CUBIC_CENTIMETRE = 1e-6
DEBYE_SQUARED = 1e-49
"""μ²/(4π ε0) of one debye, in J m³."""
