"""Where the factors of an edge lie in `BinaryGenes.factors`: at `FACTORS * node` and after.

They are for a path from a leaf below the edge, for a path from a leaf above it, for an inner path,
the chance that the edge is right, and the sum of the paths from all the leaves below it.
"""

FACTORS = 5
UP, DOWN, INNER, TRUST, MASS = range(FACTORS)
