"""Ages for the supertree's nodes from dated trees."""

from __future__ import annotations

import numpy as np

from cladeweave._base.wording import counted
from cladeweave._solve.lengths import result
from cladeweave._solve.lengths.dating import Dating
from cladeweave._solve.lengths.interpolation import interpolate
from cladeweave._solve.lengths.isotonic import order_ages
from cladeweave._solve.lengths.medians import Ordered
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
FAR_OLDER = 1.5


def fit_ages(sources: Sources, supertree: Forest, joining: Vector) -> result.Lengths:
    """`joining` marks the nodes that hold species of several components."""
    count, is_tip = supertree.node_count, np.asarray(supertree.species) >= 0
    dating = Dating(sources, supertree)
    inner = _of_oldest_component(dating, dating.nodes(~dating.is_tip), joining)
    place, weight = dating.place[inner], sources.weight[dating.tree[inner]]
    given = Ordered(place, dating.ages(inner), weight, count)
    medians = given.medians()
    if _scale_wild_trees(dating, inner, medians):
        given = Ordered(place, dating.ages(inner), weight, count)
        medians = given.medians()
    medians[is_tip] = dating.tip_ages[is_tip]
    ages = medians.copy()
    order_ages(supertree, given, ages)
    interpolate(supertree, ages)

    nodes = np.concatenate([inner, dating.nodes(dating.is_tip)])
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
    _tell_of(basis, sources)
    _tell_of_young_polytomies(supertree, ages, highest, sources)
    return result.Lengths(
        "ages", to_reals(lengths), to_reals(ages), to_reals(lowest), to_reals(highest),
        to_ints(trees), to_ints(basis), to_reals(rates), to_reals(misfits), int(dating.kept.sum()),
        sources.warnings, sources.notes,
    )  # fmt: skip


def _of_oldest_component(dating: Dating, inner: Vector, joining: Vector) -> Vector:
    """Where components meet in one node, each dates a split of its own, and the oldest counts."""
    sources = dating.sources
    contested = joining[dating.place[inner]]
    if not contested.any():
        return inner
    nodes = inner[contested]
    tree, stride = dating.tree[nodes], np.int64(sources.component_count)
    pairs, pair = np.unique(
        dating.place[nodes] * stride + sources.component[tree].astype(np.int64), return_inverse=True
    )
    medians = Ordered(pair, dating.ages(nodes), sources.weight[tree], len(pairs)).medians()
    oldest = ranges(pairs // stride, medians, len(joining))[1]
    return np.concatenate([inner[~contested], nodes[medians[pair] == oldest[dating.place[nodes]]]])


def _scale_wild_trees(dating: Dating, inner: Vector, medians: Vector) -> bool:
    """Such a tree is outvoted where others date a node, but would still decide the rest."""
    sources, count = dating.sources, len(dating.kept)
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
        factors = sources.named(wild, lambda tree: f" by {factor[tree]:.3g}")
        sources.warnings.append(
            f"the ages of {factors} were divided, since they are off by that factor from those of "
            "the other trees that date the same nodes. Check their calibrations and units."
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


def _tell_of(basis: Vector, sources: Sources) -> None:
    counts = np.bincount(basis, minlength=len(result.BASES)).tolist()
    if moved := counts[result.ADJUSTED]:
        sources.notes.append(
            f"the median age of {counted(moved, 'node')} was adjusted, so that no node is older "
            "than its parent."
        )
    if undated := counts[result.INTERPOLATED]:
        sources.warnings.append(
            f"no tree gives an age for {counted(undated, 'node')}; such ages are interpolated."
        )
    if unknown := counts[result.UNKNOWN]:
        sources.warnings.append(
            f"no tree gives an age for {counted(unknown, 'species')}; such tips are put at the "
            "present."
        )
    if counts[result.JOINING]:
        sources.warnings.append(
            "no tree dates the splits between components, which share no species. They are joined "
            "at the age of the oldest, which is only a minimum, and the edges down to the others "
            "are stretched to reach it."
        )


def _tell_of_young_polytomies(
    supertree: Forest, ages: Vector, highest: Vector, sources: Sources
) -> None:
    """A polytomy is as old as the first of its splits, but the median is over all of them."""
    children = np.bincount(np.asarray(supertree.parent)[1:], minlength=supertree.node_count)
    young = np.flatnonzero((children > 2) & (highest > FAR_OLDER * ages))
    if len(young):
        worst = young[np.argmax((highest - ages)[young])]
        sources.warnings.append(
            f"the age of {counted(len(young), 'node')} with over two branches may be too young, "
            "since it is the median of several splits that the trees do not put in order. Clade "
            f"c{np.count_nonzero(children[: worst + 1])} has {ages[worst]:.4g}, and one tree gives "
            f"{highest[worst]:.4g}. See estimate_max in clades.tsv."
        )
