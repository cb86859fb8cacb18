"""Neighbour joining (Saitou & Nei 1987). Its worst case is cubic, and its usual one quadratic."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals

HUGE, ROUNDING = 1e300, 1e-9


def join_neighbours(matrix: Reals, size: int) -> Ints:
    """The parent of each node of an unrooted binary tree; the matrix is used up.

    The first `size` nodes, at least three, are the leaves. The last has three children.
    """
    joining, node_at = Joining(matrix, size), arrays.view(arrays.count(0, size))
    result = arrays.ints(2 * size - 2, 2 * size - 3)
    parent = arrays.view(result)
    for left in range(size, 3, -1):
        joining.find_pair()
        parent[node_at[joining.kept]] = parent[node_at[joining.gone]] = 2 * size - left
        node_at[joining.kept] = 2 * size - left
        node_at[joining.gone] = node_at[left - 1]
        joining.join_pair()
    parent[2 * size - 3] = -1
    return result


class Joining:
    """The pair to join has the least `distance[i, j] - mean[i] - mean[j]`.

    No `distance[i, j] - mean[j]` with j < i is below `floor[i]`. The means change little with one
    join, so the floors stay close, and nearly all rows can be passed over.
    """

    def __init__(self, matrix: Reals, size: int) -> None:
        self.distance, self.size, self.left = matrix, size, size
        self.total, self.mean = arrays.reals(size, 0), arrays.reals(size, 0)
        self.floor = arrays.reals(size, -HUGE)
        self.kept = self.gone = 0
        self._sum_rows()

    def _sum_rows(self) -> None:
        for i in range(self.size):
            for j in range(self.size):
                self.total[i] += self.distance[i * self.size + j]
            self.mean[i] = self.total[i] / max(self.size - 2, 1)

    def find_pair(self) -> None:
        """Of equal pairs, the first in the order of the rows."""
        likeliest = 1
        for i in range(2, self.left):
            if self.floor[i] - self.mean[i] < self.floor[likeliest] - self.mean[likeliest]:
                likeliest = i
        best, least = self._scan(likeliest), HUGE
        for i in range(1, self.left):
            enough = best + ROUNDING * (abs(best) + abs(self.mean[i]))
            if self.floor[i] - self.mean[i] > enough or self._scan(i) > enough:
                continue
            best, bound = min(best, self.floor[i] - self.mean[i]), least + self.total[i]
            for j in range(i):
                if (self.left - 2) * self.distance[i * self.size + j] - self.total[j] < bound:
                    bound = (self.left - 2) * self.distance[i * self.size + j] - self.total[j]
                    self.kept, self.gone, least = j, i, bound - self.total[i]

    def _scan(self, i: int) -> float:
        floor = HUGE
        for j in range(i):
            floor = min(floor, self.distance[i * self.size + j] - self.mean[j])
        self.floor[i] = floor
        return floor - self.mean[i]

    def join_pair(self) -> None:
        """The new node takes the row `kept`, and the last row moves to `gone`."""
        size, kept, gone, last = self.size, self.kept, self.gone, self.left - 1
        between, rise = self.distance[kept * size + gone], -HUGE
        self.total[kept] = 0
        for i in range(self.left):
            if i != kept and i != gone:
                both = self.distance[kept * size + i] + self.distance[gone * size + i]
                joined = (both - between) / 2
                self.total[i] += joined - both
                self.total[kept] += joined
                self.distance[kept * size + i] = self.distance[i * size + kept] = joined
                rise = max(rise, self.total[i] / (last - 2) - self.mean[i])
        self.total[gone], self.left = self.total[last], last
        for i in range(last):
            self.distance[gone * size + i] = self.distance[last * size + i]
            self.distance[i * size + gone] = self.distance[last * size + i]
            self.mean[i] = self.total[i] / (last - 2)
        for i in range(last):
            self.floor[i] -= rise
            if i > kept:
                self.floor[i] = min(self.floor[i], self.distance[kept * size + i] - self.mean[kept])
            if i > gone:
                self.floor[i] = min(self.floor[i], self.distance[gone * size + i] - self.mean[gone])
        self.floor[kept] = self.floor[gone] = -HUGE
