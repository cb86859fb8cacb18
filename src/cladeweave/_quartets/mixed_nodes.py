"""Where in each gene the four parts of the species meet."""

from __future__ import annotations

from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups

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
        self.marks, self.in_block_before = (
            arrays.longs(16 * blocks, 0),
            arrays.longs(16 * blocks, 0),
        )
        self.has_marks, self.before_block = arrays.ints(blocks, 0), arrays.longs(blocks, 0)
        self.part_of_lane, self.leaves_in = arrays.ints(4, 0), arrays.ints(4, 0)
        self.nodes = arrays.ints(genes.most_leaves, 0)
        self.part = arrays.ints(2 * genes.most_leaves, 0)
        self.root_part = -1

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
        return self.before_block[leaf >> 8] + in_block

    def has_parts(self, tree: int, needed: int) -> bool:
        """Whether it has the first few parts, which `leaves_in` then counts. A root may be one."""
        low, high = self.genes.first_leaf[tree], self.genes.first_leaf[tree + 1]
        counts, rest = self._marked(high) - self._marked(low), high - low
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
        """
        leaf, end = self.genes.first_leaf[tree], self.genes.first_leaf[tree + 1]
        root = 2 * leaf - tree
        node, count, before = root, 0, self._marked(leaf)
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
