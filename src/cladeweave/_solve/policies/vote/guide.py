"""A guide tree for trees that overlap too little to judge each other's clades.

It is made from the root down like BUILD's, but a set that would be stuck is cut in two.
"""

from __future__ import annotations

from cladeweave._solve.policies.vote.cuts import GroupGraph
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Ints, IntVector, Reals, UnionFind
from cladeweave._trees.forest import Forest

STEPS_TO_DIVIDE = 4  # for each species and leaf, in the steps of a cut


class Guide:
    """A set is a range of `_species`, and a range of `_leaves` that has them in preorder.

    `_pending` has five numbers for each set: its parent in the result, and those two ranges.
    """

    def __init__(self, forest: Forest, weights: Reals) -> None:
        count = forest.species_count
        self._species_at, self._tree_of = forest.species, forest.tree_of_nodes()
        self._weights, self._ancestors = weights, Ancestors(forest)
        leaves = IntVector()
        for node in range(len(self._species_at)):
            if self._species_at[node] >= 0 and self._weights[self._tree_of[node]] > 0:
                leaves.push(node)
        self._leaves, self._species = leaves.to_array(), arrays.count(0, count)
        self._number, self._sets = arrays.scratch(count, 0), UnionFind(count)
        self._spare = arrays.scratch(max(count, leaves.size), 0)
        self._part, self._next = arrays.scratch(count, 0), arrays.scratch(count + 1, 0)
        self._graph = GroupGraph(count, leaves.size)
        self._pending, self._parent, self._labels = IntVector(), IntVector(), IntVector()

    def tree(self, work_limit: int) -> Forest | None:
        """Or None at the limit, which a deep tree reaches."""
        pending = self._pending
        for value in (-1, 0, len(self._species), 0, len(self._leaves)):
            pending.push(value)
        while pending.size:
            if self._graph.work > work_limit:
                return None
            last_leaf, first_leaf = pending.pop(), pending.pop()
            high, low = pending.pop(), pending.pop()
            self._parent.push(pending.pop())
            self._labels.push(self._species[low] if high - low == 1 else -1)
            if high - low > 1:
                for i in range(low, high):
                    self._number[self._species[i]] = i - low
                last_leaf = self._find_groups(first_leaf, last_leaf)
                parts = self._components(high - low)
                if parts == 1:
                    parts = 2
                    self._graph.cut(high - low, self._part)
                self._divide(parts, low, high, first_leaf, last_leaf)
                self._graph.work += STEPS_TO_DIVIDE * (high - low + last_leaf - first_leaf)
        start = arrays.ints(1, 0) + arrays.ints(1, self._parent.size)
        return Forest(start, self._parent.to_array(), self._labels.to_array(), len(self._species))

    def _find_groups(self, low: int, end: int) -> int:
        """Drops the leaves of trees that have no clade within the set. Returns their new end."""
        leaves, joints, graph, kept = self._leaves, self._spare, self._graph, low
        graph.clear()
        while low < end:
            tree, high, top = self._tree_of[leaves[low]], low + 1, leaves[low]
            while high < end and self._tree_of[leaves[high]] == tree:
                joints[high] = self._ancestors.common(leaves[high - 1], leaves[high])
                top = min(top, joints[high])
                high += 1
            for i in range(low, high):
                graph.members.push(self._number[self._species_at[leaves[i]]])
                if i + 1 == high or joints[i + 1] == top:
                    graph.start.push(graph.members.size)
            if graph.close_tree(self._weights[tree]):
                for i in range(low, high):
                    leaves[kept] = leaves[i]
                    kept += 1
            low = high
        return kept

    def _components(self, count: int) -> int:
        start, members = self._graph.start, self._graph.members
        for species in range(count):
            self._sets.leader[species] = species
        for group in range(start.size - 1):
            for i in range(start.data[group] + 1, start.data[group + 1]):
                self._sets.join(members.data[i - 1], members.data[i])
        parts = 0
        for species in range(count):
            leader = self._sets.find(species)
            self._part[species] = parts if leader == species else self._part[leader]
            parts += leader == species
        return parts

    def _divide(self, parts: int, low: int, high: int, first_leaf: int, last_leaf: int) -> None:
        pending, record = self._pending, self._pending.size
        self._sort(self._species, low, high, parts, False)
        for part in range(parts):
            pending.push(self._parent.size - 1)
            pending.push(self._next[part - 1] if part else low)
            pending.push(self._next[part])
            pending.push(0)
            pending.push(0)
        self._sort(self._leaves, first_leaf, last_leaf, parts, True)
        for part in range(parts):
            pending.data[record + 5 * part + 3] = self._next[part - 1] if part else first_leaf
            pending.data[record + 5 * part + 4] = self._next[part]

    def _sort(self, items: Ints, low: int, high: int, parts: int, are_leaves: bool) -> None:
        """Stably, by part. `_next` becomes the end of each."""
        self._next[0] = low
        for part in range(parts):
            self._next[part + 1] = 0
        for i in range(low, high):
            self._spare[i] = items[i]
            self._next[self._part_of(items[i], are_leaves) + 1] += 1
        for part in range(parts):
            self._next[part + 1] += self._next[part]
        for i in range(low, high):
            part = self._part_of(self._spare[i], are_leaves)
            items[self._next[part]] = self._spare[i]
            self._next[part] += 1

    def _part_of(self, item: int, is_leaf: bool) -> int:
        return self._part[self._number[self._species_at[item] if is_leaf else item]]
