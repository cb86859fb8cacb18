"""The finished supertree, from a solution for the input trees."""

from __future__ import annotations

from cladeweave._build.witness.shrinking import minimised
from cladeweave._prepare.collection import Collection
from cladeweave._solve.merge import taxa
from cladeweave._solve.merge.conflicts import Conflict, IncompatibleError, name_conflict
from cladeweave._solve.merge.merged import Merged
from cladeweave._solve.merge.weighting import weighting_warnings
from cladeweave._solve.policies.interface import procedures
from cladeweave._solve.solver import Solution
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest
from cladeweave._trees.join import part_root
from cladeweave._trees.reshape import name_ranks, sort_children


def merge(collection: Collection, solution: Solution) -> Merged:
    """Raises if the solution has no tree."""
    if solution.tree is None:
        raise IncompatibleError(name_conflicts(collection, solution))
    if collection.nested:
        from cladeweave._solve.nested.merging import with_taxa

        merged = with_taxa(collection, solution, solution.tree)
    else:
        merged = _with_taxonomy(collection, solution, solution.tree)
    earlier = [*collection.warnings, *weighting_warnings(merged.collection), *solution.warnings]
    merged = merged._replace(warnings=earlier + merged.warnings)
    if solution.facts:
        methods = procedures(collection.settings.policy).methods
        merged = merged._replace(methods=tuple(methods[f] for f in methods if f in solution.facts))
    return with_lengths(_with_root_checked(merged))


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
    from cladeweave._solve.lengths.fit import fit_lengths

    lengths = fit_lengths(
        collection.settings.branch_lengths, trees.forest, trees.lengths, trees.weights,
        collection.components, trees.roots, merged.tree, collection.catalog.tree_id,
    )  # fmt: skip
    return merged._replace(lengths=lengths, warnings=merged.warnings + lengths.warnings)


def _with_taxonomy(collection: Collection, solution: Solution, tree: Forest) -> Merged:
    """Also orders children by component and name."""
    conflicts, components = name_conflicts(collection, solution), collection.components
    ranks, taxonomy = name_ranks(collection.names), collection.taxonomy
    plain = sort_children(tree, components.grouped(ranks))
    if taxonomy is None:
        return Merged(collection, plain, plain, conflicts, arrays.ints(0, 0), {}, [])
    is_of_clades = collection.settings.policy.keeps_clades or not conflicts
    kept = (solution.kept or collection.trees).forest if is_of_clades else None
    first = kept or part_root(plain, components.of_species, components.count)
    tree = sort_children(taxa.add_taxonomy(first, taxonomy), ranks)
    places = taxa.place_taxa(taxonomy, tree)
    names = taxa.clade_names(taxonomy, places, tree)
    return Merged(collection, tree, plain, conflicts, places, names, [], kept=kept)
