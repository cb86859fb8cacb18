"""Distances between species in the gene trees, and a first tree from them."""

from __future__ import annotations

from math import inf

from cladeweave._base.parallel import map_in_order, shared_reals
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# Mean distances between species, in edges of the gene trees (Liu & Yu 2011).


PAIRS_PER_PROCESS = 30_000_000


def mean_distances(forest: Forest, steps: Reals, weights: Reals, rooted: Ints, size: int) -> Reals:
    """A square matrix, infinite for species that never meet. `steps` is what each edge adds.

    If `size` has room for one more than the species, that one is the root of the rooted trees.
    """
    sums = shared_reals(2 * size * size)
    rows = PathSums(forest, steps, weights, rooted, sums, size)
    pairs = sum([leaves * leaves // 2 for leaves in forest.tree_sizes()])
    count = forest.species_count
    map_in_order(rows.fill, range(count), [pairs // count + 1] * count, PAIRS_PER_PROCESS)
    return _means(sums, size)


class PathSums:
    """Each species has a row, with a summed distance and a summed weight for each other species.

    The leaves of a node meet those of its earlier siblings. Of these two runs of leaves, the
    shorter has the pairs in its rows, so a leaf takes part in at most log n such meetings. A row is
    filled all at once, and so stays in the processor's cache.
    """

    def __init__(
        self, forest: Forest, steps: Reals, weights: Reals, rooted: Ints, sums: Reals, size: int
    ) -> None:
        self.parent, self.below, self.weight = forest.parent, forest.leaves_below(), weights
        self.tree_of, self.rooted = forest.tree_of_nodes(), rooted
        self.leaves_of = Groups(forest.species, forest.species_count)
        self.total, self.size, self.has_root = sums, size, size > forest.species_count
        self.depth = arrays.reals(forest.node_count, 0)
        self.first_leaf = arrays.ints(forest.node_count, 0)
        self.column = arrays.ints(forest.leaf_count(), 0)
        self.leaf_depth = arrays.reals(len(self.column), 0)
        self.next_meeting = arrays.ints(forest.node_count, -1)
        self._lay_out(forest, steps)
        self._link_meetings(forest)

    def _lay_out(self, forest: Forest, steps: Reals) -> None:
        species, step, leaves = arrays.view(forest.species), arrays.real_view(steps), 0
        for node in range(len(species)):
            if self.parent[node] != NO_PARENT:
                self.depth[node] = self.depth[self.parent[node]] + step[node]
            self.first_leaf[node] = leaves
            if species[node] != NO_SPECIES:
                self.column[leaves] = 2 * species[node]
                self.leaf_depth[leaves] = self.weight[self.tree_of[node]] * self.depth[node]
                leaves += 1

    def _link_meetings(self, forest: Forest) -> None:
        """A meeting is named by its node. Each node gets the next one in which its leaves are in
        the shorter run."""
        end = arrays.view(forest.subtree_ends())
        for node in range(len(end) - 1, -1, -1):
            if self.parent[node] != NO_PARENT and end[node] < end[self.parent[node]]:
                later = end[node]
                is_longer = not self._is_shorter(later)
                self.next_meeting[node] = later if is_longer else self.next_meeting[later]
        for node in range(len(end)):
            if self.parent[node] != NO_PARENT and self.next_meeting[node] < 0:
                self.next_meeting[node] = self._first_meeting(self.parent[node])

    def _is_shorter(self, node: int) -> bool:
        return self.below[node] <= self.first_leaf[node] - self.first_leaf[self.parent[node]]

    def _first_meeting(self, node: int) -> int:
        if self.parent[node] != NO_PARENT and self._is_shorter(node):
            return node
        return self.next_meeting[node]

    def fill(self, species: int) -> None:
        row = 2 * self.size * species
        for cell in range(row, row + 2 * self.size):
            self.total[cell] = 0
        for i in range(self.leaves_of.start[species], self.leaves_of.start[species + 1]):
            leaf = self.leaves_of.members[i]
            weight, depth = self.weight[self.tree_of[leaf]], self.leaf_depth[self.first_leaf[leaf]]
            node = self._first_meeting(leaf)
            while node >= 0:
                low, high = self.first_leaf[node], self.first_leaf[node] + self.below[node]
                if self._is_shorter(node):
                    low, high = self.first_leaf[self.parent[node]], low
                part = depth - 2 * weight * self.depth[self.parent[node]]
                for other in range(low, high):
                    self.total[row + self.column[other]] += part + self.leaf_depth[other]
                    self.total[row + self.column[other] + 1] += weight
                node = self.next_meeting[node]
            if self.has_root and self.rooted[self.tree_of[leaf]]:
                self.total[row + 2 * self.size - 2] += depth + weight
                self.total[row + 2 * self.size - 1] += weight


def _means(sums: Reals, size: int) -> Reals:
    total = arrays.real_view(sums)
    mean = arrays.real_scratch(size * size, inf)
    for i in range(size):
        mean[i * size + i] = 0
        for j in range(i):
            one, other = i * size + j, j * size + i
            weight = total[2 * one + 1] + total[2 * other + 1]
            if weight > 0:
                mean[one] = (total[2 * one] + total[2 * other]) / weight
                mean[other] = mean[one]
    return arrays.behind(mean)


def fill_gaps(matrix: Reals, size: int) -> None:
    """Species that never meet get their shortest way through others, or the largest distance."""
    distance = arrays.real_view(matrix)
    gaps = arrays.scratch(size, 0)
    largest = 0.0
    for i in range(size):
        count = 0
        for j in range(size):
            if distance[i * size + j] > 1e300:
                gaps[count] = j
                count += 1
            else:
                largest = max(largest, distance[i * size + j])
        for gap in range(count):
            j = gaps[gap]
            shortest = distance[i * size + j]
            for k in range(size):
                shortest = min(shortest, distance[i * size + k] + distance[j * size + k])
            distance[i * size + j] = shortest
            distance[j * size + i] = shortest
    for at in range(size * size):
        if distance[at] > 1e300:
            distance[at] = largest


# Which region of a backbone each species belongs to, by its nearest backbone species in
# the genes.


def nearest_regions(forest: Forest, steps: Reals, weights: Reals, regions: Ints) -> Ints:
    """`regions` has -1 for the species to be placed. One that meets no other gets region 0."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    step, weight_of = arrays.real_view(steps), arrays.real_view(weights)
    nearest = arrays.view(arrays.gather(regions, forest.species))
    tree_of = arrays.view(forest.tree_of_nodes())
    distance = arrays.real_scratch(forest.node_count, inf)
    for node in range(forest.node_count - 1, -1, -1):
        if species[node] != NO_SPECIES and nearest[node] >= 0:
            distance[node] = 0
        above = parent[node]
        if above >= 0 and distance[node] + step[node] < distance[above]:
            distance[above] = distance[node] + step[node]
            nearest[above] = nearest[node]
    count = max(regions) + 1
    votes = arrays.real_scratch(count * forest.species_count, 0)
    for node in range(forest.node_count):
        above = parent[node]
        if above >= 0 and distance[above] + step[node] < distance[node]:
            distance[node] = distance[above] + step[node]
            nearest[node] = nearest[above]
        if species[node] != NO_SPECIES and nearest[node] >= 0:
            votes[count * species[node] + nearest[node]] += weight_of[tree_of[node]]
    result = regions[:]
    region = arrays.view(result)
    for own in range(len(region)):
        if region[own] < 0:
            region[own] = 0
            for other in range(count):
                if votes[count * own + other] > votes[count * own + region[own]]:
                    region[own] = other
    return result


# Neighbour joining (Saitou & Nei 1987). Its worst case is cubic, and its usual one quadratic.


HUGE, ROUNDING = 1e300, 1e-9


def join_neighbours(matrix: Reals, size: int) -> Ints:
    """The parent of each node of an unrooted binary tree; the matrix is used up.

    The first `size` nodes, at least three, are the leaves. The last has three children.
    """
    joining, node_at = Joining(matrix, size), arrays.view(arrays.count(0, size))
    parent = arrays.scratch(2 * size - 2, 2 * size - 3)
    for left in range(size, 3, -1):
        joining.find_pair()
        parent[node_at[joining.kept]] = parent[node_at[joining.gone]] = 2 * size - left
        node_at[joining.kept] = 2 * size - left
        node_at[joining.gone] = node_at[left - 1]
        joining.join_pair()
    parent[2 * size - 3] = -1
    return arrays.behind(parent)


class Joining:
    """The pair to join has the least `distance[i, j] - mean[i] - mean[j]`.

    No `distance[i, j] - mean[j]` with j < i is below `floor[i]`. The means change little with one
    join, so the floors stay close, and nearly all rows can be passed over.
    """

    def __init__(self, matrix: Reals, size: int) -> None:
        self.distance, self.size, self.left = matrix, size, size
        self.total, self.mean = arrays.reals(size, 0), arrays.reals(size, 0)
        self.floor = arrays.reals(size, -HUGE)
        self.kept = self.gone = 0
        self._sum_rows()

    def _sum_rows(self) -> None:
        for i in range(self.size):
            for j in range(self.size):
                self.total[i] += self.distance[i * self.size + j]
            self.mean[i] = self.total[i] / max(self.size - 2, 1)

    def find_pair(self) -> None:
        """Of equal pairs, the first in the order of the rows."""
        likeliest = 1
        for i in range(2, self.left):
            if self.floor[i] - self.mean[i] < self.floor[likeliest] - self.mean[likeliest]:
                likeliest = i
        best, least = self._scan(likeliest), HUGE
        for i in range(1, self.left):
            enough = best + ROUNDING * (abs(best) + abs(self.mean[i]))
            if self.floor[i] - self.mean[i] > enough or self._scan(i) > enough:
                continue
            best, bound = min(best, self.floor[i] - self.mean[i]), least + self.total[i]
            for j in range(i):
                if (self.left - 2) * self.distance[i * self.size + j] - self.total[j] < bound:
                    bound = (self.left - 2) * self.distance[i * self.size + j] - self.total[j]
                    self.kept, self.gone, least = j, i, bound - self.total[i]

    def _scan(self, i: int) -> float:
        floor = HUGE
        for j in range(i):
            floor = min(floor, self.distance[i * self.size + j] - self.mean[j])
        self.floor[i] = floor
        return floor - self.mean[i]

    def join_pair(self) -> None:
        """The new node takes the row `kept`, and the last row moves to `gone`."""
        size, kept, gone, last = self.size, self.kept, self.gone, self.left - 1
        between, rise = self.distance[kept * size + gone], -HUGE
        self.total[kept] = 0
        for i in range(self.left):
            if i != kept and i != gone:
                both = self.distance[kept * size + i] + self.distance[gone * size + i]
                joined = (both - between) / 2
                self.total[i] += joined - both
                self.total[kept] += joined
                self.distance[kept * size + i] = self.distance[i * size + kept] = joined
                rise = max(rise, self.total[i] / (last - 2) - self.mean[i])
        self.total[gone], self.left = self.total[last], last
        for i in range(last):
            self.distance[gone * size + i] = self.distance[last * size + i]
            self.distance[i * size + gone] = self.distance[last * size + i]
            self.mean[i] = self.total[i] / (last - 2)
        for i in range(last):
            self.floor[i] -= rise
            if i > kept:
                self.floor[i] = min(self.floor[i], self.distance[kept * size + i] - self.mean[kept])
            if i > gone:
                self.floor[i] = min(self.floor[i], self.distance[gone * size + i] - self.mean[gone])
        self.floor[kept] = self.floor[gone] = -HUGE
