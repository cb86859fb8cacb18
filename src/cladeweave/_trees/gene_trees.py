"""What is known of the trees' roots, and of their several samples of one species."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.edge_values import EdgeValues
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import Selector

# Where a tree's root comes from.
AS_GIVEN, ON_OUTGROUP, ESTIMATED = 0, 1, 2


class Roots(NamedTuple):
    of_tree: Ints
    """`AS_GIVEN`, `ON_OUTGROUP`, or `ESTIMATED` for a tree that came with no root."""
    outgroup: Ints
    """For each species the first alternative of `outgroup` that names it, or -1."""

    def take(self, trees: Ints, species: Ints) -> Roots:
        return Roots(gather(self.of_tree, trees), gather(self.outgroup, species))


class Samples(NamedTuple):
    """The same trees in the same order, with a leaf for every individual of a species."""

    forest: Forest
    edges: EdgeValues

    def take(self, trees: Ints, species: Ints) -> Samples:
        """These trees alone, with `species[i]` as species i."""
        forest, own_species = Selector(self.forest).take(trees)
        place = {old: new for new, old in enumerate(species)}
        numbers = arrays.ints(0, 0)
        numbers.extend(map(place.__getitem__, own_species))
        return Samples(forest.relabel(numbers, len(species)), self.edges.take(self.forest, trees))
