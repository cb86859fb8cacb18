"""Small proofs that trees are incompatible.

Each component may spend in proportion to its size while it is solved. The fixed part of the work
limit is shared out afterwards, in the order of the components, so that the result does not depend
on how they were batched.
"""
