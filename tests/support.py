"""Helpers that several test modules share."""

import numpy as np
from pytest import approx


def assert_allclose(actual, expected, *tolerances, equal_nan=False, **options):
    """As NumPy's, but NaN on both sides fails unless it is asked for."""
    __tracebackhide__ = True
    np.testing.assert_allclose(actual, expected, *tolerances, equal_nan=equal_nan, **options)


def printed(text):
    """A value, to half a unit of its last digit."""
    return approx(float(text), abs=0.5 * 10.0 ** -len(text.partition(".")[2]))
