"""Distances do not say where on its edge a root lies: they fix only sums of the edges there."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths.paths import Paths, greatest_below, smallest_linked, sum_down
from cladeweave._solve.lengths.vectors import Vector, ranges, ratios, sums


class RootEdges:
    """The highest edges that rows cover, and the `trees` whose forks join two of them.

    Where the forks part some of those edges into two sides, one side can grow by as much as the
    other shrinks. Such edges are the `nodes`, each with the number of its `set` and its `side`.
    """

    def __init__(self, parent: Vector, covered: Vector, rows: Paths) -> None:
        self.parent, self.rows = parent, rows
        lower, upper, start = map(np.asarray, (rows.lower, rows.upper, rows.start))
        nodes = np.flatnonzero(covered & ~covered[parent])
        numbers = np.zeros(len(parent))
        numbers[nodes] = np.arange(len(nodes))
        sum_down(parent, numbers)
        highest = np.flatnonzero(~covered[upper])

        def edge_of(row: Vector) -> Vector:
            return np.asarray(numbers[lower[row]] - numbers[upper[row]]).astype(np.intc)

        trees = np.flatnonzero(rows.forked)
        self.trees = trees[~covered[upper[start[trees]]]]
        row = start[self.trees]
        first, second = edge_of(row), edge_of(row + 1)
        # 2e stands for edge e growing, and 2e + 1 for its shrinking.
        growing = np.concatenate([2 * first, 2 * second])
        shrinking = np.concatenate([2 * second + 1, 2 * first + 1])
        leaders = smallest_linked(growing, shrinking, 2 * len(nodes))
        sets, self._sides = leaders[::2] >> 1, 1 - 2 * (leaders[::2] & 1)
        # A root with more rows holds its edges in place, unless there are only two.
        held = edge_of(highest[~np.isin(highest, np.concatenate([row, row + 1]))])
        held = held[np.bincount(parent[nodes])[parent[nodes[held]]] > 2]
        movable = np.isin(sets, sets[first]) & ~np.isin(sets, sets[held])
        movable &= leaders[::2] != leaders[1::2]
        self.nodes, self.set, self.side = nodes[movable], sets[movable], self._sides[movable]
        self._set_of_tree, self._side_of_tree = sets[first], self._sides[first]

    def slide(self, depth: Vector, ends: Vector, rates: Vector, weight: Vector) -> Vector:
        """Move each root to the weighted mean of where the trees put it, or else to the middle.

        `ends` marks the nodes whose depth is fitted. Returns the edges that no tree divided.
        """
        row, count = np.asarray(self.rows.start)[self.trees], len(self._sides)
        lower, given = np.asarray(self.rows.lower), np.asarray(self.rows.given)
        wanted = (given[row] - given[row + 1]) / rates[self.trees]
        gaps = self._side_of_tree * (wanted - (depth[lower[row]] - depth[lower[row + 1]])) / 2
        total = sums(self._set_of_tree, weight[self.trees], count)
        shift = ratios(sums(self._set_of_tree, weight[self.trees] * gaps, count), total, 0)

        height = np.where(ends, -depth, -np.inf)
        greatest_below(self.parent, height)
        room = -height[self.nodes] - depth[self.parent[self.nodes]]
        back, forth = (
            ranges(self.set[side], room[side], count)[0] for side in (self.side > 0, self.side < 0)
        )
        shift = np.where(total > 0, shift.clip(-back, forth), (forth - back) / 2)
        moves = np.zeros(len(depth))
        moves[self.nodes] = self.side * shift[self.set]
        sum_down(self.parent, moves)
        depth += moves
        return np.asarray(self.nodes[total[self.set] == 0])
