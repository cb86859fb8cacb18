"""Dropping trees and species from a conflict until none can be spared, within one work limit.

Work is counted in nodes given to the engine.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt

from cladeweave._base import progress
from cladeweave._build.buildst.engine import build
from cladeweave._build.witness.stuck_sets import smallest_stuck_sets
from cladeweave._build.witness.witness import Witness
from cladeweave._trees import arrays
from cladeweave._trees.verify import verify_witness

SHARED_WORK, WORK_PER_NODE = 40_000_000, 30
FAVOURED = 20  # so many conflicts are shown, and none may take more than its part of theirs
# More trees than this cannot be proved minimal with the shared work, so they must go down quickly.
MANY_TREES, QUICK_WORK, QUICK_WORK_PER_NODE = 1_500, 1_000_000, 5
CALL_OVERHEAD = 1_000


def with_fewer_trees(conflict: Witness) -> Witness:
    """A first try at a conflict of very many trees, with none of the shared work."""
    if len(conflict.trees) <= MANY_TREES:
        return conflict
    return Shrinker(conflict, QUICK_WORK_PER_NODE * conflict.forest.node_count).run()


def minimised(witnesses: Sequence[Witness], share: float = 1) -> list[Witness]:
    """Give all those of a run, in a fixed order: the first have first call on the shared work."""
    unfinished = max(1, sum(not witness.minimal for witness in witnesses))
    left = int(share * SHARED_WORK)
    most = left // min(unfinished, FAVOURED)
    result = list(witnesses)
    for place, witness in enumerate(witnesses):
        if witness.minimal:
            continue
        progress.report("minimising conflicts, components", place, len(witnesses))
        nodes, granted = witness.forest.node_count, min(most, left)
        quick_limit = int(share * QUICK_WORK) // unfinished
        if len(witness.trees) <= MANY_TREES:  # or `with_fewer_trees` has spent this
            quick_limit += QUICK_WORK_PER_NODE * nodes
        own = Witness.whole(witness.forest)
        shrinker = Shrinker(own, granted + WORK_PER_NODE * nodes)
        # The cost of a proof grows with the square of the number of trees.
        small = shrinker.run(MANY_TREES * sqrt(granted / max(1, SHARED_WORK)), quick_limit)
        left -= min(granted, max(0, shrinker.work - WORK_PER_NODE * nodes))
        if small.forest is not own.forest:
            verify_witness(witness.forest, small.trees, small.forest, small.species)
        result[place] = small._replace(
            trees=arrays.gather(witness.trees, small.trees),
            species=arrays.gather(witness.species, small.species),
        )
    return result


class Shrinker:
    """Drops halves, then quarters and so on, of the trees and then of the species.

    What cannot be dropped from a conflict cannot be dropped from any part of it, so one sweep at
    the finest step proves minimality.
    """

    def __init__(self, conflict: Witness, work_limit: int) -> None:
        self.conflict = conflict
        self.work, self.work_limit = 0, work_limit

    def run(self, many_trees: float = float("inf"), quick_limit: int = 0) -> Witness:
        """While more than `many_trees` remain, `quick_limit` applies too."""
        for by_trees in (True, False):
            step = len(self._items(by_trees))
            while step > 1:
                step = (min(step, len(self._items(by_trees))) + 1) // 2
                items = self._items(by_trees)
                for low in range(0, len(items), step):
                    limit = self.work_limit
                    if len(self.conflict.trees) > many_trees:
                        limit = min(limit, quick_limit)
                    if not self._try_without(set(items[low : low + step]), by_trees, limit):
                        return self.conflict
        return self.conflict._replace(minimal=True)

    def _items(self, by_trees: bool) -> arrays.Ints:
        return self.conflict.trees if by_trees else self.conflict.species

    def _try_without(self, dropped: set[int], by_trees: bool, limit: int) -> bool:
        """False if the limit does not allow it."""
        items = self._items(by_trees)
        if dropped.isdisjoint(items):
            return True
        cost = self.conflict.forest.node_count + CALL_OVERHEAD
        if self.work + cost > limit:
            return False
        self.work += cost
        stays = arrays.where(arrays.ints_of(map(dropped.__contains__, items)), 0)
        conflict = self.conflict
        trial = conflict.select(arrays.marked(stays)) if by_trees else conflict.restrict(stays)
        if trial.forest.tree_count > 1:
            outcome = build(trial.forest)
            if outcome.tree is None:
                one_component = arrays.ints(len(outcome.stuck), 0)
                self.conflict = trial.restrict(smallest_stuck_sets(outcome.stuck, one_component))
        return True
