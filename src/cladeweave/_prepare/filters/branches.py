"""The branches of each tree, held against what is usual for their species. Roots have no part."""

from __future__ import annotations

from math import nan
from statistics import median

from cladeweave._prepare.filters.selection import kth_largest
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Reals
from cladeweave._trees.forest import Forest

FEWEST_TREES = 5
"""With fewer, nothing is usual."""
LONGEST = 1e100


class Branches:
    """A leaf's remoteness is its mean distance to the other leaves of its tree.

    Unlike the length of its own branch, that hardly changes when its relatives are missing. A
    tree's scale is its mean branch, with the longest tenth cut down to the shortest of those. So
    neither a stray nor a distant outgroup has a say in it.
    """

    def __init__(self, forest: Forest, lengths: Reals) -> None:
        self.start, self.parent, self.species = forest.start, forest.parent, forest.species
        self.size = forest.leaves_below()
        self.length = arrays.reals(forest.node_count, 0)
        self.remoteness = arrays.reals(forest.node_count, 0)
        self.scale = arrays.reals(forest.tree_count, 0)  # 0 for a tree that is not measured
        self.usual = arrays.reals(forest.species_count, 0)  # 0 where nothing is usual
        self._values = arrays.reals(2 * max(forest.tree_sizes(), default=0) + forest.tree_count, 0)
        for tree in range(forest.tree_count):
            if self._take_lengths(tree, lengths):
                self._measure(tree)
        scales = [scale for scale in self.scale if scale]
        self.median_scale = median(scales) if scales else 0.0
        self._find_usual(forest)

    def _take_lengths(self, tree: int, lengths: Reals) -> bool:
        """Whether the tree can be measured. A root's two edges become one, above its
        first child."""
        root, end = self.start[tree], self.start[tree + 1]
        if end == root or self.size[root] < 4:
            return False
        edges = missing = 0
        for node in range(root + 1, end):
            if lengths[node] > LONGEST:
                return False
            missing += lengths[node] != lengths[node]
            length = lengths[node] if lengths[node] > 0 else 0.0
            if self._is_second_half(root, node):
                self.length[root + 1] += length
                self._values[0] += length
            else:
                self.length[node] = self._values[edges] = length
                edges += 1
        if 2 * missing > edges:
            return False
        cap, total = kth_largest(self._values, edges, max(3, edges // 10)), 0.0
        for node in range(root + 1, end):
            total += min(self.length[node], cap)
        self.scale[tree] = total / (2 * self.size[root] - 3)
        return total > 0

    def _is_second_half(self, root: int, node: int) -> bool:
        is_later_child = self.parent[node] == root and node > root + 1
        return is_later_child and self.size[root + 1] + self.size[node] == self.size[root]

    def _measure(self, tree: int) -> None:
        root, end = self.start[tree], self.start[tree + 1]
        leaves = self.size[root]
        for node in range(root + 1, end):
            self.remoteness[root] += self.length[node] * self.size[node] / (leaves - 1)
        for node in range(root + 1, end):
            step = self.length[node] * (leaves - 2 * self.size[node]) / (leaves - 1)
            self.remoteness[node] = self.remoteness[self.parent[node]] + step

    def _find_usual(self, forest: Forest) -> None:
        """A species' usual remoteness, at the median scale, is exceeded by a tenth of
        its leaves."""
        leaves, tree_of = (
            Groups(forest.species, len(self.usual)),
            arrays.view(forest.tree_of_nodes()),
        )
        values = arrays.real_view(arrays.reals(len(leaves.members), 0))
        for species in range(len(self.usual)):
            count = trees = 0
            last = -1
            for i in range(leaves.start[species], leaves.start[species + 1]):
                leaf = leaves.members[i]
                if self.scale[tree_of[leaf]] > 0:
                    values[count] = self.remoteness[leaf] / self.scale[tree_of[leaf]]
                    count += 1
                    trees += tree_of[leaf] != last
                    last = tree_of[leaf]
            if trees >= FEWEST_TREES:
                self.usual[species] = (
                    kth_largest(values, count, 2 + count // 10) * self.median_scale
                )

    def long_ones(self, lowest: float) -> list[tuple[int, int, float, float]]:
        """The tree, node, length and score of each branch whose score is above `lowest`.

        The score is what the branch alone adds to the remoteness of the species on its smaller
        side, as a multiple of their usual remoteness. A fast tree is allowed longer branches, but
        a slow one is not held to shorter ones: there a few changes would make an outlier.
        """
        found = []
        usual = arrays.real_view(arrays.reals(len(self.parent), 0))
        known = arrays.scratch(len(self.parent), 0)
        for tree in range(len(self.scale)):
            if self.scale[tree] == 0:
                continue
            root, end = self.start[tree], self.start[tree + 1]
            for node in range(end - 1, root, -1):
                if self.species[node] >= 0 and self.usual[self.species[node]] > 0:
                    usual[node], known[node] = self.usual[self.species[node]], 1
                usual[self.parent[node]] += usual[node]
                known[self.parent[node]] += known[node]
            leaves, allowance = self.size[root], max(1.0, self.scale[tree] / self.median_scale)
            for node in range(root + 1, end):
                others, total, count = leaves - self.size[node], usual[node], known[node]
                if others <= self.size[node]:
                    total, count = usual[root] - total, known[root] - count
                    if others == self.size[node]:  # neither side is the smaller, so both count
                        total, count = usual[root], known[root]
                    others = self.size[node]
                if count and total > 0:
                    score = self.length[node] * others / (leaves - 1) / (allowance * total / count)
                    if score > lowest:
                        found.append((tree, node, self.length[node], score))
        return found

    def rates(self) -> Reals:
        """Each tree's remoteness over that usual for its species, or NaN if most have none."""
        result = arrays.reals(len(self.scale), nan)
        for tree in range(len(self.scale)):
            if self.scale[tree] > 0:
                own = usual = 0.0
                count = 0
                for node in range(self.start[tree], self.start[tree + 1]):
                    if self.species[node] >= 0 and self.usual[self.species[node]] > 0:
                        own += self.remoteness[node]
                        usual += self.usual[self.species[node]]
                        count += 1
                if 2 * count > self.size[self.start[tree]] and own > 0:
                    result[tree] = own / usual
        return result

    def share_of_distances(self, tree: int, node: int) -> float:
        """The part of all distances between the tree's leaves that lies on this branch."""
        root, total = self.start[tree], 0.0
        for other in range(root + 1, self.start[tree + 1]):
            total += self.length[other] * self.size[other] * (self.size[root] - self.size[other])
        return self.length[node] * self.size[node] * (self.size[root] - self.size[node]) / total
