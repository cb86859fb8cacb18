"""BUILD's graph within one polytomy, on the input that was kept."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, IntVector, UnionFind
from cladeweave._trees.comparison import Children, Comparison, Observer, SharedTree
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import HELD

# The kept input, as the supertree cut down to each tree's species.


class Restrictions(Observer):
    """A fork is an inner node of such a restriction; the tree itself may lack it.

    Fork f belongs to `tree[f]`, has `size[f]` species and stands for the supertree's `node[f]`.
    `depth[f]` counts the tree's kept clades that hold it. `below[start[f]:start[f + 1]]` are its
    children: forks, or the supertree's leaves with all bits inverted.

    A binary supertree needs no search, so no forks are stored for it.
    """

    def __init__(self, supertree: Forest) -> None:
        self.parent, self.children = supertree.parent, Children(supertree)
        self.is_binary = supertree.is_binary()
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
            if clade >= 0 and clade != shared.root and shared.verdict[clade] == HELD:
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
            slot[clade] += self.start.last()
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
            kept = 1 if shared.verdict[clade] == HELD else 0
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


# Sets of species within one polytomy of BUILD's tree, and the components of BUILD's graph on them.
#
# Such a set is a *side*: the search for forced clades always holds one side against another.
#
# The invariant is that a side is stored as subtrees of the supertree, each of which is known to be
# connected in the graph. A subtree is a leaf, or a clade whose parent lies wholly in the side. So
# only the input trees with species in two of the subtrees can link anything, and the cost does not
# depend on the number of species.


BEYOND = 0x7FFFFFFF
# The fields at the head of a side, and those of an entry.
SUBTREE_COUNT, ENTRY_COUNT, HEAD_SIZE = 0, 1, 2
TREE, ITEM, DEPTH, ENTRY_SIZE = 0, 1, 2, 3
# The bits of `links`.
BY_MAIN_TREE, BY_OTHER_TREE = 1, 2


class Sides:
    """A side is named by its place in `stack`, which has its head, its subtrees and its entries.

    An *entry* says that an input tree has species in one of the subtrees. Its item (see
    `Restrictions.below`) stands for those species. Its depth counts the tree's kept clades that
    hold both them and the species of the tree's previous entry.

    `divide` and `open` find the *parts* of a side, which are its components, and `add_part` makes
    a new side of one. A part is named by its first subtree, counted within the side. Its `links`
    say which trees tie it to the other side. The `main_tree` has the most species of the polytomy.
    """

    def __init__(self, supertree: Forest, restrictions: Restrictions) -> None:
        self.kept, self.parent, self.end = restrictions, supertree.parent, supertree.subtree_ends()
        self.size = supertree.leaves_below()
        nodes = supertree.node_count
        self.forks = Groups(self.kept.node.to_array(), nodes)
        self.stack = IntVector()
        self.polytomy = self.main_tree = self.side = self.part_count = self.work = self.stamp = 0
        self.fork_at = arrays.scratch(self.kept.tree_count, -1)
        self.met = arrays.scratch(self.kept.tree_count, 0)
        self.fork_opened = arrays.scratch(self.kept.node.size, 0)
        self.node_opened = arrays.scratch(nodes, 0)
        self.parts, self.links = UnionFind(nodes), arrays.scratch(nodes, 0)
        self.part = self.parts.leader
        self.next_subtree, self.first_entry = arrays.scratch(nodes, 0), arrays.scratch(nodes, 0)
        self.has_whole_parent = arrays.scratch(nodes, 0)
        self.next_entry, self.entry_subtree, self.floor = IntVector(), IntVector(), IntVector()

    def subtree_count(self, side: int) -> int:
        return self.stack.data[side + SUBTREE_COUNT]

    def subtree(self, side: int, index: int) -> int:
        return self.stack.data[side + HEAD_SIZE + index]

    def entry_count(self, side: int) -> int:
        return self.stack.data[side + ENTRY_COUNT]

    def entry_tree(self, side: int, index: int) -> int:
        return self.stack.data[self._entry(side, index) + TREE]

    def _entry_item(self, side: int, index: int) -> int:
        return self.stack.data[self._entry(side, index) + ITEM]

    def _entry_depth(self, side: int, index: int) -> int:
        return self.stack.data[self._entry(side, index) + DEPTH]

    def _entry(self, side: int, index: int) -> int:
        return side + HEAD_SIZE + self.subtree_count(side) + ENTRY_SIZE * index

    def fullest_fork(self, node: int) -> int:
        """That of the node's main tree, or -1."""
        fullest, size = -1, self.kept.size
        for i in range(self.forks.start[node], self.forks.start[node + 1]):
            if fullest < 0 or size.data[self.forks.members[i]] > size.data[fullest]:
                fullest = self.forks.members[i]
        return fullest

    def is_covered(self, side: int) -> bool:
        """Whether the main tree has all its species."""
        missing = 0
        for i in range(self.subtree_count(side)):
            missing += self.size[self.subtree(side, i)]
        for i in range(self.entry_count(side)):
            if self.entry_tree(side, i) == self.main_tree:
                item = self._entry_item(side, i)
                missing -= 1 if item < 0 else self.kept.size.data[item]
        return missing == 0

    def open(self, polytomy: int) -> None:
        """Start afresh, with the children of a node as the parts."""
        self.polytomy, self.stack.size = polytomy, 0
        self.main_tree = self.kept.tree.data[self.fullest_fork(polytomy)]
        for i in range(self.forks.start[polytomy], self.forks.start[polytomy + 1]):
            self.fork_at[self.kept.tree.data[self.forks.members[i]]] = self.forks.members[i]
        self.stamp += 1
        side = self._begin_side()
        self._push_children(polytomy)
        self._end_subtrees(side)
        self._push_new_trees(polytomy)
        self._end_side(side)
        self.divide(side, side)

    def divide(self, side: int, other: int) -> int:
        """Count the components of `side` in BUILD's graph on both sides."""
        self.stamp += 1
        for i in range(self.entry_count(other)):
            self.met[self.entry_tree(other, i)] = self.stamp
        self.work += self.entry_count(other)
        return self._divide(side)

    def is_held_by(self, side: int, tree: int) -> bool:
        """Whether the side is connected beside any other that has species of this tree."""
        self.stamp += 1
        self.met[tree] = self.stamp
        return self._divide(side) == 1

    def spans_polytomy(self, tree: int) -> bool:
        return self.fork_at[tree] >= 0 and self.kept.node.data[self.fork_at[tree]] == self.polytomy

    def _divide(self, side: int) -> int:
        subtrees, entries = self.subtree_count(side), self.entry_count(side)
        self.side, self.part_count = side, subtrees
        self.work += 4 + subtrees + entries
        for i in range(subtrees):
            self.part[i] = i
            self.links[i] = 0
        self.floor.reserve(entries)
        self.entry_subtree.reserve(entries)
        self.next_entry.reserve(entries)
        first = 0
        while first < entries:
            first = self._link_by_tree(first)
        if self.part_count > 1:
            self._sort_into_parts()
        return self.part_count

    def _link_by_tree(self, first: int) -> int:
        """Link the subtrees that one tree has in a clade, and return the next tree's first entry.

        A clade links its species only while it lacks some species that the tree has on the two
        sides. That is so if it is deeper than `floor`.
        """
        side = self.side
        tree, stop, floor = self.entry_tree(side, first), first + 1, BEYOND
        while stop < self.entry_count(side) and self.entry_tree(side, stop) == tree:
            floor = min(floor, self._entry_depth(side, stop))
            stop += 1
        if self.met[tree] == self.stamp:
            floor = self.kept.depth.data[self.fork_at[tree]]
        for i in range(first, stop):
            subtree = self._subtree_of(self.kept.node_of(self._entry_item(side, i)))
            self.entry_subtree.data[i], self.floor.data[i] = subtree, floor
            if self.met[tree] == self.stamp:
                self.links[subtree] |= BY_MAIN_TREE if tree == self.main_tree else BY_OTHER_TREE
            if i > first and self._entry_depth(side, i) > floor:
                self.part_count -= self.parts.join(subtree, self.entry_subtree.data[i - 1])
        return stop

    def _subtree_of(self, node: int) -> int:
        low, high = 0, self.subtree_count(self.side)
        while high - low > 1:
            middle = (low + high) >> 1
            if self.subtree(self.side, middle) <= node:
                low = middle
            else:
                high = middle
        return low

    def _sort_into_parts(self) -> None:
        side, count, border = self.side, self.subtree_count(self.side), -1
        for i in range(count):
            self.part[i] = self.part[self.part[i]]
            self.links[self.part[i]] |= self.links[i]
            self.next_subtree[i] = self.first_entry[i] = -1
            if i > 0 and self.part[i] != self.part[i - 1]:
                border = self.subtree(side, i - 1)
            self.has_whole_parent[i] = border < self.parent[self.subtree(side, i)]
        border = BEYOND
        for i in range(count - 1, -1, -1):
            if i + 1 < count and self.part[i] != self.part[i + 1]:
                border = self.subtree(side, i + 1)
            if border < self.end[self.parent[self.subtree(side, i)]]:
                self.has_whole_parent[i] = 0
            if self.part[i] != i:
                self.next_subtree[i] = self.next_subtree[self.part[i]]
                self.next_subtree[self.part[i]] = i
        for i in range(self.entry_count(side) - 1, -1, -1):
            part = self.part[self.entry_subtree.data[i]]
            self.next_entry.data[i] = self.first_entry[part]
            self.first_entry[part] = i

    def add_part(self, part: int) -> int:
        """A clade that has lost some of its siblings may fall apart, so it is opened."""
        self.stamp += 1
        side, member = self._begin_side(), part
        while member >= 0:
            node = self.subtree(self.side, member)
            if self.has_whole_parent[member] or self.end[node] == node + 1:
                self.stack.push(node)
            else:
                self._push_children(node)
            member = self.next_subtree[member]
        self._end_subtrees(side)
        self._push_entries(part)
        member = part
        while member >= 0:
            if self.node_opened[self.subtree(self.side, member)] == self.stamp:
                self._push_new_trees(self.subtree(self.side, member))
            member = self.next_subtree[member]
        self._end_side(side)
        return side

    def _push_entries(self, part: int) -> None:
        index, previous, begin = self.first_entry[part], -1, self.stack.size
        while index >= 0:
            tree, item = self.entry_tree(self.side, index), self._entry_item(self.side, index)
            depth = self.floor.data[index]
            if previous == index - 1:
                depth = self._entry_depth(self.side, index)
            if item >= 0 and self.node_opened[self.kept.node.data[item]] == self.stamp:
                self._push_fork(item, depth)
            else:
                self.stack.push_three(tree, item, depth)
            previous, index = index, self.next_entry.data[index]
            if index < 0 or self.entry_tree(self.side, index) != tree:
                if self.stack.size == begin + ENTRY_SIZE and not self.spans_polytomy(tree):
                    self.stack.size = begin  # it links nothing until its fork is opened
                begin = self.stack.size

    def _push_children(self, node: int) -> None:
        self.node_opened[node] = self.stamp
        child = node + 1
        while child < self.end[node]:
            self.stack.push(child)
            child = self.end[child]

    def _push_new_trees(self, node: int) -> None:
        for i in range(self.forks.start[node], self.forks.start[node + 1]):
            if self.fork_opened[self.forks.members[i]] != self.stamp:
                self._push_fork(self.forks.members[i], 0)

    def _push_fork(self, fork: int, depth: int) -> None:
        self.fork_opened[fork] = self.stamp
        for i in range(self.kept.start.data[fork], self.kept.start.data[fork + 1]):
            self.stack.push_three(self.kept.tree.data[fork], self.kept.below.data[i], depth)
            depth = self.kept.depth.data[fork]

    def _begin_side(self) -> int:
        self.stack.push_two(0, 0)
        return self.stack.size - HEAD_SIZE

    def _end_subtrees(self, side: int) -> None:
        self.stack.data[side + SUBTREE_COUNT] = self.stack.size - side - HEAD_SIZE

    def _end_side(self, side: int) -> None:
        self.stack.data[side + ENTRY_COUNT] = (self.stack.size - self._entry(side, 0)) // ENTRY_SIZE
        self.work += 4 + self.subtree_count(side) + self.entry_count(side)
