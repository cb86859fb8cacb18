"""What the user should know of how higher taxa were treated."""

from __future__ import annotations

from bisect import bisect_right

from cladeweave._base.wording import counted, some_of
from cladeweave._prepare.collection import Collection
from cladeweave._read.catalog import Catalog
from cladeweave._solve.nested.reduction import Memberships, tips_standing_in, unclaimed_children
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest


def tell_of_names(
    given: Collection, stays: Ints, left: Forest, exemplars: Ints, warnings: list[str]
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
        warnings.append(
            f"other trees contradict {counted(len(lost), 'use')} of the names of higher taxa: "
            f"{some_of(lost)}. Each was taken off its node, and a tip was left out of its tree."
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
    warnings: list[str],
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
        warnings.append(
            "the input leaves open whether these belong to the taxa in which the supertree shows "
            f"them: {some_of(shown)}. To settle it, put each inside or beside the taxon in a tree."
        )
