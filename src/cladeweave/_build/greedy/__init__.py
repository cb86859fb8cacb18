"""Keeping each clade, in a given order, that is compatible with those kept before it."""
