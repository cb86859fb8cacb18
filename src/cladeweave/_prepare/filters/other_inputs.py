"""`exclude` for the names that only the taxonomy or the list of species has."""

from __future__ import annotations

from itertools import compress

from cladeweave._prepare.collection import SpeciesList
from cladeweave._prepare.taxonomy.tree import Taxonomy, reduced
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather, inverse
from cladeweave._trees.profile import Profile


def without_names(
    excluded: Ints, trees: Profile, taxonomy: Taxonomy | None, listed: SpeciesList | None
) -> tuple[Profile, Taxonomy | None, SpeciesList | None]:
    """The names of the trees come first and stay, so the trees keep their numbers."""
    keep, own = arrays.ints(len(trees.names), 1), trees.forest.species_count
    arrays.mark(keep, excluded, 0)
    keep[:own] = arrays.ints(own, 1)
    kept = arrays.marked(keep)
    numbers = inverse(kept, len(keep))

    def without(whole: Taxonomy | None) -> Taxonomy | None:
        rest = whole and reduced(whole, gather(keep, whole.tree.species))
        if rest is None or not rest.tree.node_count:
            return None
        tree = rest.tree.relabel(numbers, len(kept))
        return rest._replace(tree=tree, numbers=gather(numbers, rest.numbers))

    if listed:
        arrays.mark(is_listed := listed.is_listed[:], excluded, 0)  # a tip may have a listed name
        listed = listed._replace(
            is_listed=gather(is_listed, kept), relatives=without(listed.relatives)
        )
    return trees._replace(names=list(compress(trees.names, keep))), without(taxonomy), listed
