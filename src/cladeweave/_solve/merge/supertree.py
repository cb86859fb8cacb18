"""The finished supertree, from a solution for the input trees."""

from __future__ import annotations

from math import isfinite

from cladeweave._base.errors import InputError
from cladeweave._base.policies import POLICIES
from cladeweave._base.settings.declarations import Settings
from cladeweave._build.witness.shrinking import minimised
from cladeweave._prepare.collection import Collection
from cladeweave._solve.merge import taxa
from cladeweave._solve.merge.conflicts import Conflict, IncompatibleError, name_conflict
from cladeweave._solve.merge.merged import Merged
from cladeweave._solve.merge.placing import Placement, warn_of_scattering
from cladeweave._solve.merge.weighting import weighting_warnings
from cladeweave._solve.policies.interface import procedures
from cladeweave._solve.solver import Solution
from cladeweave._trees.components import part_root
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_INTS
from cladeweave._trees.reshape import name_ranks, sort_children

EXACT_FIT = 1e-6


def merge(collection: Collection, solution: Solution) -> Merged:
    """Raises if the solution has no tree."""
    refuse_foreign_lengths(collection.settings)
    if solution.tree is None:
        raise IncompatibleError(name_conflicts(collection, solution))
    if collection.nested:
        from cladeweave._solve.nested.merging import with_taxa

        merged = with_taxa(collection, solution, solution.tree)
        if collection.listed:
            merged = taxa.with_own_species(merged, name_ranks(merged.collection.names))
    else:
        merged = _placed(collection, solution, solution.tree)
    earlier = [*collection.warnings, *weighting_warnings(merged.collection), *solution.warnings]
    merged = merged._replace(warnings=earlier + merged.warnings)
    if solution.facts:
        methods = procedures(collection.settings.policy).methods
        merged = merged._replace(methods=tuple(methods[f] for f in methods if f in solution.facts))
    merged = with_lengths(_with_root_checked(merged))
    if collection.listed is None:
        return merged
    from cladeweave._solve.merge.listing import with_listed_species

    return with_listed_species(merged)


def refuse_foreign_lengths(settings: Settings) -> None:
    kind = settings.branch_lengths
    owners = [name for name, policy in POLICIES.items() if kind in policy.own_lengths]
    if owners and settings.on_conflict not in owners:
        raise InputError(
            f"branch_lengths={kind} is for gene trees, and needs on_conflict={owners[0]}. For "
            f"other "
            "trees, set branch_lengths to distances or ages."
        )


def name_conflicts(collection: Collection, solution: Solution) -> list[Conflict]:
    if collection.nested:
        from cladeweave._solve.nested import conflicts

        return conflicts.name_conflicts(collection, solution.witnesses)
    if not solution.witnesses:
        return []
    component_of = collection.components.of_tree
    witnesses = minimised(sorted(solution.witnesses, key=lambda w: component_of[w.trees[0]]))
    return [name_conflict(w, component_of[w.trees[0]] + 1, collection) for w in witnesses]


def _with_root_checked(merged: Merged) -> Merged:
    collection, policy = merged.collection, merged.collection.settings.policy
    is_arbitrary = None if policy.needs_roots else procedures(policy).root_is_arbitrary
    if not (is_arbitrary and is_arbitrary(collection.trees, collection.components)):
        return merged
    warning = (
        "the supertree's root is arbitrary: the trees came unrooted and hold no outgroup. Set "
        "outgroup to root it."
    )
    return merged._replace(root_is_arbitrary=True, warnings=[*merged.warnings, warning])


def with_lengths(merged: Merged) -> Merged:
    collection, trees = merged.collection, merged.collection.trees
    if collection.settings.branch_lengths == "none":
        return merged
    kind, policy = collection.settings.branch_lengths, collection.settings.policy
    if kind in policy.own_lengths and (estimate := procedures(policy).lengths):
        lengths = estimate(kind, trees, collection.components, merged.tree)
    else:
        from cladeweave._solve.lengths.fit import fit_lengths

        lengths = fit_lengths(
            kind, trees.forest, trees.lengths, trees.weights, collection.components, trees.roots,
            merged.tree, collection.catalog.tree_id, lifts_zeros=not policy.keeps_clades,
        )  # fmt: skip
    if merged.placed_by and lengths.kind != "ages":
        from cladeweave._solve.lengths.added_tips import with_added_tips

        lengths = with_added_tips(merged.tree, lengths, merged.placed_by.keys())
    warnings = merged.warnings + lengths.warnings
    misfit = max(filter(isfinite, lengths.misfits), default=0)
    has_polytomy = merged.tree.node_count < 2 * merged.tree.leaf_count() - 1
    if not collection.settings.places_lowest and has_polytomy and misfit > EXACT_FIT:
        warnings.append(
            "placement=highest has left polytomies, and the lengths fitted to that shape are not "
            "those of the input: see misfit in trees.tsv. To let the lengths place the clades, set "
            "placement to lowest."
        )
    return merged._replace(lengths=lengths, warnings=warnings)


def _placed(collection: Collection, solution: Solution, built: Forest) -> Merged:
    """With the taxonomy, and with children in order of component and name."""
    conflicts, components = name_conflicts(collection, solution), collection.components
    ranks, taxonomy, settings = (
        name_ranks(collection.names),
        collection.taxonomy,
        collection.settings,
    )
    placement = Placement(collection, built, {conflict.component - 1 for conflict in conflicts})
    plain = (
        placement.without_taxonomy() if settings.places_lowest and not solution.is_placed else built
    )
    tree = plain = sort_children(plain, components.grouped(ranks))
    is_of_clades = settings.policy.keeps_clades or not conflicts
    kept = (solution.kept or collection.trees).forest if taxonomy and is_of_clades else None
    if taxonomy and settings.places_lowest:
        tree = placement.with_taxonomy(plain, taxonomy.tree)
    elif taxonomy:
        first = kept or part_root(plain, components.of_species, components.count)
        tree = taxa.add_taxonomy(first, taxonomy.tree, only_of_trees=bool(collection.listed))
    merged = Merged(
        collection, tree, plain, conflicts, NO_INTS, {}, [], kept=kept,
        placed_by_lengths=placement.by_lengths,
    )  # fmt: skip
    if settings.placement == "auto" and not settings.places_lowest and is_of_clades:
        merged.warnings.extend(warn_of_scattering(collection, tree))
    if taxonomy is None and collection.listed is None:
        return merged
    return taxa.classified(taxa.with_own_species(merged, ranks))
