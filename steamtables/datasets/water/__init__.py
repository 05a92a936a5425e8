"""Datasets of water and steam."""
