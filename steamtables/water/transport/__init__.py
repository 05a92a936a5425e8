"""Viscosity, thermal conductivity and surface tension."""
