"""Ordinary ice as a phase, and its equilibria with the vapour and the liquid."""
