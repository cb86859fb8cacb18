"""The driver: a verdict with its proof, and a tree under each policy."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import NamedTuple

from cladeweave._base import cores, progress
from cladeweave._base.parallel import map_in_order, meanwhile
from cladeweave._base.policies import POLICIES, Policy
from cladeweave._build.witness.search import Witness
from cladeweave._solve.policies.interface import Account, Choice, Options, combined
from cladeweave._solve.strategy import Incompatible, Strategy
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, gather
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_INTS, Profile, in_input_order
from cladeweave._trees.reshape import Selector, concatenate

NODES_PER_PROCESS = 100_000
BUNDLES_PER_CORE = 4


class Batch(NamedTuple):
    """Whole components, numbered on their own, so that a change elsewhere leaves them the same."""

    trees: Profile
    components: Components
    options: Options
    nested: bool
    returns_kept: bool

    @property
    def policy(self) -> Policy:
        return POLICIES[self.options.on_conflict]

    def take(self, trees: Ints, selector: Selector | None = None) -> Batch:
        """`trees` are all those of some components, in input order."""
        part, species = self.trees.take(trees, selector)
        first: dict[int, int] = {}
        sources = array("i", (first.setdefault(source, len(first)) for source in part.source))
        part = part._replace(read_as=NO_INTS, source=sources)
        return self._replace(trees=part, components=self.components.take(trees, species))


class Solution(NamedTuple):
    tree: Forest | None
    """None if the trees conflict and the policy gives no tree."""
    witnesses: list[Witness]
    """One for each incompatible component. `minimised` finishes them, once all are known."""
    account: Account = Account()
    kept: Profile | None = None
    """Under conflict, if the batch asks: what is left of each tree, then any memberships kept."""


def strategy_for(nested: bool) -> Strategy:
    if not nested:
        return Strategy()
    from cladeweave._solve.nested.strategy import NestedStrategy

    return NestedStrategy()


def solve(batch: Batch, choice: Choice | None = None) -> Solution:
    """Whatever is returned has passed an independent check, and is the same on any cores.

    For a batch of one component, the policy's `choice` may have been made beforehand.
    """
    bundles = _bundles(batch.trees.forest, batch.components)
    if len(bundles) < 2:
        return _solve_together(batch, choice)
    selector = Selector(batch.trees.forest)
    trees, sizes = [trees for trees, _ in bundles], [size for _, size in bundles]
    solutions = map_in_order(
        lambda own: _solve_together(batch.take(own, selector), None),
        trees, sizes, NODES_PER_PROCESS,
    )  # fmt: skip
    return _combined(batch, zip(trees, solutions, strict=True))


def join(batch: Batch, solved: Iterable[tuple[Ints, Solution]]) -> Solution:
    """One solution from those of the parts of a batch, each with its trees."""
    solution = _combined(batch, solved)
    # Where the kept clades are not at hand, the evidence checks each clade instead.
    if solution.tree and (solution.kept or not solution.witnesses):
        strategy_for(batch.nested).verify(solution.tree, (solution.kept or batch.trees).forest)
    return solution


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


def _combined(batch: Batch, solved: Iterable[tuple[Ints, Solution]]) -> Solution:
    selector, count = Selector(batch.trees.forest), batch.trees.forest.species_count
    subtrees, kept, witnesses, accounts = [], [], [], []
    for trees, solution in solved:
        given, species = Profile(*batch.trees.edges[:2]).take(trees, selector)
        subtrees.append(solution.tree and solution.tree.relabel(species, count))
        if batch.returns_kept:
            kept.append((trees, (solution.kept or given).relabel(species, count)))
        witnesses += [
            w._replace(trees=gather(trees, w.trees), species=gather(species, w.species))
            for w in solution.witnesses
        ]
        accounts.append(solution.account)
    if not all(subtrees):
        return Solution(None, witnesses)
    tree = strategy_for(batch.nested).join(concatenate(filter(None, subtrees), count))
    left = in_input_order(kept) if kept and witnesses else None
    return Solution(tree, witnesses, combined(accounts), left)


def _solve_together(batch: Batch, choice: Choice | None) -> Solution:
    progress.report("testing compatibility")
    found = strategy_for(batch.nested).test(batch.trees, batch.components)
    if not isinstance(found, Incompatible):
        return Solution(found, [])
    if not batch.policy.module:
        return Solution(None, found.prove())
    with meanwhile(found.prove, found.proof_nodes > NODES_PER_PROCESS) as witnesses:
        return _settle(batch, found, choice)._replace(witnesses=witnesses())


def _settle(batch: Batch, found: Incompatible, made: Choice | None) -> Solution:
    strategy, components = strategy_for(batch.nested), batch.components
    selector, count = Selector(batch.trees.forest), batch.trees.forest.species_count
    groups = [components.trees.of(component) for component in found.components]
    if strategy.settles_together(batch.policy):
        groups = [arrays.count(0, batch.trees.forest.tree_count)]
    is_settled = arrays.ints(batch.trees.forest.tree_count, 0)
    chosen, accounts = [], []
    for done, trees in enumerate(groups):
        progress.report("settling conflicts, components", done, len(groups))
        arrays.mark(is_settled, trees)
        part, species = batch.trees.take(trees, selector)
        choice = made or strategy.choose(part, batch.policy, batch.options)
        chosen.append((trees, Profile(choice.kept.relabel(species, count))))
        accounts.append(choice.account)
    untouched = arrays.marked(arrays.where(is_settled, 0))
    chosen.append((untouched, Profile(batch.trees.forest).subset(untouched)))
    tree, kept = strategy.assemble(batch.trees, chosen, batch.returns_kept)
    return Solution(tree, [], combined(accounts), kept)
