"""What the special numbers in the flat arrays stand for.

A compiled module declares those that it imports as `cdef int`, so that they cost no look-up.
"""

# Both are negative, as is whatever `arrays.gather` finds for them, so a test of the sign will do.
NO_PARENT = -1
"""The parent of a root."""
NO_SPECIES = -1
"""The species of an inner node."""

# What one tree says of a clade of another, on the species that they share.
HELD, UNDECIDED, CONTRADICTED = 1, 0, -1
