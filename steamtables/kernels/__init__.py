"""Runs the physics of water on arrays and on single states: interpreted, or compiled if it pays."""
