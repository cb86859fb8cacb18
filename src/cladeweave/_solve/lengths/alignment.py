"""Brings dated trees to one unit and one present, each in turn against those before it."""

from __future__ import annotations

from math import nan
from statistics import median

from cladeweave._solve.lengths.vectors import Vector
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals
from cladeweave._trees.forest import Forest


class Alignment:
    """`places` has the supertree's node for the input nodes that may be compared, and else -1."""

    def __init__(self, forest: Forest, places: Ints, place_count: int, older_tips: Ints) -> None:
        self.start, self.species, self.place = forest.start, forest.species, places
        self.tree_of, self.older_tips = forest.tree_of_nodes(), older_tips
        self.holders = Groups(places, place_count)
        self.total, self.count = arrays.reals(place_count, 0), arrays.scratch(place_count, 0)

    def units(self, age: Vector) -> tuple[Reals, Ints]:
        """Each tree's unit, as a factor on its ages, against the first tree linked with it.

        Trees are linked by shared inner nodes. Also returns that first tree.
        """
        order, firsts = self._walk(False)
        result = arrays.reals(len(self.older_tips), 1)
        unit, trees, first = arrays.real_view(result), arrays.view(order), arrays.view(firsts)
        member_of = arrays.scratch(len(self.count), -1)
        for i in range(len(trees)):
            tree = trees[i]
            for node in range(self.start[tree], self.start[tree + 1]):
                place = self.place[node]
                if place >= 0 and member_of[place] != first[tree]:
                    member_of[place], self.total[place], self.count[place] = first[tree], 0, 0
            own_tips, their_tips, tips = 0.0, 0.0, 0
            for node in range(self.start[tree], self.start[tree + 1]):
                if self.species[node] >= 0 and self._is_shared(node):
                    own_tips += age[node]
                    their_tips += self._known_age(node)
                    tips += 1
            own_tips, their_tips = own_tips / max(tips, 1), their_tips / max(tips, 1)
            # Measured from the shared tips, heights do not depend on where a tree's present is.
            own = theirs = 0.0
            for node in range(self.start[tree], self.start[tree + 1]):
                if self.species[node] < 0 and self._is_shared(node):
                    own += abs(age[node] - own_tips)
                    theirs += abs(self._known_age(node) - their_tips)
            if 1e-30 * theirs < own < 1e30 * theirs:
                unit[tree] = own / theirs
            self._record(tree, age, unit[tree], their_tips - own_tips / unit[tree])
        return result, firsts

    def presents(self, age: Vector) -> tuple[Reals, Ints]:
        """How much older each tree's present is than that of the first tree linked with it.

        Trees are linked by shared tips. Also returns that first tree.
        """
        order, firsts = self._walk(True)
        result = arrays.reals(len(self.older_tips), 0)
        known = arrays.real_view(arrays.reals(len(self.count), nan))
        trees = arrays.view(order)
        for i in range(len(trees)):
            tree = trees[i]
            gaps = []
            for node in range(self.start[tree], self.start[tree + 1]):
                if self.species[node] >= 0 and self.place[node] >= 0:
                    gap = known[self.place[node]] - age[node]
                    if gap == gap:
                        gaps.append(gap)
            # One more vote for no shift settles an even split.
            shift = median([*gaps, 0.0] if len(gaps) % 2 == 0 else gaps)
            result[tree] = shift
            for node in range(self.start[tree], self.start[tree + 1]):
                place = self.place[node]
                if place >= 0 and known[place] != known[place]:
                    known[place] = age[node] + shift
        return result, firsts

    def _walk(self, by_tips: bool) -> tuple[Ints, Ints]:
        """The trees breadth first, ultrametric ones before others, and where each walk began."""
        count = len(self.older_tips)
        firsts = arrays.ints(count, -1)
        first, seen = arrays.view(firsts), arrays.scratch(len(self.count), 0)
        order, level, uneven = IntVector(), IntVector(), IntVector()
        next_level = next_uneven = 0
        for turn in range(2 * count):
            seed = turn % count
            if first[seed] >= 0 or (turn < count and self.older_tips[seed]):
                continue
            first[seed] = seed
            level.push(seed)
            while next_level < level.size or next_uneven < uneven.size:
                if next_level < level.size:
                    tree = level.data[next_level]
                    next_level += 1
                else:
                    tree = uneven.data[next_uneven]
                    next_uneven += 1
                order.push(tree)
                for node in range(self.start[tree], self.start[tree + 1]):
                    place = self.place[node]
                    if place < 0 or seen[place] or (self.species[node] >= 0) != by_tips:
                        continue
                    seen[place] = 1
                    for i in range(self.holders.start[place], self.holders.start[place + 1]):
                        other = self.tree_of[self.holders.members[i]]
                        if first[other] < 0:
                            first[other] = seed
                            (uneven if self.older_tips[other] else level).push(other)
        return order.to_array(), firsts

    def _is_shared(self, node: int) -> bool:
        return self.place[node] >= 0 and self.count[self.place[node]] > 0

    def _known_age(self, node: int) -> float:
        return self.total[self.place[node]] / self.count[self.place[node]]

    def _record(self, tree: int, age: Vector, unit: float, shift: float) -> None:
        for node in range(self.start[tree], self.start[tree + 1]):
            if self.place[node] >= 0:
                self.total[self.place[node]] += age[node] / unit + shift
                self.count[self.place[node]] += 1
