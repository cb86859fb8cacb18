"""The finished supertree, from a solution for the input trees."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._build.witness.shrinking import minimised
from cladeweave._prepare.collection import Collection
from cladeweave._solve.lengths.result import Lengths
from cladeweave._solve.merge import taxa
from cladeweave._solve.merge.conflicts import Conflict, IncompatibleError, name_conflict
from cladeweave._solve.merge.weighting import weighting_warnings
from cladeweave._solve.solver import Solution
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.join import part_root
from cladeweave._trees.named_trees import NamedTrees, NestedSupertree
from cladeweave._trees.reshape import name_ranks, sort_children


class Merged(NamedTuple):
    collection: Collection
    tree: Forest
    without_taxonomy: Forest
    conflicts: list[Conflict]
    taxon_places: Ints
    """The node of each taxon, or -1 if it is broken."""
    clade_names: dict[int, str]
    warnings: list[str]
    lengths: Lengths | None = None
    nested: NestedSupertree | None = None
    root_is_arbitrary: bool = False

    @property
    def notes(self) -> list[str]:
        return [*self.collection.notes, *(self.lengths.notes if self.lengths else ())]

    @property
    def edge_lengths(self) -> Reals | None:
        return self.lengths and self.lengths.lengths

    @property
    def unique(self) -> bool:
        """Only a binary tree that agrees with all the input is the only one to do so."""
        agrees = not (self.conflicts or -1 in self.taxon_places or self.root_is_arbitrary)
        if self.nested is not None:
            return agrees and self.nested.is_only_tree
        return agrees and self.tree.node_count == 2 * self.tree.species_count - 1

    @property
    def shown(self) -> NamedTrees:
        if self.nested is not None:
            return self.nested.shown(self.edge_lengths)
        return NamedTrees(self.tree, self.collection.names, self.clade_names, self.edge_lengths)

    def newick(self) -> str:
        mark = "[&U]" if self.root_is_arbitrary else ""
        return mark + self.shown.newick(self.collection.settings.exact_names)


def name_conflicts(collection: Collection, solution: Solution) -> list[Conflict]:
    if not solution.witnesses:
        return []
    component_of = collection.components.of_tree
    witnesses = minimised(sorted(solution.witnesses, key=lambda w: component_of[w.trees[0]]))
    return [name_conflict(w, component_of[w.trees[0]] + 1, collection) for w in witnesses]


def finish(collection: Collection, solution: Solution) -> Merged:
    """Raises under `fail`."""
    return with_lengths(_with_root_checked(_with_taxonomy(collection, solution)))


def _with_root_checked(merged: Merged) -> Merged:
    collection = merged.collection
    if collection.settings.on_conflict != "coalescent":
        return merged
    from cladeweave._solve.policies.coalescent.quartets.root_source import root_is_arbitrary

    if not root_is_arbitrary(collection.forest, collection.roots, collection.components):
        return merged
    warning = (
        "the supertree's root is arbitrary: the trees came unrooted and hold no outgroup. Set "
        "outgroup to root it."
    )
    return merged._replace(root_is_arbitrary=True, warnings=[*merged.warnings, warning])


def with_lengths(merged: Merged) -> Merged:
    collection = merged.collection
    if collection.settings.branch_lengths == "none":
        return merged
    from cladeweave._solve.lengths.fit import fit_lengths

    lengths = fit_lengths(
        collection.settings.branch_lengths, collection.forest, collection.edges.lengths,
        collection.weights, collection.components, collection.roots.of_tree, merged.tree,
        collection.catalog.tree_id,
    )  # fmt: skip
    return merged._replace(lengths=lengths, warnings=merged.warnings + lengths.warnings)


def _with_taxonomy(collection: Collection, solution: Solution) -> Merged:
    """Also orders children by component and name."""
    conflicts = name_conflicts(collection, solution)
    if solution.tree is None:
        raise IncompatibleError(conflicts)
    warnings = [*collection.warnings, *weighting_warnings(collection), *solution.warnings]
    ranks = name_ranks(collection.names)
    plain = sort_children(solution.tree, collection.components.grouped(ranks))
    taxonomy = collection.taxonomy
    if taxonomy is None:
        return Merged(collection, plain, plain, conflicts, arrays.ints(0, 0), {}, warnings)

    kept, components = collection.forest, collection.components
    if conflicts and collection.settings.on_conflict == "coalescent":
        # Its tree may have clades that no input clade gives.
        kept = part_root(plain, components.of_species, components.count)
    elif conflicts:
        kept = taxa.kept_clades(kept, plain)
    tree = sort_children(taxa.add_taxonomy(kept, taxonomy), ranks)
    places = taxa.place_taxa(taxonomy, tree)
    names = taxa.clade_names(taxonomy, places, tree)
    return Merged(collection, tree, plain, conflicts, places, names, warnings)
