"""The taxonomy, taken after all other input."""

from __future__ import annotations

from bisect import bisect_left

from cladeweave._base.remarks import Log
from cladeweave._build.greedy.selection import greedy_tree
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._solve.merge.merged import BROKEN, UNRESOLVED, Phylogeny
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import (
    concatenate,
    name_ranks,
    restrict,
    restrict_to_species,
    sort_children,
)


def add_taxonomy(kept: Forest, taxa: Forest, only_of_trees: bool) -> Forest:
    """BUILD's tree for the kept clades and, in preorder, every taxon that they allow."""
    count = kept.species_count if only_of_trees else taxa.species_count
    if only_of_trees:
        taxa = restrict_to_species(taxa, arrays.tally(kept.species, taxa.species_count))
    both = concatenate([kept, taxa] if taxa.node_count else [kept], count)
    return greedy_tree(both, both.clades(), len(kept.clades()))


def with_own_species(collection: Collection, given: Phylogeny, plain: Forest) -> Phylogeny:
    """The species that only the taxonomy or the list has, each with its relatives.

    `plain` is the tree before the taxonomy.
    """
    tree, listed = given.tree, collection.listed
    taxonomy = listed.relatives if listed else collection.taxonomy
    if taxonomy is None or (given.nested and not listed):  # nested taxa have placed their members
        return given
    ranks = name_ranks(given.names)
    if len(given.names) == collection.forest.species_count:
        tree = sort_children(tree, ranks)
        return given._replace(tree=tree, clade_names=names_carried(given, tree))
    from cladeweave._solve.placement.completion import with_relatives

    names = [""] * taxonomy.tree.node_count
    for node, name in zip(taxonomy.nodes, taxonomy.taxa, strict=True):
        names[node] = name
    root_places = listed is None or bool(names[0])
    is_complete = tree.leaf_count() == len(given.names)
    grafted = with_relatives(plain if is_complete else tree, taxonomy.tree, root_places)
    beside = listed.beside if listed else {}
    placed_by = {
        species: beside.get(given.names[species]) or names[node] or "taxonomy"
        for species, node in enumerate(grafted.placed_by)
        if node >= 0
    }
    tree = sort_children(tree if is_complete else grafted.tree, ranks)
    return given._replace(
        tree=tree, placed_by=given.placed_by | placed_by, clade_names=names_carried(given, tree)
    )


def names_carried(given: Phylogeny, tree: Forest) -> dict[int, str]:
    """Each name goes to the ancestor of its species in a tree that has more or fewer of them."""
    if not given.clade_names:
        return {}
    in_tree = arrays.tally(tree.species, len(given.names))
    shared, origins = restrict(given.tree, gather(in_tree, given.tree.species))
    image, end, names = images(shared, tree), given.tree.subtree_ends(), {}
    for node, name in sorted(given.clade_names.items()):  # the innermost comes last
        top = bisect_left(origins, node)
        if top < len(origins) and origins[top] < end[node] and shared.species[top] < 0:
            names[image[top]] = name
    return names


def with_taxa_named(given: Phylogeny, taxonomy: Taxonomy | None, log: Log) -> Phylogeny:
    """With the places and the names of the taxa, unless it has them as nested taxa."""
    if taxonomy is None or given.nested:
        return given
    places = place_taxa(taxonomy, given.tree)
    names = given.clade_names | clade_names(taxonomy, places, given.tree)
    named = given._replace(taxon_places=places, clade_names=names)
    if taxonomy.tree.leaf_count() != given.tree.leaf_count():
        _warn_of_outsiders(taxonomy, named, log)
    return named


def _warn_of_outsiders(taxonomy: Taxonomy, named: Phylogeny, log: Log) -> None:
    """A species that the taxonomy lacks may lie among the members of a taxon, and not be one."""
    tree, clades = named.tree, named.clade_names
    is_classified = arrays.tally(taxonomy.tree.species, len(named.names))
    around, found = arrays.ints(tree.node_count, -1), dict[str, str]()
    for node, (parent, species) in enumerate(zip(tree.parent, tree.species, strict=True)):
        around[node] = node if node in clades else around[parent] if node else -1
        if species >= 0 and not is_classified[species] and around[node] >= 0:
            found.setdefault(clades[around[node]], named.names[species])
    if found:
        log.warn(
            "the clades of {taxa:taxon} also hold species that the taxonomy lacks, and that may "
            "not belong to them: {taxa:some;}. Add those to the taxonomy to settle it.",
            taxa=[f"{taxon} holds {species}" for taxon, species in found.items()],
        )


def place_taxa(taxonomy: Taxonomy, supertree: Forest) -> Ints:
    """The supertree node of each taxon, `BROKEN` or `UNRESOLVED`."""
    verdicts = Concordance(taxonomy.tree, supertree).verdicts
    image = images(taxonomy.tree, supertree)
    for node in taxonomy.tree.clades():
        if verdicts[node] <= 0:
            image[node] = BROKEN if verdicts[node] else UNRESOLVED
    return arrays.gather(image, taxonomy.nodes)


def clade_names(taxonomy: Taxonomy, places: Ints, supertree: Forest) -> dict[int, str]:
    """Of nested taxa with the same species, the innermost names the clade."""
    names = dict(zip(places, taxonomy.taxa, strict=True))
    return {n: name for n, name in names.items() if name and n >= 0 > supertree.species[n]}
