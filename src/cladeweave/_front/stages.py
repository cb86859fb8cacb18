"""The stages of a run, as the library, the command line and the workflow all call them.

read, then solve (whole, or batch by batch and then join), then merge, then write the results.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from cladeweave._prepare.collection import Collection
from cladeweave._prepare.pipeline import prepare as read
from cladeweave._solve import solver
from cladeweave._solve.merge import supertree
from cladeweave._solve.merge.conflicts import Conflict
from cladeweave._solve.merge.supertree import Merged
from cladeweave._solve.policies.interface import Problem
from cladeweave._solve.solver import Solution
from cladeweave._trees.arrays import Ints
from cladeweave._trees.components import Components
from cladeweave._trees.edge_values import no_edge_values
from cladeweave._trees.reshape import Selector
from cladeweave._trees.verify.displays import verify_displays

__all__ = [
    "Batch",
    "Solution",
    "batch",
    "join",
    "merge",
    "name_conflicts",
    "read",
    "solve",
    "whole",
]


class Batch(NamedTuple):
    """Whole components, numbered on their own, so that a change elsewhere leaves them the same."""

    problem: Problem
    components: Components
    nested: bool


def whole(collection: Collection) -> Batch:
    clade_weights = collection.settings.clade_weights
    problem = Problem(
        collection.forest,
        collection.names,
        collection.weights,
        clade_weights,
        no_edge_values() if clade_weights == "none" else collection.edges,
        collection.roots,
        collection.samples,
    )
    return Batch(problem, collection.components, collection.nested)


def batch(everything: Batch, trees: Ints) -> Batch:
    """`trees` are all those of some components, in input order."""
    problem, species = everything.problem.take(trees, Selector(everything.problem.forest))
    return Batch(problem, everything.components.take(trees, species), everything.nested)


def solve(batch: Batch, policy: str) -> Solution:
    if batch.nested:
        from cladeweave._solve.nested import solver as nested

        return nested.solve(batch.problem, batch.components, policy)
    return solver.solve(batch.problem, batch.components, policy)


def join(collection: Collection, solved: Iterable[tuple[Ints, Solution]]) -> Solution:
    """One solution from those of the batches, each with its trees."""
    forest = collection.forest
    if collection.nested:
        from cladeweave._solve.nested import solver as nested

        return nested.join(forest, solved)
    selector, count = Selector(forest), forest.species_count
    solution = solver.combined(
        [solver.renumbered(part, trees, selector.take(trees)[1], count) for trees, part in solved]
    )
    # Where there is conflict, the evidence checks each clade instead.
    if solution.tree and not solution.witnesses:
        verify_displays(solution.tree, forest)
    return solution


def merge(collection: Collection, solution: Solution) -> Merged:
    """Raises under `fail`."""
    if collection.nested:
        from cladeweave._solve.nested import merging

        return merging.merge(collection, solution)
    return supertree.finish(collection, solution)


def name_conflicts(collection: Collection, solution: Solution) -> list[Conflict]:
    if collection.nested:
        from cladeweave._solve.nested import conflicts

        return conflicts.name_conflicts(collection, solution)
    return supertree.name_conflicts(collection, solution)
