"""Datasets of virial coefficients from measurements."""
