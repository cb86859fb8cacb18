"""Lengths for a finished supertree. Importing this loads NumPy."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cladeweave._solve.lengths.paths import greatest_below
from cladeweave._solve.lengths.result import Lengths
from cladeweave._solve.lengths.sources import SEVERAL, Sources
from cladeweave._solve.lengths.vectors import Vector, to_ints, to_reals
from cladeweave._trees.arrays import Ints, Reals, gather, gather_reals
from cladeweave._trees.components import Components, find_components
from cladeweave._trees.forest import Forest


def fit_lengths(
    kind: str,
    forest: Forest,
    lengths: Reals,
    weights: Reals | None,
    components: Components,
    root_origins: Ints,
    supertree: Forest,
    tree_id: Callable[[int], str],
    lifts_zeros: bool = False,
) -> Lengths:
    """`kind` is `ages` or `distances`. Raises `InputError` if no tree has lengths."""
    filled = np.flatnonzero(np.diff(forest.start))
    if len(filled) < forest.tree_count:  # a reference tree may leave nothing of some trees
        trees, start = to_ints(filled), to_ints(np.unique(forest.start))
        rest = Forest(start, forest.parent, forest.species, forest.species_count)
        fitted = fit_lengths(
            kind, rest, lengths, weights and gather_reals(weights, trees), find_components(rest),
            gather(root_origins, trees), supertree, lambda tree: tree_id(trees[tree]), lifts_zeros,
        )  # fmt: skip
        rates, misfits = np.full((2, forest.tree_count), np.nan)
        rates[filled], misfits[filled] = fitted.rates, fitted.misfits
        return fitted._replace(rates=to_reals(rates), misfits=to_reals(misfits))

    sources = Sources(forest, lengths, weights, components, tree_id)
    component = _component_of_nodes(supertree, components)
    if kind == "ages":
        from cladeweave._solve.lengths.ages import fit_ages

        return fit_ages(sources, supertree, component == SEVERAL)
    from cladeweave._solve.lengths.distances import fit_distances

    return fit_distances(sources, supertree, component, np.asarray(root_origins), lifts_zeros)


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
