"""A verdict with its proof, and a tree with its taxa, for semi-labelled trees."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

from cladeweave._base import progress
from cladeweave._base.errors import InputError, VerificationError
from cladeweave._build.buildst.engine import build_nested
from cladeweave._build.buildst.taxa import higher_taxa
from cladeweave._solve.nested.guards import Guards
from cladeweave._solve.nested.memberships import Memberships
from cladeweave._solve.nested.placing import outermost_first, place_names, under_one_root
from cladeweave._solve.nested.witnesses import first_witnesses
from cladeweave._solve.policies.interface import Problem
from cladeweave._solve.solver import Solution
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, gather
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import Selector, concatenate, restrict_to_species
from cladeweave._trees.semi_labelled import attach_names, prune
from cladeweave._trees.verify.displays import verify_displays


def solve(problem: Problem, components: Components, policy: str) -> Solution:
    """The tree has every name once. Whatever is returned has passed an independent check."""
    if policy == "coalescent":
        raise InputError(
            "on_conflict=coalescent cannot be used with nested_taxa: it takes no notice of roots, "
            "on which taxa depend. Use vote or ranked, or leave out nested_taxa."
        )
    forest = problem.forest
    progress.report("testing compatibility")
    tree = named_tree(forest, problem.names)
    if tree is not None:
        return Solution(tree, [])
    witnesses = first_witnesses(forest, components)
    if policy == "fail":
        return Solution(None, witnesses)

    from cladeweave._solve.nested.choosing import choose

    selector, warnings = Selector(forest), set[str]()
    in_conflict = {components.of_tree[witness.trees[0]] for witness in witnesses}
    untouched = array("i", (t for t, c in enumerate(components.of_tree) if c not in in_conflict))
    compatible, names = selector.take(untouched)
    parts = [(untouched, compatible.relabel(names, forest.species_count))]
    for done, component in enumerate(sorted(in_conflict)):
        progress.report("settling conflicts, components", done, len(in_conflict))
        trees = components.trees.of(component)
        part, names = problem.take(trees, selector)
        choice = choose(part, policy)
        warnings.update(choice.warnings)
        parts.append((trees, choice.kept.relabel(names, forest.species_count)))
    kept = _in_input_order(parts, forest)
    return Solution(tree_of_kept(kept, problem.names), witnesses, tuple(sorted(warnings)), kept)


def join(forest: Forest, solved: Iterable[tuple[Ints, Solution]]) -> Solution:
    """One solution from those of batches of `forest`, each with its trees."""
    selector, count = Selector(forest), forest.species_count
    subtrees, parts, witnesses, warnings, is_whole = [], [], [], set[str](), True
    for trees, solution in solved:
        given, names = selector.take(trees)
        warnings.update(solution.warnings)
        witnesses += [
            w._replace(trees=gather(trees, w.trees), species=gather(names, w.species))
            for w in solution.witnesses
        ]
        parts.append((trees, (solution.kept or given).relabel(names, count)))
        if solution.tree is None:
            is_whole = False
        else:
            subtrees.append(solution.tree.relabel(names, count))
    if not is_whole:
        return Solution(None, witnesses)
    tree = _dissolve_tops(under_one_root(concatenate(subtrees, count)))
    kept = _in_input_order(parts, forest) if witnesses else None
    verify_ancestry(tree, kept or forest)
    return Solution(tree, witnesses, tuple(sorted(warnings)), kept)


def named_tree(forest: Forest, names: list[str]) -> Forest | None:
    """BuildNT's tree, with each taxon moved down to its members' common ancestor; or None."""
    built = build_nested(forest).tree
    if built is None:
        return None
    is_taxon = higher_taxa(forest)
    tree = restrict_to_species(built, arrays.where(is_taxon, 0))
    taxa = outermost_first(built, is_taxon, names)
    places = place_names(tree, Memberships(forest), taxa)
    tree, _ = attach_names(tree, gather(places, taxa), taxa, forest.species_count)
    if built.parent.count(0) > 1:
        tree = _dissolve_tops(tree)
    progress.report("verifying the supertree")
    verify_ancestry(tree, forest)
    return tree


def tree_of_kept(kept: Forest, names: list[str]) -> Forest:
    tree = named_tree(kept, names)
    if tree is None:
        raise VerificationError("the clades and taxa that were kept are incompatible")
    return tree


def verify_ancestry(tree: Forest, forest: Forest) -> None:
    """Raise unless `tree` has every name once and ancestrally displays the forest."""
    is_taxon = higher_taxa(tree)
    if is_taxon != higher_taxa(forest):
        raise VerificationError("the supertree does not have the higher taxa of the input")
    guards = Guards(is_taxon)
    verify_displays(guards.add_to(tree)[0], guards.add_to(forest)[0])


def _dissolve_tops(tree: Forest) -> Forest:
    """The top of a component is a clade only if it has a name."""
    below_a_top = arrays.where(arrays.where(tree.parent, 0), 0)
    return prune(tree, arrays.ints(tree.node_count, 1), below_a_top)[0]


def _in_input_order(parts: list[tuple[Ints, Forest]], forest: Forest) -> Forest:
    """Each part has what is left of its trees and then memberships, and so has the result."""
    places = arrays.ints(0, 0)
    for trees, part in parts:
        places += trees + arrays.ints(part.tree_count - len(trees), forest.tree_count)
    by_place = Groups(places, forest.tree_count + 1)
    order = array("i", (by_place.of(tree)[0] for tree in range(forest.tree_count)))
    together = concatenate((part for _, part in parts), forest.species_count)
    kept, names = Selector(together).take(order + by_place.of(forest.tree_count))
    return kept.relabel(names, forest.species_count)
