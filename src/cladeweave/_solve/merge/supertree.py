"""From a solution to the finished supertree: place, taxonomy, lengths, prune, collapse."""

from __future__ import annotations

from math import isfinite
from typing import TYPE_CHECKING

from cladeweave._base.errors import InputError, NoLengthsError
from cladeweave._base.remarks import Log
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.automatic import LENGTHS_OF_GENES
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.roots.marks import rootless_policy
from cladeweave._solve.merge import cutting, taxa
from cladeweave._solve.merge.conflicts import Conflict, IncompatibleError, name_conflicts
from cladeweave._solve.merge.merged import Derivation, Merged, Phylogeny
from cladeweave._solve.merge.placing import Placement
from cladeweave._solve.merge.weighting import warn_of_weights
from cladeweave._solve.root_source import root_is_arbitrary
from cladeweave._solve.solver import Solution
from cladeweave._trees import arrays
from cladeweave._trees.profile import NO_INTS, Profile

if TYPE_CHECKING:
    from cladeweave._solve.merge.backbone import Constrained
    from cladeweave._solve.merge.paired_test import PairedTest

EXACT_FIT = 1e-6


def placed(
    given: Collection, solution: Solution, log: Log
) -> tuple[Collection, Phylogeny, Derivation]:
    """The shape of the whole tree. Raises if the solution has none."""
    settings = given.settings
    refuse_foreign_lengths(settings)
    if constrained := constrained_by_backbone(given, solution, log):
        given, solution = constrained.collection, constrained.solution
    if solution.tree is None:
        raise IncompatibleError(conflicts_of(given, solution))
    log += solution.account.remarks

    placement = _placement_for(given)(given, solution, solution.tree)
    if settings.places_lowest:
        placement.lower()
    elif settings.placement == "together":
        placement.keep_together()
    if given.taxonomy is not None:
        placement.add_taxonomy(given.taxonomy)
    collection, whole, derivation = placement.on_species(log)
    whole = taxa.with_own_species(collection, whole, derivation.without_taxonomy)
    if constrained:
        collection, derivation = constrained.sources, derivation._replace(constrained=constrained)
    warn_of_weights(collection, log)
    return collection, whole, derivation


def merge(given: Collection, solution: Solution) -> Merged:
    log = Log(given.remarks)
    collection, whole, derivation = placed(given, solution, log)
    if constrained := derivation.constrained:
        given, solution = constrained.collection, constrained.solution
    with_backbone = given if constrained else collection
    whole = _with_root_checked(with_backbone, whole, log)
    timed = with_backbone if given.settings.branch_lengths == "ages" else collection
    whole = _with_lengths(timed, timed.trees, whole)
    final, taxonomy = cutting.pruned(collection, whole, log)
    spared = constrained.nodes_in(final.tree) if constrained else NO_INTS
    final = cutting.collapsed(collection, taxa.with_taxa_named(final, taxonomy, log), spared, log)
    log += final.lengths.all_remarks() if final.lengths else ()
    if collection.settings.resolutions:
        from cladeweave._solve.merge.resolutions import tell_of_short_edges

        tell_of_short_edges(collection, final, log)
    if collection.settings.bootstrap and len(set(collection.trees.source)) == 1:
        log.warn(
            "the input is one source, so the bootstrap can show no more than how the trees of a "
            "sample vary. If the trees are independent, set sources to trees."
        )

    reference = None
    if collection.reference is not None:
        from cladeweave._solve.merge.reference import in_place_of

        reference = in_place_of(final, collection, taxonomy, log)
        reference = _reference_with_lengths(collection, reference, log)
        remarks = reference.lengths.all_remarks() if reference.lengths else []
        said = set(map(str, log))
        log += [remark for remark in remarks if str(remark) not in said]
    conflicts = conflicts_of(given._replace(components=with_backbone.components), solution)
    tests = _tests(collection, constrained, reference, whole, log)
    return Merged(collection, conflicts, derivation, taxonomy, whole, final, reference, log, tests)


def constrained_by_backbone(given: Collection, free: Solution, log: Log) -> Constrained | None:
    if given.backbone is None:
        return None
    from cladeweave._solve.merge.backbone import constrain

    return constrain(given, free, log)


