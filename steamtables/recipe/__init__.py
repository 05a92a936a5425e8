"""Recipes: TOML files that say which table to make. A recipe is data and runs no code."""
