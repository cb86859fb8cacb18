"""Which clades of one tree does another tree hold or contradict, on the species they share?

A comparison takes time linear in the shared species, whatever the sizes of the trees.
"""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Sorter


class SharedTree:
    """A tree restricted to the shared leaves.

    Local nodes are the leaves 0 to `count` - 1 in order, then the inner nodes. `clades` lists the
    inner nodes in postorder, without the root. `node` is the forest node behind a local one.
    """

    def __init__(self, ancestors: Ancestors, capacity: int) -> None:
        self.ancestors = ancestors
        self.count = self.clade_count = self.root = 0
        self.node = arrays.scratch(2 * capacity, 0)
        self.up = arrays.scratch(2 * capacity, 0)
        self.size = arrays.scratch(2 * capacity, 0)
        self.last_leaf = arrays.scratch(2 * capacity, 0)
        self.verdict = arrays.scratch(2 * capacity, 0)
        self.twin = arrays.scratch(capacity, 0)  # the same species' leaf in the other tree
        self.clades = arrays.scratch(capacity, 0)
        self._open = arrays.scratch(capacity, 0)

    def connect(self, count: int) -> None:
        """Build the inner nodes above the leaves `node[:count]`."""
        self.count = count
        created, depth, closed = count, 0, 0
        for leaf in range(count):
            self.size[leaf] = 1
            child = leaf
            joint = -1
            if leaf + 1 < count:
                joint = self.ancestors.common(self.node[leaf], self.node[leaf + 1])
            while depth > 0 and self.node[self._open[depth - 1]] > joint:
                depth -= 1
                self._adopt(self._open[depth], child)
                child = self._open[depth]
                self.last_leaf[child] = leaf
                self.clades[closed] = child
                closed += 1
            if joint < 0:
                self.root = child
                self.up[child] = -1
                break
            if depth == 0 or self.node[self._open[depth - 1]] < joint:
                self.node[created] = joint
                self.size[created] = 0
                self._open[depth] = created
                depth += 1
                created += 1
            self._adopt(self._open[depth - 1], child)
        self.clade_count = closed - 1

    def _adopt(self, parent: int, child: int) -> None:
        self.up[child] = parent
        self.size[parent] += self.size[child]


class Comparison:
    """Fill `left.node` (ascending) and `right.node` with matching leaves, `load`, then `judge`."""

    def __init__(self, left: Ancestors, right: Ancestors, capacity: int) -> None:
        self.left = SharedTree(left, capacity)
        self.right = SharedTree(right, capacity)
        self.inside = self.outsider = self.apart = self._passed = 0
        self._sorter = Sorter(capacity)
        self._next_place = arrays.scratch(2 * capacity, 0)
        self._low = arrays.scratch(2 * capacity, 0)
        self._high = arrays.scratch(2 * capacity, 0)
        self._top = arrays.scratch(2 * capacity, 0)
        self._leaf_at = arrays.scratch(capacity, 0)
        self._gap = arrays.scratch(capacity + 1, 0)
        self._skip = arrays.scratch(capacity + 1, 0)

    def load(self, count: int) -> None:
        """Restrict both trees to `count` >= 2 matching leaves."""
        left, right, sorter = self.left, self.right, self._sorter
        for leaf in range(count):
            sorter.keys[leaf] = right.node[leaf]
            sorter.items[leaf] = leaf
        sorter.sort(count)
        for leaf in range(count):
            right.node[leaf] = sorter.keys[leaf]
            right.twin[leaf] = sorter.items[leaf]
            left.twin[sorter.items[leaf]] = leaf
        left.connect(count)
        right.connect(count)

    def judge(self, tree: SharedTree, other: SharedTree) -> None:
        """Set `tree.verdict` of each clade: 1 if `other` holds it, -1 if it contradicts it, or 0.

        After `_arrange`, a clade that `other` does not contradict is a run of neighbouring
        leaves that begins and ends between children of their common ancestor.
        """
        self._arrange(tree, other)
        self._passed = 0
        for i in range(tree.clade_count + 1):
            self._low[tree.clades[i]] = -1
        for leaf in range(tree.count):
            self._pass_up(leaf, tree.up[leaf])
        for i in range(tree.clade_count):
            clade = tree.clades[i]
            low, high = self._low[clade], self._high[clade]
            border = max(self._gap[low], self._gap[high + 1])
            if high - low + 1 != tree.size[clade] or border > self._top[clade]:
                tree.verdict[clade] = -1
            else:
                tree.verdict[clade] = 1 if border < self._top[clade] else 0
            self._pass_up(clade, tree.up[clade])

    def explain(self, tree: SharedTree, other: SharedTree, clade: int) -> int:
        """Find three leaves of `tree` that show why `other` contradicts a clade just judged.

        `inside` and `apart` are in the clade and `outsider` is not, yet the node of `other` that
        is returned holds `inside` and `outsider` without `apart`. Ask for clades in postorder.
        """
        if self._passed == 0:
            for place in range(tree.count + 1):
                self._skip[place] = place
        while self._passed <= tree.last_leaf[clade]:
            self._skip[self._low[self._passed]] += 1
            self._passed += 1
        low, high = self._low[clade], self._high[clade]
        first, last = self._leaf_at[low], self._leaf_at[high]
        top = other.ancestors.common(other.node[tree.twin[first]], other.node[tree.twin[last]])
        if self._gap[low] > top:
            self.inside, self.outsider, self.apart = first, self._leaf_at[low - 1], last
            return self._gap[low]
        # The first place taken by a leaf that comes after the clade is beside one of its members.
        hole = low
        while self._skip[hole] != hole:
            self._skip[hole] = self._skip[self._skip[hole]]
            hole = self._skip[hole]
        self.inside, self.outsider = self._leaf_at[hole - 1], self._leaf_at[hole]
        beside = other.node[tree.twin[self.inside]]
        with_first = other.ancestors.common(other.node[tree.twin[first]], beside)
        self.apart = first if with_first == top else last
        return self._gap[hole]

    def _arrange(self, tree: SharedTree, other: SharedTree) -> None:
        """Place the leaves of `other` with its children ordered by their first leaf in `tree`.

        `_gap[p]` becomes the node of `other` that joins places p - 1 and p.
        """
        for i in range(other.clade_count):
            self._next_place[other.clades[i]] = -1
        self._next_place[other.root] = 0
        for leaf in range(tree.count):
            top = tree.twin[leaf]
            while self._next_place[other.up[top]] < 0:
                top = other.up[top]
            place = self._next_place[other.up[top]]
            self._next_place[other.up[top]] += other.size[top]
            self._gap[place] = other.node[other.up[top]]
            self._leaf_at[place] = leaf
            self._low[leaf] = place
            self._high[leaf] = place
            self._top[leaf] = 0x7FFFFFFF
            child = tree.twin[leaf]
            while child != top:
                self._next_place[other.up[child]] = place + other.size[child]
                child = other.up[child]
        self._gap[0] = -1
        self._gap[tree.count] = -1

    def _pass_up(self, child: int, parent: int) -> None:
        if self._low[parent] < 0:
            self._low[parent] = self._low[child]
            self._high[parent] = self._high[child]
            self._top[parent] = self._top[child]
            return
        joint = self._gap[max(self._low[parent], self._low[child])]
        self._top[parent] = min(self._top[parent], self._top[child], joint)
        self._low[parent] = min(self._low[parent], self._low[child])
        self._high[parent] = max(self._high[parent], self._high[child])
