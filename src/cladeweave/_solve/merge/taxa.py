"""The taxonomy, taken after all other input."""

from __future__ import annotations

from cladeweave._base.wording import counted, some_of
from cladeweave._build.greedy.selection import greedy_tree
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._solve.merge.merged import Merged
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import concatenate, restrict_to_species, sort_children

UNRESOLVED = -2
"""In place of a taxon's node, where the tree neither has it as a clade nor breaks it."""


def add_taxonomy(kept: Forest, taxa: Forest, only_of_trees: bool) -> Forest:
    """BUILD's tree for the kept clades and, in preorder, every taxon that they allow."""
    count = kept.species_count if only_of_trees else taxa.species_count
    if only_of_trees:
        taxa = restrict_to_species(taxa, arrays.tally(kept.species, taxa.species_count))
    both = concatenate([kept, taxa] if taxa.node_count else [kept], count)
    return greedy_tree(both, both.clades(), len(kept.clades()))


def with_own_species(merged: Merged, ranks: Ints) -> Merged:
    """The species that only the taxonomy or the list has, each with its relatives."""
    collection, tree = merged.collection, merged.tree
    listed = collection.listed
    taxonomy = listed.relatives if listed else collection.taxonomy
    if taxonomy is None:
        return merged
    if len(collection.names) == collection.forest.species_count:
        return merged._replace(tree=sort_children(tree, ranks))
    from cladeweave._solve.placement.completion import with_relatives

    names = [""] * taxonomy.tree.node_count
    for node, name in zip(taxonomy.nodes, taxonomy.taxa, strict=True):
        names[node] = name
    root_places = listed is None or bool(names[0])
    is_complete = tree.leaf_count() == len(collection.names)
    grafted = with_relatives(
        merged.without_taxonomy if is_complete else tree, taxonomy.tree, root_places
    )
    placed_by = {
        species: names[node] or "taxonomy"
        for species, node in enumerate(grafted.placed_by)
        if node >= 0
    }
    tree = sort_children(tree if is_complete else grafted.tree, ranks)
    return merged._replace(tree=tree, placed_by=merged.placed_by | placed_by)


def classified(merged: Merged) -> Merged:
    """With the places and the names of the taxa. Those of a list wait until the tree is pruned."""
    taxonomy = merged.collection.taxonomy
    if taxonomy is None or merged.collection.listed:
        return merged
    return with_taxa_named(merged, taxonomy)


def with_taxa_named(merged: Merged, taxonomy: Taxonomy) -> Merged:
    tree, places = merged.tree, place_taxa(taxonomy, merged.tree)
    names = clade_names(taxonomy, places, tree)
    warnings = merged.warnings + _warn_of_outsiders(taxonomy, tree, names, merged.collection.names)
    return merged._replace(taxon_places=places, clade_names=names, warnings=warnings)


def _warn_of_outsiders(
    taxonomy: Taxonomy, tree: Forest, clades: dict[int, str], names: list[str]
) -> list[str]:
    """A species that the taxonomy lacks may lie among the members of a taxon, and not be one."""
    if taxonomy.tree.leaf_count() == tree.leaf_count():
        return []
    is_classified = arrays.tally(taxonomy.tree.species, len(names))
    around, found = arrays.ints(tree.node_count, -1), dict[str, str]()
    for node, (parent, species) in enumerate(zip(tree.parent, tree.species, strict=True)):
        around[node] = node if node in clades else around[parent] if node else -1
        if species >= 0 and not is_classified[species] and around[node] >= 0:
            found.setdefault(clades[around[node]], names[species])
    listed = some_of([f"{taxon} holds {species}" for taxon, species in found.items()], "; ")
    return [
        f"the clades of {counted(len(found), 'taxon')} also hold species that the taxonomy lacks, "
        f"and that may not belong to them: {listed}. Add those to the taxonomy to settle it."
    ] * bool(found)


def place_taxa(taxonomy: Taxonomy, supertree: Forest) -> Ints:
    """The supertree node of each taxon, -1 where the supertree breaks it, or `UNRESOLVED`."""
    verdicts = Concordance(taxonomy.tree, supertree).verdicts
    image = images(taxonomy.tree, supertree)
    for node in taxonomy.tree.clades():
        if verdicts[node] <= 0:
            image[node] = -1 if verdicts[node] else UNRESOLVED
    return arrays.gather(image, taxonomy.nodes)


def clade_names(taxonomy: Taxonomy, places: Ints, supertree: Forest) -> dict[int, str]:
    """Of nested taxa with the same species, the innermost names the clade."""
    names = dict(zip(places, taxonomy.taxa, strict=True))
    return {n: name for n, name in names.items() if name and n >= 0 > supertree.species[n]}
