"""Fitted lengths, and how each came about."""

from __future__ import annotations

from math import nan
from typing import NamedTuple

from cladeweave._base.wording import counted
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
        basis, warnings, notes = gather(self.basis, origins), self.warnings, self.notes
        if self.kind == "ages":
            old_warnings, old_notes = remarks_on_ages(self.basis)
            new_warnings, new_notes = remarks_on_ages(basis)
            warnings = replaced(warnings, old_warnings, new_warnings)
            notes = replaced(notes, old_notes, new_notes)
        return self._replace(
            lengths=lengths, estimates=estimates, lowest=lowest, highest=highest,
            trees=gather(self.trees, origins), basis=basis, warnings=warnings, notes=notes,
        )  # fmt: skip


def remarks_on_ages(basis: Ints) -> tuple[list[str], list[str]]:
    """The warnings and the notes on nodes whose age is not that of their trees."""
    warnings, notes = [], []
    if moved := basis.count(ADJUSTED):
        notes.append(
            f"the median age of {counted(moved, 'node')} was adjusted, so that no node is older "
            "than its parent."
        )
    if undated := basis.count(INTERPOLATED):
        warnings.append(
            f"no tree gives an age for {counted(undated, 'node')}; such ages are interpolated."
        )
    if unknown := basis.count(UNKNOWN):
        warnings.append(
            f"no tree gives an age for {counted(unknown, 'species')}; such tips are put at the "
            "present."
        )
    if JOINING in basis:
        warnings.append(
            "no tree dates the splits between components, which share no species. They are joined "
            "at the age of the oldest, which is only a minimum, and the edges down to the others "
            "are stretched to reach it."
        )
    return warnings, notes


def replaced(remarks: list[str], old: list[str], new: list[str]) -> list[str]:
    """The new ones stand where the first of the old ones stood."""
    place = next((i for i, remark in enumerate(remarks) if remark in old), len(remarks))
    return [*remarks[:place], *new, *(remark for remark in remarks[place:] if remark not in old)]
