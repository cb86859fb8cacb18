"""What one rejection proves of the clades that are still waiting."""

from __future__ import annotations

from cladeweave._build.greedy.pieces import Pieces
from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector
from cladeweave._trees.forest import Forest

MOST_PARTS = 30  # each takes a bit
# Steps of searching allowed for each step of a failed trial. Within these bounds, the allowance is
# the number of trial steps that a step of searching has saved so far.
LEAST_ALLOWED, MOST_ALLOWED = 0.25, 16.0
RECENT_TRIALS = 64
STEPS_PER_TRIAL_STEP = 3  # that take the same time


class StuckRegion:
    """Rejects, without a trial, the clades that would get BUILD stuck in the same place.

    Without the rejected clade, the kept ones leave a stuck region in a few parts. Keeping more
    clades only ties those parts more firmly. So any waiting clade with a species of each part and
    an outsider in the region would connect it as well, and can never be kept.

    Such clades are sought through the species of the part with the fewest input leaves. The search
    has a budget of steps for each node, which grows with the work of the trials that failed there.
    A search that runs out only leaves more clades to their trials.
    """

    def __init__(self, pieces: Pieces, forest: Forest) -> None:
        self.pieces = pieces
        self.region, self.clades = self.pieces.region, self.pieces.clades
        self.tree = self.region.tree
        self._start, self._tree_of = forest.start, forest.tree_of_nodes()
        self._first_open = forest.start[:]  # for each tree; all its nodes before this are decided
        self._searched_at = arrays.longs(forest.tree_count, 0)
        self._mean_size = forest.node_count // max(1, forest.tree_count)
        self._budget = arrays.longs(len(self.tree.up), 0)
        self._least_allowed, self._most_allowed = LEAST_ALLOWED, MOST_ALLOWED
        self._part, self._weight = arrays.scratch(len(self.tree.up), 0), arrays.longs(MOST_PARTS, 0)
        self._parts_in, self._species_in, self._stack = IntVector(), IntVector(), IntVector()
        self._steps, self._all_steps, self._trials_spared, self._usual_work = 0, 100, 1, 0.0

    def reject_others(self, ancestor: int, trial_work: int) -> None:
        """Call when a trial that began at `ancestor` has got stuck."""
        self._usual_work += (trial_work - self._usual_work) / RECENT_TRIALS
        allowed = min(self._usual_work * self._trials_spared / self._all_steps, self._most_allowed)
        self._budget[ancestor] += int(max(allowed, self._least_allowed) * trial_work)
        budget, parts = self._budget[ancestor], self.pieces.joining.size
        if 2 <= parts <= MOST_PARTS and budget >= self._mean_size:
            lightest = self._label_parts()
            leaves = self._weight[lightest]
            if budget >= min(leaves * self._mean_size, leaves + len(self._tree_of)):
                self._steps = budget
                self._search_part(lightest)
                self._budget[ancestor] = self._steps
                self._all_steps += budget - self._steps
                self.region.work += (budget - self._steps) // STEPS_PER_TRIAL_STEP

    def _label_parts(self) -> int:
        """A piece that the region is as stuck without gets -1. Returns the lightest part."""
        pieces, met = self.pieces, self.pieces.met
        for i in range(met.size):
            self._part[met.data[i]] = -1
        for i in range(pieces.joining.size):
            piece = self.region.piece_of(self.clades.representative[pieces.joining.data[i]])
            self._part[pieces.set_of(piece)] = i
            self._weight[i] = 0
        for i in range(met.size):
            part = self._part[pieces.set_of(met.data[i])]
            self._part[met.data[i]] = part
            if part >= 0:
                self._weight[part] += self.tree.weight[met.data[i]]
        lightest = 0
        for i in range(pieces.joining.size):
            if self._weight[i] < self._weight[lightest]:
                lightest = i
        return lightest

    def _search_part(self, part: int) -> None:
        stack, met, leaves = self._stack, self.pieces.met, self.clades.occurrences
        stack.size = 0
        for i in range(met.size):
            if self._part[met.data[i]] == part:
                stack.push(met.data[i])
        while stack.size and self._steps > 0:
            node = stack.pop()
            if node < self.tree.root:
                for i in range(leaves.start[node], leaves.start[node + 1]):
                    if self._is_to_be_searched(self._tree_of[leaves.members[i]]):
                        self._search_tree(self._tree_of[leaves.members[i]])
            child = self.tree.first_child[node]
            while child >= 0:
                stack.push(child)
                child = self.tree.next_sibling[child]

    def _is_to_be_searched(self, tree: int) -> bool:
        clades, root, end = self.clades, self._start[tree], self._start[tree + 1]
        self._steps -= 1
        if self._searched_at[tree] == self.region.clock or end - root > self._steps:
            return False
        self._searched_at[tree] = self.region.clock
        while self._first_open[tree] < end and not clades.is_open(self._first_open[tree]):
            self._first_open[tree] += 1
        return self._first_open[tree] < end

    def _search_tree(self, tree: int) -> None:
        """Counts, for each node, the parts and the species of the region that it has."""
        clades, root = self.clades, self._start[tree]
        size, parts, species = self._start[tree + 1] - root, self._parts_in, self._species_in
        self._steps -= size
        parts.reserve(size)
        species.reserve(size)
        for i in range(size):
            parts.data[i] = 0
            species.data[i] = 0
        for i in range(size - 1, 0, -1):
            if clades.species[root + i] >= 0:
                piece = self.region.piece_of(clades.species[root + i])
                if piece >= 0 and self._part[piece] >= 0:
                    parts.data[i], species.data[i] = 1 << self._part[piece], 1
            parts.data[clades.parent[root + i] - root] |= parts.data[i]
            species.data[clades.parent[root + i] - root] += species.data[i]
        every_part, spared = (1 << self.pieces.joining.size) - 1, 0
        for i in range(1, size):
            connects = parts.data[i] == every_part and species.data[i] < species.data[0]
            if connects and clades.is_open(root + i):
                clades.rejected[root + i] = 1
                spared = 1  # one trial would have rejected nested clades together
        self._trials_spared += spared
