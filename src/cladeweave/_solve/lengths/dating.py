"""What the input trees say of the ages of the supertree's nodes, on one time scale."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths.node_ages import Alignment, Ordered, own_ages
from cladeweave._solve.lengths.paths import match_nodes
from cladeweave._solve.lengths.sources import Sources
from cladeweave._solve.lengths.vectors import Vector, ranges, ratios, sums, to_ints
from cladeweave._trees.arrays import tally
from cladeweave._trees.forest import Forest

OTHER_UNITS = 6.0
"""The factor from which a tree is taken to be in other units."""
TIP_TOLERANCE = 0.01
"""Two ages of a tip agree if they differ by less than this share of the tree's height."""


class Dating:
    """A tree dates a node at `own / unit + present`, if it is `kept`."""

    unit: Vector
    present: Vector
    tip_ages: Vector
    """By the supertree's nodes."""

    def __init__(self, sources: Sources, supertree: Forest) -> None:
        forest = sources.forest
        self.sources, self.place_count = sources, supertree.node_count
        ages, self._older_tips, levelled = own_ages(forest, sources.length)
        if any(levelled):
            sources.log.note(
                "the tips of {trees:tree} ({trees:some}) are level to within 1% of the height, "
                "which was taken for rounding: all count as at the present.",
                trees=sources.ids(np.asarray(levelled)),
            )
        self.own, self.uneven = np.asarray(ages), np.asarray(self._older_tips) > 0
        self.tree = sources.by_node(np.arange(forest.tree_count))
        self.is_tip = np.asarray(forest.species) >= 0
        self.place = np.array(match_nodes(forest, supertree), np.intp)
        # At a polytomy, two trees with different children may mean different splits.
        children = np.asarray(tally(forest.parent, forest.node_count))
        wanted = np.asarray(tally(supertree.parent, supertree.node_count))
        self.comparable = (self.place >= 0) & (children >= wanted[self.place])
        self.kept = sources.usable.copy()
        self._align()
        if self.uneven.any():
            self._check_tips()
        if (converted := self.unit != 1).any():
            self.warn_of_division(
                converted,
                self.unit,
                "since they seem to be in other units than those of the trees that date the same "
                "nodes. If that is wrong, correct the input.",
            )

    def warn_of_division(self, chosen: Vector, factor: Vector, reason: str) -> None:
        trees = self.sources.ids(chosen, lambda tree: f" by {factor[tree]:.3g}")
        self.sources.log.warn(
            "the ages of {trees:tree} ({trees:some}) were divided, " + reason, trees=trees
        )

    def ages(self, nodes: Vector) -> Vector:
        if (self.unit == 1).all() and not self.present.any():
            return np.asarray(self.own[nodes])
        tree = self.tree[nodes]
        return np.asarray(self.own[nodes] / self.unit[tree] + self.present[tree])

    def divide(self, factors: Vector) -> None:
        """Make each tree's ages smaller by a factor, and date the tips."""
        self.unit = self.unit * factors
        self.present, self.tip_ages = np.zeros(len(factors)), np.zeros(self.place_count)
        if (self.uneven & self.kept).any():
            self._date_tips()

    def tip_levels(self) -> tuple[Vector, Vector]:
        """For each tree, the mean age of the tips that it shares: its own, and the agreed one."""
        count = len(self.kept)
        if not self.uneven.any():
            return np.zeros(count), np.zeros(count)
        tips = self._shared_tips()
        tree = self.tree[tips]
        shared = np.bincount(tree, minlength=count)
        own, agreed = self.ages(tips), self.tip_ages[self.place[tips]]
        return ratios(sums(tree, own, count), shared, 0), ratios(
            sums(tree, agreed, count), shared, 0
        )

    def _shared_tips(self) -> Vector:
        tips = self.nodes(self.is_tip)
        return np.asarray(tips[np.bincount(self.place[tips])[self.place[tips]] > 1])

    def nodes(self, wanted: Vector) -> Vector:
        """The wanted input nodes that date a node of the supertree."""
        return np.flatnonzero(wanted & (self.place >= 0) & self.sources.by_node(self.kept))

    def _align(self) -> None:
        sources = self.sources
        compared = self.comparable & sources.by_node(self.kept)
        if not self.uneven.any():  # all tips are at 0, so they say nothing
            compared &= ~self.is_tip
        places = to_ints(np.where(compared, self.place, -1))
        self._alignment = Alignment(sources.forest, places, self.place_count, self._older_tips)
        units, first = map(np.asarray, self._alignment.units(self.own))
        # An even split goes to the tree that comes first, whose unit is 1.
        lower, upper = Ordered(first, units, sources.weight, len(first)).median_ranges()
        self.scale = scale = units / np.clip(1.0, lower, upper)[first]
        self.unit = np.ones(len(scale))
        self.divide(np.where(np.maximum(scale, 1 / scale) >= OTHER_UNITS, scale, 1.0))

    def _date_tips(self) -> None:
        own = self.own / self.sources.by_node(self.unit)
        self.present, first = map(np.array, self._alignment.presents(own))
        tips = self.nodes(self.is_tip)
        tree, place, count = self.tree[tips], self.place[tips], len(first)
        # An ultrametric tree wins an even split.
        weight = (self.sources.weight * np.where(self.uneven, 1, 1.000001))[tree]
        medians = Ordered(place, self.ages(tips), weight, self.place_count).medians()[place]
        # The first tree to date a tip may have been wrong, so each is now held against them all.
        gaps = Ordered(tree, medians - self.ages(tips), np.ones(len(tips)), count)
        self.present += np.nan_to_num(np.clip(0.0, *gaps.median_ranges()))
        medians = Ordered(place, self.ages(tips), weight, self.place_count).medians()[place]
        # Time is counted from the ultrametric trees' tips, or else from the youngest tip.
        level = np.flatnonzero(self.kept & ~self.uneven)
        youngest = np.nan_to_num(ranges(first[tree], medians, count)[0])
        usual = Ordered(first[level], self.present[level], self.sources.weight[level], count)
        height = np.fmax(ranges(first, self.own[self.sources.roots] / self.unit, count)[1], 0)
        zero = usual.median_ranges()[0]
        zero = np.where(zero - youngest <= TIP_TOLERANCE * height, zero, youngest)
        self.present -= zero[first]
        self.tip_ages[place] = np.maximum(medians - zero[first[tree]], 0)

    def _check_tips(self) -> None:
        """Tell fossils and serial samples from lengths that are no times at all."""
        sources, count = self.sources, len(self.kept)
        tips = self.nodes(self.is_tip)
        at_present = tips[(self.own[tips] == 0) & (sources.length[tips] > 0)]
        has_present = np.bincount(self.tree[at_present], minlength=count) > 1
        tips = self._shared_tips()
        tree, ages = self.tree[tips], self.ages(tips)
        shared = np.bincount(tree, minlength=count)
        errors = np.abs(ages - self.tip_ages[self.place[tips]])
        own_level, agreed_level = self.tip_levels()
        own, usual = ages - own_level[tree], self.tip_ages[self.place[tips]] - agreed_level[tree]
        # A tree that is older throughout has older fossils too.
        scaled = own * (self.unit / self.scale)[tree]
        tolerance = (TIP_TOLERANCE * np.abs(self.own[sources.roots]) / self.unit)[tree]
        disputed = np.bincount(tree[errors > tolerance], minlength=count)
        uneven = self.uneven & self.kept
        refuted = uneven & (disputed > 0) & (3 * disputed >= shared - 1)
        refuted &= sums(tree, errors - np.abs(own) / 2, count) > 0
        refuted &= sums(tree, np.abs(scaled - usual) - np.abs(scaled) / 2, count) > 0
        confirmed = (disputed == 0) & (sums(tree, np.abs(own) > tolerance, count) > 0)
        others = np.bincount(sources.component, self.kept & ~refuted)[sources.component] > 0
        advice = " For lengths in substitutions, use branch_lengths=distances."
        if (left_out := refuted & others).any():
            sources.log.warn(
                "branch_lengths leaves out {trees:tree} ({trees:some}) as not a time tree: the "
                "tips are not level (ultrametric), and other trees give them other ages." + advice,
                trees=sources.ids(left_out),
            )
            self.kept &= ~left_out
            self._align()
        plausible = uneven & ~refuted & (has_present | confirmed)
        if (doubtful := uneven & ~left_out & ~plausible).any():
            sources.log.warn(
                "the lengths of {trees:tree} ({trees:some}) may not be those of a time tree: the "
                "tips are not level (ultrametric), and no other tree confirms their ages. They are "
                "taken as samples from different times." + advice,
                trees=sources.ids(doubtful),
            )
        if plausible.any():
            sources.log.note(
                "the tips of {trees:tree} ({trees:some}) are not all at the present. They keep "
                "their ages, as fossils or samples from different times." + advice,
                trees=sources.ids(plausible),
            )
