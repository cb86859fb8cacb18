"""Quartets of gene trees, counted around the edges of a species tree."""
