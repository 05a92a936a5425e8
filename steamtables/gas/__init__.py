"""Physics of the virial coefficients of gases: plain arrays in and out, molar SI units."""
