"""What the input trees say of the ages of the supertree's nodes, on one time scale."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths.node_ages import Alignment, Ordered, own_ages
from cladeweave._solve.lengths.paths import match_nodes
from cladeweave._solve.lengths.sources import Sources
from cladeweave._solve.lengths.time_trees import FEWEST_LEVEL_TIPS
from cladeweave._solve.lengths.vectors import Vector, ranges, ratios, sums, sums_below, to_ints
from cladeweave._trees.arrays import tally
from cladeweave._trees.forest import Forest

OTHER_UNITS = 6.0
"""The factor from which a tree is taken to be in other units."""
TIP_TOLERANCE = 0.01
"""Two ages of a tip agree if they differ by less than this share of the tree's height."""
NEARLY_ALL = 0.75
NO_SAY = 1e-12
"""The weight of a tree without units, against that of the others."""


class Dating:
    """A tree dates a node at `own / unit + present`, if it is `kept`."""

    unit: Vector
    present: Vector
    tip_ages: Vector
    """By the supertree's nodes."""
    group: Vector
    """For each tree, the first of those that shared nodes link it to."""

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
        # The species that no tree has must change no age.
        is_in_trees = np.bincount(self.place[self.is_tip], minlength=supertree.node_count) > 0
        self.species_below = sums_below(supertree, is_in_trees)
        parents = np.asarray(supertree.parent)[1:][self.species_below[1:] > 0]
        self.branches = np.bincount(parents, minlength=supertree.node_count)
        self.comparable = (self.place >= 0) & (children >= self.branches[self.place])
        self.weight = sources.weight * np.where(sources.is_relative, NO_SAY, 1)
        self.weight[sources.is_backbone] = 2 * self.weight.sum()
        self.kept = sources.usable.copy()
        self._align()
        if self.uneven.any():
            self._check_tips()
        is_by_backbone = self._in_group_of(self.is_fixed)
        if (relative := sources.is_relative & self.kept & ~is_by_backbone).any():
            sources.log.warn(
                "the height of {trees:tree} ({trees:some}) is 1, which was taken for no unit of "
                "time. Each was scaled by the nodes that it shares with dated trees, or else "
                "fitted below its stem.",
                trees=sources.ids(relative),
            )
        if (scaled := is_by_backbone & (np.abs(self.unit - 1) > TIP_TOLERANCE)).any():
            sources.log.note(
                "scaled {trees:tree} to the backbone, by the nodes that they share: {trees:some}.",
                trees=sources.ids(scaled, lambda tree: f" by {1 / self.unit[tree]:.3g}"),
            )
        if (converted := (self.unit != 1) & ~is_by_backbone & ~relative).any():
            self.warn_of_division(
                converted,
                self.unit,
                "since they seem to be in other units than those of the trees that date the same "
                "nodes. If that is wrong, correct the input.",
            )

    @property
    def is_fixed(self) -> Vector:
        """Marks the backbone, if it is dated."""
        return np.asarray(self.sources.is_backbone & self.kept)

    def _in_group_of(self, chosen: Vector) -> Vector:
        return np.asarray(np.bincount(self.group, chosen)[self.group] > 0)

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
        fixed_tree = 0 if self.is_fixed[0] else -1  # the backbone comes first
        units, first = map(np.asarray, self._alignment.units(self.own, fixed_tree))
        self.group = first
        # An even split goes to the tree that comes first, whose unit is 1.
        lower, upper = Ordered(first, units, self.weight, len(first)).median_ranges()
        self.scale = scale = units / np.clip(1.0, lower, upper)[first]
        self.unit = np.ones(len(scale))
        is_scaled = sources.is_relative.copy()
        if self.is_fixed.any():
            is_scaled |= self._in_group_of(self.is_fixed) & ~self._on_the_fixed_scale()
        is_scaled |= np.maximum(scale, 1 / scale) >= OTHER_UNITS
        self.divide(np.where(is_scaled, scale, 1.0))

    def _on_the_fixed_scale(self) -> Vector:
        """Marks the trees that were dated on the backbone's own scale, if nearly all were.

        Their factors are within the usual range of the ratios at one tree's shared nodes. So they
        are noise, and would only spread the error of one node over a whole tree.
        """
        nodes = self.nodes(self.comparable & ~self.is_tip & (self.own > 0))
        is_own, fixed = self.is_fixed[self.tree[nodes]], np.full(self.place_count, np.nan)
        fixed[self.place[nodes[is_own]]] = self.own[nodes[is_own]]
        nodes = nodes[~is_own & ~np.isnan(fixed[self.place[nodes]])]
        tree, count = self.tree[nodes], len(self.kept)
        low, high = ranges(tree, np.log(self.own[nodes] / fixed[self.place[nodes]]), count)
        shared = np.bincount(tree, minlength=count) * ~self.sources.is_relative * ~self.uneven
        if not (shared > 1).any():
            return np.zeros(count, bool)
        agrees = np.abs(np.log(self.scale)) < np.median((high - low)[shared > 1])
        return np.asarray(agrees & (agrees[shared > 0].mean() >= NEARLY_ALL))

    def _date_tips(self) -> None:
        own = self.own / self.sources.by_node(self.unit)
        self.present, first = map(np.array, self._alignment.presents(own))
        tips = self.nodes(self.is_tip)
        tree, place, count = self.tree[tips], self.place[tips], len(first)
        # An ultrametric tree wins an even split.
        weight = (self.weight * np.where(self.uneven, 1, 1.000001))[tree]
        medians = Ordered(place, self.ages(tips), weight, self.place_count).medians()[place]
        # The first tree to date a tip may have been wrong, so each is now held against them all.
        gaps = Ordered(tree, medians - self.ages(tips), np.ones(len(tips)), count)
        self.present += np.nan_to_num(np.clip(0.0, *gaps.median_ranges()))
        medians = Ordered(place, self.ages(tips), weight, self.place_count).medians()[place]
        # Time is counted from the ultrametric trees' tips, or else from the youngest tip.
        level = np.flatnonzero(self.kept & ~self.uneven)
        youngest = np.nan_to_num(ranges(first[tree], medians, count)[0])
        usual = Ordered(first[level], self.present[level], self.weight[level], count)
        height = np.fmax(ranges(first, self.own[self.sources.roots] / self.unit, count)[1], 0)
        zero = usual.median_ranges()[0]
        zero = np.where(zero - youngest <= TIP_TOLERANCE * height, zero, youngest)
        self.present -= zero[first]
        self.tip_ages[place] = np.maximum(medians - zero[first[tree]], 0)

    def _denies_the_present(self) -> Vector:
        """Marks the trees that have tips younger than those of an ultrametric tree.

        Its tips may all be old samples, but then the tree must have them level too.
        """
        tips, count = self.nodes(self.is_tip), len(self.kept)
        is_living = np.zeros(self.place_count, bool)
        is_level = ~self.uneven & (np.bincount(self.tree[tips], None, count) >= FEWEST_LEVEL_TIPS)
        is_living[self.place[tips[is_level[self.tree[tips]]]]] = True
        tips = tips[is_living[self.place[tips]]]
        youngest, oldest = ranges(self.tree[tips], self.own[tips], count)
        tolerance = TIP_TOLERANCE * np.abs(self.own[self.sources.roots])
        is_alone = np.bincount(self.tree[tips], minlength=count) == 1
        is_alone &= ~self.sources.is_backbone
        return np.asarray((youngest > tolerance) & (is_alone | (oldest - youngest > tolerance)))

    def _level(self, chosen: Vector) -> None:
        forest = self.sources.forest
        tip_ages = np.where(self.is_tip & chosen[self.tree], self.own, 0)
        self.own = self.own - sums_below(forest, tip_ages) / forest.leaves_below()
        self.own[self.is_tip & chosen[self.tree]] = 0
        self.uneven = self.uneven & ~chosen
        self._older_tips = to_ints(self.uneven)
        self._align()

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
        refuted |= uneven & ~has_present & self._denies_the_present()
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
        if (levelled := refuted & ~others).any():
            sources.log.warn(
                "{trees:tree} ({trees:some}) cannot be taken for a time tree: the tips are not "
                "level (ultrametric), and the trees disagree on their ages. All tips were put at "
                "the present, and each node at its mean distance from them." + advice,
                trees=sources.ids(levelled),
            )
            self._level(levelled)
        plausible = uneven & ~refuted & (has_present | confirmed)
        if (doubtful := uneven & ~refuted & ~plausible).any():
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
