"""The nodes that each component may expand, in order of priority."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector, Reals


class ReadyNodes:
    """A pairing heap for each component, so that every operation takes O(log M) amortised time.

    A node is filed under one of its species, and goes to another heap when that species moves.
    Within a heap, `before` is a node's left sibling, or the parent of a first child.
    """

    def __init__(self, priorities: Reals, tolerance: float, species_count: int) -> None:
        self.priority, self.tolerance = priorities, tolerance
        count = len(self.priority)
        self.top = arrays.scratch(species_count + 1, -1)
        self.child, self.after = arrays.scratch(count, -1), arrays.scratch(count, -1)
        self.before, self.is_ready = arrays.scratch(count, -1), arrays.scratch(count, 0)
        self.first_filed = arrays.scratch(species_count, -1)
        self.next_filed = arrays.scratch(count, -1)
        self.work = 0

    def add(self, node: int, species: int, component: int) -> None:
        self.next_filed[node] = self.first_filed[species]
        self.first_filed[species] = node
        self.is_ready[node] = 1
        self.top[component] = self._meld(self.top[component], node)

    def move(self, species: int, old: int, target: int) -> None:
        node = self.first_filed[species]
        self.first_filed[species] = -1
        while node >= 0:
            self.work += 1
            following = self.next_filed[node]
            if self.is_ready[node]:
                self._remove(node, old)
                self.add(node, species, target)
            node = following

    def take_first(self, component: int, taken: IntVector) -> None:
        """Remove the node of the highest priority, and all within `tolerance` of it."""
        least = self.priority[self.top[component]] - self.tolerance
        while self.top[component] >= 0 and self.priority[self.top[component]] >= least:
            taken.push(self.top[component])
            self._remove(self.top[component], component)

    def _remove(self, node: int, component: int) -> None:
        rest, left = self._meld_children(node), self.before[node]
        if left >= 0:
            if self.child[left] == node:
                self.child[left] = self.after[node]
            else:
                self.after[left] = self.after[node]
            if self.after[node] >= 0:
                self.before[self.after[node]] = left
            rest = self._meld(self.top[component], rest)
        self.top[component] = rest
        self.before[node] = self.after[node] = self.child[node] = -1
        self.is_ready[node] = 0

    def _meld_children(self, node: int) -> int:
        """In pairs from the left, and then those from the right."""
        first, pairs = self.child[node], -1
        while first >= 0:
            second = self.after[first]
            following = self.after[second] if second >= 0 else -1
            pair = self._meld(first, second)
            self.after[pair] = pairs
            pairs, first = pair, following
        heap = -1
        while pairs >= 0:
            following = self.after[pairs]
            heap, pairs = self._meld(heap, pairs), following
        return heap

    def _meld(self, first: int, second: int) -> int:
        if first < 0 or (second >= 0 and self.priority[second] > self.priority[first]):
            first, second = second, first
        if second >= 0:
            self.after[second], self.before[second] = self.child[first], first
            if self.child[first] >= 0:
                self.before[self.child[first]] = second
            self.child[first] = second
        if first >= 0:
            self.before[first] = self.after[first] = -1
        return first
