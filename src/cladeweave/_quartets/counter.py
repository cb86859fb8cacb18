"""What the genes say of four parts of the species: the weight of each quartet, and a length."""

from __future__ import annotations

from math import nan

from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.factors import DOWN, FACTORS, INNER, MASS, TRUST, UP
from cladeweave._quartets.lineup import Lineup, Parts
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

    Each node of a gene's stem has the weights of all the ways to finish a quartet above it:

    - `by_outer` and `by_root`: for a waiting triple, with an outer leaf or with the root;
    - `after_resolved` and `after_unresolved`: for a pair, with both.
    """

    def __init__(self, genes: BinaryGenes, lineup: Lineup) -> None:
        self.genes = genes
        self.factors, self.size, self.is_edge = (
            self.genes.factors,
            self.genes.size,
            self.genes.is_edge,
        )
        self.mixed, most = MixedNodes(genes, lineup.places), genes.most_leaves
        room = len(self.mixed.stem)
        self.by_outer, self.by_root = arrays.reals(room, 0), arrays.reals(room, ROOT_WEIGHT)
        self.after_resolved, self.after_unresolved = arrays.reals(room, 0), arrays.reals(room, 0)
        self.single, self.waiting = arrays.reals(4 * most, 0), arrays.reals(12 * most, 0)
        self.resolved, self.unresolved = arrays.reals(6 * most, 0), arrays.reals(6 * most, 0)
        self.found, self.of_source = arrays.reals(3, 0), arrays.reals(7, 0)
        self.sums = arrays.reals(7, 0)

    def count(self, parts: Parts, per_gene: bool) -> tuple[float, ...]:
        """The weights of 01|23, 02|13 and 03|12.

        With `per_gene`, each gene's weight is shared out among the quartets that it resolves, and
        a source's among its trees that have all four parts. Four more numbers then count the
        sources that have each resolution as a split, and those that have all four parts.
        """
        self.mixed.mark(parts)
        genes = self.genes
        for i in range(7):
            self.sums[i] = 0
        tree = 0
        while tree < len(genes.weight):
            first, voters = tree, 0.0
            while tree < len(genes.weight) and genes.source[tree] == genes.source[first]:
                if self.mixed.has_parts(tree, 4):
                    self._add_gene(tree, per_gene)
                    voters += genes.share[tree]
                tree += 1
            for i in range(7 if voters else 0):
                self.sums[i] += self.of_source[i] / (voters if per_gene else 1.0)
                self.of_source[i] = 0
        return tuple(self.sums) if per_gene else (self.sums[0], self.sums[1], self.sums[2])

    def by_gene(self, parts: Parts) -> Reals:
        """The three weights of each gene in turn."""
        self.mixed.mark(parts)
        result = arrays.reals(3 * len(self.genes.weight), 0)
        for tree in range(len(self.genes.weight)):
            if self.mixed.has_parts(tree, 4):
                self._sum_up(tree)
                for resolution in range(3):
                    result[3 * tree + resolution] = self.found[resolution]
        return result

    def _add_gene(self, tree: int, per_gene: bool) -> None:
        """It has a split if all its quartets there are alike."""
        self._sum_up(tree)
        total = self.found[0] + self.found[1] + self.found[2]
        weight = self.genes.weight[tree] / (total if per_gene and total else 1.0)
        quartets, copies = 1.0, self.genes.copies[tree] * self.genes.share[tree]
        for part in range(4):
            quartets *= self.mixed.leaves_in[part]
        for resolution in range(3):
            self.of_source[resolution] += weight * self.found[resolution]
            if self.found[resolution] == total and total > quartets * (1 - 1e-14):
                self.of_source[3 + resolution] += copies
        self.of_source[6] += copies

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
                self._join_leaves(row, left_part, self._factor(left, MASS))
            if right_part >= 0:
                self._join_leaves(row, right_part, self._factor(right, MASS))
            self._pass_edge(row, node)
        self._weigh_stem()
        self._finish(self.mixed.root_part if self.genes.rooted[tree] else -1)

    def _weigh_stem(self) -> None:
        for at in range(self.mixed.kept + 1, self.mixed.top + 1):
            above, mass = self.mixed.stem[at - 1], self._factor(self.mixed.beside(at), MASS)
            down, inner = self._factor(above, DOWN), self._factor(above, INNER)
            trust, resolved = self._factor(above, TRUST), self.after_resolved[at - 1]
            self.by_outer[at] = mass + down * self.by_outer[at - 1]
            self.by_root[at] = down * self.by_root[at - 1]
            self.after_resolved[at] = mass * self.by_root[at] + inner * resolved
            self.after_unresolved[at] = inner * (
                trust * resolved + (1 - trust) * self.after_unresolved[at - 1]
            )

    def _finish(self, root_part: int) -> None:
        at, outer = self.mixed.top, self.mixed.outer
        for resolution in range(3):
            self.found[resolution] += self.waiting[4 * resolution + outer] * self.by_outer[at]
            if root_part >= 0:
                self.found[resolution] += (
                    self.waiting[4 * resolution + root_part] * self.by_root[at]
                )
            if root_part == outer ^ (resolution + 1):
                pair = _pair_with(outer, resolution) ^ 1
                self.found[resolution] += self.resolved[pair] * self.after_resolved[at]
                self.found[resolution] += self.unresolved[pair] * self.after_unresolved[at]

    def _factor(self, node: int, which: int) -> float:
        if len(self.factors):
            return self.factors[FACTORS * node + which]
        return self.size[node] if which == MASS else self.is_edge[node] if which == TRUST else 1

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
        up, down = self._factor(node, UP), self._factor(node, DOWN)
        inner, trust = self._factor(node, INNER), self._factor(node, TRUST)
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


# The length that each gene gives an edge of the species tree, whatever its own shape is there.


class PartDistances:
    """From the mean distances between the parts around the edge, by the four-point condition.

    A row has, for each part, the number of leaves in a subtree and their summed distances to the
    top of its edge. Each node of a gene's stem has the summed distances of all other leaves.
    """

    def __init__(self, genes: BinaryGenes, lengths: Reals, lineup: Lineup) -> None:
        self.genes, self.mixed = genes, MixedNodes(genes, lineup.places)
        self.length = self.genes.lengths(lengths)
        self.outer_reach = arrays.reals(len(self.mixed.stem), 0)
        self.leaves = arrays.reals(4 * genes.most_leaves + 8, 0)
        self.reach = arrays.reals(4 * genes.most_leaves + 8, 0)
        self.between = arrays.reals(16, 0)
        size, length = self.genes.size, self.length
        self.whole_reach = arrays.reals(len(size), 0)
        for node in range(len(size) - 1, -1, -1):
            self.whole_reach[node] = size[node] * length[node]
            if size[node] > 1:
                self.whole_reach[node] += self.whole_reach[node + 1]
                self.whole_reach[node] += self.whole_reach[node + 2 * size[node + 1]]

    def by_gene(self, parts: Parts) -> Reals:
        """NaN for a gene that lacks a part, and negative for one that has another shape.

        With an empty fourth part, the edge is that of the first part, a single species.
        """
        self.mixed.mark(parts)
        is_tip = not parts[3]
        length = arrays.real_scratch(len(self.genes.weight), nan)
        for tree in range(len(length)):
            if not self.mixed.has_parts(tree, 3 if is_tip else 4):
                continue
            self._sum_up(tree)
            if is_tip:
                length[tree] = (self._mean(0, 1) + self._mean(0, 2) - self._mean(1, 2)) / 2
            else:
                across = self._mean(0, 2) + self._mean(0, 3) + self._mean(1, 2) + self._mean(1, 3)
                length[tree] = across / 4 - (self._mean(0, 1) + self._mean(2, 3)) / 2
        return arrays.behind(length)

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
                self.reach[part] += self.reach[part + 4] + self.leaves[part] * self.length[node]
        self._add_outer_leaves(self.genes.size[root])

    def _add_outer_leaves(self, leaves: int) -> None:
        for at in range(self.mixed.kept + 1, self.mixed.top + 1):
            above = self.mixed.stem[at - 1]
            self.outer_reach[at] = (
                self.outer_reach[at - 1]
                + (leaves - self.genes.size[above]) * self.length[above]
                + self.whole_reach[self.mixed.beside(at)]
            )
        outside = leaves - self.genes.size[self.mixed.stem[self.mixed.top]]
        for part in range(4):
            self.between[4 * part + self.mixed.outer] += (
                self.reach[part] * outside + self.leaves[part] * self.outer_reach[self.mixed.top]
            )
