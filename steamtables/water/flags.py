"""Why a value of a water state is NaN or needs care. The bits are part of the file format."""

import numpy as np

DTYPE = np.int16

MISSING_INPUT = 1
OUT_OF_RANGE = 2
PROPERTY_OUT_OF_RANGE = 4
ON_SATURATION = 8
TWO_PHASE = 16
METASTABLE = 32
CRITICAL = 64
OMITTED = 128
OVERRIDDEN = 256
AMBIGUOUS = 512
PHASE_UNCERTAIN = 1024

NO_PLAIN_PHASE = MISSING_INPUT | OUT_OF_RANGE | TWO_PHASE | CRITICAL
"""These explain a NaN, so that `PROPERTY_OUT_OF_RANGE` is not set as well."""

MEANINGS = {
    MISSING_INPUT: "missing_input",
    OUT_OF_RANGE: "out_of_range",
    PROPERTY_OUT_OF_RANGE: "property_out_of_range",
    ON_SATURATION: "on_saturation",
    TWO_PHASE: "two_phase",
    METASTABLE: "metastable",
    CRITICAL: "critical",
    OMITTED: "omitted",
    OVERRIDDEN: "overridden",
    AMBIGUOUS: "ambiguous",
    PHASE_UNCERTAIN: "phase_uncertain",
}
