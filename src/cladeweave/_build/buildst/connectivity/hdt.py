"""Decremental connectivity in amortised O(log² n) a deletion.

Holm, de Lichtenberg & Thorup (2001), J. ACM 48(4):723-760. Every edge has a level that only
rises. F_i is the spanning forest's edges of level i and above. Two invariants hold: the ends of a
spare (non-forest) edge of level i are connected in F_i, and a tree of F_i has at most n / 2^i
vertices.
"""

from __future__ import annotations

from cladeweave._build.buildst.connectivity.search import Connectivity
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector

# Forests under link and cut, as Euler tours held in splay trees.
#
# A tour has one node for each vertex and a pair of nodes for each edge. Operations take amortised
# O(log n). Node 0 stands for no node.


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


# Our fields of a tour node: its vertex or edge, its node one level up, and a vertex's first spare
# arc at this level plus one. Arc 2e leaves the tail of edge e, and arc 2e + 1 its head.
ITEM, ABOVE, FIRST_ARC = 5, 6, 7
HAS_SPARE_EDGES, IS_OF_THIS_LEVEL = 1, 2
# Spare edges tried before paying for promotions; a constant, so the bound is unchanged.
SAMPLE = 8
NO_EDGE, UNVISITED = -1, -2


class HdtConnectivity(Connectivity):
    def __init__(self, vertex_count: int, tails: Ints, heads: Ints) -> None:
        Connectivity.__init__(self)
        tail, head = arrays.view(tails), arrays.view(heads)
        self.tours = EulerTours()
        self.found = IntVector()
        self.level = arrays.scratch(len(tail), 0)
        self.edge_node = arrays.scratch(len(tail), 0)  # in F_0; 0 for a spare edge
        self.source = arrays.scratch(2 * len(tail), 0)
        self.next_arc = arrays.scratch(2 * len(tail), -1)
        self.previous_arc = arrays.scratch(2 * len(tail), -1)
        self.vertex_node = arrays.scratch(vertex_count, 0)
        self.tours.reserve(3 * vertex_count)
        for vertex in range(len(self.vertex_node)):
            node = self.tours.new_vertex()
            self.tours.cell[node + ITEM] = vertex
            self.vertex_node[vertex] = node
        for edge in range(len(tail)):
            if tail[edge] >= 0:
                self.source[2 * edge] = tail[edge]
                self.source[2 * edge + 1] = head[edge]
                self._list_arc(2 * edge, self.vertex_node[tail[edge]])
                self._list_arc(2 * edge + 1, self.vertex_node[head[edge]])
        self._span()

    def _span(self) -> None:
        """Start from a breadth-first forest: it is shallow, so most cuts have a small side."""
        tours = self.tours
        count = len(self.vertex_node)
        entry = arrays.scratch(count, UNVISITED)  # then the edge to the parent
        first_child, next_sibling = arrays.scratch(count, -1), arrays.scratch(count, -1)
        queue, tour = IntVector(), IntVector()
        for root in range(count):
            if entry[root] != UNVISITED:
                continue
            entry[root] = NO_EDGE
            queue.size = read = 0
            queue.push(root)
            while read < queue.size:
                vertex = queue.data[read]
                read += 1
                arc = tours.cell[self.vertex_node[vertex] + FIRST_ARC] - 1
                while arc >= 0:
                    child, following = self.source[arc ^ 1], self.next_arc[arc]
                    if entry[child] == UNVISITED:
                        entry[child] = arc >> 1
                        next_sibling[child] = first_child[vertex]
                        first_child[vertex] = child
                        queue.push(child)
                        self._unlist_arc(arc, self.vertex_node[vertex])
                        self._unlist_arc(arc ^ 1, self.vertex_node[child])
                    arc = following
                if tours.cell[self.vertex_node[vertex] + FIRST_ARC]:
                    tours.preset_mark(self.vertex_node[vertex], HAS_SPARE_EDGES)
            tour.size = 0
            tour.push(self.vertex_node[root])
            vertex = root
            while vertex != root or first_child[root] >= 0:
                child = first_child[vertex]
                if child >= 0:
                    first_child[vertex] = next_sibling[child]
                    vertex = child
                    node = self._new_edge_node(entry[vertex], 0)
                    tours.preset_mark(node, IS_OF_THIS_LEVEL)
                    tour.push_two(node, self.vertex_node[vertex])
                else:
                    edge = entry[vertex]
                    tour.push(self.edge_node[edge] + 8)
                    vertex = self.source[2 * edge] + self.source[2 * edge + 1] - vertex
            tours.assemble(tour)

    def delete(self, edges: IntVector) -> None:
        self.moved.size = self.piece_ends.size = 0
        # Spare edges go first, so that none of them is chosen as a replacement.
        for i in range(edges.size):
            if not self.edge_node[edges.data[i]]:
                self._remove_spare(edges.data[i])
        for i in range(edges.size):
            if self.edge_node[edges.data[i]]:
                self._delete_forest_edge(edges.data[i])
        self.work += self.tours.work + edges.size
        self.tours.work = 0

    def _delete_forest_edge(self, edge: int) -> None:
        tours, sides = self.tours, self.found
        sides.size = 0
        node = self.edge_node[edge]
        self.edge_node[edge] = 0
        while node:
            above = tours.cell[node + ABOVE]
            sides.push(tours.cut(node))
            node = above
        for level in range(self.level[edge], -1, -1):
            replacement = self._find_replacement(sides.data[level], level)
            if replacement >= 0:
                self._remove_spare(replacement)
                node = 0
                for lower in range(level + 1):
                    node = self._link(replacement, lower, node)
                tours.set_mark(node, IS_OF_THIS_LEVEL, True)
                return
        tours.list_vertices(sides.data[0], self.found)
        for i in range(self.found.size):
            self.moved.push(tours.cell[self.found.data[i] + ITEM])
        self.piece_ends.push(self.moved.size)

    def _find_replacement(self, side: int, level: int) -> int:
        """A spare edge of this level that leaves the smaller side, or `NO_EDGE`."""
        tours = self.tours
        node = tours.find_marked(side, HAS_SPARE_EDGES)
        if not node:
            return NO_EDGE
        arc = tours.cell[node + FIRST_ARC] - 1
        for _ in range(SAMPLE):
            if not tours.connected(node, self._node_at(self.source[arc ^ 1], level)):
                return arc >> 1
            arc = self.next_arc[arc]
            if arc < 0:
                break
        self._promote_forest_edges(side, level)
        while node:
            arc = tours.cell[node + FIRST_ARC] - 1
            if not tours.connected(node, self._node_at(self.source[arc ^ 1], level)):
                return arc >> 1
            self._remove_spare(arc >> 1)
            self.level[arc >> 1] += 1
            self._add_spare(arc >> 1)
            node = tours.find_marked(node, HAS_SPARE_EDGES)
        return NO_EDGE

    def _promote_forest_edges(self, side: int, level: int) -> None:
        tours = self.tours
        node = tours.find_marked(side, IS_OF_THIS_LEVEL)
        while node:
            edge = tours.cell[node + ITEM]
            tours.set_mark(node, IS_OF_THIS_LEVEL, False)
            self.level[edge] += 1
            tours.set_mark(self._link(edge, level + 1, node), IS_OF_THIS_LEVEL, True)
            node = tours.find_marked(node, IS_OF_THIS_LEVEL)

    def _link(self, edge: int, level: int, below: int) -> int:
        node = self._new_edge_node(edge, below)
        tail = self._node_at(self.source[2 * edge], level)
        head = self._node_at(self.source[2 * edge + 1], level)
        self.tours.link(tail, head, node)
        return node

    def _new_edge_node(self, edge: int, below: int) -> int:
        node = self.tours.new_edge()
        self.tours.cell[node + ITEM] = edge
        if below:
            self.tours.cell[below + ABOVE] = node
        else:
            self.edge_node[edge] = node
        return node

    def _node_at(self, vertex: int, level: int) -> int:
        """A vertex gets a node at a level only when it first needs one."""
        node = self.vertex_node[vertex]
        for _ in range(level):
            if not self.tours.cell[node + ABOVE]:
                above = self.tours.new_vertex()
                self.tours.cell[node + ABOVE] = above
            node = self.tours.cell[node + ABOVE]
        self.work += level
        return node

    def _add_spare(self, edge: int) -> None:
        for arc in range(2 * edge, 2 * edge + 2):
            node = self._node_at(self.source[arc], self.level[edge])
            self._list_arc(arc, node)
            if self.next_arc[arc] < 0:
                self.tours.set_mark(node, HAS_SPARE_EDGES, True)

    def _remove_spare(self, edge: int) -> None:
        for arc in range(2 * edge, 2 * edge + 2):
            node = self._node_at(self.source[arc], self.level[edge])
            self._unlist_arc(arc, node)
            if not self.tours.cell[node + FIRST_ARC]:
                self.tours.set_mark(node, HAS_SPARE_EDGES, False)

    def _list_arc(self, arc: int, node: int) -> None:
        following = self.tours.cell[node + FIRST_ARC] - 1
        self.next_arc[arc] = following
        self.previous_arc[arc] = -1
        if following >= 0:
            self.previous_arc[following] = arc
        self.tours.cell[node + FIRST_ARC] = arc + 1

    def _unlist_arc(self, arc: int, node: int) -> None:
        before, following = self.previous_arc[arc], self.next_arc[arc]
        if before >= 0:
            self.next_arc[before] = following
        else:
            self.tours.cell[node + FIRST_ARC] = following + 1
        if following >= 0:
            self.previous_arc[following] = before
