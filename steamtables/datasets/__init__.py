"""The xarray layer: labels, units, masks and chunks around the physics."""
