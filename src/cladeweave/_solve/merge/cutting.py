"""The finished tree cut down: to the species of `species_list`, and to its supported clades."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._base.wording import some_of
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.taxonomy.tree import Taxonomy, reduced
from cladeweave._solve.merge.merged import UNRESOLVED, Phylogeny
from cladeweave._solve.merge.taxa import names_carried
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather, gather_reals, inverse
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_INTS, NO_REALS
from cladeweave._trees.reshape import restrict, restrict_with_values

COLLAPSED = "collapse_below contracted {edges:edge} of the result."
_ROUNDING = 1e-9
_REMEDY = (
    "Check the spelling, list other names in synonyms, or give a family for each in species_list "
    "or taxonomy."
)


def pruned(collection: Collection, whole: Phylogeny, log: Log) -> tuple[Phylogeny, Taxonomy | None]:
    """Pruning comes late, so that the other species link the trees and date their nodes."""
    listed, taxonomy = collection.listed, collection.taxonomy
    if listed is None:
        return whole, taxonomy
    wanted, lost = arrays.marked(listed.is_listed), left_out(collection, whole)
    if len(lost) == len(wanted):
        raise InputError(
            f"no name of species_list is in a tree or has a relative in one: {some_of(lost)}. "
            f"{_REMEDY}"
        )
    if lost:
        log.warn(
            "left out {names:species} of species_list with no relative in the trees: {names:some}. "
            + _REMEDY,
            about="tree",
            names=lost,
        )
    exact = [species for species in wanted if whole.names[species] not in listed.inexact]
    added, inexact = sum(species in whole.placed_by for species in exact), len(wanted) - len(exact)
    log.note(
        "of the {listed:,} species listed, {found:,} are in the trees"
        + ", {inexact:,} are there under a longer or shorter name (see names.tsv)," * bool(inexact)
        + " and {added:,} were placed with their relatives.",
        listed=len(wanted), found=len(exact) - len(lost) - added, inexact=inexact, added=added,
    )  # fmt: skip
    unnamed = whole._replace(clade_names={}, taxon_places=NO_INTS)
    rest = _cut_down(unnamed, gather(listed.is_listed, whole.tree.species))
    rest = rest._replace(clade_names=names_carried(whole, rest.tree))
    if taxonomy is not None:
        in_tree = arrays.tally(rest.tree.species, len(rest.names))
        taxonomy = reduced(taxonomy, gather(in_tree, taxonomy.tree.species))
    return rest, taxonomy if taxonomy and taxonomy.tree.node_count else None


def left_out(collection: Collection, whole: Phylogeny) -> list[str]:
    """The listed species that have no place in the tree."""
    if collection.listed is None:
        return []
    in_tree = arrays.tally(whole.tree.species, len(whole.names))
    wanted = arrays.marked(collection.listed.is_listed)
    return sorted(whole.names[species] for species in wanted if not in_tree[species])


def collapsed(collection: Collection, phylogeny: Phylogeny, spared: Ints, log: Log) -> Phylogeny:
    if not (least := collection.settings.collapse_below):
        return phylogeny
    # Two rivals may both have half, and neither is then a majority.
    least *= 1 + _ROUNDING if least == 50 else 1 - _ROUNDING
    from cladeweave._solve.merge.support import percentages_of, quartets_of

    trees, tree = collection.trees, phylogeny.tree
    if quartets := quartets_of(collection, phylogeny):
        # An edge without a posterior comes of the root or the taxonomy, not of the genes.
        keep = array("i", (not value < least / 100 for value in quartets.values.posterior))
        phylogeny = phylogeny._replace(quartets=quartets)
    else:
        # Species that no tree has must not leave the clades around them untested.
        in_trees = arrays.tally(trees.forest.species, len(phylogeny.names))
        sampled, origins = restrict(tree, gather(in_trees, tree.species))
        percentages = percentages_of(trees, sampled)
        weak = (clade for clade in sampled.clades() if not percentages[clade] >= least)
        keep = without_paths(tree, sampled, origins, weak)
        if sampled.node_count < tree.node_count:
            percentages = percentages_of(trees, tree)
        phylogeny = phylogeny._replace(percentages=percentages)
    arrays.mark(keep, spared)
    log.note(COLLAPSED, edges=keep.count(0))
    return _cut_down(phylogeny, keep) if 0 in keep else phylogeny


def without_paths(tree: Forest, part: Forest, origins: Ints, clades: Iterable[int]) -> Ints:
    """Marks the nodes of `tree`, but for those that make the edges of these clades of a `part`."""
    keep = arrays.ints(tree.node_count, 1)
    for clade in clades:
        node = origins[clade]
        while node != origins[part.parent[clade]]:
            keep[node], node = 0, tree.parent[node]
    return keep


def _cut_down(old: Phylogeny, keep_nodes: Ints) -> Phylogeny:
    """Every node that stays keeps its age, and its distance from the others."""
    tree, origins, lengths, _ = restrict_with_values(
        old.tree, keep_nodes, old.edge_lengths, NO_REALS
    )
    places = gather(inverse(origins, old.tree.node_count), old.taxon_places)
    for taxon, place in enumerate(old.taxon_places):
        if places[taxon] < 0:
            places[taxon] = UNRESOLVED if place >= 0 else place
    names = old.clade_names
    return old._replace(
        tree=tree,
        lengths=old.lengths and old.lengths.of_nodes(origins, lengths),
        taxon_places=places,
        clade_names={new: names[node] for new, node in enumerate(origins) if node in names},
        nested=None,
        quartets=old.quartets and old.quartets.of_nodes(origins),
        percentages=old.percentages and gather_reals(old.percentages, origins),
    )
