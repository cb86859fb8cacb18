"""Decremental connectivity in amortised O(log² n) a deletion.

Holm, de Lichtenberg & Thorup (2001), J. ACM 48(4):723-760. Every edge has a level that only
rises. F_i is the spanning forest's edges of level i and above. Two invariants hold: the ends of a
spare (non-forest) edge of level i are connected in F_i, and a tree of F_i has at most n / 2^i
vertices.
"""

from __future__ import annotations

from cladeweave._build.buildst.connectivity.base import Connectivity
from cladeweave._build.buildst.connectivity.euler_tours import EulerTours
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector

# Our fields of a tour node: its vertex or edge, its node one level up, and a vertex's first spare
# arc at this level plus one. Arc 2e leaves the tail of edge e, and arc 2e + 1 its head.
ITEM, ABOVE, FIRST_ARC = 5, 6, 7
HAS_SPARE_EDGES, IS_OF_THIS_LEVEL = 1, 2
# Spare edges tried before paying for promotions; a constant, so the bound is unchanged.
SAMPLE = 8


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
        entry = arrays.scratch(count, -2)  # the edge to the parent; -1 at a root
        first_child, next_sibling = arrays.scratch(count, -1), arrays.scratch(count, -1)
        queue, tour = IntVector(), IntVector()
        for root in range(count):
            if entry[root] != -2:
                continue
            entry[root] = -1
            queue.size = read = 0
            queue.push(root)
            while read < queue.size:
                vertex = queue.data[read]
                read += 1
                arc = tours.cell[self.vertex_node[vertex] + FIRST_ARC] - 1
                while arc >= 0:
                    child, following = self.source[arc ^ 1], self.next_arc[arc]
                    if entry[child] == -2:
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
                    tour.push(node)
                    tour.push(self.vertex_node[vertex])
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
        """A spare edge of this level that leaves the smaller side, or -1."""
        tours = self.tours
        node = tours.find_marked(side, HAS_SPARE_EDGES)
        if not node:
            return -1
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
        return -1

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
