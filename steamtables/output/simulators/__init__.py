"""Look-up tables in the formats that simulators read."""
