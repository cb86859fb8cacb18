"""Fitted lengths, and how each came about."""

from __future__ import annotations

from math import nan
from typing import NamedTuple

from cladeweave._trees.arrays import Ints, Reals, gather, gather_reals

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

    def of_nodes(self, origins: Ints, lengths: Reals) -> Lengths:
        """For a tree that has only some of the nodes, with these lengths between them."""
        lengths[0] = nan
        lowest, highest = (gather_reals(bound, origins) for bound in (self.lowest, self.highest))
        if self.kind != "ages":
            for node, old in enumerate(origins):
                if lengths[node] != self.lengths[old]:  # no tree gives a range for a sum of edges
                    lowest[node] = highest[node] = nan
        estimates = gather_reals(self.estimates, origins) if self.kind == "ages" else lengths
        return self._replace(
            lengths=lengths, estimates=estimates, lowest=lowest, highest=highest,
            trees=gather(self.trees, origins), basis=gather(self.basis, origins),
        )  # fmt: skip
