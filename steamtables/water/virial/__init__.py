"""Dilute steam: its virial coefficients and its ideal gas, per kilogram and in SI units."""
