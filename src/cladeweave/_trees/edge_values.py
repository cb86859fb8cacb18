"""The length and support of the edge above each node of a forest."""

from __future__ import annotations

from itertools import compress
from typing import NamedTuple

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.edges import restrict_with_values
from cladeweave._trees.forest import Forest


class EdgeValues(NamedTuple):
    """Each array is empty unless a setting needs it, and holds NaN where an edge has no value."""

    lengths: Reals
    support: Reals
    """From 0 to 1, whatever the file's scale."""

    def take(self, forest: Forest, trees: Ints) -> EdgeValues:
        """The values of these trees alone, as `Selector.take` numbers their nodes."""
        return EdgeValues(*(values_of_trees(values, forest, trees) for values in self))


class Measured(NamedTuple):
    """Trees with the two arrays of `EdgeValues`."""

    forest: Forest
    lengths: Reals
    support: Reals

    @property
    def edges(self) -> EdgeValues:
        return EdgeValues(self.lengths, self.support)

    def restricted(self, keep_nodes: Ints) -> Measured:
        forest, _, lengths, support = restrict_with_values(self.forest, keep_nodes, *self.edges)
        return Measured(forest, lengths, support)

    def without_empty_trees(self) -> tuple[Measured, Ints]:
        """Also returns the old numbers of the trees that are left."""
        old, left = self.forest, arrays.ints(0, 0)
        left.extend(compress(range(old.tree_count), old.tree_sizes()))
        start = arrays.gather(old.start, left) + old.start[-1:]
        return self._replace(forest=Forest(start, old.parent, old.species, old.species_count)), left


def no_edge_values() -> EdgeValues:
    return EdgeValues(arrays.reals(0, 0), arrays.reals(0, 0))


def values_of_trees(values: Reals, forest: Forest, trees: Ints) -> Reals:
    taken = arrays.reals(0, 0)
    for tree in trees if values else ():
        taken += values[forest.start[tree] : forest.start[tree + 1]]
    return taken
