"""Trials of single clades, with the engine to fall back on where they grow dear."""

from __future__ import annotations

from cladeweave._base import progress
from cladeweave._base.errors import VerificationError
from cladeweave._build.buildst.engine import build
from cladeweave._build.greedy.incremental import IncrementalBuild, subclades_first
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest, single_tree
from cladeweave._trees.reshape import contract

# About ten runs of the engine, in the incremental solver's steps.
PATIENCE, PATIENCE_PER_NODE = 100_000, 100
# Trials that only accept get this much less of it, because a block is then likely to fit.
WITHOUT_REJECTION = 20
WORK_PER_REPORT = 10_000_000


def try_one_by_one(forest: Forest, order: Ints, known_compatible: int) -> tuple[Ints, Forest]:
    """Marks on the kept clades, and BUILD's tree for them.

    Whenever trials have used up their patience, the engine tries to accept a long run of clades
    at once, or decides the one clade whose trial did not end. Neither changes the result.
    """
    marks = arrays.ints(forest.node_count, 0)
    known = order[:known_compatible]
    tree = _accept_all(forest, marks, known) if known else _star(forest.species_count)
    if tree is None:
        raise VerificationError("clades that were kept are incompatible")
    solver = IncrementalBuild(forest, marks, tree)
    order, done = subclades_first(forest, order[known_compatible:]), 0
    wait = patience = PATIENCE + PATIENCE_PER_NODE * forest.node_count
    while done < len(order):
        before, done = done, _try_singly(solver, order, done, wait)
        stride = shortest = max(1, 2 * (done - before))
        latest, growing = None, True
        while done < len(order) and stride >= shortest:
            if tree := _accept_all(forest, marks, order[done : done + stride]):
                latest, done = tree, done + stride
                stride = 2 * stride if growing else stride // 2
            else:
                stride, growing = min(stride, len(order) - done) // 2, False
                done += stride == 0
        wait = patience if latest or shortest == 1 else 2 * wait
        if latest:
            solver = IncrementalBuild(forest, marks, latest)
    return marks, solver.tree.to_forest()


def _star(count: int) -> Forest:
    return single_tree(arrays.ints(1, -1) + arrays.ints(count, 0), arrays.count(-1, count), count)


def _try_singly(solver: IncrementalBuild, order: Ints, done: int, work: int) -> int:
    start, region = solver.region.work, solver.region
    while done < len(order):
        calm_since = max(start, solver.last_rejection)
        pause_at = min(start + work, calm_since + work // WITHOUT_REJECTION + 1)
        if region.work >= pause_at:
            break
        progress.report("trying clades", done, len(order))
        pause_at = min(pause_at, region.work + WORK_PER_REPORT)
        done = solver.try_in_order(order, done, pause_at, start + work)
    return done


def _accept_all(forest: Forest, marks: Ints, clades: Ints) -> Forest | None:
    """If the clades fit with those marked, marks them too and returns BUILD's tree."""
    together = marks[:]
    arrays.mark(together, clades)
    tree = build(contract(forest, together)[0]).tree
    if tree is not None:
        arrays.mark(marks, clades)
    return tree
