"""What the filters measure of each tree: its branches, its shape and its clock."""

from __future__ import annotations

from itertools import chain, combinations, islice
from math import comb, nan
from statistics import median
from zlib import crc32

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_SPECIES

# The k-th largest of some numbers, without sorting them.


def kth_largest(values: Reals, count: int, k: int) -> float:
    """Of the first `count` values, which are overwritten; k is from 1 to `count`.

    The first k values become a heap of the largest ones so far, with their least on top.
    """
    for place in range(k // 2 - 1, -1, -1):
        _sink(values, k, place, values[place])
    for other in range(k, count):
        if values[other] > values[0]:
            _sink(values, k, 0, values[other])
    return values[0]


def _sink(heap: Reals, size: int, place: int, value: float) -> None:
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= value:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = value


# The branches of each tree, held against what is usual for their species. Roots have no part.


FEWEST_TREES = 5
"""With fewer, nothing is usual."""
LONGEST = 1e100


class Branches:
    """A leaf's remoteness is its mean distance to the other leaves of its tree.

    Unlike the length of its own branch, that hardly changes when its relatives are missing. A
    tree's scale is its mean branch, with the longest tenth cut down to the shortest of those. So
    neither a stray nor a distant outgroup has a say in it.
    """

    def __init__(self, forest: Forest, lengths: Reals) -> None:
        self.start, self.parent, self.species = forest.start, forest.parent, forest.species
        self.size = forest.leaves_below()
        self.length = arrays.reals(forest.node_count, 0)
        self.remoteness = arrays.reals(forest.node_count, 0)
        self.scale = arrays.reals(forest.tree_count, 0)  # 0 for a tree that is not measured
        self.usual = arrays.reals(forest.species_count, 0)  # 0 where nothing is usual
        self._values = arrays.reals(2 * max(forest.tree_sizes(), default=0) + forest.tree_count, 0)
        for tree in range(forest.tree_count):
            if self._take_lengths(tree, lengths):
                self._measure(tree)
        scales = [scale for scale in self.scale if scale]
        self.median_scale = median(scales) if scales else 0.0
        self._find_usual(forest)

    def _take_lengths(self, tree: int, lengths: Reals) -> bool:
        """Whether the tree can be measured. A root's two edges become one, above its
        first child."""
        root, end = self.start[tree], self.start[tree + 1]
        if end == root or self.size[root] < 4:
            return False
        edges = missing = 0
        for node in range(root + 1, end):
            if lengths[node] > LONGEST:
                return False
            missing += lengths[node] != lengths[node]
            length = lengths[node] if lengths[node] > 0 else 0.0
            if self._is_second_half(root, node):
                self.length[root + 1] += length
                self._values[0] += length
            else:
                self.length[node] = self._values[edges] = length
                edges += 1
        if 2 * missing > edges:
            return False
        cap, total = kth_largest(self._values, edges, max(3, edges // 10)), 0.0
        for node in range(root + 1, end):
            total += min(self.length[node], cap)
        self.scale[tree] = total / (2 * self.size[root] - 3)
        return total > 0

    def _is_second_half(self, root: int, node: int) -> bool:
        is_later_child = self.parent[node] == root and node > root + 1
        return is_later_child and self.size[root + 1] + self.size[node] == self.size[root]

    def _measure(self, tree: int) -> None:
        root, end = self.start[tree], self.start[tree + 1]
        leaves = self.size[root]
        for node in range(root + 1, end):
            self.remoteness[root] += self.length[node] * self.size[node] / (leaves - 1)
        for node in range(root + 1, end):
            step = self.length[node] * (leaves - 2 * self.size[node]) / (leaves - 1)
            self.remoteness[node] = self.remoteness[self.parent[node]] + step

    def _find_usual(self, forest: Forest) -> None:
        """A species' usual remoteness, at the median scale, is exceeded by a tenth of
        its leaves."""
        leaves = Groups(forest.species, len(self.usual))
        tree_of = arrays.view(forest.tree_of_nodes())
        values = arrays.real_scratch(len(leaves.members), 0)
        for species in range(len(self.usual)):
            count = trees = 0
            last = -1
            for i in range(leaves.start[species], leaves.start[species + 1]):
                leaf = leaves.members[i]
                if self.scale[tree_of[leaf]] > 0:
                    values[count] = self.remoteness[leaf] / self.scale[tree_of[leaf]]
                    count += 1
                    trees += tree_of[leaf] != last
                    last = tree_of[leaf]
            if trees >= FEWEST_TREES:
                self.usual[species] = (
                    kth_largest(values, count, 2 + count // 10) * self.median_scale
                )

    def long_ones(self, lowest: float) -> list[tuple[int, int, float, float]]:
        """The tree, node, length and score of each branch whose score is above `lowest`.

        The score is what the branch alone adds to the remoteness of the species on its smaller
        side, as a multiple of their usual remoteness. A fast tree is allowed longer branches, but
        a slow one is not held to shorter ones: there a few changes would make an outlier.
        """
        found = []
        usual = arrays.real_scratch(len(self.parent), 0)
        known = arrays.scratch(len(self.parent), 0)
        for tree in range(len(self.scale)):
            if self.scale[tree] == 0:
                continue
            root, end = self.start[tree], self.start[tree + 1]
            for node in range(end - 1, root, -1):
                if self.species[node] != NO_SPECIES and self.usual[self.species[node]] > 0:
                    usual[node], known[node] = self.usual[self.species[node]], 1
                usual[self.parent[node]] += usual[node]
                known[self.parent[node]] += known[node]
            leaves, allowance = self.size[root], max(1.0, self.scale[tree] / self.median_scale)
            for node in range(root + 1, end):
                others, total, count = leaves - self.size[node], usual[node], known[node]
                if others <= self.size[node]:
                    total, count = usual[root] - total, known[root] - count
                    if others == self.size[node]:  # neither side is the smaller, so both count
                        total, count = usual[root], known[root]
                    others = self.size[node]
                if count and total > 0:
                    score = self.length[node] * others / (leaves - 1) / (allowance * total / count)
                    if score > lowest:
                        found.append((tree, node, self.length[node], score))
        return found

    def rates(self) -> Reals:
        """Each tree's remoteness over that usual for its species, or NaN if most have none."""
        result = arrays.reals(len(self.scale), nan)
        for tree in range(len(self.scale)):
            if self.scale[tree] > 0:
                own = usual = 0.0
                count = 0
                for node in range(self.start[tree], self.start[tree + 1]):
                    if self.species[node] != NO_SPECIES and self.usual[self.species[node]] > 0:
                        own += self.remoteness[node]
                        usual += self.usual[self.species[node]]
                        count += 1
                if 2 * count > self.size[self.start[tree]] and own > 0:
                    result[tree] = own / usual
        return result

    def share_of_distances(self, tree: int, node: int) -> float:
        """The part of all distances between the tree's leaves that lies on this branch."""
        root, total = self.start[tree], 0.0
        for other in range(root + 1, self.start[tree + 1]):
            total += self.length[other] * self.size[other] * (self.size[root] - self.size[other])
        return self.length[node] * self.size[node] * (self.size[root] - self.size[node]) / total


# How far each tree's shape is from that of the others, judged without a species tree.
#
# A tree whose labels are mixed up is wrong everywhere, so a fixed sample of quartets shows it.


PANEL, MOST_QUARTETS = 32, 2000
# Among fewer species one misplaced lineage, which lineage sorting explains, is in most quartets.
FEWEST_SPECIES, FEWEST_QUARTETS = 10, 30
ABSENT, UNRESOLVED = -1, 3


def contradicted_shares(forest: Forest, names: list[str]) -> Reals:
    """For each tree, the share of the agreed quartets on its species that it
    contradicts, or NaN."""
    uses = arrays.tally(forest.species, forest.species_count)
    common = [species for species, count in enumerate(uses) if count >= FEWEST_TREES]
    # A checksum breaks ties, since neighbours in the alphabet or in the input are close relatives.
    common.sort(key=lambda s: (-uses[s], crc32(names[s].encode(errors="replace")), names[s]))
    panel = common[:PANEL]
    if len(panel) < FEWEST_SPECIES:
        return arrays.reals(forest.tree_count, nan)
    step = comb(len(panel), 4) // MOST_QUARTETS + 1
    quartets = arrays.ints_of(chain(*islice(combinations(range(len(panel)), 4), 0, None, step)))
    sample = _Sample(forest, panel, quartets)
    return sample.contradicted(sample.agreed())


class _Sample:
    """The species of the panel are numbered by their place in it."""

    def __init__(self, forest: Forest, panel: list[int], quartets: Ints) -> None:
        self.start, self.parent, self.species = forest.start, forest.parent, forest.species
        self.place = arrays.ints(forest.species_count, -1)
        for place, species in enumerate(panel):
            self.place[species] = place
        self.quartets, self.width = quartets, len(panel)
        self.depth = arrays.ints(2 * max(forest.tree_sizes()), 0)
        # Of the tree that was loaded last:
        self.copies = arrays.ints(self.width, 0)
        self.shared_depth = arrays.ints(self.width * self.width, 0)
        self.seen, self.lowest = arrays.ints(self.width, 0), arrays.ints(self.width, 0)

    def agreed(self) -> Ints:
        """The resolution that two thirds of the trees that resolve a quartet have, or -1."""
        count = len(self.quartets) // 4
        votes = arrays.scratch(4 * count, 0)
        for tree in range(len(self.start) - 1):
            if self._load(tree):
                for quartet in range(count):
                    found = self._resolution(quartet)
                    if found != ABSENT:
                        votes[4 * quartet + found] += 1
        result = arrays.ints(count, -1)
        for quartet in range(count):
            total = votes[4 * quartet] + votes[4 * quartet + 1] + votes[4 * quartet + 2]
            for found in range(3):
                if 3 * votes[4 * quartet + found] >= 2 * total and total >= FEWEST_TREES:
                    result[quartet] = found
        return result

    def contradicted(self, agreed: Ints) -> Reals:
        result = arrays.reals(len(self.start) - 1, nan)
        for tree in range(len(self.start) - 1):
            if self._load(tree):
                held = against = 0
                for quartet in range(len(agreed)):
                    found = self._resolution(quartet)
                    if agreed[quartet] >= 0 and found != ABSENT:
                        held += 1
                        against += found != UNRESOLVED and found != agreed[quartet]
                if held >= FEWEST_QUARTETS:
                    result[tree] = against / held
        return result

    def _load(self, tree: int) -> bool:
        """Whether the tree has enough of the panel. A species that it repeats does not count."""
        root, end = self.start[tree], self.start[tree + 1]
        if end - root <= FEWEST_SPECIES:
            return False
        for place in range(self.width):
            self.copies[place] = 0
        count = single = 0
        top = end  # the least depth of a parent since the panel's last leaf
        for node in range(root + 1, end):
            self.depth[node - root] = self.depth[self.parent[node] - root] + 1
            top = min(top, self.depth[node - root] - 1)
            place = self.place[self.species[node]] if self.species[node] != NO_SPECIES else -1
            if place < 0:
                continue
            self.copies[place] += 1
            if self.copies[place] == 1:
                for i in range(count):
                    self.lowest[i] = min(self.lowest[i], top)
                    self.shared_depth[self.seen[i] * self.width + place] = self.lowest[i]
                    self.shared_depth[place * self.width + self.seen[i]] = self.lowest[i]
                self.seen[count], self.lowest[count] = place, end
                count, top = count + 1, end
        for place in range(self.width):
            single += self.copies[place] == 1
        return single >= FEWEST_SPECIES

    def _resolution(self, quartet: int) -> int:
        """The pairs that the tree joins have the deepest common ancestors, wherever its root is."""
        a, b = self.quartets[4 * quartet], self.quartets[4 * quartet + 1]
        c, d = self.quartets[4 * quartet + 2], self.quartets[4 * quartet + 3]
        if not self.copies[a] == self.copies[b] == self.copies[c] == self.copies[d] == 1:
            return ABSENT
        first = self.shared_depth[a * self.width + b] + self.shared_depth[c * self.width + d]
        second = self.shared_depth[a * self.width + c] + self.shared_depth[b * self.width + d]
        third = self.shared_depth[a * self.width + d] + self.shared_depth[b * self.width + c]
        if first == second == third:
            return UNRESOLVED
        return 0 if second == third else 1 if first == third else 2


# The measures by which people choose genes for dating.


def root_to_tip_variances(forest: Forest, lengths: Reals) -> Reals:
    """For each tree, the variance of its leaves' distances from the root; NaN without lengths."""
    result = arrays.reals(forest.tree_count, nan)
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, length = arrays.view(forest.species), arrays.real_view(lengths)
    depth = arrays.real_scratch(len(length), 0)
    for tree in range(forest.tree_count if len(length) else 0):
        count = mean = squares = 0.0
        for node in range(start[tree] + 1, start[tree + 1]):
            depth[node] = depth[parent[node]] + length[node]
            if species[node] != NO_SPECIES:
                count += 1
                step = depth[node] - mean
                mean += step / count
                squares += step * (depth[node] - mean)
        if count > 1:
            result[tree] = squares / (count - 1)
    return result


def mean_support(forest: Forest, support: Reals) -> Reals:
    """For each tree, in percent, over the clades that have a value."""
    result = arrays.reals(forest.tree_count, nan)
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    value = arrays.real_view(support)
    for tree in range(forest.tree_count if len(value) else 0):
        count = total = 0.0
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] == NO_SPECIES and value[node] == value[node]:
                count += 1
                total += value[node]
        if count:
            result[tree] = 100 * total / count
    return result
