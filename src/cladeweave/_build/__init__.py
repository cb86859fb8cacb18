"""Compatibility: the paper's engine, proofs of conflict, and keeping clades in order."""
