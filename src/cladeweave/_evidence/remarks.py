"""What the evidence has to tell the user in words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cladeweave._base.remarks import Log
from cladeweave._evidence.stability import hanging_groups
from cladeweave._solve.merge.merged import Merged
from cladeweave._trees.reshape import concatenate

if TYPE_CHECKING:
    from cladeweave._flow.events import GeneFlow


def warn_of_hanging_trees(merged: Merged, log: Log) -> None:
    """A taxonomy can hold a tree in place as another tree can, and so can nested taxa and ages."""
    collection, forest, taxonomy = (
        merged.with_backbone,
        merged.with_backbone.forest,
        merged.taxonomy,
    )
    is_dated = merged.derivation.by_lengths and collection.settings.branch_lengths == "ages"
    if taxonomy is not None:
        forest = concatenate([forest, taxonomy.tree], taxonomy.tree.species_count)
    if is_dated or collection.nested or forest.tree_count == 1:
        return

    def name(tree: int) -> str:
        is_input = tree < collection.forest.tree_count
        return collection.catalog.tree_id(tree) if is_input else "the taxonomy"

    if places := [
        f"{name(tree)}{f' with {count - 1:,} more' if count > 1 else ''} hangs on {name(anchor)} "
        f"by {collection.names[species]}"
        for tree, count, species, anchor in hanging_groups(forest)
    ]:
        log.warn(
            "one shared species cannot say how trees fit together, so the supertree's arrangement "
            "there is one of many: {places:some;}. Add a tree or a taxonomy that has two species "
            "of each side.",
            about="tree",
            places=places,
        )


def tell_of_limits(is_nested: bool, open_clades: int, cut_lists: int, log: Log) -> None:
    if open_clades and is_nested:
        log.note("forced clades are not worked out for nested taxa, so none is marked as one.")
    elif open_clades:
        log.note(
            "a work limit left it open whether {clades:clade} are forced. Those cells of "
            "clades.tsv are empty, and supertree.forced.nwk lacks the clades.",
            clades=open_clades,
        )
    if cut_lists:
        log.note(
            "a work limit ended the search for trees_for_contradicting in {rows:row} of "
            "rejected.tsv. Those cells end in (+? more).",
            rows=cut_lists,
        )


def tell_of_gene_flow(merged: Merged, found: GeneFlow, log: Log) -> None:
    names = merged.subject.names
    if moved := [min(names[s] for s in e.flow.recipient.species) for e in found.events if e.moves]:
        log.warn(
            "the main tree of supertree.network.nwk, which most genes follow, differs from {tree} "
            "around the gene flow into the lineage of {species:some}.",
            about="tree",
            species=moved,
            tree="the reference" if merged.reference else "supertree.nwk",
        )
    if found.events and merged.subject.root_is_arbitrary:
        log.note(
            "without a root, a donor in gene_flow.tsv cannot be told from an unsampled lineage, "
            "and a recipient or donor need not be a clade. Set outgroup."
        )
    if found.met_limit:
        log.note("a work limit ended the search for gene flow, so gene_flow.tsv may lack events.")
