"""Look-up tables whose error of interpolation is measured."""
