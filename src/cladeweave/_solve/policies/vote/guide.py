"""A guide tree for trees that overlap too little to judge each other's clades.

It is made from the root down like BUILD's, but a set that would be stuck is cut in two.

Within the set, each tree's root parts its species into groups. Power iteration from a fixed start
places the species on a line: group mates attract each other, and the groups of one tree repel. The
line is cut where the normalised weight of parted group mates is least. The strength of repulsion
and the number of rounds were chosen on simulated trees.
"""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Ints, IntVector, Reals, Sorter, UnionFind
from cladeweave._trees.forest import Forest, ForestBuilder
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# A spectral cut of a set of species in two, by what the trees' roots say within it.


ROUNDS_PER_DOUBLING = 2  # of the species: the start has so much less of the answer
SHARPENING_ROUNDS = 4
REPULSION = 0.5  # against an attraction of 1: a tree's groups may well be on the same side
INERTIA = 0.3  # so that places do not swing from round to round
SMALLEST_SIDE = 0.05  # of the weight; else loose ends would be cut off one by one
KEY_SCALE = 4e6


class GroupGraph:
    """Each tree parts its species into groups, the children of its root.

    Group g is `members[start[g]:start[g + 1]]`, and `first_group` parts the groups by tree.
    """

    def __init__(self, species_count: int, leaf_count: int) -> None:
        self.first_group, self.start, self.members = IntVector(), IntVector(), IntVector()
        self._weight, self._passed = arrays.reals(leaf_count, 0), arrays.scratch(leaf_count, 0)
        self._volume, self._sorter = arrays.reals(species_count, 0), Sorter(species_count)
        self._place, self._force = arrays.reals(species_count, 0), arrays.reals(species_count, 0)
        self._groups = arrays.scratch(leaf_count, 0)
        self._first_of_species = arrays.scratch(species_count + 1, 0)
        self._total_volume, self.work = 0.0, 0

    def clear(self) -> None:
        self.first_group.size = self.start.size = self.members.size = 0
        self.first_group.push(0)
        self.start.push(0)

    def close_tree(self, weight: float) -> bool:
        """Of the groups pushed since the last one. They are dropped unless one joins species."""
        first, end = self.first_group.last(), self.start.size - 1
        if end - first == self.members.size - self.start.data[first]:
            self.start.size, self.members.size = first + 1, self.start.data[first]
            return False
        for group in range(first, end):
            self._weight[group] = weight
        self.first_group.push(end)
        return True

    def cut(self, count: int, side: Ints) -> None:
        """Sets `side` to 0 or 1 for each of `count` species, which the groups connect."""
        self._scatter(count)
        self._sum_volumes(count)
        size = count
        while size:
            for _ in range(ROUNDS_PER_DOUBLING):
                self._move(count)
            size >>= 1
        for _ in range(SHARPENING_ROUNDS):
            self._sharpen(count)
            self._move(count)
        for species in range(count):
            self._sorter.keys[species] = int((self._place[species] + 1) * KEY_SCALE)
            self._sorter.items[species] = species
        self._sorter.sort(count)
        best = self._best_prefix(count)
        for rank in range(count):
            side[self._sorter.items[rank]] = 0 if rank < best else 1

    def _scatter(self, count: int) -> None:
        """Fixed places on a line, from Park & Miller's generator."""
        state = 1
        for species in range(count):
            state = state * 48271 % 2147483647
            self._place[species] = state / 2147483647.0 - 0.5

    def _sum_volumes(self, count: int) -> None:
        """A species' volume is the weight of its groups."""
        for species in range(count):
            self._volume[species] = 0
        for group in range(self.start.size - 1):
            for i in range(self.start.data[group], self.start.data[group + 1]):
                self._volume[self.members.data[i]] += self._weight[group]
        self._total_volume = 0.0
        for species in range(count):
            self._total_volume += self._volume[species]

    def _move(self, count: int) -> None:
        """One step of power iteration. The places stay centred, and between -1 and 1."""
        for species in range(count):
            self._force[species] = 0
        for tree in range(self.first_group.size - 1):
            self._add_forces(self.first_group.data[tree], self.first_group.data[tree + 1])
        total = widest = 0.0
        for species in range(count):
            total += self._force[species]
        for species in range(count):
            step = self._force[species] / self._volume[species] - total / self._total_volume
            self._place[species] = INERTIA * self._place[species] + step
            widest = max(widest, self._place[species], -self._place[species])
        for species in range(count if widest > 0 else 0):
            self._place[species] = self._place[species] / widest
        self.work += self.members.size

    def _add_forces(self, first: int, end: int) -> None:
        """A species is drawn to the mean of its group mates, and away from that of the others."""
        start, members, in_tree = self.start, self.members, 0.0
        for i in range(start.data[first], start.data[end]):
            in_tree += self._place[members.data[i]]
        for group in range(first, end):
            in_group, size = 0.0, start.data[group + 1] - start.data[group]
            for i in range(start.data[group], start.data[group + 1]):
                in_group += self._place[members.data[i]]
            others = (in_tree - in_group) / (start.data[end] - start.data[first] - size)
            push = REPULSION * self._weight[group] * others
            pull = self._weight[group] / (size - 1) if size > 1 else 0.0
            for i in range(start.data[group], start.data[group + 1]):
                mates = in_group - self._place[members.data[i]]
                self._force[members.data[i]] += pull * mates - push

    def _sharpen(self, count: int) -> None:
        """So that the side of a species counts, and not how far out it lies."""
        mean = 0.0
        for species in range(count):
            mean += max(self._place[species], -self._place[species]) / count
        for species in range(count):
            self._place[species] = max(-mean, min(mean, 2 * self._place[species]))

    def _best_prefix(self, count: int) -> int:
        """Of the sorted species: the one with the least normalised cut of pairs within groups."""
        self._list_groups(count)
        whole = self._total_volume
        best, least, parted, volume = count >> 1, -1.0, 0.0, 0.0
        for rank in range(count - 1):
            species = self._sorter.items[rank]
            volume += self._volume[species]
            for i in range(self._first_of_species[species], self._first_of_species[species + 1]):
                group = self._groups[i]
                size = self.start.data[group + 1] - self.start.data[group]
                parted += self._weight[group] * (size - 1 - 2 * self._passed[group]) / size
                self._passed[group] += 1
            if min(volume, whole - volume) >= SMALLEST_SIDE * whole:
                cost = max(parted, 0.0) / (volume * (whole - volume))
                if least < 0 or cost < least:
                    best, least = rank + 1, cost
        return best

    def _list_groups(self, count: int) -> None:
        first, members = self._first_of_species, self.members
        for species in range(count + 1):
            first[species] = 0
        for i in range(members.size):
            first[members.data[i]] += 1
        for species in range(count):
            first[species + 1] += first[species]
        for group in range(self.start.size - 1):
            self._passed[group] = 0
            for i in range(self.start.data[group], self.start.data[group + 1]):
                first[members.data[i]] -= 1
                self._groups[first[members.data[i]]] = group


