"""A user's file of states, written again with the properties of water added."""
