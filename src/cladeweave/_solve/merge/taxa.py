"""The taxonomy, taken after all other input."""

from __future__ import annotations

from cladeweave._build.greedy.selection import greedy_tree
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints
from cladeweave._trees.compare.concordance import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import concatenate


def add_taxonomy(kept: Forest, taxonomy: Taxonomy) -> Forest:
    """BUILD's tree for the kept clades and, in preorder, every taxon that they allow."""
    both = concatenate([kept, taxonomy.tree], taxonomy.tree.species_count)
    return greedy_tree(both, both.clades(), len(kept.clades()))


def place_taxa(taxonomy: Taxonomy, supertree: Forest) -> Ints:
    """The supertree node of each taxon, or -1 where the supertree breaks it."""
    verdicts = Concordance(taxonomy.tree, supertree).verdicts
    image = images(taxonomy.tree, supertree)
    places = arrays.ints(0, 0)
    places.extend(-1 if verdicts[node] < 0 else image[node] for node in taxonomy.nodes)
    return places


def clade_names(taxonomy: Taxonomy, places: Ints, supertree: Forest) -> dict[int, str]:
    """Of nested taxa with the same species, the innermost names the clade."""
    names = dict(zip(places, taxonomy.taxa, strict=True))
    return {n: name for n, name in names.items() if name and n >= 0 > supertree.species[n]}
