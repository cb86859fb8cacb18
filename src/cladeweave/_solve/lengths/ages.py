"""Ages for the supertree's nodes from dated trees."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths import result
from cladeweave._solve.lengths.dating import Dating
from cladeweave._solve.lengths.grafts import graft_factors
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
"""That takes this many nodes, each dated by this many sources."""
OTHER_SCALE = 1.05
"""The factor from which a tree is scaled, if that puts the ages of nested clades in order."""
FAR_OLDER, ROUNDING = 1.5, 1e-5


def fit_ages(sources: Sources, supertree: Forest, joining: Vector) -> result.Lengths:
    """`joining` marks the nodes that hold species of several components."""
    count, is_tip = supertree.node_count, np.asarray(supertree.species) >= 0
    dating = Dating(sources, supertree)
    all_inner = dating.nodes(~dating.is_tip)
    splits = Splits(dating, supertree, all_inner)
    dates, is_squeezed = _on_one_scale(dating, splits, supertree)
    medians, is_fixed = dates.medians.copy(), np.zeros(count, bool)
    if dating.is_fixed.any():
        nodes = dating.nodes(sources.by_node(dating.is_fixed))
        is_fixed[dating.place[nodes]], medians[dating.place[nodes]] = True, dating.ages(nodes)
        ages, is_outside = _between_fixed(dating, splits, supertree, medians, is_fixed)
        is_squeezed |= is_outside
    else:
        ages = dates.in_order(supertree)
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
    basis[is_squeezed], basis[is_fixed] = result.SQUEEZED, result.FIXED
    youngest_split = np.where(joining | is_fixed, np.nan, dates.youngest_split)
    _tell_of_moved_ages(
        dating, supertree, np.where(is_tip | is_squeezed, np.nan, ages), lowest, highest
    )
    _tell_of_lumped_splits(ages, youngest_split, sources)
    _tell_of_interleaved_trees(dating)
    return result.Lengths(
        "ages", to_reals(lengths), to_reals(ages), to_reals(lowest), to_reals(highest),
        to_ints(trees), to_ints(basis), to_reals(rates), to_reals(misfits),
        int((dating.kept & ~sources.is_backbone).sum()), sources.log,
        to_reals(np.where(dating.kept, 1 / dating.unit, np.nan)),
    )  # fmt: skip


def _on_one_scale(dating: Dating, splits: Splits, supertree: Forest) -> tuple[_Dates, Vector]:
    """Also marks the nodes of the trees that were fitted below their stems."""
    dates, has_backbone = _Dates(dating, splits, supertree), dating.is_fixed.any()
    if not has_backbone and _scale_wild_trees(dating, dates.inner, dates.medians):
        dates = _Dates(dating, splits, supertree)
    is_squeezed = np.zeros(supertree.node_count, bool)
    if has_backbone or dating.sources.is_relative.any():
        factors = graft_factors(dating, supertree, dates.inner, dates.medians)
        if (factors != 1).any():
            is_squeezed[dating.place[dates.inner[factors[dating.tree[dates.inner]] != 1]]] = True
            dating.divide(1 / factors)
            dates = _Dates(dating, splits, supertree)
    if not has_backbone and dates.is_contradictory.any():
        dates = _with_trees_scaled(dating, splits, supertree, dates)
    return dates, is_squeezed


def _between_fixed(
    dating: Dating, splits: Splits, supertree: Forest, medians: Vector, is_fixed: Vector
) -> tuple[Vector, Vector]:
    """Ages in order; and the nodes that lose theirs, for being outside the backbone's."""
    parent, is_tip = np.asarray(supertree.parent), np.asarray(supertree.species) >= 0
    floor, ceiling = np.where(is_fixed, medians, -np.inf), np.where(is_fixed, medians, np.inf)
    greatest_below(parent, floor)
    least_above(parent, ceiling)
    slack = ROUNDING * np.abs(medians)
    is_outside = ((medians > ceiling + slack) | (medians < floor - slack)) & ~is_fixed
    rest = _Dates(dating, splits, supertree, is_fixed | is_outside, ceiling)
    ages = np.where(is_fixed, medians, rest.in_order(supertree))
    ages = np.where(is_tip & is_fixed, ages, np.minimum(np.maximum(ages, floor), ceiling))
    return ages, is_outside


