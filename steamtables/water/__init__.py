"""Physics of water and steam: plain arrays in and out, SI units on a mass basis."""
