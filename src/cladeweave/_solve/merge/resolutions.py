"""The setting `resolutions`: random binary versions of the finished tree."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from cladeweave._base import progress
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.taxonomy.tree import reduced
from cladeweave._solve.lengths.result import INTERPOLATED
from cladeweave._solve.merge.merged import Merged, Phylogeny
from cladeweave._solve.merge.taxa import place_taxa
from cladeweave._solve.placement.completion import Resolver, positive_lengths
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals, gather, gather_reals
from cladeweave._trees.newick_writer import newick_labels, write_labelled
from cladeweave._trees.reshape import name_ranks, renumber_nodes, restrict, sorted_places


def resolutions(merged: Merged) -> Iterator[str]:
    """Lines of Newick. Each depends only on the tree, the seed and its own number."""
    whole, settings, names = merged.whole, merged.collection.settings, merged.whole.names
    if not settings.resolutions:
        return
    is_added = arrays.ints(len(names), 0)
    is_wanted = arrays.tally(merged.final.tree.species, len(names))
    arrays.mark(is_added, array("i", whole.placed_by))
    resolver = Resolver(
        whole.tree, *_heights(whole), _clades_of_taxa(merged.collection, whole), is_added
    )
    labels, ranks = newick_labels(names, settings.exact_names), name_ranks(names)
    for number in range(settings.resolutions):
        progress.report("drawing resolutions", number, settings.resolutions)
        tree, heights = resolver.draw(settings.seed, number)
        tree, origins = restrict(tree, gather(is_wanted, tree.species))
        places = sorted_places(tree, ranks)
        lengths = arrays.scatter_reals(
            positive_lengths(tree, gather_reals(heights, origins)), places
        )
        yield write_labelled(
            renumber_nodes(tree, places), labels, None, lengths if whole.lengths else None
        )


def _heights(whole: Phylogeny) -> tuple[Reals, Ints]:
    """And which are fixed. Without lengths they only keep the nodes in order."""
    tree, fit = whole.tree, whole.lengths
    if fit is None:
        heights = array("d", (size - 1 for size in tree.leaves_below()))
        return heights, arrays.ints(tree.node_count, 1)
    heights = arrays.reals(tree.node_count, 0)
    for node in range(1, tree.node_count):
        heights[node] = heights[tree.parent[node]] - fit.lengths[node]
    is_dated = arrays.where_not(fit.basis, INTERPOLATED)
    return fit.estimates if fit.kind == "ages" else heights, is_dated


def _clades_of_taxa(collection: Collection, whole: Phylogeny) -> Ints:
    tree = whole.tree
    taxonomy = collection.listed.relatives if collection.listed else collection.taxonomy
    is_closed = arrays.ints(tree.node_count, 0)
    if taxonomy is not None and whole.placed_by:
        in_tree = arrays.tally(tree.species, len(collection.names))
        places = place_taxa(reduced(taxonomy, gather(in_tree, taxonomy.tree.species)), tree)
        arrays.mark(is_closed, array("i", (node for node in places if node >= 0)))
    return is_closed
