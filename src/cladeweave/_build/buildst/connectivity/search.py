"""What a connectivity structure offers, and the one that searches."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector, UnionFind


class Connectivity:
    """Edge e joins `tails[e]` and `heads[e]`; a negative tail marks an edge that is absent.

    `work` counts elementary steps, so that budgets and tests need no clock.
    """

    def __init__(self) -> None:
        self.moved = IntVector()
        self.piece_ends = IntVector()
        self.work = 0

    def delete(self, edges: IntVector) -> None:
        """Delete edges of one component, and list the pieces that break off in `moved`.

        Piece i ends at `piece_ends[i]`. A later piece may break off an earlier one.
        """
        raise NotImplementedError

    def delete_edges(self, edges: list[int]) -> list[list[int]]:
        """`delete` for uncompiled callers."""
        batch = IntVector()
        for edge in edges:
            batch.push(edge)
        self.delete(batch)
        moved, ends = self.moved.to_array(), self.piece_ends.to_array()
        return [moved[low:high].tolist() for low, high in zip([0, *ends], ends, strict=False)]


# Connectivity by plain search: fast on ordinary graphs, quadratic at worst.


EDGES_PER_TURN = 24


class LockStepSearch(Connectivity):
    """Searches take turns from the ends of the deleted edges, until at most one is alive.

    Searches that meet become one. A search that runs dry has found a piece; the last one alive
    need not finish, so the largest piece is seldom scanned. A search is named by its first vertex.

    After `choose_vital`, the vital edges alone connect every component, so any other edge is
    deleted with no search. They gain the path along which two searches meet.
    """

    def __init__(self, vertex_count: int, tails: Ints, heads: Ints) -> None:
        Connectivity.__init__(self)
        self.first = arrays.scratch(vertex_count + 1, 0)
        tail, head = arrays.view(tails), arrays.view(heads)
        for edge in range(len(tail)):
            if tail[edge] >= 0:
                self.first[tail[edge]] += 1
                self.first[head[edge]] += 1
        for vertex in range(1, len(self.first)):
            self.first[vertex] += self.first[vertex - 1]
        self.neighbour = arrays.scratch(self.first[len(self.first) - 1], 0)
        self.slot = arrays.scratch(2 * len(tail), 0)
        for edge in range(len(tail)):
            if tail[edge] >= 0:
                self._add_arc(2 * edge, tail[edge], head[edge])
                self._add_arc(2 * edge + 1, head[edge], tail[edge])

        self.owner = arrays.scratch(vertex_count, -1)  # leads to the search that has a vertex
        self.cursor = arrays.scratch(vertex_count, 0)
        self.behind = arrays.scratch(vertex_count, 0)  # the next vertex in the same queue
        self.queue_front = arrays.scratch(vertex_count, 0)
        self.queue_back = arrays.scratch(vertex_count, 0)
        self.reach = arrays.scratch(vertex_count, 0)
        self.running = arrays.scratch(vertex_count, 0)
        self.visited = arrays.scratch(vertex_count, 0)
        self.visited_count = self.alive = 0
        self.knows_vital = False

    def _add_arc(self, arc: int, source: int, target: int) -> None:
        self.first[source] -= 1
        self.neighbour[self.first[source]] = target
        self.slot[arc] = self.first[source]

    def choose_vital(self, edges: Ints) -> None:
        """Take a spanning forest from `edges`, which has all that are present, the best first."""
        vertex_count, order = len(self.owner), arrays.view(edges)
        self.knows_vital = True
        self.is_vital = arrays.scratch(len(self.neighbour), 0)  # at either slot of an edge
        self.came_from = arrays.scratch(vertex_count, 0)  # negative once the way back is vital
        self.came_by = arrays.scratch(vertex_count, 0)
        sets = UnionFind(vertex_count)
        for i in range(len(order)):
            forth, back = self.slot[2 * order[i]], self.slot[2 * order[i] + 1]
            if sets.join(self.neighbour[forth], self.neighbour[back]):
                self.is_vital[forth] = 1

    def delete(self, edges: IntVector) -> None:
        self.visited_count = self.alive = 0
        for i in range(edges.size):
            forth, back = self.slot[2 * edges.data[i]], self.slot[2 * edges.data[i] + 1]
            head, tail = self.neighbour[forth], self.neighbour[back]
            # A loop is harmless to a search, and cheaper than a test for deleted edges.
            self.neighbour[forth] = tail
            self.neighbour[back] = head
            if not self.knows_vital or self.is_vital[forth] or self.is_vital[back]:
                self._start(tail)
                self._start(head)
        sources = count = self.alive
        while self.alive > 1:
            kept = 0
            for i in range(count):
                search = self.running[i]
                if self.alive > 1 and self.owner[search] == search and self.reach[search] > 0:
                    self._take_turn(search)
                    self.running[kept] = search
                    kept += 1
            count = kept
        self._list_pieces(sources)

    def _start(self, vertex: int) -> None:
        if self.owner[vertex] < 0:
            self._visit(vertex, vertex)
            if self.knows_vital:
                self.came_from[vertex] = -1
            self.queue_front[vertex] = vertex
            self.queue_back[vertex] = vertex
            self.reach[vertex] = 1
            self.running[self.alive] = vertex
            self.alive += 1

    def _visit(self, vertex: int, search: int) -> None:
        self.owner[vertex] = search
        self.cursor[vertex] = self.first[vertex]
        self.behind[vertex] = -1
        self.visited[self.visited_count] = vertex
        self.visited_count += 1

    def _search_of(self, vertex: int) -> int:
        while self.owner[vertex] != vertex:
            self.owner[vertex] = self.owner[self.owner[vertex]]
            vertex = self.owner[vertex]
        return vertex

    def _take_turn(self, search: int) -> None:
        """A search that finishes has its reach negated."""
        left = EDGES_PER_TURN
        while left > 0:
            vertex = self.queue_front[search]
            low = self.cursor[vertex]
            high = min(self.first[vertex + 1], low + left)
            for slot in range(low, high):
                other = self.neighbour[slot]
                if self.owner[other] == search:
                    continue
                if self.owner[other] < 0:
                    self._visit(other, search)
                    if self.knows_vital:
                        self.came_from[other], self.came_by[other] = vertex, slot
                    self.behind[self.queue_back[search]] = other
                    self.queue_back[search] = other
                    self.reach[search] += 1
                else:
                    met = self._search_of(other)
                    if met != search:
                        self._absorb(search, met)
                        if self.knows_vital:
                            self.is_vital[slot] = 1
                            self._make_way_back_vital(vertex)
                            self._make_way_back_vital(other)
                    self.owner[other] = search
            left -= high - low + 1
            self.work += high - low + 1
            if self.alive == 1:
                break
            self.cursor[vertex] = high
            if high == self.first[vertex + 1]:
                self.queue_front[search] = self.behind[vertex]
                if self.behind[vertex] < 0:
                    self.reach[search] = -self.reach[search]
                    self.alive -= 1
                    break

    def _make_way_back_vital(self, vertex: int) -> None:
        while self.came_from[vertex] >= 0:
            self.is_vital[self.came_by[vertex]] = 1
            before = self.came_from[vertex]
            self.came_from[vertex] = -1
            vertex = before

    def _absorb(self, search: int, other: int) -> None:
        self.owner[other] = search
        self.behind[self.queue_back[search]] = self.queue_front[other]
        self.queue_back[search] = self.queue_back[other]
        self.reach[search] += self.reach[other]
        self.alive -= 1

    def _list_pieces(self, sources: int) -> None:
        moved = self.moved
        moved.size = self.piece_ends.size = 0
        moved.reserve(self.visited_count)
        for i in range(sources):
            search = self.visited[i]
            if self.reach[search] < 0:
                self.cursor[search] = moved.size
                moved.size -= self.reach[search]
                self.piece_ends.push(moved.size)
        for i in range(self.visited_count):
            search = self._search_of(self.visited[i])
            if self.reach[search] < 0:
                moved.data[self.cursor[search]] = self.visited[i]
                self.cursor[search] += 1
        for i in range(self.visited_count):
            self.owner[self.visited[i]] = -1