def _tests(
    collection: Collection,
    constrained: Constrained | None,
    reference: Phylogeny | None,
    whole: Phylogeny,
    log: Log,
) -> dict[str, PairedTest]:
    given = {"backbone": constrained and constrained.backbone}
    given["reference"] = reference and reference.tree
    tests, free = {}, (constrained and constrained.free) or whole.tree
    for role, tree in given.items():
        if tree is not None:
            from cladeweave._solve.merge.paired_test import paired_test, tell_of_test

            tests[role] = paired_test(collection.trees, tree, free)
            tell_of_test(tests[role], role, log)
    return tests


def refuse_foreign_lengths(settings: Settings) -> None:
    may_be_genes = settings.on_conflict == "auto" or settings.policy.is_for_genes
    if settings.branch_lengths in LENGTHS_OF_GENES and not may_be_genes:
        raise InputError(
            f"branch_lengths={settings.branch_lengths} is for gene trees, and needs "
            "on_conflict=coalescent. For other trees, set branch_lengths to distances or ages."
        )


def conflicts_of(collection: Collection, solution: Solution) -> list[Conflict]:
    if collection.nested:
        from cladeweave._solve.nested import conflicts

        return conflicts.name_conflicts(collection, solution.witnesses)
    return name_conflicts(collection, solution.witnesses)


def _placement_for(collection: Collection) -> type[Placement]:
    if not collection.nested:
        return Placement
    from cladeweave._solve.nested.placement import NestedPlacement

    return NestedPlacement


def _with_root_checked(collection: Collection, phylogeny: Phylogeny, log: Log) -> Phylogeny:
    settings = collection.settings
    # Where a rule such as the midpoint is asked for, or a taxonomy guides, that fixes the root.
    is_free = rootless_policy(settings) == "infer" and collection.taxonomy is None
    is_open = is_free or settings.policy.is_for_genes
    if not (is_open and root_is_arbitrary(collection.trees, collection.components)):
        return phylogeny
    log.warn(
        "the supertree's root is arbitrary: the trees came unrooted and hold no outgroup. Set "
        "outgroup to root it.",
        about="tree",
    )
    return phylogeny._replace(root_is_arbitrary=True)


def _with_lengths(collection: Collection, trees: Profile, phylogeny: Phylogeny) -> Phylogeny:
    settings, tree, kind = collection.settings, phylogeny.tree, collection.settings.branch_lengths
    if kind == "none":
        return phylogeny
    if kind in LENGTHS_OF_GENES:
        from cladeweave._solve.lengths.species_trees import species_tree_lengths

        lengths = species_tree_lengths(kind, trees, collection.components, tree)
    else:
        from cladeweave._solve.lengths.fit import fit_lengths

        lifts_zeros = settings.policy.is_for_genes
        trees = trees._replace(names=phylogeny.names)  # a reference may have species of its own
        lengths = fit_lengths(kind, trees, tree, collection.catalog.tree_id, lifts_zeros)
    if phylogeny.placed_by and kind != "ages":
        from cladeweave._solve.lengths.added_tips import with_added_tips

        lengths = with_added_tips(tree, lengths, phylogeny.placed_by.keys())
    misfit = max(filter(isfinite, lengths.misfits), default=0)
    if not settings.places_lowest and not tree.is_binary() and misfit > EXACT_FIT:
        lengths.remarks.warn(
            "placement=highest has left polytomies, and the lengths fitted to that shape are not "
            "those of the input: see misfit in trees.tsv. To let the lengths place the clades, set "
            "placement to lowest."
        )
    return phylogeny._replace(lengths=lengths)


def _reference_with_lengths(collection: Collection, reference: Phylogeny, log: Log) -> Phylogeny:
    """The reference gets its lengths from what the trees say of its own species."""
    if collection.settings.branch_lengths == "none":
        return reference
    in_reference = arrays.tally(reference.tree.species, reference.tree.species_count)
    try:
        trees = collection.trees.restricted_to_species(in_reference)
        return _with_lengths(collection, trees, reference)
    except NoLengthsError:
        log.warn(
            "the reference gets no branch lengths, since no tree gives a length between any two "
            "of its species."
        )
        return reference
