"""Decremental graph connectivity. Knows nothing of phylogenies."""
