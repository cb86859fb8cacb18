"""One input tree held against others, at a cost that goes by the smaller of each pair."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, IntVector
from cladeweave._trees.compare.comparison import Comparison
from cladeweave._trees.forest import Forest

# A species in more trees than this is too common to find a tree's partners by.
COMMON = 64
FAR_LARGER = 8


class TreePairs:
    """`hold` trees in input order. `work_left` falls by about one for each leaf compared."""

    def __init__(self, forest: Forest, work: int) -> None:
        self.start, self.species, self.tree_of = (
            forest.start,
            forest.species,
            forest.tree_of_nodes(),
        )
        self.leaves = Groups(forest.species, forest.species_count)
        ancestors = Ancestors(forest)
        self.comparison = Comparison(ancestors, ancestors, max(forest.tree_sizes()))
        self.own, self.tree, self.work_left = self.comparison.left, -1, work
        self.last_leaf = arrays.scratch(forest.species_count, -1)
        self.shared, self.met = arrays.scratch(forest.tree_count, 0), IntVector()

    def leaf(self, tree: int, species: int) -> int:
        """-1 if the tree lacks the species."""
        low, high = self.leaves.start[species], self.leaves.start[species + 1]
        high = min(high, low + tree + 1)
        while low < high:
            middle = (low + high) >> 1
            if self.leaves.members[middle] < self.start[tree]:
                low = middle + 1
            elif self.leaves.members[middle] >= self.start[tree + 1]:
                high = middle
            else:
                return self.leaves.members[middle]
        return -1

    def hold(self, tree: int) -> None:
        self.tree = tree
        for node in range(self.start[tree], self.start[tree + 1]):
            if self.species[node] >= 0:
                self.last_leaf[self.species[node]] = node

    def partners(self) -> list[int] | None:
        """The trees that may share three species with it; None if they are too many to list."""
        tree, needed = self.tree, 3
        for node in range(self.start[tree], self.start[tree + 1]):
            if self.species[node] >= 0 and self._uses(self.species[node]) > COMMON:
                needed -= 1
        if needed <= 0:
            return None
        met, partners = self.met, []
        met.size = 0
        for node in range(self.start[tree], self.start[tree + 1]):
            species = self.species[node]
            if species >= 0 and self._uses(species) <= COMMON:
                for i in range(self.leaves.start[species], self.leaves.start[species + 1]):
                    other = self.tree_of[self.leaves.members[i]]
                    if not self.shared[other]:
                        met.push(other)
                    self.shared[other] += 1
        for i in range(met.size):
            if self.shared[met.data[i]] >= needed:
                partners.append(met.data[i])
            self.shared[met.data[i]] = 0
        return sorted(partners)

    def _uses(self, species: int) -> int:
        return self.leaves.start[species + 1] - self.leaves.start[species]

    def judge(self, other: int) -> bool:
        """Whether the two share three species. If so, `own` has the verdicts on the tree held."""
        comparison, nodes = self.comparison, self.start[self.tree + 1] - self.start[self.tree]
        if self.start[other + 1] - self.start[other] <= FAR_LARGER * nodes:
            count = self._match_by_scan(other)
            self.own, theirs = comparison.right, comparison.left
        else:
            count = self._match_by_search(other)
            self.own, theirs = comparison.left, comparison.right
        self.work_left -= count
        if count < 3:
            return False
        comparison.load(count)
        comparison.judge(self.own, theirs)
        return True

    def _match_by_scan(self, other: int) -> int:
        count, first = 0, self.start[self.tree]
        for node in range(self.start[other], self.start[other + 1]):
            if self.species[node] >= 0 and self.last_leaf[self.species[node]] >= first:
                self.comparison.left.node[count] = node
                self.comparison.right.node[count] = self.last_leaf[self.species[node]]
                count += 1
        self.work_left -= (self.start[other + 1] - self.start[other]) >> 4
        return count

    def _match_by_search(self, other: int) -> int:
        count = 0
        for node in range(self.start[self.tree], self.start[self.tree + 1]):
            twin = self.leaf(other, self.species[node]) if self.species[node] >= 0 else -1
            if twin >= 0:
                self.comparison.left.node[count] = node
                self.comparison.right.node[count] = twin
                count += 1
        self.work_left -= (self.start[self.tree + 1] - self.start[self.tree]) >> 2
        return count
