"""Distances between species in gene trees, and a tree from them."""
