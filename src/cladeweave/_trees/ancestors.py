"""Lowest common ancestors in constant time and near-linear space."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest

BLOCK_BITS = 4


class Ancestors:
    """In preorder, the common ancestor of nodes a < b is the least parent among a + 1 to b.

    Range minima come from a sparse table over blocks; the ends of a range are scanned.
    """

    def __init__(self, forest: Forest) -> None:
        self.parent = forest.parent
        self.blocks = len(self.parent) >> BLOCK_BITS
        self.log = arrays.scratch(self.blocks + 1, 0)
        for span in range(2, self.blocks + 1):
            self.log[span] = self.log[span >> 1] + 1
        levels = self.log[self.blocks] + 1
        self.table = arrays.scratch(self.blocks * levels, 0)
        for block in range(self.blocks):
            self.table[block] = self._scan(block << BLOCK_BITS, (block + 1) << BLOCK_BITS)
        for level in range(1, levels):
            below, half = (level - 1) * self.blocks, 1 << (level - 1)
            for block in range(self.blocks - 2 * half + 1):
                least = min(self.table[below + block], self.table[below + block + half])
                self.table[below + self.blocks + block] = least

    def common(self, first: int, second: int) -> int:
        """The lowest common ancestor of two nodes of one tree."""
        if first == second:
            return first
        low, high = min(first, second) + 1, max(first, second) + 1
        left, right = (low >> BLOCK_BITS) + 1, (high - 1) >> BLOCK_BITS
        if left >= right:
            return self._scan(low, high)
        row = self.log[right - left] * self.blocks
        least = min(self._scan(low, left << BLOCK_BITS), self._scan(right << BLOCK_BITS, high))
        last = right - (1 << self.log[right - left])
        return min(least, self.table[row + left], self.table[row + last])

    def _scan(self, low: int, high: int) -> int:
        least = self.parent[low]
        for node in range(low + 1, high):
            least = min(least, self.parent[node])
        return least


def images(forest: Forest, tree: Forest) -> Ints:
    """For each node of `forest`, the common ancestor of its species in `tree`, which has them."""
    result = arrays.gather(arrays.inverse(tree.species, tree.species_count), forest.species)
    ancestors, image, parent = Ancestors(tree), arrays.view(result), arrays.view(forest.parent)
    for node in range(forest.node_count - 1, -1, -1):
        above = parent[node]
        if above >= 0:
            so_far = image[node] if image[above] < 0 else image[above]
            image[above] = ancestors.common(so_far, image[node])
    return result
