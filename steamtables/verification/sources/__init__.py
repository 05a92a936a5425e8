"""The check values of each publication, and how they are recomputed."""
