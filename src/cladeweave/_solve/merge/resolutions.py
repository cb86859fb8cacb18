"""The setting `resolutions`: random binary versions of the finished tree."""

from __future__ import annotations

from array import array
from math import ceil, inf, isnan, log10

from cladeweave._base.remarks import Log
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.taxonomy.tree import reduced
from cladeweave._solve.lengths.result import INTERPOLATED
from cladeweave._solve.merge.cutting import without_paths
from cladeweave._solve.merge.merged import Merged, Phylogeny
from cladeweave._solve.merge.taxa import place_taxa
from cladeweave._solve.placement.completion import (
    GivenAges,
    Resolver,
    lengths_from,
    shortest_dated_edge,
    shortest_length,
)
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints, Reals, gather, gather_reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.newick_writer import newick_labels, write_labelled
from cladeweave._trees.reshape import contract, name_ranks, renumber_nodes, restrict, sorted_places

# CAFE 5 truncates lengths to multiples of this, and fails on an edge of 0.
SHORTEST = 0.001
# An edge below this share of the tree's height has no length.
ROUNDING = 1e-8


class Resolutions:
    """Each depends only on the tree, the seed and its own number."""

    def __init__(self, merged: Merged) -> None:
        collection, whole, names = merged.collection, merged.whole, merged.whole.names
        self.seed, self.has_lengths = collection.settings.seed, whole.lengths is not None
        self.labels = newick_labels(names, collection.settings.exact_names)
        self.ranks = name_ranks(names)
        self.is_wanted = arrays.tally(merged.final.tree.species, len(names))
        self.least = min(SHORTEST, _shortest_edge(merged.final))
        is_added = arrays.ints(len(names), 0)
        arrays.mark(is_added, array("i", whole.placed_by))
        tree, origins = contract(whole.tree, self._uncollapsed(merged))
        heights, is_dated = _heights(whole)
        self.resolver = Resolver(
            tree, gather_reals(heights, origins), gather(is_dated, origins),
            gather(_clades_of_taxa(collection, whole), origins), is_added,
            GivenAges(whole.tree, heights, tree, origins, _dated_trees(merged)),
        )  # fmt: skip

    def draw(self, number: int) -> str:
        """A line of Newick."""
        tree, heights, is_dated = self.resolver.draw(self.seed, number)
        tree, origins = restrict(tree, gather(self.is_wanted, tree.species))
        places, lengths = sorted_places(tree, self.ranks), None
        if self.has_lengths:
            nodes = gather_reals(heights, origins), gather(is_dated, origins)
            lengths = arrays.scatter_reals(lengths_from(self.least, tree, *nodes), places)
        return write_labelled(renumber_nodes(tree, places), self.labels, None, lengths)

    def _uncollapsed(self, merged: Merged) -> Ints:
        """Marks the nodes of the whole tree, but for those that pruning made a collapsed edge."""
        tree = merged.whole.tree
        if not merged.collection.settings.collapse_below:
            return arrays.ints(tree.node_count, 1)
        pruned, origins = restrict(tree, gather(self.is_wanted, tree.species))
        stays = arrays.tally(images(merged.final.tree, pruned), pruned.node_count)
        return without_paths(tree, pruned, origins, (c for c in pruned.clades() if not stays[c]))


def tell_of_short_edges(collection: Collection, final: Phylogeny, log: Log) -> None:
    """A resolution keeps the edges of the supertree, or of the trees that it draws."""
    shortest, trees = _shortest_edge(final), collection.trees
    if final.lengths and collection.has_samples:
        shortest = min(shortest, shortest_length(trees.forest, trees.lengths))
    if shortest < SHORTEST:
        log.note(
            "the resolutions may have edges as short as the input's {shortest:.2g}, and CAFE 5 "
            "takes any below 0.001 for 0. For that program, multiply all lengths by {factor:,}.",
            shortest=shortest,
            factor=10 ** ceil(log10(SHORTEST / shortest)),
        )


def _shortest_edge(phylogeny: Phylogeny) -> float:
    if phylogeny.lengths is None:
        return inf
    heights, is_dated = _heights(phylogeny)
    nothing = ROUNDING * (heights[0] - min(heights))
    # The difference of two heights is a little off the length that was written.
    return float(f"{shortest_dated_edge(phylogeny.tree, heights, is_dated, nothing):.7g}")


def _dated_trees(merged: Merged) -> Forest:
    trees, fit = merged.with_backbone.trees, merged.whole.lengths
    dated = [tree for tree, rate in enumerate(fit.rates if fit else ()) if not isnan(rate)]
    # The backbone is last, and has no rate.
    if fit and fit.kind == "ages" and 1 in trees.is_backbone and not isnan(trees.lengths[-1]):
        dated.append(trees.forest.tree_count - 1)
    return trees.subset(arrays.ints_of(dated)).forest


def _heights(whole: Phylogeny) -> tuple[Reals, Ints]:
    """And which are fixed. Without lengths they only keep the nodes in order."""
    tree, fit = whole.tree, whole.lengths
    if fit is None:
        heights = array("d", (size - 1 for size in tree.leaves_below()))
        return heights, arrays.ints(tree.node_count, 1)
    is_dated = arrays.where_not(fit.basis, INTERPOLATED)
    if fit.kind == "ages":
        return fit.estimates, is_dated
    heights = arrays.reals(tree.node_count, 0)
    for node in range(1, tree.node_count):
        heights[node] = heights[tree.parent[node]] - fit.lengths[node]
    return heights, is_dated


def _clades_of_taxa(collection: Collection, whole: Phylogeny) -> Ints:
    tree = whole.tree
    taxonomy = collection.listed.relatives if collection.listed else collection.taxonomy
    is_closed = arrays.ints(tree.node_count, 0)
    if taxonomy is not None and whole.placed_by:
        in_tree = arrays.tally(tree.species, len(collection.names))
        places = place_taxa(reduced(taxonomy, gather(in_tree, taxonomy.tree.species)), tree)
        arrays.mark(is_closed, array("i", (node for node in places if node >= 0)))
    return is_closed