STEPS_TO_DIVIDE = 4  # for each species and leaf, in the steps of a cut


class Guide:
    """A set is a range of `_species`, and a range of `_leaves` that has them in preorder.

    `_pending` has five numbers for each set: its parent in the result, and those two ranges.
    """

    def __init__(self, forest: Forest, weights: Reals) -> None:
        count = forest.species_count
        self._species_at, self._tree_of = forest.species, forest.tree_of_nodes()
        self._weights, self._ancestors = weights, Ancestors(forest)
        leaves = IntVector()
        for node in range(len(self._species_at)):
            if self._species_at[node] != NO_SPECIES and self._weights[self._tree_of[node]] > 0:
                leaves.push(node)
        self._leaves, self._species = leaves.to_array(), arrays.count(0, count)
        self._number, self._sets = arrays.scratch(count, 0), UnionFind(count)
        self._spare = arrays.scratch(max(count, leaves.size), 0)
        self._part, self._next = arrays.scratch(count, 0), arrays.scratch(count + 1, 0)
        self._graph = GroupGraph(count, leaves.size)
        self._pending, self._out = IntVector(), ForestBuilder()

    def tree(self, work_limit: int) -> Forest | None:
        """Or None at the limit, which a deep tree reaches."""
        pending = self._pending
        pending.push_three(NO_PARENT, 0, len(self._species))
        pending.push_two(0, len(self._leaves))
        while pending.size:
            if self._graph.work > work_limit:
                return None
            last_leaf, first_leaf = pending.pop(), pending.pop()
            high, low = pending.pop(), pending.pop()
            self._out.add(pending.pop(), self._species[low] if high - low == 1 else NO_SPECIES)
            if high - low > 1:
                for i in range(low, high):
                    self._number[self._species[i]] = i - low
                last_leaf = self._find_groups(first_leaf, last_leaf)
                parts = self._components(high - low)
                if parts == 1:
                    parts = 2
                    self._graph.cut(high - low, self._part)
                self._divide(parts, low, high, first_leaf, last_leaf)
                self._graph.work += STEPS_TO_DIVIDE * (high - low + last_leaf - first_leaf)
        return self._out.tree(len(self._species))

    def _find_groups(self, low: int, end: int) -> int:
        """Drops the leaves of trees that have no clade within the set. Returns their new end."""
        leaves, joints, graph, kept = self._leaves, self._spare, self._graph, low
        graph.clear()
        while low < end:
            tree, high, top = self._tree_of[leaves[low]], low + 1, leaves[low]
            while high < end and self._tree_of[leaves[high]] == tree:
                joints[high] = self._ancestors.common(leaves[high - 1], leaves[high])
                top = min(top, joints[high])
                high += 1
            for i in range(low, high):
                graph.members.push(self._number[self._species_at[leaves[i]]])
                if i + 1 == high or joints[i + 1] == top:
                    graph.start.push(graph.members.size)
            if graph.close_tree(self._weights[tree]):
                for i in range(low, high):
                    leaves[kept] = leaves[i]
                    kept += 1
            low = high
        return kept

    def _components(self, count: int) -> int:
        start, members = self._graph.start, self._graph.members
        for species in range(count):
            self._sets.leader[species] = species
        for group in range(start.size - 1):
            for i in range(start.data[group] + 1, start.data[group + 1]):
                self._sets.join(members.data[i - 1], members.data[i])
        parts = 0
        for species in range(count):
            leader = self._sets.find(species)
            self._part[species] = parts if leader == species else self._part[leader]
            parts += leader == species
        return parts

    def _divide(self, parts: int, low: int, high: int, first_leaf: int, last_leaf: int) -> None:
        pending, record = self._pending, self._pending.size
        self._sort(self._species, low, high, parts, False)
        for part in range(parts):
            begin = self._next[part - 1] if part else low
            pending.push_three(self._out.size - 1, begin, self._next[part])
            pending.push_two(0, 0)
        self._sort(self._leaves, first_leaf, last_leaf, parts, True)
        for part in range(parts):
            pending.data[record + 5 * part + 3] = self._next[part - 1] if part else first_leaf
            pending.data[record + 5 * part + 4] = self._next[part]

    def _sort(self, items: Ints, low: int, high: int, parts: int, are_leaves: bool) -> None:
        """Stably, by part. `_next` becomes the end of each."""
        self._next[0] = low
        for part in range(parts):
            self._next[part + 1] = 0
        for i in range(low, high):
            self._spare[i] = items[i]
            self._next[self._part_of(items[i], are_leaves) + 1] += 1
        for part in range(parts):
            self._next[part + 1] += self._next[part]
        for i in range(low, high):
            part = self._part_of(self._spare[i], are_leaves)
            items[self._next[part]] = self._spare[i]
            self._next[part] += 1

    def _part_of(self, item: int, is_leaf: bool) -> int:
        return self._part[self._number[self._species_at[item] if is_leaf else item]]
