"""Charts as Matplotlib figures. `look` and `selection` check a request without Matplotlib."""
