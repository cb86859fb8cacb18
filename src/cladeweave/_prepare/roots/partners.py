"""The order in which trees are rooted, and the trees that each one consults."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector
from cladeweave._trees.forest import Forest

# Overlaps are counted in the earliest trees of each species, which keeps the work linear.
TREES_PER_SPECIES = 64


def spreading_order(forest: Forest, ranked: Ints, leading: int) -> Ints:
    """The first `leading` of the ranked trees, then always the one with the most species seen."""
    start, species, tree_at = (
        arrays.view(forest.start),
        arrays.view(forest.species),
        arrays.view(ranked),
    )
    count = len(tree_at)
    leaves, tree_of = (
        Groups(forest.species, forest.species_count),
        arrays.view(forest.tree_of_nodes()),
    )
    seen, rank = arrays.scratch(forest.species_count, 0), arrays.scratch(count, 0)
    # A tournament on the species seen, in the high bits, and the rank; a taken tree has -1.
    best = arrays.long_view(arrays.longs(2 * count, -1))
    for i in range(count):
        rank[tree_at[i]] = i
        _enter(best, count + i, count - 1 - i)
    result = arrays.ints(count, 0)
    order, step = arrays.view(result), best[1] + 1
    for done in range(count):
        taken = done if done < leading else count - 1 - best[1] % step
        order[done] = tree = tree_at[taken]
        _enter(best, count + taken, -1)
        for node in range(start[tree], start[tree + 1]):
            own = species[node]
            if own >= 0 and not seen[own]:
                seen[own] = 1
                for i in range(leaves.start[own], leaves.start[own + 1]):
                    slot = count + rank[tree_of[leaves.members[i]]]
                    if best[slot] >= 0:
                        _enter(best, slot, best[slot] + step)
    return result


def _enter(best: Ints, slot: int, key: int) -> None:
    best[slot] = key
    while slot > 1:
        slot >>= 1
        best[slot] = max(best[2 * slot], best[2 * slot + 1])


class Partners:
    """Trees are named by their places in the order."""

    def __init__(self, forest: Forest, order: Ints, leading: int) -> None:
        self.start, self.species, self.order = forest.start, forest.species, order
        self.leading = leading
        self.first = arrays.tally(forest.species, forest.species_count + 1)
        self.listed = arrays.ints(forest.species_count, 0)
        self.places = arrays.ints(forest.leaf_count(), 0)
        self.shared = arrays.ints(forest.tree_count, 0)
        self.met, self.chosen = IntVector(), IntVector()
        self._list_trees()

    def _list_trees(self) -> None:
        total = 0
        for own in range(len(self.first)):
            self.first[own], total = total, total + self.first[own]
        for place in range(len(self.order)):
            tree = self.order[place]
            for node in range(self.start[tree], self.start[tree + 1]):
                own = self.species[node]
                if own >= 0 and self.listed[own] < TREES_PER_SPECIES:
                    self.places[self.first[own] + self.listed[own]] = place
                    self.listed[own] += 1

    def choose(self, place: int, most: int) -> None:
        """Fill `chosen` with the trees that share the most species, and at least 3."""
        tree = self.order[place]
        self.met.size = self.chosen.size = 0
        for node in range(self.start[tree], self.start[tree + 1]):
            own = self.species[node]
            if own < 0:
                continue
            for i in range(self.first[own], self.first[own] + self.listed[own]):
                other = self.places[i]
                if other != place:
                    if not self.shared[other]:
                        self.met.push(other)
                    self.shared[other] += 1
        for i in range(self.met.size):
            if self.shared[self.met.data[i]] >= 3:
                self._offer(self.met.data[i], most)
        for i in range(self.met.size):
            self.shared[self.met.data[i]] = 0

    def _offer(self, other: int, most: int) -> None:
        chosen, at = self.chosen, self.chosen.size
        chosen.push(other)
        while at and self._merit(chosen.data[at - 1]) < self._merit(other):
            chosen.data[at] = chosen.data[at - 1]
            at -= 1
        chosen.data[at] = other
        chosen.size = min(chosen.size, most)

    def _merit(self, other: int) -> int:
        """A tree whose root is known counts double, and the earlier one wins a tie."""
        return self.shared[other] * (2 if other < self.leading else 1) * len(self.order) - other