class _Dates:
    """What the trees say of each node. Ages from `least` to `most` contradict no node's trees."""

    def __init__(
        self,
        dating: Dating,
        splits: Splits,
        supertree: Forest,
        is_left_out: Vector | None = None,
        oldest_tips: Vector | float = np.inf,
    ) -> None:
        count, is_tip = supertree.node_count, np.asarray(supertree.species) >= 0
        self.inner, self.youngest_split = splits.oldest()
        if is_left_out is not None:
            self.inner = self.inner[~is_left_out[dating.place[self.inner]]]
        place, ages = dating.place[self.inner], dating.ages(self.inner)
        self.given = Ordered(place, ages, dating.weight[dating.tree[self.inner]], count)
        self.medians = self.given.medians()
        self.medians[is_tip] = np.minimum(dating.tip_ages, oldest_tips)[is_tip]
        lowest, highest = ranges(place, ages, count)
        self.least = np.where(is_tip, self.medians, np.nan_to_num(lowest, nan=-np.inf))
        self.most = np.nan_to_num(highest, nan=np.inf, posinf=np.inf)
        greatest_below(np.asarray(supertree.parent), self.least)
        least_above(np.asarray(supertree.parent), self.most)
        slack = ROUNDING * np.abs(ages).max(initial=0)
        self.is_contradictory = (self.least > self.most + slack) & ~np.isnan(lowest)

    def in_order(self, supertree: Forest) -> Vector:
        ages = self.medians.copy()
        order_ages(supertree, self.given, ages)
        # Both bounds are in order, so the ages stay so.
        ages = ages.clip(np.minimum(self.least, self.most), np.maximum(self.least, self.most))
        return np.where(np.asarray(supertree.species) >= 0, self.medians, ages)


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
    votes = np.bincount(place, dating.sources.vote[dating.tree[nodes]])
    nodes = nodes[(votes > QUORUM - ROUNDING)[place]]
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
    # Another scale is no fault in a tree that is meant to be scaled.
    own = own / np.where(sources.is_relative | dating.is_fixed.any(), dating.unit, 1)[tree]
    misfits = ratios(sums(tree, np.abs(own - fitted), count), total, np.nan)
    return rates, np.round(misfits, 9)


def _tell_of_moved_ages(
    dating: Dating, supertree: Forest, ages: Vector, lowest: Vector, highest: Vector
) -> None:
    gap = np.nan_to_num(np.fmax(lowest - ages, ages - highest))
    is_moved = gap > ROUNDING * np.nan_to_num(ages).max()
    if count := int(np.count_nonzero(is_moved)):
        worst, sources = np.argmax(gap), dating.sources
        trees = np.bincount(dating.tree[dating.nodes(is_moved[dating.place])])
        first = supertree.first_species()[worst]
        last = supertree.species[supertree.subtree_ends()[worst] - 1]
        sources.log.warn(
            "the trees make a clade older than one that holds it, so the age of {nodes:node} is "
            "outside what its trees give. The worst has {age:.4g}, for {low:.4g} to {high:.4g}: "
            "the split of {first} from {last}. They are from {trees:some}. See estimate_basis in "
            "clades.tsv. To say which trees to trust, use weights, or give one as backbone.",
            about="tree", first=sources.names[first], last=sources.names[last],
            nodes=count, age=float(ages[worst]), low=float(lowest[worst]),
            high=float(highest[worst]), trees=sources.ids(trees),
        )  # fmt: skip


def _tell_of_interleaved_trees(dating: Dating) -> None:
    """Of two trees that meet in one species, either could be a clade within the other."""
    sources, forest = dating.sources, dating.sources.forest
    species, parent = np.asarray(forest.species), np.asarray(forest.parent)
    tips = np.flatnonzero(dating.is_tip & (parent >= 0))
    tips = tips[np.bincount(species[tips])[species[tips]] > 1]
    tips = tips[(np.bincount(dating.tree[tips]) == 1)[dating.tree[tips]]]
    tips = tips[(dating.kept & ~sources.is_backbone)[dating.tree[tips]]]
    if not len(tips):
        return
    foreign = dating.species_below[dating.place] - forest.leaves_below()
    # A younger tree may lie on the branch of the shared species, but nowhere above it.
    tree = dating.tree[tips]
    is_mixed = foreign[sources.roots[tree]] > foreign[parent[tips]]
    is_mixed &= (dating.place[parent[tips]] >= 0) & (dating.place[sources.roots[tree]] >= 0)
    if is_mixed.any():
        sources.log.warn(
            "the ages break up {trees:tree} ({trees:some}), each of which shares one species with "
            "the rest. No shared node shows that their time scales agree. If one is a clade within "
            "another, give the other as backbone.",
            trees=sources.ids(np.bincount(tree[is_mixed])),
        )


def _tell_of_lumped_splits(ages: Vector, youngest_split: Vector, sources: Sources) -> None:
    if len(lumped := np.flatnonzero(ages > FAR_OLDER * youngest_split)):
        worst = lumped[np.argmax((ages - youngest_split)[lumped])]
        sources.log.warn(
            "splits of very different ages meet in {nodes:node} with over two branches. Each has "
            "the age of its oldest split, so some paths are too long: one has {age:.4g}, and a "
            "split of {split:.4g}. See estimate_min in clades.tsv.", about="tree",
            nodes=len(lumped), age=float(ages[worst]), split=float(youngest_split[worst]),
        )  # fmt: skip
