"""Fitted lengths, and how each came about."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._trees.arrays import Ints, Reals

FITTED, ADJUSTED, INTERPOLATED, DIVIDED, JOINING, UNKNOWN = range(6)
BASES = ("fitted", "adjusted", "interpolated", "divided", "joining", "unknown")


class Lengths(NamedTuple):
    """The first six arrays go by the supertree's nodes, and the next two by the input trees."""

    kind: str
    """`ages` or `distances`."""
    lengths: Reals
    """Of the edge above each node; NaN at the root."""
    estimates: Reals
    """The node's age; for distances, `lengths` again."""
    lowest: Reals
    highest: Reals
    """The range of what the input trees give for the estimate; NaN if none does."""
    trees: Ints
    """How many input trees that is."""
    basis: Ints
    """An index into `BASES`."""
    rates: Reals
    misfits: Reals
    """Both are NaN for a tree with no lengths to compare."""
    trees_fitted: int
    """The other trees were left out of the fit."""
    warnings: list[str]
    notes: list[str]
