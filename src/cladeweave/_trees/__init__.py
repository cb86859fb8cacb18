"""Flat trees with their values, and the operations on them that every stage shares."""
