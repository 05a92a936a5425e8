"""Locating a state from any pair of inputs. Every result satisfies the forward equation.

All of this is code for one state, which the interpreter runs or `kernels` compiles.
"""
