"""The weight of the quartets that join four parts of the species in each of the three ways."""

from __future__ import annotations

from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.mixed_nodes import MixedNodes
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Reals

# A root counts as a leaf that is too light to do more than break ties.
ROOT_WEIGHT = 2.0**-20


class QuartetCounter:
    """One pass over just the nodes that hold more than one part.

    Such a subtree is summed up in a row of weights of paths that end at the top of its edge:

    - `single`: from the leaves of each part;
    - `resolved` and `unresolved`: from pairs of two parts, by whether an edge has set them apart.
      Resolution r pairs part p with `p ^ (r + 1)`. Its pair with part 0 is 2r, its other 2r + 1;
    - `waiting`: from resolved pairs that a third leaf has joined. At 4r + p they lack only part p.
    """

    def __init__(self, genes: BinaryGenes) -> None:
        self.genes = genes
        self.mixed, most = MixedNodes(genes), genes.most_leaves
        self.single, self.waiting = arrays.reals(4 * most, 0), arrays.reals(12 * most, 0)
        self.resolved, self.unresolved = arrays.reals(6 * most, 0), arrays.reals(6 * most, 0)
        self.found, self.family = arrays.reals(3, 0), arrays.reals(3, 0)
        self.sums = arrays.reals(7, 0)

    def count(self, parts: tuple[int, ...], per_gene: bool) -> tuple[float, ...]:
        """The weights of 01|23, 02|13 and 03|12, for four bit sets that share out the species.

        With `per_gene`, each gene's weight is shared out among the quartets that it resolves, and
        a family's among its parts. Four more numbers then count the trees that have each
        resolution as a split, and the trees that have all four parts.
        """
        self.mixed.mark(parts)
        genes = self.genes
        for i in range(7):
            self.sums[i] = 0
        tree = 0
        while tree < len(genes.weight):
            first, voters = tree, 0
            self.family[0] = self.family[1] = self.family[2] = 0
            while tree < len(genes.weight) and genes.family[tree] == genes.family[first]:
                if self.mixed.has_parts(tree, 4):
                    voters += self._add_gene(tree, per_gene)
                tree += 1
            for resolution in range(3 if voters else 0):
                self.sums[resolution] += self.family[resolution] / voters
        return tuple(self.sums) if per_gene else (self.sums[0], self.sums[1], self.sums[2])

    def by_gene(self, parts: tuple[int, ...]) -> Reals:
        """The three weights of each gene in turn."""
        self.mixed.mark(parts)
        result = arrays.reals(3 * len(self.genes.weight), 0)
        for tree in range(len(self.genes.weight)):
            if self.mixed.has_parts(tree, 4):
                self._sum_up(tree)
                for resolution in range(3):
                    result[3 * tree + resolution] = self.found[resolution]
        return result

    def _add_gene(self, tree: int, per_gene: bool) -> bool:
        """Whether it resolves a quartet. It has a split if all its quartets there are alike."""
        self._sum_up(tree)
        total = self.found[0] + self.found[1] + self.found[2]
        weight = self.genes.weight[tree] / (total if per_gene and total else 1.0)
        quartets = 1.0
        for part in range(4):
            quartets *= self.mixed.leaves_in[part]
        for resolution in range(3):
            self.family[resolution] += weight * self.found[resolution]
            if self.found[resolution] == total and total > quartets * (1 - 1e-14):
                self.sums[3 + resolution] += self.genes.copies[tree]
        self.sums[6] += self.genes.copies[tree]
        return total > 0

    def _sum_up(self, tree: int) -> None:
        """Children before parents, with a stack of rows."""
        for resolution in range(3):
            self.found[resolution] = 0
        root, row = 2 * self.genes.first_leaf[tree] - tree, -1
        for i in range(self.mixed.find(tree) - 1, -1, -1):
            node = self.mixed.nodes[i]
            left, right = node + 1, node + 2 * self.genes.size[node + 1]
            left_part, right_part = self.mixed.part[left - root], self.mixed.part[right - root]
            if left_part < 0 and right_part < 0:
                row -= 1
                self._join_rows(row)
            elif left_part >= 0 and right_part >= 0:
                row += 1
                self._clear(row)
            if left_part >= 0:
                self._join_leaves(row, left_part, self.genes.mass(left))
            if right_part >= 0:
                self._join_leaves(row, right_part, self.genes.mass(right))
            self._pass_edge(row, node)
        if self.mixed.root_part >= 0 and self.genes.rooted[tree]:
            self._join_leaves(0, self.mixed.root_part, ROOT_WEIGHT)

    def _clear(self, row: int) -> None:
        for i in range(4):
            self.single[4 * row + i] = 0
        for i in range(6):
            self.resolved[6 * row + i] = 0
            self.unresolved[6 * row + i] = 0
        for i in range(12):
            self.waiting[12 * row + i] = 0

    def _join_leaves(self, row: int, part: int, mass: float) -> None:
        """Join a subtree of one part to a row."""
        for resolution in range(3):
            partner, pair = part ^ (resolution + 1), 6 * row + _pair_with(part, resolution)
            triples = 12 * row + 4 * resolution
            self.found[resolution] += self.waiting[triples + part] * mass
            self.waiting[triples + partner] += self.resolved[pair ^ 1] * mass
            self.unresolved[pair] += self.single[4 * row + partner] * mass
        self.single[4 * row + part] += mass

    def _join_rows(self, row: int) -> None:
        """Join the next row to this one."""
        ours, theirs = 4 * row, 4 * row + 4
        for resolution in range(3):
            found = 0.0
            for part in range(4):
                partner, triple = part ^ (resolution + 1), 12 * row + 4 * resolution + part
                opposite = 6 * row + (_pair_with(part, resolution) ^ 1)
                found += self.waiting[triple] * self.single[theirs + part]
                found += self.waiting[triple + 12] * self.single[ours + part]
                self.waiting[triple] += (
                    self.waiting[triple + 12]
                    + self.resolved[opposite] * self.single[theirs + partner]
                    + self.resolved[opposite + 6] * self.single[ours + partner]
                )
            for pair in range(6 * row + 2 * resolution, 6 * row + 2 * resolution + 2):
                facing = (pair ^ 1) + 6
                found += self.resolved[pair] * (self.resolved[facing] + self.unresolved[facing])
                found += self.unresolved[pair] * self.resolved[facing]
            for part in range(4):
                partner, pair = part ^ (resolution + 1), 6 * row + _pair_with(part, resolution)
                self.unresolved[pair] += self.single[ours + part] * self.single[theirs + partner]
            self.found[resolution] += found
        for pair in range(6 * row, 6 * row + 6):
            self.resolved[pair] += self.resolved[pair + 6]
            self.unresolved[pair] += self.unresolved[pair + 6]
        for part in range(4):
            self.single[ours + part] += self.single[theirs + part]

    def _pass_edge(self, row: int, node: int) -> None:
        up, down = self.genes.up(node), self.genes.down(node)
        inner, trust = self.genes.inner(node), self.genes.trust(node)
        for i in range(4):
            self.single[4 * row + i] *= up
        for i in range(6):
            unresolved = self.unresolved[6 * row + i] * inner
            self.resolved[6 * row + i] = self.resolved[6 * row + i] * inner + unresolved * trust
            self.unresolved[6 * row + i] = unresolved * (1 - trust)
        for i in range(12):
            self.waiting[12 * row + i] *= down


def _pair_with(part: int, resolution: int) -> int:
    return 2 * resolution + (0 if part == 0 or part == resolution + 1 else 1)
