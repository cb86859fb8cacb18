"""Ages for the supertree's nodes from dated trees."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths import result
from cladeweave._solve.lengths.dating import Dating
from cladeweave._solve.lengths.node_ages import Ordered, interpolate, order_ages
from cladeweave._solve.lengths.paths import greatest_below, least_above
from cladeweave._solve.lengths.polytomies import Splits
from cladeweave._solve.lengths.sources import Sources
from cladeweave._solve.lengths.vectors import (
    Vector,
    ranges,
    ratios,
    rounded,
    sums,
    to_ints,
    to_reals,
)
from cladeweave._trees.forest import Forest

WILD = 2.0
"""The factor from which a tree that others outvote is scaled to them."""
QUORUM = 3
"""That takes this many nodes, each dated by this many trees."""
OTHER_SCALE = 1.05
"""The factor from which a tree is scaled, if that puts the ages of nested clades in order."""
FAR_OLDER, ROUNDING = 1.5, 1e-5


def fit_ages(sources: Sources, supertree: Forest, joining: Vector) -> result.Lengths:
    """`joining` marks the nodes that hold species of several components."""
    count, is_tip = supertree.node_count, np.asarray(supertree.species) >= 0
    dating = Dating(sources, supertree)
    all_inner = dating.nodes(~dating.is_tip)
    splits = Splits(dating, supertree, all_inner)
    dates = _Dates(dating, splits, supertree)
    if _scale_wild_trees(dating, dates.inner, dates.medians):
        dates = _Dates(dating, splits, supertree)
    if dates.is_contradictory.any():
        dates = _with_trees_scaled(dating, splits, supertree, dates)
    medians = dates.medians
    ages = medians.copy()
    order_ages(supertree, dates.given, ages)
    # Both bounds are in order, so the ages stay so.
    ages = ages.clip(np.minimum(dates.least, dates.most), np.maximum(dates.least, dates.most))
    ages[is_tip] = medians[is_tip]
    interpolate(supertree, ages)

    # Where components meet, only the oldest one dates the node.
    inner = all_inner[~joining[dating.place[all_inner]]]
    joined = dates.inner[joining[dating.place[dates.inner]]]
    nodes = np.concatenate([inner, joined, dating.nodes(dating.is_tip)])
    place = dating.place[nodes]
    trees = np.bincount(place, minlength=count)
    lowest, highest = ranges(place, dating.ages(nodes), count)
    rates, misfits = _hold_against(dating, ages, trees, joining)
    # On one grid of decimals, the written lengths add up to the written ages.
    ages, medians, lowest, highest = (rounded(x, ages[0]) for x in (ages, medians, lowest, highest))
    parent = np.asarray(supertree.parent)
    lengths = rounded(ages[parent] - ages, ages[0])
    lengths[0] = np.nan

    basis = np.where(ages == medians, result.FITTED, result.ADJUSTED)
    basis[trees == 0] = result.INTERPOLATED
    basis[(trees == 0) & is_tip] = result.UNKNOWN
    basis[joining] = result.JOINING
    youngest_split = np.where(joining, np.nan, dates.youngest_split)
    _tell_of_doubtful_ages(supertree, ages, lowest, highest, youngest_split, sources)
    return result.Lengths(
        "ages", to_reals(lengths), to_reals(ages), to_reals(lowest), to_reals(highest),
        to_ints(trees), to_ints(basis), to_reals(rates), to_reals(misfits), int(dating.kept.sum()),
        sources.log,
    )  # fmt: skip


class _Dates:
    """What the trees say of each node. Ages from `least` to `most` contradict no node's trees."""

    def __init__(self, dating: Dating, splits: Splits, supertree: Forest) -> None:
        count, is_tip = supertree.node_count, np.asarray(supertree.species) >= 0
        self.inner, self.youngest_split = splits.oldest()
        place, ages = dating.place[self.inner], dating.ages(self.inner)
        self.given = Ordered(place, ages, dating.sources.weight[dating.tree[self.inner]], count)
        self.medians = self.given.medians()
        self.medians[is_tip] = dating.tip_ages[is_tip]
        lowest, highest = ranges(place, ages, count)
        self.least = np.where(is_tip, self.medians, np.nan_to_num(lowest, nan=-np.inf))
        self.most = np.nan_to_num(highest, nan=np.inf, posinf=np.inf)
        greatest_below(np.asarray(supertree.parent), self.least)
        least_above(np.asarray(supertree.parent), self.most)
        slack = ROUNDING * np.abs(ages).max(initial=0)
        self.is_contradictory = (self.least > self.most + slack) & ~np.isnan(lowest)


