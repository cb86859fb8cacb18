"""Where in each gene the four parts of the species meet.

Each leaf has the colour of its part. From one set of parts to the next, only the leaves that change
are touched. So neighbouring edges of a species tree cost little, however large their parts are.
"""

from __future__ import annotations

from array import array

from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector

WORD, LOW_BITS = (1 << 64) - 1, 0x5555_5555_5555_5555
DE_BRUIJN = 0x03F7_9D71_B4CB_0A89
"""Its product with each power of two has other bits at the top."""


class Colouring:
    """A word has the colours of 32 leaves. It is flagged if a colour may end within it."""

    def __init__(self, genes: BinaryGenes, places: Ints) -> None:
        self.genes, self.place_count, trees = genes, len(places) - 1, genes.forest.tree_count
        first_leaf = self.genes.first_leaf
        self.leaves_at = Groups(arrays.gather(places, genes.leaf_species), len(places))
        tree_of = arrays.scratch(len(genes.leaf_species), 0)
        self.held = arrays.ints(4 * trees, 0)
        for tree in range(trees):
            self.held[4 * tree] = first_leaf[tree + 1] - first_leaf[tree]
            for leaf in range(first_leaf[tree], first_leaf[tree + 1]):
                tree_of[leaf] = tree
        self.tree_at = arrays.gather(arrays.behind(tree_of), self.leaves_at.in_order)
        self.words = array("Q", [0]) * (len(tree_of) // 32 + 2)
        self.flags = array("Q", [0]) * (len(self.words) // 64 + 1)
        self.changes = arrays.ints(genes.most_leaves + 1, 0)
        self.bit_at = _BIT_AT
        # Each run of places is its end and its colour; in the new ones, its part.
        self.runs, self.new_runs = IntVector(), IntVector()
        self.runs.push_two(self.place_count, 0)
        self.overlap, self.part_of = arrays.ints(16, 0), arrays.count(0, 4)
        self.colour_of = arrays.count(0, 4)

    def paint(self, parts: tuple[tuple[int, ...], ...]) -> None:
        self.new_runs.size = 0
        for end, part in sorted([(end, p) for p, own in enumerate(parts) for end in own[1::2]]):
            self.new_runs.push_two(min(end, self.place_count), part)
        for cell in range(16):
            self.overlap[cell] = 0
        self._compare_runs(False)
        for _ in range(4):
            self._keep_largest_overlap()
        self._compare_runs(True)
        for run in range(0, self.new_runs.size, 2):
            self.new_runs.data[run + 1] = self.colour_of[self.new_runs.data[run + 1]]
        self.runs, self.new_runs = self.new_runs, self.runs

    def _compare_runs(self, repaints: bool) -> None:
        low = old = new = 0
        while low < self.place_count:
            high = min(self.runs.data[old], self.new_runs.data[new])
            colour, part = self.runs.data[old + 1], self.new_runs.data[new + 1]
            if not repaints:
                self.overlap[4 * colour + part] += high - low
            elif colour != self.colour_of[part]:
                self._repaint(low, high, colour, self.colour_of[part])
            old += 2 * (self.runs.data[old] == high)
            new += 2 * (self.new_runs.data[new] == high)
            low = high

    def _keep_largest_overlap(self) -> None:
        largest = 0
        for cell in range(16):
            if self.overlap[cell] > self.overlap[largest]:
                largest = cell
        colour, part = largest >> 2, largest & 3
        self.part_of[colour], self.colour_of[part] = part, colour
        for other in range(4):
            self.overlap[4 * colour + other] = self.overlap[4 * other + part] = -1

    def _repaint(self, low: int, high: int, old: int, new: int) -> None:
        change, one = old ^ new, 1
        for i in range(self.leaves_at.start[low], self.leaves_at.start[high]):
            leaf, tree = self.leaves_at.members[i], self.tree_at[i]
            self.words[leaf >> 5] ^= change << 2 * (leaf & 31)
            self.flags[leaf >> 11] |= one << (leaf >> 5 & 63)
            if leaf and not leaf & 31:
                self.flags[(leaf - 1) >> 11] |= one << ((leaf - 1) >> 5 & 63)
            self.held[4 * tree + old] -= 1
            self.held[4 * tree + new] += 1

    def part_at(self, leaf: int) -> int:
        return self.part_of[self.words[leaf >> 5] >> 2 * (leaf & 31) & 3]

    def find_changes(self, first: int, last: int) -> int:
        """Lists the leaves after which the colour changes, then `last`. Returns their number."""
        count, one = 0, 1
        for group in range(first >> 11, (last >> 11) + 1):
            skipped = max(0, (first >> 5) - 64 * group)
            flags = self.flags[group] >> skipped << skipped
            while flags:
                word = 64 * group + self._lowest(flags)
                if word > last >> 5:
                    break
                flags &= flags - 1
                differ = self.words[word] ^ (self.words[word] >> 2 | self.words[word + 1] << 62)
                differ = (differ | differ >> 1) & LOW_BITS
                if not differ:
                    self.flags[group] ^= one << (word & 63)
                while differ:
                    self.changes[count] = leaf = 32 * word + (self._lowest(differ) >> 1)
                    count += first <= leaf < last
                    differ &= differ - 1
        self.changes[count] = last
        return count

    def _lowest(self, bits: int) -> int:
        return self.bit_at[((bits ^ bits & (bits - 1)) * DE_BRUIJN & WORD) >> 58]


_BIT_AT = arrays.inverse(
    arrays.ints_of([(DE_BRUIJN << bit & WORD) >> 58 for bit in arrays.count(0, 64)]), 64
)


class MixedNodes:
    """A node is mixed if it has leaves of several parts. All other subtrees can be summed up.

    So can the `stem`: the way down from the root while only leaves of one part, the `outer` one,
    branch off. Each gene keeps its last stem, since the next is mostly much the same.
    """

    def __init__(self, genes: BinaryGenes, places: Ints) -> None:
        self.genes, self.colouring = genes, Colouring(genes, places)
        self.leaves_in = arrays.ints(4, 0)
        self.nodes = arrays.ints(genes.most_leaves, 0)
        self.part = arrays.ints(2 * genes.most_leaves, 0)
        self.root_part, self.outer, self.kept, self.top = -1, 0, 0, 0
        self.stem_end = arrays.ints(genes.forest.tree_count, 0)
        room = 0
        for tree in range(len(self.stem_end)):
            self.stem_end[tree] = room
            room += self._height(tree)
        self.stem, self.stem_leaf = arrays.ints(room, 0), arrays.ints(room, 0)
        for tree in range(len(self.stem_end)):
            self.stem[self.stem_end[tree]] = 2 * self.genes.first_leaf[tree] - tree
            self.stem_leaf[self.stem_end[tree]] = self.genes.first_leaf[tree]

    def _height(self, tree: int) -> int:
        """The most inner nodes on a way down."""
        root, depth, height = 2 * self.genes.first_leaf[tree] - tree, self.part, 0
        depth[0] = 0
        for node in range(2 * self.genes.size[root] - 1):
            height = max(height, depth[node])
            if self.genes.size[root + node] > 1:
                right = node + 2 * self.genes.size[root + node + 1]
                depth[node + 1] = depth[right] = depth[node] + 1
        return height

    def mark(self, parts: tuple[tuple[int, ...], ...]) -> None:
        self.colouring.paint(parts)
        self.root_part = -1
        for part in range(4):
            if self.colouring.place_count + 1 in parts[part]:
                self.root_part = part

    def has_parts(self, tree: int, needed: int) -> bool:
        """Whether it has the first few parts, which `leaves_in` then counts. A root may be one."""
        for part in range(4):
            self.leaves_in[part] = self.colouring.held[4 * tree + self.colouring.colour_of[part]]
            has_root = part == self.root_part and self.genes.rooted[tree]
            if part < needed and not (self.leaves_in[part] or has_root):
                return False
        return True

    def find(self, tree: int) -> int:
        """Lists the mixed `nodes` from the end of the stem in preorder, and returns their number.

        `part` gets the part of each of their children, or -1, at its distance from the root.
        The gene must have leaves of three parts.
        """
        colouring = self.colouring
        first, last = self.genes.first_leaf[tree], self.genes.first_leaf[tree + 1] - 1
        root, change_count = 2 * first - tree, colouring.find_changes(first, last)
        low, high = colouring.changes[0] + 1, colouring.changes[change_count - 1]
        self.outer = colouring.part_at(first)
        if colouring.part_at(last) != self.outer:
            if low >= first + self.genes.size[root + 1]:
                high = last
            else:
                self.outer, low = colouring.part_at(last), first
        self._move_stem(tree, low, high)
        node, leaf, count = self.stem[self.top], self.stem_leaf[self.top], 0
        end, change = leaf + self.genes.size[node], 0
        while leaf < end:
            size = self.genes.size[node]
            change += colouring.changes[change] < leaf
            if colouring.changes[change] < leaf + size - 1:
                self.nodes[count], self.part[node - root] = node, -1
                node, count = node + 1, count + 1
            else:
                self.part[node - root] = colouring.part_at(leaf)
                node, leaf = node + 2 * size - 1, leaf + size
        return count

    def _move_stem(self, tree: int, low: int, high: int) -> None:
        """To the common ancestor of two leaves, at `top`. Up to `kept` it stays as it was."""
        at = self.stem_end[tree]
        while (
            low < self.stem_leaf[at] or high - self.stem_leaf[at] >= self.genes.size[self.stem[at]]
        ):
            at -= 1
        self.kept, node, leaf = at, self.stem[at], self.stem_leaf[at]
        while True:
            left_size = self.genes.size[node + 1]
            if high < leaf + left_size:
                node += 1
            elif low >= leaf + left_size:
                node, leaf = node + 2 * left_size, leaf + left_size
            else:
                break
            at += 1
            self.stem[at], self.stem_leaf[at] = node, leaf
        self.top = self.stem_end[tree] = at

    def beside(self, at: int) -> int:
        """The sibling of a node of the stem."""
        above, node = self.stem[at - 1], self.stem[at]
        return above + (2 * self.genes.size[node] if node == above + 1 else 1)
