"""What a tree's own lengths and shape say of its root."""

from __future__ import annotations

import math
from math import inf

from cladeweave._trees import arrays, codes
from cladeweave._trees.arrays import Ints, Reals, Sorter
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_SPECIES

# The places where a tree can be rooted, and how well each suits its branch lengths.
#
# Position 2v is the edge above node v, and position 2v + 1 is the node itself.


# Even the best root leaves root-to-tip distances a spread of about this share of their mean.
LEAST_SPREAD = 0.05
# The greatest unevenness of a tree with lengths, and of one without.
SAY_OF_LENGTHS, SAY_OF_SHAPE = 0.99, 0.02
# Where nothing speaks for an edge, a root at a polytomy claims less.
EDGE_PENALTY, TOLERANCE = 1e-4, 1e-7


def written_roots(forest: Forest) -> Ints:
    return arrays.ints_of([2 * root + 1 for root in forest.start[: forest.tree_count]])


class Positions:
    """`unevenness` grows with the variance of a position's root-to-tip distances.

    It is 0 at the root of least variance (Mai, Sayyari & Mirarab 2017). A tree without lengths
    counts every edge as 1. It is infinite at a node, unless that is a polytomy or the centre of
    three leaves, which say nothing without a root.
    """

    def __init__(self, forest: Forest, lengths: Reals, name_codes: Ints) -> None:
        self.start, self.parent = forest.start, forest.parent
        self.size = forest.leaves_below()
        self.children = arrays.tally(forest.parent, forest.node_count)
        self.code = codes.position_codes(forest, name_codes)
        self.length = lengths[:] or arrays.reals(forest.node_count, 0)
        self.unevenness = arrays.reals(2 * forest.node_count, inf)
        self.tree_codes = arrays.longs(forest.tree_count, 0)
        largest = 2 * max(forest.tree_sizes())
        self.sum_below, self.sum_all = arrays.reals(largest, 0), arrays.reals(largest, 0)
        self.squares = arrays.reals(largest, 0)
        self._measure_all()

    def penalise(self, position: int, cost: float) -> None:
        self.unevenness[position] += cost

    def cheapest(self, tree: int, cost: Reals, offset: int) -> int:
        """The position of least cost plus unevenness. The tree's costs start at `offset`."""
        first = 2 * self.start[tree]
        best, least = first + 1, 1e300
        for position in range(first, 2 * self.start[tree + 1]):
            total = cost[offset + position - first] + self.unevenness[position]
            if total < least - TOLERANCE or (
                total < least + TOLERANCE and self.code[position] < self.code[best]
            ):
                best, least = position, min(least, total)
        return best

    def _measure_all(self) -> None:
        tree_code = arrays.long_view(self.tree_codes)
        for tree in range(len(self.start) - 1):
            root = self.start[tree]
            self._measure(tree, SAY_OF_LENGTHS if self._settle_lengths(tree) else SAY_OF_SHAPE)
            for node in range(root + 1, self.start[tree + 1]):
                rounded = int(min(self.length[node], 1e9) * 1048573 + 0.4142)
                tree_code[tree] = codes.add(
                    tree_code[tree], codes.mix(self.code[2 * node] ^ rounded)
                )

    def _settle_lengths(self, tree: int) -> bool:
        """Whether the tree has lengths of its own; if not, it gets them."""
        root, total = self.start[tree], 0.0
        for node in range(root + 1, self.start[tree + 1]):
            if self.length[node] < 0:
                self.length[node] = 0
            total += self.length[node]
        if 1e-100 < total < 1e100:
            return True
        for node in range(root + 1, self.start[tree + 1]):
            halved = self.parent[node] == root and self.children[root] == 2
            self.length[node] = 0.5 if halved else 1.0
        return False

    def _measure(self, tree: int, say: float) -> None:
        root, count = self.start[tree], self.start[tree + 1] - self.start[tree]
        below, everywhere, squares = self.sum_below, self.sum_all, self.squares
        for i in range(count):
            below[i] = squares[i] = 0
        for i in range(count - 1, 0, -1):
            above, step = self.parent[root + i] - root, self.length[root + i]
            squares[above] += squares[i] + step * (2 * below[i] + step * self.size[root + i])
            below[above] += below[i] + step * self.size[root + i]
        everywhere[0] = below[0]
        leaves, least, depth = float(self.size[root]), 1e300, 0.0
        for i in range(count):
            node = root + i
            if i:
                above, step = self.parent[node] - root, self.length[node]
                inside = below[i] + step * self.size[node]
                everywhere[i] = everywhere[above] + step * (leaves - 2 * self.size[node])
                squares[i] = squares[above] + step * (
                    2 * (everywhere[above] - 2 * inside) + step * leaves
                )
                outside = everywhere[i] - below[i]
                rise = (outside / (leaves - self.size[node]) - below[i] / self.size[node]) / 2
                rise = max(0.0, min(step, rise))
                mean = (everywhere[i] + rise * (2 * self.size[node] - leaves)) / leaves
                square = (squares[i] + 2 * rise * (below[i] - outside)) / leaves + rise * rise
                self.unevenness[2 * node] = square - mean * mean
                if square - mean * mean < least:
                    least, depth = square - mean * mean, mean
            if self.children[node] + (1 if i else 0) > (3 if leaves > 3 else 2):
                mean = everywhere[i] / leaves
                self.unevenness[2 * node + 1] = squares[i] / leaves - mean * mean
        floor = max(least, 0.0) + LEAST_SPREAD * LEAST_SPREAD * depth * depth
        for position in range(2 * root, 2 * (root + count)):
            if self.unevenness[position] > 1e300:
                continue
            excess = max(self.unevenness[position] - least, 0.0) / floor
            # Square roots, unlike logarithms, are the same on every machine.
            spread = math.sqrt(math.sqrt(1 + excess))
            self.unevenness[position] = say * (
                1 - 1 / spread + (0 if position & 1 else EDGE_PENALTY)
            )


