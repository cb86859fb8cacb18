"""What the trees say of a tip by where it is: the clades around it, and its neighbours."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property

from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest


class Surroundings:
    """The trees as written, on the numbers of the names. `labels` has some inner nodes' names."""

    def __init__(self, forest: Forest, labels: list[tuple[int, str]]) -> None:
        self.forest, self.labels = forest, labels

    def renumber(self, numbers: Ints, count: int) -> None:
        self.forest = self.forest.relabel(numbers, count)

    @cached_property
    def _ends(self) -> Ints:
        return self.forest.subtree_ends()

    @cached_property
    def _leaf(self) -> dict[int, int]:
        return dict(zip(self.forest.species, range(self.forest.node_count), strict=True))

    @cached_property
    def _label(self) -> dict[int, str]:
        return dict(self.labels)

    def tips_below(self, node: int) -> set[int]:
        return set(self.forest.species[node : self._ends[node]]) - {-1}

    def clades_around(self, tip: int) -> Iterator[str]:
        """Their names, from the innermost."""
        node = self._leaf.get(tip, -1) if self.labels else -1
        while node >= 0:
            if node in self._label:
                yield self._label[node]
            node = self.forest.parent[node]

    def tips_around(self, tip: int, most_nodes: int) -> set[int]:
        """Those of the largest clade around it with so many nodes, or else of the smallest."""
        parent, node = self.forest.parent, self._leaf.get(tip, -1)
        clade = parent[node] if node >= 0 else -1
        while clade >= 0 and (node := parent[clade]) >= 0 and self._ends[node] - node <= most_nodes:
            clade = node
        return self.tips_below(clade) if clade >= 0 else set()

    def leaves(self, tips: set[int]) -> list[int]:
        return [node for node, species in enumerate(self.forest.species) if species in tips]

    def neighbours(self, tip: int, among: list[int]) -> list[int]:
        """One or two tips of the smallest clade around it that has others of these leaves.

        The root is no clade: all that it says is that both are in the tree.
        """
        if (leaf := self._leaf.get(tip)) is None:
            return []
        before, after = bisect_left(among, leaf), bisect_right(among, leaf)
        joins = {}
        for other in among[max(before - 1, 0) : before] + among[after : after + 1]:
            node = max(leaf, other)
            while node > min(leaf, other):
                node = self.forest.parent[node]
            if node >= 0 and self.forest.parent[node] >= 0:
                joins[other] = node
        lowest = max(joins.values(), default=-1)
        return [self.forest.species[other] for other, node in joins.items() if node == lowest]
