"""For each rejected clade, trees that are against it and for the clade that contradicts it."""

from __future__ import annotations

from cladeweave._evidence.clade_trees import CladeTrees
from cladeweave._evidence.tree_pairs import TreePairs
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.compare.comparison import SharedTree
from cladeweave._trees.forest import Forest

SHOWN = 3
FIRST_HOLDERS, CACHE_SIZE = 62, 1 << 16
WORK, WORK_PER_LEAF = 6_000_000, 4


class Opponents:
    """Rejection r has `listed[r]` trees from `trees[first[r]]` on, which are all if fewer.

    `more[r]` is -1 where the run's work limit ended the search before either was so, else 0.

    A tree that is for the contradicting clade and has the three species of the rejection will do,
    and among many similar trees that is enough. For the rest, trees are compared in pairs.
    """

    def __init__(
        self, forest: Forest, reference: Forest, rejections: Ints, records: Ints, held: CladeTrees
    ) -> None:
        count = len(rejections) // 5
        self.trees, self.listed = arrays.ints(SHOWN * count, 0), arrays.ints(count, 0)
        self.more = arrays.ints(count, 0)
        self.first = arrays.count(0, count)
        if not count:
            return
        self.found, self.found_count, self.cut = self.trees, self.listed, self.more
        self.rejection, self.record = rejections, records
        self.holder, self.holder_start, self.holder_count = held.trees, held.start, held.counts
        self.start, self.parent = forest.start, forest.parent
        self.end = reference.subtree_ends()
        self.cached = arrays.longs(2 * CACHE_SIZE, -1)
        self.open_at = arrays.scratch(2 * max(forest.tree_sizes()), -1)
        self.compared_with = arrays.scratch(forest.tree_count, -1)
        self.record_start = arrays.scratch(forest.tree_count + 1, 0)
        self.pairs = TreePairs(forest, WORK + WORK_PER_LEAF * forest.leaf_count())
        self.waiting = IntVector()
        self._find_all()

    def _find_all(self) -> None:
        for i in range(0, len(self.record), 4):
            self.record_start[self.record[i] + 1] += 1
        first, row = arrays.view(self.first), 0
        for i in range(len(first)):
            first[i] *= SHOWN
        for tree in range(len(self.compared_with)):
            self.record_start[tree + 1] += self.record_start[tree]
        for tree in range(len(self.compared_with)):
            self.waiting.size = 0
            while row < len(self.cut) and self.rejection[5 * row] < self.start[tree + 1]:
                if not self._by_three_species(row):
                    self.waiting.push(row)
                    self.open_at[self.rejection[5 * row] - self.start[tree]] = row
                row += 1
            self.open_count = self.waiting.size
            if self.open_count:
                self._by_comparison(tree)

    def _by_three_species(self, row: int) -> bool:
        """Whether that settles it."""
        clade = self.rejection[5 * row + 1]
        bits = self._holders_with(clade, self.rejection[5 * row + 2])
        for i in range(3, 5):
            if bits:
                bits &= self._holders_with(clade, self.rejection[5 * row + i])
        place = self.holder_start[clade]
        while bits and self.found_count[row] < SHOWN:
            if bits & 1:
                self._add(row, self.holder[place])
            bits >>= 1
            place += 1
        return self.found_count[row] == min(SHOWN, self.holder_count[clade])

    def _holders_with(self, clade: int, species: int) -> int:
        """A bit for each of the first trees for a clade: whether it has the species."""
        key = clade
        key = key << 31 | species
        slot = 2 * ((clade * 40503 + species) & (CACHE_SIZE - 1))
        if self.cached[slot] != key:
            first, bits = self.holder_start[clade], 0
            bit = 1
            for i in range(first, min(first + FIRST_HOLDERS, self.holder_start[clade + 1])):
                if self.pairs.leaf(self.holder[i], species) >= 0:
                    bits |= bit
                bit <<= 1
            self.cached[slot], self.cached[slot + 1] = key, bits
        return self.cached[slot + 1]

    def _add(self, row: int, tree: int) -> None:
        """In input order, and once."""
        first, count = SHOWN * row, self.found_count[row]
        for i in range(count):
            if self.found[first + i] == tree:
                return
        while count and self.found[first + count - 1] > tree:
            self.found[first + count] = self.found[first + count - 1]
            count -= 1
        self.found[first + count] = tree
        self.found_count[row] += 1

    def _by_comparison(self, tree: int) -> None:
        self.compared_with[tree] = tree
        self.pairs.hold(tree)
        partners = self.pairs.partners() if self.pairs.work_left > 0 else None
        for other in partners or ():
            if self.open_count and self.pairs.work_left > 0:
                self._compare(tree, other)
        for i in range(self.waiting.size):
            row = self.waiting.data[i]
            node, clade = self.rejection[5 * row] - self.start[tree], self.rejection[5 * row + 1]
            is_complete = partners is not None
            if not is_complete:
                place, stop = self.holder_start[clade], self.holder_start[clade + 1]
                while place < stop and self.open_at[node] >= 0 and self.pairs.work_left > 0:
                    self._compare(tree, self.holder[place])
                    place += 1
                is_complete = place - self.holder_start[clade] == self.holder_count[clade]
            if self.open_at[node] >= 0 and (self.pairs.work_left <= 0 or not is_complete):
                self.cut[row] = -1
            self.open_at[node] = -1

    def _compare(self, tree: int, other: int) -> None:
        self.pairs.work_left -= 1
        if self.compared_with[other] == tree:
            return
        self.compared_with[other] = tree
        if self.pairs.judge(other):
            self._note_verdicts(tree, other, self.pairs.own)

    def _note_verdicts(self, tree: int, other: int, own: SharedTree) -> None:
        for i in range(own.clade_count):
            clade = own.clades[i]
            node = own.node[clade]
            while own.verdict[clade] < 0 and node != own.node[own.up[clade]]:
                row = self.open_at[node - self.start[tree]]
                if row >= 0 and self._is_for(other, self.rejection[5 * row + 1]):
                    self._add(row, other)
                    holders = self.holder_count[self.rejection[5 * row + 1]]
                    if self.found_count[row] == min(SHOWN, holders):
                        self.open_at[node - self.start[tree]] = -1
                        self.open_count -= 1
                if node != own.node[clade]:
                    self.pairs.work_left -= 1
                node = self.parent[node]

    def _is_for(self, tree: int, clade: int) -> bool:
        """A tree's records are in postorder, so the last one within a clade is the highest."""
        low, high = self.record_start[tree], self.record_start[tree + 1]
        while low < high:
            middle = (low + high) >> 1
            node = self.record[4 * middle + 2]
            if node < self.end[clade] and (node >= clade or self.end[node] <= clade):
                low = middle + 1
            else:
                high = middle
        if low == self.record_start[tree]:
            return False
        last = 4 * (low - 1)
        return self.record[last + 1] > 0 and self.record[last + 3] < clade <= self.record[last + 2]
