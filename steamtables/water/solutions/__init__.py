"""Water as a solvent: dielectric constant, Debye-Hückel slopes and ionisation."""
