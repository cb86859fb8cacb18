"""A verdict with its proof, and a tree under each policy."""

from __future__ import annotations

from collections.abc import Sequence
from operator import call
from typing import NamedTuple

from cladeweave._base import cores, progress
from cladeweave._base.errors import VerificationError
from cladeweave._base.parallel import map_in_order
from cladeweave._build.buildst.engine import build
from cladeweave._build.witness.search import Witness, first_witness, stuck_problems
from cladeweave._solve.policies import policy_named
from cladeweave._solve.policies.interface import Choice, Problem
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, gather
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.join import join_roots
from cladeweave._trees.reshape import Selector, concatenate
from cladeweave._trees.verify.displays import is_tree_on_all_species, verify_displays
from cladeweave._trees.verify.witness import verify_witness

NODES_PER_PROCESS = 100_000
BUNDLES_PER_CORE = 4


class Solution(NamedTuple):
    tree: Forest | None
    """None if the trees conflict and the policy is `fail`."""
    witnesses: list[Witness]
    """One for each incompatible component. `minimised` finishes them, once all are known."""
    warnings: tuple[str, ...] = ()
    kept: Forest | None = None
    """With nested taxa in conflict: what is left of each tree, then the memberships kept."""


def solve(problem: Problem, components: Components, policy: str) -> Solution:
    """Whatever is returned has passed an independent check, and is the same on any cores."""
    forest = problem.forest
    bundles = _bundles(forest, components)
    if len(bundles) < 2:
        return _solve_together(problem, components, policy)
    selector = Selector(forest)

    def solve_bundle(trees: Ints) -> Solution:
        part, species = problem.take(trees, selector)
        solution = _solve_together(part, components.take(trees, species), policy)
        return renumbered(solution, trees, species, forest.species_count)

    sizes = [size for _, size in bundles]
    trees = [trees for trees, _ in bundles]
    return combined(map_in_order(solve_bundle, trees, sizes, NODES_PER_PROCESS))


def _bundles(forest: Forest, components: Components) -> list[tuple[Ints, int]]:
    """The trees and the size of each run of components to solve apart; none if that is no gain."""
    if cores.available() == 1 or components.count == 1 or forest.node_count < NODES_PER_PROCESS:
        return []
    nodes = arrays.tally(gather(components.of_tree, forest.tree_of_nodes()), components.count)
    if forest.node_count - max(nodes) < max(NODES_PER_PROCESS, forest.node_count // 8):
        return []
    enough = forest.node_count // (BUNDLES_PER_CORE * cores.available())
    bundle_of, sizes = arrays.ints(0, 0), [0]
    for count in nodes:
        if sizes[-1] and sizes[-1] + count > enough:
            sizes.append(0)
        sizes[-1] += count
        bundle_of.append(len(sizes) - 1)
    trees = Groups(gather(bundle_of, components.of_tree), len(sizes))
    return [(trees.of(bundle), size) for bundle, size in enumerate(sizes)]


def renumbered(solution: Solution, trees: Ints, species: Ints, species_count: int) -> Solution:
    """That of some components, in the numbers of the whole input."""
    return solution._replace(
        tree=solution.tree and solution.tree.relabel(species, species_count),
        witnesses=[
            w._replace(trees=gather(trees, w.trees), species=gather(species, w.species))
            for w in solution.witnesses
        ],
    )


def combined(solutions: Sequence[Solution]) -> Solution:
    """One from the renumbered solutions of all components."""
    witnesses = [witness for solution in solutions for witness in solution.witnesses]
    subtrees = [solution.tree for solution in solutions if solution.tree]
    if len(subtrees) < len(solutions):
        return Solution(None, witnesses)
    tree = join_roots(concatenate(subtrees, subtrees[0].species_count))
    if not is_tree_on_all_species(tree):
        raise VerificationError("the supertree does not hold every species exactly once")
    warnings = {warning for solution in solutions for warning in solution.warnings}
    return Solution(tree, witnesses, tuple(sorted(warnings)))


def _solve_together(problem: Problem, components: Components, policy: str) -> Solution:
    forest = problem.forest
    progress.report("testing compatibility")
    outcome = build(forest)
    if outcome.tree is not None:
        tree = outcome.tree
        del outcome
        progress.report("verifying the supertree")
        verify_displays(tree, forest)
        return Solution(tree, [])
    stuck = stuck_problems(forest, outcome.stuck, components)
    in_conflict = [components.of_tree[part.trees[0]] for part in stuck]

    def prove() -> Solution:
        witnesses = []
        for done, part in enumerate(stuck):
            progress.report("proving conflicts, components", done, len(stuck))
            witnesses.append(witness := first_witness(part))
            verify_witness(forest, witness.trees, witness.forest, witness.species)
        return Solution(None, witnesses)

    def settle() -> Solution:
        choice = _choose_in_all(problem, components, in_conflict, policy)
        return Solution(build_verified(choice.kept), [], choice.warnings)

    if policy == "fail":
        return prove()
    # Where the stuck sets are small, the cores serve better within the policy.
    proof_nodes = sum(part.forest.node_count for part in stuck)
    sizes = [proof_nodes if 2 * proof_nodes > forest.node_count else 0, forest.node_count + 1]
    proved, settled = map_in_order(call, [prove, settle], sizes, NODES_PER_PROCESS)
    return settled._replace(witnesses=proved.witnesses)


def _choose_in_all(
    problem: Problem, components: Components, in_conflict: list[int], policy: str
) -> Choice:
    choose, forest = policy_named(policy), problem.forest
    if policy == "ranked":  # it treats each clade alike, whatever else is in the component
        return choose(problem)
    is_in_conflict, selector = arrays.ints(components.count, 0), Selector(forest)
    parts, warnings = [], set[str]()
    for done, component in enumerate(in_conflict):
        progress.report("settling conflicts, components", done, len(in_conflict))
        is_in_conflict[component] = 1
        part, species = problem.take(components.trees.of(component), selector)
        choice = choose(part)
        warnings.update(choice.warnings)
        parts.append(choice.kept.relabel(species, forest.species_count))
    untouched = arrays.where(gather(is_in_conflict, components.of_tree), 0)
    compatible, species = selector.take(arrays.marked(untouched))
    parts.append(compatible.relabel(species, forest.species_count))
    return Choice(concatenate(parts, forest.species_count), tuple(sorted(warnings)))


def build_verified(kept: Forest) -> Forest:
    """BUILD's tree for trees that are known to be compatible."""
    if is_tree_on_all_species(kept):
        return kept
    tree = build(kept).tree
    if tree is None:
        raise VerificationError("the clades that were kept are incompatible")
    verify_displays(tree, kept)
    return tree
