"""What a rooted tree has against each position of the root of another.

At every inner node of the tree, one shared species is drawn from each direction. If the partner
puts some of those in a clade, it objects to any root in their directions. For two trees that are
compatible without roots, the positions free of objections are exactly the compatible ones,
whichever species are drawn.
"""

from __future__ import annotations

from cladeweave._trees import arrays, codes
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Ints, Sorter
from cladeweave._trees.forest import Forest

NONE, LEAF_BITS = 1 << 62, (1 << 31) - 1


class Objections:
    """No tree may have a species twice. `total` starts at the first position of the tree."""

    def __init__(self, forest: Forest, name_codes: Ints) -> None:
        self.start, self.parent, self.species = forest.start, forest.parent, forest.species
        self.end, self.ancestors = forest.subtree_ends(), Ancestors(forest)
        self.code = name_codes
        largest = 2 * max(forest.tree_sizes())
        # A draw is a random key in the high bits and the partner's leaf in the low ones.
        self.draw_below, self.draw_above = arrays.longs(largest, 0), arrays.longs(largest, 0)
        self.upward, self.downward = arrays.ints(largest, 0), arrays.ints(largest, 0)
        self.at_node = arrays.ints(largest, 0)
        self.total = arrays.reals(2 * largest, 0)
        self.around = Sorter(largest)
        self.leaf_table = arrays.ints(2 * forest.node_count, -1)
        self._fill_table()

    def clear(self, tree: int) -> None:
        for i in range(2 * (self.start[tree + 1] - self.start[tree])):
            self.total[i] = 0

    def add(self, tree: int, partner: int, its_root: int, salt: int, weight: float) -> bool:
        """Add the objections of a partner. True if no root escapes them: the two conflict."""
        root, count = self.start[tree], self.start[tree + 1] - self.start[tree]
        self._draw(tree, partner, salt)
        for i in range(count):
            if self.species[root + i] < 0 and self.draw_below[i] != NONE:
                self._object_at(root, root + i, its_root)
        least = 0
        for i in range(count):
            least += self.upward[i]
        self.at_node[0] = least
        self.total[1] += weight * least
        for i in range(1, count):
            on_edge = self.at_node[self.parent[root + i] - root] + self.downward[i]
            self.at_node[i] = on_edge - self.upward[i]
            self.total[2 * i] += weight * on_edge
            self.total[2 * i + 1] += weight * self.at_node[i]
            least = min(least, self.at_node[i])
        return least > 0

    def _draw(self, tree: int, partner: int, salt: int) -> None:
        root, count = self.start[tree], self.start[tree + 1] - self.start[tree]
        for i in range(count):
            self.draw_below[i] = NONE
            self.upward[i] = self.downward[i] = 0
        for i in range(count - 1, 0, -1):
            own = self.species[root + i]
            leaf = self.leaf_table[self._slot(partner, own)] if own >= 0 else -1
            if leaf >= 0:
                self.draw_below[i] = (codes.mix(self.code[own] ^ salt) & ~LEAF_BITS) | leaf
            above = self.parent[root + i] - root
            self.draw_below[above] = min(self.draw_below[above], self.draw_below[i])
        self.draw_above[0] = NONE
        for i in range(1, count):
            self.draw_above[i] = self.draw_below[0]
            if self.draw_below[i] == self.draw_below[0] and self.draw_below[i] != NONE:
                above = self.parent[root + i]
                self.draw_above[i] = self.draw_above[above - root]
                sibling = above + 1
                while sibling < self.end[above]:
                    if sibling != root + i:
                        draw = self.draw_below[sibling - root]
                        self.draw_above[i] = min(self.draw_above[i], draw)
                    sibling = self.end[sibling]

    def _object_at(self, root: int, node: int, its_root: int) -> None:
        count = self._note(0, self.draw_above[node - root], node, its_root)
        child = node + 1
        while child < self.end[node]:
            count = self._note(count, self.draw_below[child - root], child, its_root)
            child = self.end[child]
        if count < 3:
            return
        self.around.sort(count)
        top = self._meet(0, count - 1, its_root)
        for i in range(count - 1):
            if self._meet(i, i + 1, its_root) != top:
                for j in range(i, i + 2):
                    if self.around.items[j] == node:
                        self.upward[node - root] = 1
                    else:
                        self.downward[self.around.items[j] - root] = 1

    def _note(self, count: int, draw: int, direction: int, its_root: int) -> int:
        """The keys put the leaves in an order of the partner, read from its root."""
        if draw == NONE:
            return count
        leaf = draw & LEAF_BITS
        self.around.keys[count] = leaf if leaf >= its_root >> 1 else leaf + LEAF_BITS + 1
        self.around.items[count] = direction
        return count + 1

    def _meet(self, i: int, j: int, its_root: int) -> int:
        """The common ancestor of two drawn leaves under the partner's root; -1 for a new root."""
        first, second = self.around.keys[i] & LEAF_BITS, self.around.keys[j] & LEAF_BITS
        pivot = its_root >> 1
        first_below = pivot <= first < self.end[pivot]
        second_below = pivot <= second < self.end[pivot]
        if first_below != second_below:
            return pivot if its_root & 1 else -1
        common = self.ancestors.common(first, second)
        if first_below or not common <= pivot < self.end[common]:
            return common
        return max(self.ancestors.common(first, pivot), self.ancestors.common(second, pivot))

    def _fill_table(self) -> None:
        for tree in range(len(self.start) - 1):
            for node in range(self.start[tree], self.start[tree + 1]):
                if self.species[node] >= 0:
                    self.leaf_table[self._slot(tree, self.species[node])] = node

    def _slot(self, tree: int, species: int) -> int:
        """Each tree has a hash table from species to leaves."""
        low, high = 2 * self.start[tree], 2 * self.start[tree + 1]
        slot = low + (((self.code[species] & LEAF_BITS) * (high - low)) >> 31)
        while self.leaf_table[slot] >= 0 and self.species[self.leaf_table[slot]] != species:
            slot = slot + 1 if slot + 1 < high else low
        return slot
