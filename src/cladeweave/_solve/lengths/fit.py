"""Lengths for a finished supertree. Importing this loads NumPy."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cladeweave._solve.lengths.paths import greatest_below
from cladeweave._solve.lengths.result import Lengths
from cladeweave._solve.lengths.sources import SEVERAL, Sources
from cladeweave._solve.lengths.vectors import Vector, to_reals
from cladeweave._trees.arrays import gather
from cladeweave._trees.components import Components, find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile


def fit_lengths(
    kind: str, trees: Profile, supertree: Forest, tree_id: Callable[[int], str], lifts_zeros: bool
) -> Lengths:
    """`kind` is `ages` or `distances`. Raises `NoLengthsError` if no tree has lengths."""
    filled = np.flatnonzero(np.diff(trees.forest.start))
    if len(filled) < trees.forest.tree_count:  # a reference tree may leave nothing of some trees
        rest = trees.without_empty_trees()
        fitted = fit_lengths(kind, rest, supertree, lambda own: tree_id(filled[own]), lifts_zeros)
        rates, misfits = np.full((2, trees.forest.tree_count), np.nan)
        rates[filled], misfits[filled] = fitted.rates, fitted.misfits
        return fitted._replace(rates=to_reals(rates), misfits=to_reals(misfits))
    components = find_components(trees.forest)
    sources = Sources(trees, components, tree_id)
    component = _component_of_nodes(supertree, components)
    if kind == "ages":
        from cladeweave._solve.lengths.ages import fit_ages

        return fit_ages(sources, supertree, component == SEVERAL)
    from cladeweave._solve.lengths.distances import fit_distances

    return fit_distances(sources, supertree, component, lifts_zeros)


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
