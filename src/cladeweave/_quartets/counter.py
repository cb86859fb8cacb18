"""What the genes say of four parts of the species: the weight of each quartet, and a length."""

from __future__ import annotations

from math import nan

from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.factors import DOWN, FACTORS, INNER, MASS, TRUST, UP
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Reals

# Where in each gene the four parts of the species meet.


# Three numbers lie side by side in one integer, in lanes of 21 bits.
LANE, EACH_LANE = 21, 1 + (1 << 21) + (1 << 42)
ONE_LANE, LOW_BITS = (1 << 21) - 1, (1 << 63) - 1


class MixedNodes:
    """A node is mixed if it has leaves of several parts. All other subtrees can be summed up.

    Only the leaves of the three smaller parts are marked, so an edge near the tips costs little
    however large the genes are. A word has a lane for each of those parts, and 16 leaves in a lane.
    A block has 16 words, and one without marks is passed over.
    """

    def __init__(self, genes: BinaryGenes) -> None:
        self.genes = genes
        self.leaves_of = Groups(genes.leaf_species, genes.forest.species_count)
        blocks = len(genes.leaf_species) // 256 + 1
        self.marks = arrays.longs(16 * blocks, 0)
        self.in_block_before = arrays.longs(16 * blocks, 0)
        self.has_marks, self.before_block = arrays.ints(blocks, 0), arrays.longs(blocks, 0)
        self.part_of_lane, self.leaves_in = arrays.ints(4, 0), arrays.ints(4, 0)
        self.nodes = arrays.ints(genes.most_leaves, 0)
        self.part = arrays.ints(2 * genes.most_leaves, 0)
        self.root_part, self.stem = -1, 0

    def mark(self, parts: tuple[int, ...]) -> None:
        """Four bit sets that share out the species. The bit after the last stands for the root."""
        count = self.genes.forest.species_count
        for block in range(len(self.has_marks)):
            for word in range(16 * block, 16 * (block + self.has_marks[block])):
                self.marks[word] = self.in_block_before[word] = 0
            self.has_marks[block] = 0
        self.root_part = -1
        by_size = sorted([(members.bit_count(), part) for part, members in enumerate(parts)])
        for lane in range(4):
            self.part_of_lane[lane] = by_size[lane][1]
            members = parts[self.part_of_lane[lane]]
            if members.bit_length() > count:
                self.root_part = self.part_of_lane[lane]
            if lane < 3:
                self._mark_lane(lane, members.to_bytes(count // 8 + 1, "little"))
        # The lanes of these sums overflow into each other, but differences within a gene do not.
        total = 0
        for block in range(len(self.has_marks)):
            self.before_block[block], in_block = total, 0
            for word in range(16 * block, 16 * (block + self.has_marks[block])):
                self.in_block_before[word] = in_block
                in_block += _bits_by_lane(self.marks[word])
            total = (total + in_block) & LOW_BITS

    def _mark_lane(self, lane: int, members: bytes) -> None:
        start, leaves, one = self.leaves_of.start, self.leaves_of.members, 1
        for place in range(len(members)):
            byte = members[place]
            for species in range(8 * place, min(8 * place + 8, len(start) - 1) if byte else 0):
                if byte >> (species & 7) & 1:
                    for i in range(start[species], start[species + 1]):
                        self.marks[leaves[i] >> 4] |= one << (LANE * lane + (leaves[i] & 15))
                        self.has_marks[leaves[i] >> 8] = 1

    def _marked(self, leaf: int) -> int:
        """Among all leaves before this one."""
        if not self.has_marks[leaf >> 8]:
            return self.before_block[leaf >> 8]
        earlier = ((1 << (leaf & 15)) - 1) * EACH_LANE
        in_block = self.in_block_before[leaf >> 4] + _bits_by_lane(self.marks[leaf >> 4] & earlier)
        return (self.before_block[leaf >> 8] + in_block) & LOW_BITS

    def has_parts(self, tree: int, needed: int) -> bool:
        """Whether it has the first few parts, which `leaves_in` then counts. A root may be one."""
        low, high = self.genes.first_leaf[tree], self.genes.first_leaf[tree + 1]
        counts, rest = (self._marked(high) - self._marked(low)) & LOW_BITS, high - low
        for lane in range(4):
            part = self.part_of_lane[lane]
            self.leaves_in[part] = counts >> (LANE * lane) & ONE_LANE if lane < 3 else rest
            rest -= self.leaves_in[part]
            has_root = part == self.root_part and self.genes.rooted[tree]
            if part < needed and not (self.leaves_in[part] or has_root):
                return False
        return True

    def find(self, tree: int) -> int:
        """List the mixed `nodes` in preorder, and return their number.

        `part` gets the part of each of their children, or -1, at its distance from the root.
        The first few are the `stem`: they lead down to the common ancestor of the marked leaves.
        """
        leaf, end = self.genes.first_leaf[tree], self.genes.first_leaf[tree + 1]
        root = 2 * leaf - tree
        node, count, before = root, 0, self._marked(leaf)
        last = self._marked(end)
        while before != last and self.genes.size[node] > 1:
            size = self.genes.size[node + 1]
            after = self._marked(leaf + size)
            is_right = after == before
            if not is_right and after != last:
                break
            self.nodes[count], self.part[node - root] = node, -1
            self.part[node - root + (1 if is_right else 2 * size)] = self.part_of_lane[3]
            node, count = node + (2 * size if is_right else 1), count + 1
            leaf += size if is_right else 0
        self.stem, end = count, leaf + self.genes.size[node]
        while leaf < end:
            size = self.genes.size[node]
            after = self._marked(leaf + size)
            counts = (after - before) & LOW_BITS
            part = self.part_of_lane[3] if counts == 0 else -1
            for lane in range(3):
                part = self.part_of_lane[lane] if counts == size << (LANE * lane) else part
            self.part[node - root] = part
            if part < 0:
                self.nodes[count] = node
                node, count = node + 1, count + 1
            else:
                node, leaf, before = node + 2 * size - 1, leaf + size, after
        return count


def _bits_by_lane(word: int) -> int:
    word -= word >> 1 & 0x5555 * EACH_LANE
    word = (word & 0x3333 * EACH_LANE) + (word >> 2 & 0x3333 * EACH_LANE)
    word = (word + (word >> 4)) & 0x0F0F * EACH_LANE
    return (word + (word >> 8)) & 0x1F * EACH_LANE


# The weight of the quartets that join four parts of the species in each of the three ways.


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
        self.factors = self.genes.factors
        self.mixed, most = MixedNodes(genes), genes.most_leaves
        self.single, self.waiting = arrays.reals(4 * most, 0), arrays.reals(12 * most, 0)
        self.resolved, self.unresolved = arrays.reals(6 * most, 0), arrays.reals(6 * most, 0)
        self.found, self.of_source = arrays.reals(3, 0), arrays.reals(7, 0)
        self.sums = arrays.reals(7, 0)

    def count(self, parts: tuple[int, ...], per_gene: bool) -> tuple[float, ...]:
        """The weights of 01|23, 02|13 and 03|12, for four bit sets that share out the species.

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
        count, largest = self.mixed.find(tree), self.mixed.part_of_lane[3]
        root_part = self.mixed.root_part if self.genes.rooted[tree] else -1
        stem = self.mixed.stem if root_part < 0 or root_part == largest else 0
        for i in range(count - 1, stem - 1, -1):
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
                self._join_leaves(row, left_part, self.factors[FACTORS * left + MASS])
            if right_part >= 0:
                self._join_leaves(row, right_part, self.factors[FACTORS * right + MASS])
            self._pass_edge(row, node)
        self._climb_stem(stem, largest)
        if root_part >= 0:
            self._join_leaves(0, root_part, ROOT_WEIGHT)

    def _climb_stem(self, stem: int, part: int) -> None:
        """Only leaves of one part join here, so only the triples that wait for it matter."""
        for i in range(stem - 1, -1, -1):
            node, below = self.mixed.nodes[i], self.mixed.nodes[i + 1]
            beside = node + (2 * self.genes.size[below] if below == node + 1 else 1)
            mass, down = self.factors[FACTORS * beside + MASS], self.factors[FACTORS * node + DOWN]
            for resolution in range(3):
                self.found[resolution] += self.waiting[4 * resolution + part] * mass
                self.waiting[4 * resolution + part] *= down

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
        up, down = self.factors[FACTORS * node + UP], self.factors[FACTORS * node + DOWN]
        inner, trust = self.factors[FACTORS * node + INNER], self.factors[FACTORS * node + TRUST]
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
                self.reach[part] += (
                    self.reach[part + 4] + self.leaves[part] * self.genes.length[node]
                )
