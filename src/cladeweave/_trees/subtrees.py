"""Cuts a tree down to some species, in time that does not depend on the others."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints
from cladeweave._trees.forest import Forest, induced_parents, single_tree


class Subtrees:
    def __init__(self, tree: Forest) -> None:
        self.leaves = Groups(tree.species, tree.species_count)
        self.ancestors, self.end = Ancestors(tree), tree.subtree_ends()

    def on(self, species: Ints, new_numbers: Ints) -> tuple[Forest, list[int]]:
        """Also returns the old node behind each new one."""
        number = {self.leaves.of(s)[0]: new for s, new in zip(species, new_numbers, strict=True)}
        leaves = sorted(number)
        origins = sorted({*leaves, *map(self.ancestors.common, leaves, leaves[1:])})
        parent = induced_parents(arrays.ints_of(origins), self.end)
        new_species = arrays.ints_of(number.get(node, -1) for node in origins)
        return single_tree(parent, new_species, len(species)), origins
