"""The input trees as a fit sees them, and which of them have lengths that it can use."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cladeweave._base.errors import NoLengthsError
from cladeweave._base.remarks import Log
from cladeweave._base.wording import worded
from cladeweave._solve.lengths.time_trees import TimeTrees
from cladeweave._solve.lengths.vectors import Vector
from cladeweave._trees.components import Components
from cladeweave._trees.profile import Profile

SEVERAL = -2
"""In place of a component, at a node that joins components."""
LARGEST = 1e100
"""Squares and their sums must not overflow."""


class Sources:
    """`length` is 0 at roots and throughout a tree that is not `usable`."""

    def __init__(
        self,
        trees: Profile,
        components: Components,
        tree_id: Callable[[int], str],
        numbers: Vector,
        times: TimeTrees | None = None,
    ) -> None:
        """`tree_id` takes the `numbers` that the trees have in the input."""
        forest, lengths, weights = trees.forest, trees.lengths, trees.weights
        self.forest, self.tree_id, self.log = forest, tree_id, Log()
        self.vote, self.names = np.asarray(trees.votes), trees.names
        self.numbers, none = numbers, np.zeros(forest.tree_count, bool)
        self.is_backbone = np.asarray(trees.is_backbone) > 0 if trees.is_backbone else none
        self.is_relative = times.is_relative if times else none
        self.root_origins = np.asarray(trees.roots)
        self.roots = np.asarray(forest.start)[:-1]
        self.node_counts = np.diff(forest.start)
        self.weight = np.ones(forest.tree_count) if weights is None else np.array(weights)
        self.component, self.component_count = np.asarray(components.of_tree), components.count
        self.length = np.array(lengths) if lengths else np.full(forest.node_count, np.nan)
        self.length[self.roots] = 0
        self.usable = self._screen(times.is_flat if times else none)
        if not self.usable.all():
            self.length[~self.by_node(self.usable)] = 0

    def by_node(self, of_tree: Vector) -> Vector:
        return np.repeat(of_tree, self.node_counts)

    def ids(self, chosen: Vector, detail: Callable[[int], str] = lambda tree: "") -> list[str]:
        trees = sorted(np.flatnonzero(chosen).tolist(), key=self.numbers.__getitem__)
        return [self.tree_id(self.numbers[tree]) + detail(tree) for tree in trees]

    def _screen(self, is_flat: Vector) -> Vector:
        edges = self.node_counts - 1
        missing = np.add.reduceat(np.isnan(self.length), self.roots, dtype=np.intc)
        lowest = np.fmin.reduceat(self.length, self.roots)
        highest = np.fmax.reduceat(self.length, self.roots)
        faults = {
            "no branch lengths": missing == edges,
            "a length that is missing or not a number": missing > 0,
            "an infinite length": np.maximum(highest, -lowest) > LARGEST,
            "no length above 0": highest < 1 / LARGEST,
            "lengths that are all 1, which are no times": is_flat,
            "a weight of 0": self.weight <= 0,
        }
        usable = edges > 0
        for fault, found in faults.items():
            if (found & usable).any():
                self.log.warn(
                    "branch_lengths leaves out {trees:tree} ({trees:some}) with {fault}.",
                    trees=self.ids(found & usable),
                    fault=fault,
                )
                usable &= ~found
        if not usable.any():
            said = " and ".join(
                worded("{trees:tree} ({trees:some}) with {fault}", own.facts) for own in self.log
            )
            raise NoLengthsError(
                "branch_lengths needs a tree with a length on every edge, but the input has "
                f"{said or 'only trees of one species'}. Give trees with "
                "lengths, or leave branch_lengths out."
            )
        if (negative := usable & (lowest < 0)).any():
            self.log.warn(
                "there are negative branch lengths in {trees:tree} ({trees:some}). They are fitted "
                "as written, and no length of the supertree is below 0.",
                trees=self.ids(negative),
            )
        return np.asarray(usable)