def _with_trees_scaled(dating: Dating, splits: Splits, supertree: Forest, dates: _Dates) -> _Dates:
    """A node that all its trees make older than its parent may only be on another time scale."""
    involved = dating.tree[dates.inner[dates.is_contradictory[dating.place[dates.inner]]]]
    factor = np.ones(len(dating.kept))
    factor[involved] = (dating.scale / dating.unit)[involved]
    is_scaled = np.abs(np.log(factor)) > np.log(OTHER_SCALE)
    if not is_scaled.any():
        return dates
    before = dating.unit, dating.present, dating.tip_ages
    dating.divide(np.where(is_scaled, factor, 1.0))
    scaled = _Dates(dating, splits, supertree)
    if 2 * scaled.is_contradictory.sum() > dates.is_contradictory.sum():
        dating.unit, dating.present, dating.tip_ages = before
        return dates
    dating.warn_of_division(
        is_scaled,
        factor,
        "to agree with the other trees on the nodes that they share. As written, they would make a "
        "clade older than one that holds it.",
    )
    return scaled


def _scale_wild_trees(dating: Dating, inner: Vector, medians: Vector) -> bool:
    """Such a tree is outvoted where others date a node, but would still decide the rest."""
    count = len(dating.kept)
    nodes = inner[dating.comparable[inner]]
    place = dating.place[nodes]
    nodes = nodes[(np.bincount(place) >= QUORUM)[place]]
    tree = dating.tree[nodes]
    compared, (own_level, agreed_level) = np.bincount(tree, minlength=count), dating.tip_levels()
    own = sums(tree, dating.ages(nodes), count) - compared * own_level
    agreed = sums(tree, medians[dating.place[nodes]], count) - compared * agreed_level
    factor = ratios(own, agreed, 1)
    wild = (compared >= QUORUM) & (own > 0)
    wild &= (factor >= WILD) | (factor <= 1 / WILD)
    if wild.any():
        dating.divide(np.where(wild, factor, 1.0))
        dating.warn_of_division(
            wild,
            factor,
            "since they are off by that factor from those of the other trees that date the same "
            "nodes. Check their calibrations and units.",
        )
    return bool(wild.any())


def _hold_against(
    dating: Dating, ages: Vector, trees: Vector, joining: Vector
) -> tuple[Vector, Vector]:
    """Rates and misfits, from the nodes that other trees date too, or failing that from all."""
    sources, count = dating.sources, len(dating.kept)
    wanted = (dating.place >= 0) & ~joining[dating.place] & sources.by_node(sources.usable)
    if not dating.uneven.any():
        wanted &= ~dating.is_tip
    nodes = np.flatnonzero(wanted)
    tree = dating.tree[nodes]
    shared = trees[dating.place[nodes]] > dating.kept[tree]
    compares = np.bincount(tree[shared & ~dating.is_tip[nodes]], minlength=count) > 0
    nodes = nodes[shared | ~compares[tree]]
    tree = dating.tree[nodes]
    own, fitted = dating.own[nodes], ages[dating.place[nodes]] - dating.present[tree]
    total = sums(tree, np.abs(fitted), count)
    rates = ratios(sums(tree, own, count), total, np.nan)
    misfits = ratios(sums(tree, np.abs(own - fitted), count), total, np.nan)
    return rates, np.round(misfits, 9)


def _tell_of_doubtful_ages(
    supertree: Forest, ages: Vector, lowest: Vector, highest: Vector, youngest_split: Vector,
    sources: Sources,
) -> None:  # fmt: skip
    is_inner = np.asarray(supertree.species) < 0
    gap = np.nan_to_num(np.fmax(lowest - ages, ages - highest)) * is_inner
    if count := int(np.count_nonzero(gap > ROUNDING * ages[0])):
        worst = np.argmax(gap)
        sources.log.warn(
            "the trees make a clade older than one that holds it, so the age of {nodes:node} is "
            "outside what its trees give. The worst has {age:.4g}, for {low:.4g} to {high:.4g}. "
            "See estimate_basis in clades.tsv, and use weights to say which trees to trust.",
            nodes=count, age=float(ages[worst]), low=float(lowest[worst]),
            high=float(highest[worst]),
        )  # fmt: skip
    if len(lumped := np.flatnonzero(ages > FAR_OLDER * youngest_split)):
        worst = lumped[np.argmax((ages - youngest_split)[lumped])]
        sources.log.warn(
            "splits of very different ages meet in {nodes:node} with over two branches. Each has "
            "the age of its oldest split, so some paths are too long: one has {age:.4g}, and a "
            "split of {split:.4g}. See estimate_min in clades.tsv.",
            nodes=len(lumped), age=float(ages[worst]), split=float(youngest_split[worst]),
        )  # fmt: skip
