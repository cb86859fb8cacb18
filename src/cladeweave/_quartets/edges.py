"""The four parts of the species around each edge of a species tree."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest, single_tree

Parts = tuple[int, int, int, int]
"""Disjoint bit sets that together hold every species."""


class Around(NamedTuple):
    """The edge joins `first` with `second`. All that lies further off is the fourth part.

    At a polytomy, the largest side is a part and all the others together are one.
    """

    first: list[int]
    second: list[int]
    beside: list[int]
    """Each of the three is some nodes with one parent."""
    parts: Parts


class SpeciesTree:
    """A rooted tree that can be changed. `below` has the bit set of each node's species."""

    def __init__(self, tree: Forest) -> None:
        self.species, self.species_count = tree.species, tree.species_count
        self.parent = tree.parent[:]
        self.below = [1 << species if species >= 0 else 0 for species in tree.species]
        self.children: list[list[int]] = [[] for _ in self.below]
        for node in range(tree.node_count - 1, 0, -1):
            self.below[tree.parent[node]] |= self.below[node]
            self.children[tree.parent[node]].append(node)

    def edges(self) -> dict[int, Around]:
        """By their lower nodes. Both children of a root with two have the edge between them."""
        clades = (node for node, below in enumerate(self.children) if node and below)
        return {node: around for node in clades if (around := self._around(node))}

    def tips(self) -> dict[int, Parts]:
        """For each leaf: its species, its largest neighbour, all others, and an empty part."""
        below, found = self.below, {}
        for leaf in (node for node, species in enumerate(self.species) if species >= 0):
            near = below[max(self._beside(leaf), key=self._size)]
            found[leaf] = below[leaf], near, below[0] ^ near ^ below[leaf], 0
        return found

    def _beside(self, node: int) -> list[int]:
        siblings = [other for other in self.children[self.parent[node]] if other != node]
        is_half = self.parent[node] == 0 and len(siblings) == 1
        return self.children[siblings[0]] if is_half else siblings

    def _around(self, node: int) -> Around | None:
        below, parent = self.below, self.parent[node]
        if not (beside := self._beside(node)):
            return None
        *second, first = sorted(self.children[node], key=self._size)
        largest = max(beside, key=self._size)
        outside = below[0] ^ below[parent]
        if (outside.bit_count(), outside) < self._size(largest):
            beside = [largest]
        inside, near = below[first], sum(below[other] for other in beside)
        parts = (inside, below[node] ^ inside, near, below[0] ^ below[node] ^ near)
        return Around([first], second, beside, parts)

    def _size(self, node: int) -> tuple[int, int]:
        return self.below[node].bit_count(), self.below[node]

    def move(self, node: int, new_parent: int) -> None:
        """Within an interchange or a lift, after which the caller corrects `below`."""
        self.children[self.parent[node]].remove(node)
        self.children[new_parent].append(node)
        self.parent[node] = new_parent

    def contract(self, node: int) -> None:
        for child in self.children[node][:]:
            self.move(child, self.parent[node])
        self.children[self.parent[node]].remove(node)
        self.parent[node] = -1

    def to_forest(self) -> Forest:
        parent, species = arrays.ints(0, 0), arrays.ints(0, 0)
        pending = [(0, -1)]
        while pending:
            node, above = pending.pop()
            pending += [(child, len(parent)) for child in self.children[node]]
            parent.append(above)
            species.append(self.species[node])
        return single_tree(parent, species, self.species_count)


def distinct_edges(tree: Forest) -> Ints:
    """The clades, without the second half of an edge that the root divides."""
    clades = tree.clades()
    if (
        tree.parent.count(0) == 2
        and tree.species[1] < 0
        and (second := tree.subtree_ends()[1]) in clades
    ):
        clades.remove(second)
    return clades
