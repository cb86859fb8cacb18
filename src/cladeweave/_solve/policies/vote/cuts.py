"""A spectral cut of a set of species in two, by what the trees' roots say within it."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector, Sorter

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
        first, end = self.first_group.data[self.first_group.size - 1], self.start.size - 1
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
            self._place[species] /= widest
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
