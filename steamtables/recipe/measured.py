"""Recipes that start from measurements."""

from steamtables.recipe.base import Recipe

KINDS: dict[str, type[Recipe]] = {}
