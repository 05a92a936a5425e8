"""Helpers that several test modules share."""

from pytest import approx


def printed(text):
    """A value, to half a unit of its last digit."""
    return approx(float(text), abs=0.5 * 10.0 ** -len(text.partition(".")[2]))
