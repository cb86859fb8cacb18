"""The finished tree cut down: to the species of `species_list`, or to its supported clades."""

from __future__ import annotations

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._base.wording import counted, some_of
from cladeweave._prepare.taxonomy.tree import reduced
from cladeweave._solve.lengths.result import replaced
from cladeweave._solve.merge.merged import Merged
from cladeweave._solve.merge.taxa import UNRESOLVED, with_taxa_named
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather, inverse
from cladeweave._trees.profile import NO_INTS, NO_REALS
from cladeweave._trees.reshape import restrict_with_values


def cut_down(merged: Merged, keep_nodes: Ints) -> Merged:
    """Every node that stays keeps its age, and its distance from the others."""
    fit = merged.lengths
    lengths = fit.lengths if fit else NO_REALS
    tree, origins, lengths, _ = restrict_with_values(merged.tree, keep_nodes, lengths, NO_REALS)
    places = gather(inverse(origins, merged.tree.node_count), merged.taxon_places)
    for taxon, old in enumerate(merged.taxon_places):
        if places[taxon] < 0:
            places[taxon] = UNRESOLVED if old >= 0 else old
    old_names, warnings = merged.clade_names, merged.warnings
    cut_fit = fit and fit.of_nodes(origins, lengths)
    if fit and cut_fit:  # its warnings count nodes, and must count those that are left
        warnings = replaced(warnings, fit.warnings, cut_fit.warnings)
    return merged._replace(
        tree=tree,
        lengths=cut_fit,
        warnings=warnings,
        taxon_places=places,
        clade_names={new: old_names[old] for new, old in enumerate(origins) if old in old_names},
        nested=None,
        quartets=merged.quartets and merged.quartets.of_nodes(origins),
        solved=merged.solved or merged.tree,
        uncut=merged.uncut or merged,
    )


def with_listed_species(merged: Merged) -> Merged:
    """Pruning comes last, so that the other species link the trees and date their nodes."""
    collection, listed, names = merged.collection, merged.collection.listed, merged.collection.names
    if listed is None:
        return merged
    in_tree = arrays.tally(merged.tree.species, len(names))
    wanted = arrays.marked(listed.is_listed)
    lost = sorted(names[species] for species in wanted if not in_tree[species])
    remedy = (
        "Check the spelling, list other names in synonyms, or give a family for each in "
        "species_list or taxonomy."
    )
    if len(lost) == len(wanted):
        raise InputError(
            f"no name of species_list is in a tree or has a relative in one: {some_of(lost)}. "
            f"{remedy}"
        )
    warnings = list(merged.warnings)
    if lost:
        warnings.append(
            f"left out {counted(len(lost), 'species')} of species_list with no relative in the "
            f"trees: {some_of(lost)}. {remedy}"
        )
    added = sum(species in merged.placed_by for species in wanted)
    log = Log(collection.remarks)
    log.note(
        "of the {listed:,} species listed, {found:,} are in the trees and {added:,} were placed "
        "with their relatives.",
        listed=len(wanted),
        found=len(wanted) - len(lost) - added,
        added=added,
    )
    notes = sorted(
        [*collection.name_notes, *((name, name, "listed, but left out") for name in lost)]
    )
    collection = collection._replace(remarks=tuple(log), name_notes=notes)
    whole = merged._replace(collection=collection, warnings=warnings, clade_names={})
    pruned = cut_down(whole, gather(listed.is_listed, merged.tree.species))
    pruned = pruned._replace(solved=merged.without_taxonomy, taxon_places=NO_INTS)
    if (taxonomy := collection.taxonomy) is None:
        return pruned
    in_tree = arrays.tally(pruned.tree.species, len(names))
    taxonomy = reduced(taxonomy, gather(in_tree, taxonomy.tree.species))
    if not taxonomy.tree.node_count:
        return pruned._replace(collection=collection._replace(taxonomy=None))
    return with_taxa_named(
        pruned._replace(collection=collection._replace(taxonomy=taxonomy)), taxonomy
    )
