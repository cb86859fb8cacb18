"""Fitted lengths, and how each came about."""

from __future__ import annotations

from math import nan
from typing import NamedTuple

from cladeweave._base.remarks import Log, Remark
from cladeweave._trees.arrays import Ints, Reals, gather, gather_reals
from cladeweave._trees.profile import NO_REALS

FITTED, ADJUSTED, INTERPOLATED, DIVIDED, JOINING, UNKNOWN, FIXED, SQUEEZED = range(8)
BASES = (
    "fitted", "adjusted", "interpolated", "divided", "joining", "unknown", "fixed", "squeezed",
)  # fmt: skip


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
    remarks: Log
    factors: Reals = NO_REALS
    """Under `ages`, by which each input tree's ages were multiplied."""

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

    def all_remarks(self) -> list[Remark]:
        """With those on the ages that are not their trees', which count the nodes that are left."""
        log, basis = Log(self.remarks), self.basis if self.kind == "ages" else []
        if moved := basis.count(ADJUSTED):
            log.note(
                "the median age of {nodes:node} was adjusted, so that no node is older than its "
                "parent.",
                nodes=moved,
            )
        if squeezed := basis.count(SQUEEZED):
            log.note(
                "the age of {nodes:node} was squeezed, to fit between the ages above and below it. "
                "See estimate_basis in clades.tsv.",
                nodes=squeezed,
            )
        if undated := basis.count(INTERPOLATED):
            log.warn(
                "no tree gives an age for {nodes:node}; such ages are interpolated.", nodes=undated
            )
        if unknown := basis.count(UNKNOWN):
            log.warn(
                "no tree gives an age for {tips:species}; such tips are put at the present.",
                tips=unknown,
            )
        if JOINING in basis:
            log.warn(
                "no tree dates the splits between components, which share no species. They are "
                "joined at the age of the oldest, which is only a minimum, and the edges down to "
                "the others are stretched to reach it."
            )
        return log
