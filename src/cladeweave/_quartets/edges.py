"""The four parts of the species around each edge of a species tree."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from cladeweave._quartets.lineup import NOBODY, Lineup, Part, Parts, lineup_of, union
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest, single_tree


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
    """A rooted tree that can be changed. `below` has each node's species."""

    def __init__(self, tree: Forest, lineup: Lineup | None = None) -> None:
        self.species, self.species_count = tree.species, tree.species_count
        self.parent, self.lineup = tree.parent[:], lineup or lineup_of(tree)
        self.below = [self.lineup.one(own) if own >= 0 else NOBODY for own in tree.species]
        self.children: list[list[int]] = [[] for _ in self.below]
        for node in range(tree.node_count - 1, -1, -1):
            if self.children[node]:
                self.below[node] = self.below_all(self.children[node])
            if node:
                self.children[tree.parent[node]].append(node)

    def below_all(self, nodes: Iterable[int]) -> Part:
        return union(map(self.below.__getitem__, nodes))

    def edges(self) -> dict[int, Around]:
        """By their lower nodes. Both children of a root with two have the edge between them."""
        clades = (node for node, below in enumerate(self.children) if node and below)
        return {node: around for node in clades if (around := self._around(node))}

    def tips(self) -> dict[int, Parts]:
        """For each leaf: its species, its largest neighbour, all others, and an empty part."""
        below, found = self.below, {}
        for leaf in (node for node, species in enumerate(self.species) if species >= 0):
            near = self._largest([below[other] for other in self._beside(leaf)])
            found[leaf] = below[leaf], near, below[0] ^ near ^ below[leaf], NOBODY
        return found

    def _beside(self, node: int) -> list[int]:
        siblings = [other for other in self.children[self.parent[node]] if other != node]
        is_half = self.parent[node] == 0 and len(siblings) == 1
        return self.children[siblings[0]] if is_half else siblings

    def _around(self, node: int) -> Around | None:
        below, parent = self.below, self.parent[node]
        if not (beside := self._beside(node)):
            return None
        inside = self._largest([below[child] for child in self.children[node]])
        first = [child for child in self.children[node] if below[child] is inside]
        second = [child for child in self.children[node] if below[child] is not inside]
        if len(beside) > 1:
            largest = self._largest([below[0] ^ below[parent], *map(below.__getitem__, beside)])
            beside = [other for other in beside if below[other] is largest] or beside
        near = self.below_all(beside)
        parts = (inside, below[node] ^ inside, near, union((below[0], below[node], near)))
        return Around(first, second, beside, parts)

    def _largest(self, parts: list[Part]) -> Part:
        """Of equal ones, that with the last species."""
        sizes = [part.size for part in parts]
        most = max(sizes)
        tied = [part for part, size in zip(parts, sizes, strict=True) if size == most]
        return max(tied, key=lambda part: max(self.lineup.members(part))) if tied[1:] else tied[0]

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
