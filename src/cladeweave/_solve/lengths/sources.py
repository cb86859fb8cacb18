"""The input trees as a fit sees them, and which of them have lengths that it can use."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from cladeweave._base.errors import NoLengthsError
from cladeweave._base.wording import SHOWN, counted
from cladeweave._solve.lengths.vectors import Vector
from cladeweave._trees.arrays import Reals
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest

SEVERAL = -2
"""In place of a component, at a node that joins components."""
LARGEST = 1e100
"""Squares and their sums must not overflow."""


class Sources:
    """`length` is 0 at roots and throughout a tree that is not `usable`."""

    def __init__(
        self,
        forest: Forest,
        lengths: Reals,
        weights: Reals | None,
        components: Components,
        tree_id: Callable[[int], str],
    ) -> None:
        self.forest, self.tree_id = forest, tree_id
        self.roots = np.asarray(forest.start)[:-1]
        self.node_counts = np.diff(forest.start)
        self.weight = np.ones(forest.tree_count) if weights is None else np.array(weights)
        self.component, self.component_count = np.asarray(components.of_tree), components.count
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.length = np.array(lengths) if lengths else np.full(forest.node_count, np.nan)
        self.length[self.roots] = 0
        self.usable = self._screen()
        if not self.usable.all():
            self.length[~self.by_node(self.usable)] = 0

    def by_node(self, of_tree: Vector) -> Vector:
        return np.repeat(of_tree, self.node_counts)

    def named(self, chosen: Vector, detail: Callable[[int], str] = lambda tree: "") -> str:
        """The number of chosen trees, and the first few of them."""
        trees = np.flatnonzero(chosen)
        shown = ", ".join(self.tree_id(tree) + detail(tree) for tree in trees[:SHOWN].tolist())
        more = f" and {len(trees) - SHOWN:,} more" if len(trees) > SHOWN else ""
        return f"{counted(len(trees), 'tree')} ({shown}{more})"

    def _screen(self) -> Vector:
        edges = self.node_counts - 1
        missing = np.add.reduceat(np.isnan(self.length), self.roots, dtype=np.intc)
        lowest = np.fmin.reduceat(self.length, self.roots)
        highest = np.fmax.reduceat(self.length, self.roots)
        faults = {
            "no branch lengths": missing == edges,
            "a length that is missing or not a number": missing > 0,
            "an infinite length": np.maximum(highest, -lowest) > LARGEST,
            "no length above 0": highest < 1 / LARGEST,
            "a weight of 0": self.weight <= 0,
        }
        usable, reasons = edges > 0, []
        for fault, found in faults.items():
            if (found & usable).any():
                reasons.append(f"{self.named(found & usable)} with {fault}")
                usable &= ~found
        if not usable.any():
            raise NoLengthsError(
                "branch_lengths needs a tree with a length on every edge, but the input has "
                f"{' and '.join(reasons) or 'only trees of one species'}. Give trees with "
                "lengths, or leave branch_lengths out."
            )
        self.warnings += [f"branch_lengths leaves out {reason}." for reason in reasons]
        if (negative := usable & (lowest < 0)).any():
            self.warnings.append(
                f"there are negative branch lengths in {self.named(negative)}. They are fitted as "
                "written, and no length of the supertree is below 0."
            )
        return np.asarray(usable)
