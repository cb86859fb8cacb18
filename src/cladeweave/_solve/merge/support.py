"""One measure of support for each edge of a tree: by quartets for genes, and else by trees."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cladeweave._prepare.collection import Collection
from cladeweave._solve.merge.merged import Phylogeny
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Reals
from cladeweave._trees.comparison import Concordance, Frequencies
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile

if TYPE_CHECKING:
    from cladeweave._quartets.support import QuartetSupport


def quartets_of(collection: Collection, phylogeny: Phylogeny) -> QuartetSupport | None:
    if phylogeny.quartets or not collection.settings.policy.is_for_genes:
        return phylogeny.quartets
    from cladeweave._quartets.pieces import pieces
    from cladeweave._quartets.support import quartet_support

    tree = phylogeny.tree
    return quartet_support(pieces(collection.trees, collection.components, tree), tree)


def frequencies_for(trees: Profile, tree: Forest) -> Frequencies:
    weights = trees.weights or arrays.reals(trees.forest.tree_count, 1)
    unsampled = sum(arrays.tally(tree.species, tree.species_count)[trees.forest.species_count :])
    return Frequencies(tree, weights, tree.leaf_count() - unsampled)


def percentages_of(trees: Profile, tree: Forest) -> Reals:
    frequencies = frequencies_for(trees, tree)
    Concordance(trees.forest, tree, [frequencies])
    return frequencies.percentages()


def support_of(collection: Collection, phylogeny: Phylogeny) -> Reals:
    """The local posterior, or else the percentage of trees."""
    if quartets := quartets_of(collection, phylogeny):
        return quartets.values.posterior
    return phylogeny.percentages or percentages_of(collection.trees, phylogeny.tree)
