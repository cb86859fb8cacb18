"""What the user should know of how higher taxa were treated."""

from __future__ import annotations

from bisect import bisect_right

from cladeweave._base.remarks import Log
from cladeweave._prepare.collection import Collection
from cladeweave._read.catalog import Catalog
from cladeweave._solve.nested.reduction import Memberships, tips_standing_in, unclaimed_children
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest


def tell_of_names(
    given: Collection, stays: Ints, left: Forest, exemplars: Ints, log: Log
) -> Catalog:
    """The catalog, with what became of the names in each tree. `left` has those that stay."""
    catalog, names, forest = given.catalog, given.names, given.forest
    actions = {tree: list(done) for tree, done in catalog.actions.items()}
    lost = []
    for node in arrays.indices_of(stays, 0):
        tree, name = bisect_right(forest.start, node) - 1, names[forest.species[node]]
        actions.setdefault(catalog.used[tree], []).append(f"set aside the name {name}")
        lost.append(f"{name} ({catalog.tree_id(tree)})")
    if lost:
        log.warn(
            "other trees contradict {uses:use} of the names of higher taxa: {uses:some}. Each was "
            "taken off its node, and a tip was left out of its tree.",
            uses=lost,
        )
    for node in tips_standing_in(left, exemplars):
        tree, taxon = bisect_right(left.start, node) - 1, left.species[node]
        action = f"{names[exemplars[taxon]]} stands for the tip {names[taxon]}"
        actions.setdefault(catalog.used[tree], []).append(action)
    return catalog._replace(actions=actions)


def warn_of_open_places(
    tree: Forest,
    memberships: Memberships,
    places: Ints,
    clade_names: dict[int, str],
    names: list[str],
    log: Log,
) -> None:
    """BUILD leaves a species as high as it can, which may be at the very node of a taxon."""
    nodes = unclaimed_children(tree, memberships, places)
    if nodes:
        first = tree.first_species()
        shown = [
            f"{'' if tree.species[v] >= 0 else 'the clade of '}{names[first[v]]} in "
            f"{clade_names[tree.parent[v]]}"
            for v in nodes
        ]
        log.warn(
            "the input leaves open whether these belong to the taxa in which the supertree shows "
            "them: {places:some}. To settle it, put each inside or beside the taxon in a tree.",
            places=shown,
        )
