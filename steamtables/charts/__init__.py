"""Matplotlib figures. `options` and `selection` check a request without Matplotlib."""
