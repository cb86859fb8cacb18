"""The length that each gene gives an edge of the species tree, whatever its own shape is there."""

from __future__ import annotations

from math import nan

from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.mixed_nodes import MixedNodes
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Reals


class PartDistances:
    """From the mean distances between the parts around the edge, by the four-point condition.

    A row has, for each part, the number of leaves in a subtree and their summed distances to the
    top of its edge.
    """

    def __init__(self, genes: BinaryGenes) -> None:
        self.genes, self.mixed = genes, MixedNodes(genes)
        self.leaves = arrays.reals(4 * genes.most_leaves + 8, 0)
        self.reach = arrays.reals(4 * genes.most_leaves + 8, 0)
        self.between = arrays.reals(16, 0)
        size, length = self.genes.size, self.genes.length
        self.whole_reach = arrays.reals(len(size), 0)
        for node in range(len(size) - 1, -1, -1):
            self.whole_reach[node] = size[node] * length[node]
            if size[node] > 1:
                self.whole_reach[node] += self.whole_reach[node + 1]
                self.whole_reach[node] += self.whole_reach[node + 2 * size[node + 1]]

    def by_gene(self, parts: tuple[int, ...]) -> Reals:
        """NaN for a gene that lacks a part, and negative for one that has another shape.

        With an empty fourth part, the edge is that of the first part, a single species.
        """
        self.mixed.mark(parts)
        is_tip = not parts[3]
        result = arrays.reals(len(self.genes.weight), nan)
        length = arrays.real_view(result)
        for tree in range(len(length)):
            if not self.mixed.has_parts(tree, 3 if is_tip else 4):
                continue
            self._sum_up(tree)
            if is_tip:
                length[tree] = (self._mean(0, 1) + self._mean(0, 2) - self._mean(1, 2)) / 2
            else:
                across = self._mean(0, 2) + self._mean(0, 3) + self._mean(1, 2) + self._mean(1, 3)
                length[tree] = across / 4 - (self._mean(0, 1) + self._mean(2, 3)) / 2
        return result

    def _mean(self, one: int, other: int) -> float:
        total = self.between[4 * one + other] + self.between[4 * other + one]
        return total / self.mixed.leaves_in[one] / self.mixed.leaves_in[other]

    def _sum_up(self, tree: int) -> None:
        """Children before parents, with a stack of rows."""
        for pair in range(16):
            self.between[pair] = 0
        root, row = 2 * self.genes.first_leaf[tree] - tree, -4
        for i in range(self.mixed.find(tree) - 1, -1, -1):
            node = self.mixed.nodes[i]
            for side in range(2):
                child = node + (2 * self.genes.size[node + 1] if side else 1)
                own = self.mixed.part[child - root]
                if own >= 0:
                    row += 4
                    for part in range(4):
                        self.leaves[row + part] = self.genes.size[child] if part == own else 0
                        self.reach[row + part] = self.whole_reach[child] if part == own else 0
            row -= 4
            for one in range(4):
                for other in range(4):
                    self.between[4 * one + other] += (
                        self.reach[row + one] * self.leaves[row + 4 + other]
                        + self.leaves[row + one] * self.reach[row + 4 + other]
                    )
            for part in range(row, row + 4):
                self.leaves[part] += self.leaves[part + 4]
                self.reach[part] += (
                    self.reach[part + 4] + self.leaves[part] * self.genes.length[node]
                )
