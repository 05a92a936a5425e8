"""Least-squares fits that take measurements to virial coefficients, with uncertainties."""
