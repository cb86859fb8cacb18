"""Lengths for a finished supertree. Importing this loads NumPy."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cladeweave._solve.lengths.paths import greatest_below
from cladeweave._solve.lengths.result import Lengths
from cladeweave._solve.lengths.sources import SEVERAL, Sources
from cladeweave._solve.lengths.time_trees import TimeTrees
from cladeweave._solve.lengths.vectors import Vector, to_ints, to_reals
from cladeweave._trees.arrays import Reals, gather
from cladeweave._trees.canonical import SortedTrees
from cladeweave._trees.components import Components, find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_REALS, Profile
from cladeweave._trees.reshape import name_ranks


def fit_lengths(
    kind: str, trees: Profile, supertree: Forest, tree_id: Callable[[int], str], lifts_zeros: bool
) -> Lengths:
    """`kind` is `ages` or `distances`. Raises `NoLengthsError` if no tree has lengths."""
    count = trees.forest.tree_count
    numbers = np.flatnonzero(np.diff(trees.forest.start))
    if len(numbers) < count:  # a reference tree may leave nothing of some trees
        trees = trees.without_empty_trees()
    if kind == "ages":
        trees, order = _in_fair_order(trees)
        numbers = numbers[order]
    components = find_components(trees.forest)
    component = _component_of_nodes(supertree, components)
    if kind == "ages":
        from cladeweave._solve.lengths.ages import fit_ages

        times = TimeTrees(trees)
        sources = Sources(times.trees, components, tree_id, numbers, times)
        if times.is_mended.any():
            sources.log.warn(
                "one branch of {trees:tree} ({trees:some}) ends far beyond the other tips, which "
                "are level. It was cut back to them; check its length.",
                trees=sources.ids(times.is_mended),
            )
        fitted = fit_ages(sources, supertree, component == SEVERAL)
    else:
        from cladeweave._solve.lengths.distances import fit_distances

        sources = Sources(trees, components, tree_id, numbers)
        fitted = fit_distances(sources, supertree, component, lifts_zeros)

    def as_given(values: Reals) -> Reals:
        spread = np.full(count, np.nan)
        spread[numbers] = values or np.nan
        return to_reals(spread[: count - sum(trees.is_backbone)])  # the backbone is last

    return fitted._replace(
        rates=as_given(fitted.rates),
        misfits=as_given(fitted.misfits),
        factors=as_given(fitted.factors),
    )


def _in_fair_order(trees: Profile) -> tuple[Profile, Vector]:
    """Whatever the order of trees and children: the backbone, then the largest and youngest."""
    forest, roots = trees.forest, np.asarray(trees.forest.start)[:-1]
    lengths = np.array(trees.lengths or np.full(forest.node_count, np.nan))
    lengths[roots] = 0
    ordered = SortedTrees(forest, name_ranks(trees.names), to_reals(lengths))
    keys = (
        np.array(ordered.digests),
        np.asarray(trees.weights or np.ones(len(roots))),
        np.add.reduceat(ordered.values, roots),
        np.negative(forest.tree_sizes()),
        np.negative(trees.is_backbone or np.zeros(len(roots))),
    )
    order = np.lexsort(keys)
    trees = trees._replace(samples=None).with_edges(ordered.forest, ordered.values, NO_REALS)
    return trees.subset(to_ints(order)), order


def _component_of_nodes(supertree: Forest, components: Components) -> Vector:
    """That of the species below each node: `SEVERAL`, or -1 if they are in no tree."""
    if components.count == 1:
        return np.zeros(supertree.node_count, np.intc)
    of_species = components.of_species[:]
    of_species.extend([-1] * (supertree.species_count - len(of_species)))
    component = np.asarray(gather(of_species, supertree.species))
    highest, lowest_negated = (np.where(component < 0, -np.inf, x) for x in (component, -component))
    greatest_below(np.asarray(supertree.parent), highest)
    greatest_below(np.asarray(supertree.parent), lowest_negated)
    return np.where(highest > -lowest_negated, SEVERAL, highest.clip(-1)).astype(np.intc)
