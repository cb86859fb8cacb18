"""Small proofs that trees are incompatible."""