# What the shape of a tree says of its root.


# Up to three leaves say nothing. THREE_WAY is otherwise binary, as unrooted trees are written.
TOO_SMALL, TWO_WAY, THREE_WAY, UNRESOLVED = 0, 1, 2, 3


def root_shapes(forest: Forest) -> Ints:
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species = arrays.view(forest.species)
    result = arrays.ints(forest.tree_count, TOO_SMALL)
    for tree in range(forest.tree_count):
        leaves = at_root = 0
        for node in range(start[tree], start[tree + 1]):
            leaves += 1 if species[node] != NO_SPECIES else 0
            at_root += 1 if parent[node] == start[tree] else 0
        if leaves > 3:
            is_binary = at_root == 3 and start[tree + 1] - start[tree] == 2 * leaves - 2
            result[tree] = TWO_WAY if at_root == 2 else THREE_WAY if is_binary else UNRESOLVED
    return result


LEVEL_WITHIN = 0.01


def dated_trees(forest: Forest, lengths: Reals) -> Ints:
    """1 for each tree whose tips are level, as rounding leaves those of a time tree."""
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, length = arrays.view(forest.species), arrays.real_view(lengths)
    depth, is_dated = arrays.real_scratch(len(length), 0), arrays.scratch(forest.tree_count, 0)
    for tree in range(forest.tree_count):
        nearest, farthest, total = 1e308, 0.0, 0.0
        for node in range(start[tree] + 1, start[tree + 1]):
            depth[node] = depth[parent[node]] + length[node]
            total += length[node]
            if species[node] != NO_SPECIES:
                nearest, farthest = min(nearest, depth[node]), max(farthest, depth[node])
        is_dated[tree] = total > 0 and farthest - nearest <= LEVEL_WITHIN * farthest
    return arrays.behind(is_dated)


# An order in which to try the clades of trees whose roots are in doubt.


SHARE_STEPS = 1 << 24


def surest_first(forest: Forest, name_codes: Ints, turns: Ints) -> Ints:
    """The clades by their trees' turns, and then by their share of the tree's leaves.

    A root seldom lies in a small clade. The order of the input has no say.
    """
    clade, turn = arrays.view(forest.clades()), arrays.view(turns)
    size, start = arrays.view(forest.leaves_below()), arrays.view(forest.start)
    tree_of = arrays.view(forest.tree_of_nodes())
    code = arrays.long_view(codes.position_codes(forest, name_codes))
    sorter = Sorter(len(clade))
    for i in range(len(clade)):
        sorter.keys[i], sorter.items[i] = code[2 * clade[i] + 1], clade[i]
    sorter.sort(len(clade))
    for i in range(len(clade)):
        tree = tree_of[sorter.items[i]]
        sorter.keys[i] = SHARE_STEPS * size[sorter.items[i]] // size[start[tree]]
        sorter.keys[i] += SHARE_STEPS * turn[tree]
    sorter.sort(len(clade))
    return arrays.behind(sorter.items)


# The species that tell most about the roots.


WHOLE_SHARE = 1 << 34


def nearest_to_roots(forest: Forest, name_codes: Ints, leaves: int) -> Ints:
    """1 for those with the largest shares, until they have so many leaves.

    Each node of a tree shares out what it gets among its children. Whole numbers keep the order
    of the trees from having a say.
    """
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    children = arrays.view(arrays.tally(forest.parent, forest.node_count))
    share = arrays.long_scratch(forest.node_count, WHOLE_SHARE)
    total = arrays.long_scratch(forest.species_count, 0)
    for node in range(forest.node_count):
        if parent[node] >= 0:
            share[node] = share[parent[node]] // children[parent[node]]
        if species[node] != NO_SPECIES:
            total[species[node]] += share[node]
    uses, is_kept = arrays.tally(forest.species, len(total)), arrays.ints(len(total), 0)
    for _, _, own in sorted(
        zip(arrays.behind(total), name_codes, range(len(total)), strict=False), reverse=True
    ):
        is_kept[own] = 1 if leaves > 0 else 0
        leaves -= uses[own]
    return is_kept
