"""Tables of water, steam and gas virial coefficients."""
