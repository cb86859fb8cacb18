"""The input edges as paths in the supertree: the rows of the least-squares problem.

A path's length is a difference of two depths, so a row costs the same however long it is.
"""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths.vectors import Vector
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, UnionFind
from cladeweave._trees.forest import Forest


class Paths:
    """Tree t has the rows `start[t]` to `start[t + 1] - 1`, each from `lower` up to `upper`.

    A clade that the supertree lacks is dissolved, and its length is added to those of its
    children. If only two rows then meet at the root, they are the first two, and `forked[t]` is 1.
    Where `joined[t]` is set as well, the first row stands for both and the second counts for
    nothing, so that the place of the root between them has no say.
    """

    def __init__(self, forest: Forest, length: Vector, places: Ints, usable: Ints) -> None:
        count = forest.tree_count
        self.start, self.forked = arrays.ints(count + 1, 0), arrays.ints(count, 0)
        self.joined = arrays.ints(count, 0)
        self.lower = arrays.ints(forest.node_count, 0)
        self.upper = arrays.ints(forest.node_count, 0)
        self.given = arrays.reals(forest.node_count, 0)
        self._collect(forest, length, places, usable)

    def _collect(self, forest: Forest, length: Vector, places: Ints, usable: Ints) -> None:
        start, parent = arrays.view(forest.start), arrays.view(forest.parent)
        place, is_usable = arrays.view(places), arrays.view(usable)
        anchor = arrays.scratch(forest.node_count, 0)
        dissolved = arrays.real_view(arrays.reals(forest.node_count, 0))
        row = 0
        for tree in range(forest.tree_count):
            root, first = start[tree], row
            anchor[root] = root
            at_root = 0
            for node in range(root + 1, start[tree + 1] if is_usable[tree] else 0):
                above = parent[node]
                if place[node] < 0:
                    anchor[node], dissolved[node] = anchor[above], dissolved[above] + length[node]
                    continue
                anchor[node] = node
                at = row
                if anchor[above] == root:
                    at_root += 1
                    if at_root == 2:
                        at = first + 1
                        self.lower[row], self.upper[row] = self.lower[at], self.upper[at]
                        self.given[row] = self.given[at]
                self.lower[at], self.upper[at] = place[node], place[anchor[above]]
                self.given[at] = dissolved[above] + length[node]
                row += 1
            self.forked[tree] = 1 if at_root == 2 else 0
            self.start[tree + 1] = row
        self.lower = self.lower[:row]
        self.upper = self.upper[:row]
        self.given = self.given[:row]

    def join_where_placed(self, trusted: Vector, node_count: int) -> Vector:
        """Join the forks whose top is placed without them; trusted roots may place one for others.

        Returns for each node the first of those that rows link it with.
        """
        linked = UnionFind(node_count)
        for tree in range(len(self.forked)):
            for row in range(self.start[tree] + 2 * self.forked[tree], self.start[tree + 1]):
                linked.join(self.lower[row], self.upper[row])
        for trust in range(1, -1, -1):
            for tree in range(len(self.forked)):
                if self.forked[tree] and trusted[tree] == trust:
                    row = self.start[tree]
                    top = linked.find(self.upper[row])
                    if linked.find(self.lower[row]) == top:
                        self.joined[tree] = 1
                    if linked.find(self.lower[row + 1]) == top:
                        self.joined[tree] = 1
            for tree in range(len(self.forked)):
                if self.forked[tree] and trusted[tree] == trust:
                    linked.join(self.lower[self.start[tree]], self.upper[self.start[tree]])
                    linked.join(self.lower[self.start[tree] + 1], self.upper[self.start[tree]])
        for node in range(node_count):
            linked.leader[node] = linked.find(node)
        return np.asarray(linked.leader)

    def measure(self, depth: Vector, path: Vector) -> None:
        """Set `path` to the rows' lengths."""
        for row in range(len(path)):
            path[row] = depth[self.lower[row]] - depth[self.upper[row]]
        self.fold(path)

    def fold(self, values: Vector) -> None:
        """Move the value of each joined fork's second row to its first."""
        for tree in range(len(self.joined)):
            if self.joined[tree]:
                values[self.start[tree]] += values[self.start[tree] + 1]
                values[self.start[tree] + 1] = 0

    def products(self, first: Vector, second: Vector) -> Vector:
        """Each tree's sum, over its rows, of the product of two values."""
        result = arrays.reals(len(self.joined), 0)
        out = arrays.real_view(result)
        for tree in range(len(out)):
            total = 0.0
            for row in range(self.start[tree], self.start[tree + 1]):
                total += first[row] * second[row]
            out[tree] = total
        return np.asarray(result)

    def spread(self, values: Vector, weight: Vector, out: Vector, upper_sign: float) -> None:
        """Add the weighted values at the rows' ends: with a sign of -1, `measure` transposed."""
        for tree in range(len(self.joined)):
            first = self.start[tree]
            for row in range(first, self.start[tree + 1]):
                value = values[first if row == first + 1 and self.joined[tree] else row]
                out[self.lower[row]] += weight[tree] * value
                out[self.upper[row]] += upper_sign * weight[tree] * value

    def curvature(
        self, depth: Vector, path: Vector, weight: Vector, give: Vector, change: Vector, out: Vector
    ) -> None:
        """Measure, take away what a new rate would absorb, and spread, one tree at a time.

        This is where the solver spends its time. `change` is room for one tree's rows.
        """
        for tree in range(len(self.joined)):
            first = self.start[tree]
            count = self.start[tree + 1] - first
            along = 0.0
            for i in range(count):
                change[i] = depth[self.lower[first + i]] - depth[self.upper[first + i]]
                along += change[i] * path[first + i]
            if self.joined[tree]:
                along += change[1] * path[first]
            along *= give[tree]
            if self.joined[tree]:
                change[0] += change[1]
                change[1] = change[0] - along * path[first]
            scale = weight[tree]
            for i in range(count):
                value = scale * (change[i] - along * path[first + i])
                out[self.lower[first + i]] += value
                out[self.upper[first + i]] -= value
