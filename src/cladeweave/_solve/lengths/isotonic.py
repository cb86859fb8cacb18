"""Isotonic regression on a tree, by least absolute deviations.

The least cost of a subtree, as a function of the age allowed to its root, is convex and piecewise
linear. Its bends are kept in a skew heap, oldest first, so that the whole fit takes O(n log n).
"""

from __future__ import annotations

from math import inf

from cladeweave._solve.lengths.medians import Ordered
from cladeweave._solve.lengths.vectors import Vector
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest


def order_ages(tree: Forest, given: Ordered, ages: Vector) -> None:
    """Change the medians in `ages` so that no node is older than one above it.

    The result has the least weighted distance to the `given` ages of inner nodes. Tips stay as
    they are, and so do the NaNs of nodes without an age. Where several ages are equally good, a
    node takes its median if that is in order with its descendants, and else their middle.
    """
    parent, species = arrays.view(tree.parent), arrays.view(tree.species)
    bends, heap = _Bends(given), arrays.scratch(tree.node_count, -1)
    oldest_tip = arrays.real_view(arrays.reals(tree.node_count, -inf))
    oldest = arrays.real_view(arrays.reals(tree.node_count, -inf))
    for node in range(tree.node_count - 1, -1, -1):
        if species[node] >= 0:
            oldest_tip[node] = ages[node]
        elif ages[node] == ages[node]:
            heap[node] = bends.add(heap[node], given.start[node], given.start[node + 1])
            low, high = max(bends.low, oldest_tip[node]), max(bends.high, oldest_tip[node])
            if not max(low, oldest[node]) <= ages[node] <= high:
                ages[node] = (low + high) / 2
        if ages[node] > oldest[node]:
            oldest[node] = ages[node]
        above = parent[node]
        if above >= 0:
            heap[above] = bends.merge(heap[above], heap[node])
            oldest[above] = max(oldest[above], oldest[node])
            oldest_tip[above] = max(oldest_tip[above], oldest_tip[node])

    ceiling = oldest
    for node in range(tree.node_count):
        limit = ceiling[parent[node]] if node else inf
        if ages[node] > limit:
            ages[node] = limit
        ceiling[node] = ages[node] if ages[node] == ages[node] else limit


class _Bends:
    """A heap is named by its oldest bend, or -1. At a bend the slope rises by `rise`."""

    def __init__(self, given: Ordered) -> None:
        self.given = given
        count = len(self.given.value)
        self.rise = arrays.reals(count, 0)
        self.left, self.right = arrays.scratch(count, -1), arrays.scratch(count, -1)
        self.low = self.high = 0.0

    def add(self, heap: int, first: int, end: int) -> int:
        """Add one node's ages and level the slope. The best ages are then `low` to `high`."""
        slope = 0.0
        for bend in range(first, end):
            self.rise[bend] = 2 * self.given.weight[bend]
            self.left[bend] = bend - 1 if bend > first else -1
            slope += self.given.weight[bend]
        heap = self.merge(heap, end - 1)
        slack = slope * self.given.tie
        while slope > slack:
            self.high = self.given.value[heap]
            if self.rise[heap] > slope + slack:
                self.rise[heap] -= slope
                break
            slope -= self.rise[heap]
            heap = self.merge(self.left[heap], self.right[heap])
        self.low = self.given.value[heap]
        return heap

    def merge(self, first: int, second: int) -> int:
        top = last = -1
        while first >= 0 and second >= 0:
            if self.given.value[first] < self.given.value[second]:
                first, second = second, first
            if last < 0:
                top = first
            else:
                self.left[last] = first
            last = first
            first = self.right[last]
            self.right[last] = self.left[last]
        if last < 0:
            return max(first, second)
        self.left[last] = max(first, second)
        return top
