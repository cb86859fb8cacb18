"""Forests under link and cut, as Euler tours held in splay trees.

A tour has one node for each vertex and a pair of nodes for each edge. Operations take amortised
O(log n). Node 0 stands for no node.
"""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector

# A node is a record of 8 integers, and its number is the record's offset: one cache line a visit.
# `flags` has the node's own marks in bits 0-1, whether it is a vertex in bit 2, and the marks of
# its whole splay subtree in bits 3-4. The last three fields are the caller's.
LEFT, RIGHT, PARENT, VERTICES, FLAGS = 0, 1, 2, 3, 4
IS_VERTEX = 4


class EulerTours:
    def __init__(self) -> None:
        self._store = IntVector()
        self._spare_pairs = IntVector()
        self.cell = arrays.scratch(0, 0)
        self.work = 0
        self._allocate(1)

    def _allocate(self, count: int) -> int:
        node = self._store.size
        if node > 0x7FFFFF00:
            raise MemoryError
        if node + 8 * count > len(self.cell):
            self.reserve(count)
        self._store.size += 8 * count
        return node

    def reserve(self, count: int) -> None:
        self._store.reserve(self._store.size + 8 * count)
        self.cell = self._store.data

    def new_vertex(self) -> int:
        node = self._allocate(1)
        self.cell[node + VERTICES] = 1
        self.cell[node + FLAGS] = IS_VERTEX
        return node

    def new_edge(self) -> int:
        """The first of an edge's two nodes; the second follows it."""
        if self._spare_pairs.size == 0:
            return self._allocate(2)
        node = self._spare_pairs.pop()
        for offset in range(16):
            self.cell[node + offset] = 0
        return node

    def assemble(self, tour: IntVector) -> None:
        """Make one balanced tree of unlinked nodes, in linear time. Set their marks first."""
        step = 1
        while step <= tour.size:
            # Counting from 1, the nodes of this height are at the odd multiples of `step`.
            place = step
            while place <= tour.size:
                node = tour.data[place - 1]
                reach = step >> 1
                if reach:
                    self._attach(node, LEFT, tour.data[place - reach - 1])
                while reach and place + reach > tour.size:
                    reach >>= 1
                if reach:
                    self._attach(node, RIGHT, tour.data[place + reach - 1])
                self._update(node)
                place += 2 * step
            step *= 2

    def link(self, first: int, second: int, edge: int) -> None:
        """Join the tours of two vertex nodes by an unlinked edge."""
        self.splay(second)
        before = self._detach(second, LEFT)
        rotated = self._concatenate(second, before)
        self.splay(first)
        after = self._detach(first, RIGHT)
        self._attach(edge + 8, LEFT, rotated)
        self._attach(edge + 8, RIGHT, after)
        self._update(edge + 8)
        self._attach(edge, LEFT, first)
        self._attach(edge, RIGHT, edge + 8)
        self._update(edge)

    def cut(self, edge: int) -> int:
        """Remove an edge and return a node of the side with fewer vertices."""
        self.splay(edge)
        before, after = self._detach(edge, LEFT), self._detach(edge, RIGHT)
        twin = top = edge + 8
        while self.cell[top + PARENT]:
            top = self.cell[top + PARENT]
        self.splay(twin)
        left, right = self._detach(twin, LEFT), self._detach(twin, RIGHT)
        if top == before:
            inner, outer = right, self._concatenate(left, after)
        else:
            inner, outer = left, self._concatenate(before, right)
        self._spare_pairs.push(edge)
        return inner if self.cell[inner + VERTICES] <= self.cell[outer + VERTICES] else outer

    def connected(self, first: int, second: int) -> bool:
        self.splay(first)
        self.splay(second)
        return first == second or self.cell[first + PARENT] != 0

    def set_mark(self, node: int, mark: int, present: bool) -> None:
        """Set or clear mark 1 or 2."""
        self.splay(node)
        self.cell[node + FLAGS] = (self.cell[node + FLAGS] & ~mark) | (mark if present else 0)
        self._update(node)

    def preset_mark(self, node: int, mark: int) -> None:
        """Set a mark on a node that is not linked yet."""
        self.cell[node + FLAGS] |= mark | (mark << 3)

    def find_marked(self, node: int, mark: int) -> int:
        """Some node with the mark in the tour of `node`, or 0."""
        self.splay(node)
        if not self.cell[node + FLAGS] & (mark << 3):
            return 0
        while not self.cell[node + FLAGS] & mark:
            left = self.cell[node + LEFT]
            node = left if self.cell[left + FLAGS] & (mark << 3) else self.cell[node + RIGHT]
        self.splay(node)
        return node

    def list_vertices(self, node: int, found: IntVector) -> None:
        """Replace `found` by the vertex nodes in the tour of `node`."""
        self.splay(node)
        found.size = 0
        found.push(node)
        kept = read = 0
        while read < found.size:
            node = found.data[read]
            read += 1
            for side in range(2):
                if self.cell[self.cell[node + side] + VERTICES]:
                    found.push(self.cell[node + side])
            if self.cell[node + FLAGS] & IS_VERTEX:
                found.data[kept] = node
                kept += 1
        self.work += read
        found.size = kept

    def splay(self, node: int) -> None:
        while self.cell[node + PARENT]:
            parent = self.cell[node + PARENT]
            above = self.cell[parent + PARENT]
            if above:
                side = LEFT if self.cell[above + LEFT] == parent else RIGHT
                self._rotate(parent if self.cell[parent + side] == node else node)
            self._rotate(node)
        self.work += 1

    def _rotate(self, node: int) -> None:
        parent = self.cell[node + PARENT]
        above = self.cell[parent + PARENT]
        side = 1 if self.cell[parent + RIGHT] == node else 0
        self._attach(parent, side, self.cell[node + 1 - side])
        self._attach(node, 1 - side, parent)
        self.cell[node + PARENT] = above
        if above:
            self.cell[above + (1 if self.cell[above + RIGHT] == parent else 0)] = node
        self.cell[node + VERTICES] = self.cell[parent + VERTICES]
        self.cell[node + FLAGS] = (self.cell[node + FLAGS] & 7) | (self.cell[parent + FLAGS] & 24)
        self._update(parent)
        self.work += 1

    def _update(self, node: int) -> None:
        left, right = self.cell[node + LEFT], self.cell[node + RIGHT]
        own = self.cell[node + FLAGS] & 7
        below = (self.cell[left + FLAGS] | self.cell[right + FLAGS]) & 24
        self.cell[node + FLAGS] = own | below | ((own & 3) << 3)
        vertices = self.cell[left + VERTICES] + self.cell[right + VERTICES]
        self.cell[node + VERTICES] = vertices + (own >> 2)

    def _attach(self, parent: int, side: int, child: int) -> None:
        self.cell[parent + side] = child
        if child:
            self.cell[child + PARENT] = parent

    def _detach(self, parent: int, side: int) -> int:
        child = self.cell[parent + side]
        self.cell[parent + side] = 0
        self.cell[child + PARENT] = 0
        self._update(parent)
        return child

    def _concatenate(self, first: int, second: int) -> int:
        if not first or not second:
            return first + second
        while self.cell[first + RIGHT]:
            first = self.cell[first + RIGHT]
        self.splay(first)
        self._attach(first, RIGHT, second)
        self._update(first)
        return first
