"""Datasets of virial coefficients, and of the gas states that they define."""
