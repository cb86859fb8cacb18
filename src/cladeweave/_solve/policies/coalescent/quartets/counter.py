"""The weight of the quartets that join four parts of the species in each of the three ways."""

from __future__ import annotations

from cladeweave._solve.policies.coalescent.quartets.binary_genes import BinaryGenes
from cladeweave._trees import arrays

# A root counts as a leaf that is too light to do more than break ties.
ROOT_WEIGHT = 2.0**-20


class QuartetCounter:
    """One pass over the leaves, and then over just the nodes that hold more than one part.

    Such a subtree is summed up in a row of weights of paths that end at the top of its edge:

    - `single`: from the leaves of each part;
    - `resolved` and `unresolved`: from pairs of two parts, by whether an edge has set them apart.
      Resolution r pairs part p with `p ^ (r + 1)`. Its pair with part 0 is 2r, its other 2r + 1;
    - `waiting`: from resolved pairs that a third leaf has joined. At 4r + p they lack only part p.
    """

    def __init__(self, genes: BinaryGenes) -> None:
        self.genes = genes
        most = genes.most_leaves
        # Three parts are counted side by side in one integer, in 21 bits each.
        self.code = arrays.longs(genes.forest.species_count, 0)
        self.leaves_before = arrays.longs(most + 1, 0)
        self.mixed, self.part = arrays.scratch(most, 0), arrays.scratch(2 * most, 0)
        self.single, self.waiting = arrays.reals(4 * most, 0), arrays.reals(12 * most, 0)
        self.resolved, self.unresolved = arrays.reals(6 * most, 0), arrays.reals(6 * most, 0)
        self.found = arrays.reals(3, 0)

    def count(self, parts: tuple[int, ...], per_gene: bool) -> tuple[float, float, float]:
        """The weights of 01|23, 02|13 and 03|12, for four bit sets that share out the species.

        The bit after the last species stands for the root. With `per_gene`, each gene's weight
        is shared out among the quartets that it resolves.
        """
        root_part = self._mark(parts)
        genes = self.genes
        first = second = third = 0.0
        for tree in range(len(genes.weight)):
            leaves = genes.first_leaf[tree + 1] - genes.first_leaf[tree]
            counts = self._count_leaves(genes.first_leaf[tree], leaves)
            root_in = root_part if genes.rooted[tree] else -1
            if _has_every_part(counts, leaves, root_in):
                self._sum_up(2 * genes.first_leaf[tree] - tree, root_in)
                total = self.found[0] + self.found[1] + self.found[2]
                weight = genes.weight[tree] / (total if per_gene and total else 1.0)
                first += weight * self.found[0]
                second += weight * self.found[1]
                third += weight * self.found[2]
        return first, second, third

    def _mark(self, parts: tuple[int, ...]) -> int:
        """Returns the part that holds the root, or -1."""
        count = len(self.code)
        for species in range(count):
            self.code[species] = 0
        root_part = -1
        for part in range(4):
            members = parts[part].to_bytes(count // 8 + 1, "little")
            one = 1 if part < 3 else 0
            one <<= 21 * part
            for species in range(count):
                byte = members[species >> 3]
                self.code[species] += one * (byte >> (species & 7) & 1)
            byte = members[count >> 3]
            if byte >> (count & 7):
                root_part = part
        return root_part

    def _count_leaves(self, first: int, leaves: int) -> int:
        counts = 0
        for leaf in range(leaves):
            counts += self.code[self.genes.species[first + leaf]]
            self.leaves_before[leaf + 1] = counts
        return counts

    def _find_mixed(self, root: int) -> int:
        """List the nodes of several parts in preorder, and note their children's parts, or -1."""
        node, leaf, count = root, 0, 0
        while leaf < self.genes.size[root]:
            size = self.genes.size[node]
            counts = self.leaves_before[leaf + size] - self.leaves_before[leaf]
            part = 3 if counts == 0 else -1
            for other in range(3):
                part = other if counts == size << (21 * other) else part
            self.part[node - root] = part
            if part < 0:
                self.mixed[count] = node
                node, count = node + 1, count + 1
            else:
                node, leaf = node + 2 * size - 1, leaf + size
        return count

    def _sum_up(self, root: int, root_part: int) -> None:
        """Children before parents, with a stack of rows."""
        for resolution in range(3):
            self.found[resolution] = 0
        row = -1
        for i in range(self._find_mixed(root) - 1, -1, -1):
            node = self.mixed[i]
            left, right = node + 1, node + 2 * self.genes.size[node + 1]
            left_part, right_part = self.part[left - root], self.part[right - root]
            if left_part < 0 and right_part < 0:
                row -= 1
                self._join_rows(row)
            elif left_part >= 0 and right_part >= 0:
                row += 1
                self._clear(row)
            if left_part >= 0:
                self._join_leaves(row, left_part, self.genes.mass[left])
            if right_part >= 0:
                self._join_leaves(row, right_part, self.genes.mass[right])
            self._pass_edge(row, node)
        if root_part >= 0:
            self._join_leaves(0, root_part, ROOT_WEIGHT)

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
        up, down = self.genes.up[node], self.genes.down[node]
        inner, trust = self.genes.inner[node], self.genes.trust[node]
        for i in range(4):
            self.single[4 * row + i] *= up
        for i in range(6):
            unresolved = self.unresolved[6 * row + i] * inner
            self.resolved[6 * row + i] = self.resolved[6 * row + i] * inner + unresolved * trust
            self.unresolved[6 * row + i] = unresolved * (1 - trust)
        for i in range(12):
            self.waiting[12 * row + i] *= down


def _has_every_part(counts: int, leaves: int, root_part: int) -> bool:
    for part in range(3):
        own = counts >> (21 * part) & 0x1FFFFF
        if own == 0 and part != root_part:
            return False
        leaves -= own
    return leaves > 0 or root_part == 3


def _pair_with(part: int, resolution: int) -> int:
    return 2 * resolution + (0 if part == 0 or part == resolution + 1 else 1)
