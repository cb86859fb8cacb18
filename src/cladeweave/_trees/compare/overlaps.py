"""The pairs of trees that share three or more species, found through the species themselves."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, IntVector
from cladeweave._trees.compare.comparison import Comparison
from cladeweave._trees.forest import Forest


class Overlaps:
    """After `meet(tree)`, each `next_partner()` loads `comparison` with it and another tree.

    Of the trees that have its species, a leaf meets the next `window` and the previous `behind`.
    """

    def __init__(self, forest: Forest, window: int, behind: int = 0) -> None:
        self.start, self.species = forest.start, forest.species
        self.window, self.behind = window, behind
        self.leaves = Groups(forest.species, forest.species_count)
        self.tree_at = arrays.scratch(len(self.leaves.members), 0)
        self.place = arrays.scratch(forest.node_count, 0)  # of a leaf among its species' leaves
        tree_of = arrays.view(forest.tree_of_nodes())
        for i in range(len(self.tree_at)):
            self.tree_at[i] = tree_of[self.leaves.members[i]]
            self.place[self.leaves.members[i]] = i
        ancestors = Ancestors(forest)
        self.comparison = Comparison(ancestors, ancestors, max(forest.tree_sizes(), default=0))
        self.shared = arrays.scratch(forest.tree_count, 0)
        self.filled = arrays.scratch(forest.tree_count, 0)
        self.partners, self.matches = IntVector(), IntVector()
        self.work = 0

    def meet(self, tree: int) -> None:
        for node in range(self.start[tree], self.start[tree + 1]):
            for i in range(self._window_start(node), self._window_end(node)):
                if not self.shared[self.tree_at[i]]:
                    self.partners.push(self.tree_at[i])
                self.shared[self.tree_at[i]] += 1
                self.work += 1
        kept = total = 0
        for i in range(self.partners.size):
            partner = self.partners.data[i]
            if self.shared[partner] < 3 or partner == tree:
                self.shared[partner] = 0
            else:
                self.partners.data[kept] = partner
                kept += 1
                self.filled[partner] = total
                total += 2 * self.shared[partner]
        self.partners.size = kept
        self.matches.reserve(total)
        for node in range(self.start[tree], self.start[tree + 1] if kept else 0):
            for i in range(self._window_start(node), self._window_end(node)):
                partner = self.tree_at[i]
                if self.shared[partner]:
                    self.matches.data[self.filled[partner]] = node
                    self.matches.data[self.filled[partner] + 1] = self.leaves.members[i]
                    self.filled[partner] += 2

    def next_partner(self) -> int:
        """The partner now loaded, or -1 when there is none left."""
        if not self.partners.size:
            return -1
        partner = self.partners.pop()
        count = self.shared[partner]
        self.shared[partner] = 0
        first = self.filled[partner] - 2 * count
        for i in range(count):
            self.comparison.left.node[i] = self.matches.data[first + 2 * i]
            self.comparison.right.node[i] = self.matches.data[first + 2 * i + 1]
        self.comparison.load(count)
        self.work += 8 * count  # comparing a leaf costs about as much as meeting eight
        return partner

    def first_contradiction(self, work_limit: int) -> tuple[list[int], list[int]] | None:
        """Two trees and three species on which they contradict each other."""
        comparison, own = self.comparison, self.comparison.left
        for tree in range(len(self.shared)):
            if self.work > work_limit:
                break
            self.meet(tree)
            partner = self.next_partner()
            while partner >= 0:
                comparison.judge(own, comparison.right)
                for i in range(own.clade_count):
                    if own.verdict[own.clades[i]] < 0:
                        comparison.explain(own, comparison.right, own.clades[i])
                        return [tree, partner], [
                            self.species[own.node[comparison.inside]],
                            self.species[own.node[comparison.outsider]],
                            self.species[own.node[comparison.apart]],
                        ]
                partner = self.next_partner()
        return None

    def _window_start(self, node: int) -> int:
        if self.species[node] < 0:
            return 0
        return max(self.place[node] - self.behind, self.leaves.start[self.species[node]])

    def _window_end(self, node: int) -> int:
        if self.species[node] < 0:
            return 0
        return min(self.place[node] + 1 + self.window, self.leaves.start[self.species[node] + 1])
