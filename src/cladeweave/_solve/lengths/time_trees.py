"""What the lengths of a single tree say of time, before it is held against any other."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths.vectors import Vector, to_reals
from cladeweave._solve.placement.heights import node_depths
from cladeweave._trees.components import find_components
from cladeweave._trees.profile import Profile

LEVEL, UNIT_HEIGHT = 0.01, 1e-3
FEWEST_LEVEL_TIPS = 3


class TimeTrees:
    """The marks go by tree. No tree may be empty.

    `trees` has one edge shortened in each tree that `is_mended`. A tree `is_flat` if all its
    lengths are 1, and `is_relative` if its height is. Neither holds in a component where no tree
    has better units.
    """

    def __init__(self, trees: Profile) -> None:
        self.trees, forest = trees, trees.forest
        self._roots, self._counts = np.asarray(forest.start)[:-1], np.diff(forest.start)
        self._is_tip = np.asarray(forest.species) >= 0
        self.is_mended, self.is_flat, self.is_relative = np.zeros((3, forest.tree_count), bool)
        if not trees.lengths:
            return
        length = np.array(trees.lengths)
        length[self._roots] = 0
        with np.errstate(invalid="ignore", over="ignore"):
            depth = np.asarray(node_depths(forest, trees.lengths)[0])
            nearest = np.minimum.reduceat(np.where(self._is_tip, depth, np.inf), self._roots)
            farthest = np.maximum.reduceat(np.where(self._is_tip, depth, -np.inf), self._roots)
            if (farthest > 2 * nearest).any():
                self._mend(length, depth, nearest, farthest)
        self._find_units(length, nearest, np.where(self.is_mended, nearest, farthest))

    def _count(self, marks: Vector) -> Vector:
        return np.add.reduceat(marks, self._roots, dtype=np.intc)

    def _mend(self, length: Vector, depth: Vector, nearest: Vector, farthest: Vector) -> None:
        """Where the tips would be level, but that one edge more than doubles the height."""
        near, far = np.repeat(nearest, self._counts), np.repeat(farthest, self._counts)
        level = self._count(self._is_tip & (depth - near <= LEVEL * near))
        is_far = far - depth <= LEVEL * near
        beyond, size = self._count(self._is_tip & is_far), self.trees.forest.leaves_below()
        is_apart = (farthest > 2 * nearest) & (nearest > 0) & (level >= FEWEST_LEVEL_TIPS)
        is_apart &= level + beyond == self._count(self._is_tip)
        is_absurd = np.repeat(is_apart, self._counts) & (length >= far - near * (1 + LEVEL))
        is_absurd &= (depth > near * (1 + LEVEL)) & (size == np.repeat(beyond, self._counts))
        length[is_absurd] = np.maximum(length - (far - near), 0)[is_absurd]
        self.is_mended = self._count(is_absurd) > 0
        self.trees = self.trees._replace(lengths=to_reals(length))

    def _find_units(self, length: Vector, nearest: Vector, farthest: Vector) -> None:
        has_clade = self._count(~self._is_tip) > 1
        is_flat = has_clade & (self._count(length == 1) == self._counts - 1)
        is_relative = (nearest >= 1 - UNIT_HEIGHT) & (farthest <= 1 + UNIT_HEIGHT)
        # A tree of one node may well be 1 old, unless it comes with larger ones of that height.
        is_relative &= (is_relative & has_clade).any()
        if self.trees.is_backbone:
            is_relative &= np.asarray(self.trees.is_backbone) == 0
        if is_flat.any() or is_relative.any():
            component = np.asarray(find_components(self.trees.forest).of_tree)
            has_lengths = (farthest > 0) & ~is_flat
            self.is_flat = is_flat & (np.bincount(component, has_lengths) > 0)[component]
            has_units = np.bincount(component, has_lengths & ~is_relative) > 0
            self.is_relative = is_relative & has_units[component]
