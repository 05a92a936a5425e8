"""Why a value for a gas is NaN or needs care. The bits are part of the file format."""

import numpy as np

DTYPE = np.int16

MISSING_INPUT = 1
OUT_OF_RANGE = 2
PROPERTY_OUT_OF_RANGE = 4
NO_GAS_ROOT = 8
TOO_DENSE = 16
CONDENSED = 32
MAY_CONDENSE = 64
QUANTUM_EFFECTS = 128
EXTRAPOLATED = 256
ESTIMATED = 512

UNREACHABLE = NO_GAS_ROOT | TOO_DENSE | CONDENSED
"""The reasons for which a state has coefficients, but no density."""

MEANINGS = {
    MISSING_INPUT: "missing_input",
    OUT_OF_RANGE: "out_of_range",
    PROPERTY_OUT_OF_RANGE: "property_out_of_range",
    NO_GAS_ROOT: "no_gas_root",
    TOO_DENSE: "too_dense",
    CONDENSED: "condensed",
    MAY_CONDENSE: "may_condense",
    QUANTUM_EFFECTS: "quantum_effects",
    EXTRAPOLATED: "extrapolated",
    ESTIMATED: "estimated",
}
