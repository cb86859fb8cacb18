"""Matrices of 0, 1 and missing, in which each column is a tree with one clade."""
