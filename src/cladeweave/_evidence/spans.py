"""Where the clades of one tree lie in another, for the observers that need it."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups
from cladeweave._trees.compare.comparison import Comparison, SharedTree
from cladeweave._trees.compare.concordance import Observer
from cladeweave._trees.forest import Forest

BEYOND = 0x7FFFFFFF


class Spans:
    """For each node of a `SharedTree`, the `low`est and `high`est of its leaves in the other tree.

    `next_low` and `next_high` are the same without the child that has the extreme.
    """

    def __init__(self, leaves: int, nodes: int) -> None:
        self.low, self.high = arrays.scratch(2 * leaves, 0), arrays.scratch(2 * leaves, 0)
        self.next_low, self.next_high = arrays.scratch(2 * leaves, 0), arrays.scratch(2 * leaves, 0)
        self.child, self.sibling = arrays.scratch(2 * leaves, 0), arrays.scratch(2 * leaves, 0)
        self.depth = arrays.scratch(2 * leaves, 0)
        self.local = arrays.scratch(nodes, 0)

    def load(self, tree: SharedTree) -> None:
        self.tree = tree
        self.depth[tree.root] = 0
        for i in range(tree.clade_count, -1, -1):
            clade = tree.clades[i]
            self.low[clade] = self.next_low[clade] = BEYOND
            self.high[clade] = self.next_high[clade] = self.child[clade] = -1
            self.local[tree.node[clade] - tree.node[tree.root]] = clade
            if clade != tree.root:
                self.depth[clade] = self.depth[tree.up[clade]] + 1
        for leaf in range(tree.count):
            self.low[leaf] = self.high[leaf] = tree.twin[leaf]
            self.depth[leaf] = self.depth[tree.up[leaf]] + 1
            self._pass_up(leaf, tree.up[leaf])
        for i in range(tree.clade_count):
            self._pass_up(tree.clades[i], tree.up[tree.clades[i]])

    def _pass_up(self, child: int, parent: int) -> None:
        self.next_low[parent] = min(self.next_low[parent], max(self.low[parent], self.low[child]))
        self.low[parent] = min(self.low[parent], self.low[child])
        lesser = min(self.high[parent], self.high[child])
        self.next_high[parent] = max(self.next_high[parent], lesser)
        self.high[parent] = max(self.high[parent], self.high[child])
        self.sibling[child] = self.child[parent]
        self.child[parent] = child

    def common(self, first: int, second: int) -> int:
        """The lowest common ancestor of two local nodes."""
        if first == second:
            return first
        joint = self.tree.ancestors.common(self.tree.node[first], self.tree.node[second])
        return self.local[joint - self.tree.node[self.tree.root]]


class BothSpans(Observer):
    """Those of a disputed input tree and of the reference. List it before its users."""

    def __init__(self, forest: Forest, reference: Forest) -> None:
        self.capacity = max(forest.tree_sizes(), default=0)
        self.own = Spans(self.capacity, 2 * self.capacity)
        self.reference = Spans(self.capacity, reference.node_count)

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        if disputed:
            self.own.load(comparison.left)
            self.reference.load(comparison.right)


class Children:
    """Finds the child of a node that lies above one of its descendants."""

    def __init__(self, tree: Forest) -> None:
        self.parent = tree.parent
        self.groups = Groups(tree.parent, tree.node_count)

    def toward(self, node: int, descendant: int) -> int:
        if self.parent[descendant] == node:
            return descendant
        low, high = self.groups.start[node], self.groups.start[node + 1]
        while high - low > 1:
            middle = (low + high) >> 1
            if self.groups.members[middle] <= descendant:
                low = middle
            else:
                high = middle
        return self.groups.members[low]
