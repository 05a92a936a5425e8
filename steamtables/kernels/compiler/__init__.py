"""Turns formulas and code for one state into machine code, and keeps it. It knows no physics."""
