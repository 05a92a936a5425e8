"""netCDF and Zarr, written chunk by chunk, here or on a cluster."""
