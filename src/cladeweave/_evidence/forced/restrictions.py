"""The kept input, as the supertree cut down to each tree's species."""

from __future__ import annotations

from cladeweave._evidence.spans import Children
from cladeweave._trees.arrays import IntVector, UnionFind
from cladeweave._trees.compare.comparison import Comparison, SharedTree
from cladeweave._trees.compare.concordance import Observer
from cladeweave._trees.forest import Forest


class Restrictions(Observer):
    """A fork is an inner node of such a restriction; the tree itself may lack it.

    Fork f belongs to `tree[f]`, has `size[f]` species and stands for the supertree's `node[f]`.
    `depth[f]` counts the tree's kept clades that hold it. `below[start[f]:start[f + 1]]` are its
    children: forks, or the supertree's leaves with all bits inverted.

    A binary supertree needs no search, so no forks are stored for it.
    """

    def __init__(self, supertree: Forest) -> None:
        self.parent, self.children = supertree.parent, Children(supertree)
        self.is_binary = supertree.node_count == 2 * supertree.leaf_count() - 1
        self.linked_siblings = UnionFind(supertree.node_count)
        self.tree, self.node, self.size = IntVector(), IntVector(), IntVector()
        self.depth, self.start, self.below = IntVector(), IntVector(), IntVector()
        self.start.push(0)
        self.tree_count = 0
        self._slot = IntVector()

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        shared = comparison.right
        for child in range(shared.count + shared.clade_count + 1):
            clade = shared.up[child]
            if clade >= 0 and clade != shared.root and shared.verdict[clade] > 0:
                node = shared.node[clade]
                if self.parent[node] == shared.node[shared.up[clade]]:
                    self.linked_siblings.join(
                        self.children.toward(node, shared.node[child]),
                        self.children.toward(node, shared.node[shared.last_leaf[clade]]),
                    )
        if not self.is_binary:
            self._store(shared)

    def _store(self, shared: SharedTree) -> None:
        leaves, forks = shared.count, shared.clade_count + 1
        shift = self.node.size - leaves
        self._slot.reserve(leaves + forks)
        slot = self._slot.data
        for clade in range(leaves, leaves + forks):
            slot[clade] = 0
        for child in range(leaves + forks):
            if child != shared.root:
                slot[shared.up[child]] += 1
        for clade in range(leaves, leaves + forks):
            self.tree.push(self.tree_count)
            self.node.push(shared.node[clade])
            self.size.push(shared.size[clade])
            self.depth.push(0)
            slot[clade] += self.start.data[self.start.size - 1]
            self.start.push(slot[clade])
        self.below.reserve(self.below.size + leaves + forks - 1)
        self.below.size += leaves + forks - 1
        for child in range(leaves + forks):
            if child != shared.root:
                slot[shared.up[child]] -= 1
                item = ~shared.node[child] if child < leaves else child + shift
                self.below.data[slot[shared.up[child]]] = item
        for i in range(shared.clade_count - 1, -1, -1):
            clade = shared.clades[i]
            kept = 1 if shared.verdict[clade] > 0 else 0
            self.depth.data[clade + shift] = self.depth.data[shared.up[clade] + shift] + kept
        self.tree_count += 1

    def node_of(self, item: int) -> int:
        """The supertree node for an entry of `below`."""
        return ~item if item < 0 else self.node.data[item]

    def is_build_tree(self) -> bool:
        """Whether the kept clades hold each clade's children together, as in BUILD's tree."""
        parent = self.parent
        for node in range(1, len(parent)):
            if parent[node] > 0 and self.linked_siblings.find(node) != parent[node] + 1:
                return False
        return True
