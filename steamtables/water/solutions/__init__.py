"""Water as a solvent: dielectric constant, Debye-Hückel slopes, Born functions and ionisation."""
