"""Tables that the programs in scripts/ write. Edit those programs, not these."""
