"""Neighbour joining (Saitou & Nei 1987), in cubic time."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals


def join_neighbours(matrix: Reals, size: int) -> Ints:
    """The parent of each node of an unrooted binary tree; the matrix is used up.

    The first `size` nodes, at least three, are the leaves. The last has three children.
    """
    distance = arrays.real_view(matrix)
    result = arrays.ints(2 * size - 2, 2 * size - 3)
    parent, node_at = arrays.view(result), arrays.view(arrays.count(0, size))
    total = arrays.real_view(arrays.reals(size, 0))
    for i in range(size):
        for j in range(size):
            total[i] += distance[i * size + j]
    for left in range(size, 3, -1):
        kept, gone, least = 0, 1, 1e308
        for i in range(1, left):
            bound = least + total[i]
            for j in range(i):
                if (left - 2) * distance[i * size + j] - total[j] < bound:
                    bound = (left - 2) * distance[i * size + j] - total[j]
                    kept, gone, least = j, i, bound - total[i]
        parent[node_at[kept]] = 2 * size - left
        parent[node_at[gone]] = 2 * size - left
        node_at[kept] = 2 * size - left
        between = distance[kept * size + gone]
        total[kept] = 0
        for i in range(left):
            if i != kept and i != gone:
                both = distance[kept * size + i] + distance[gone * size + i]
                joined = (both - between) / 2
                total[i] += joined - both
                total[kept] += joined
                distance[kept * size + i] = joined
                distance[i * size + kept] = joined
        last = left - 1
        node_at[gone] = node_at[last]
        total[gone] = total[last]
        for i in range(last):
            distance[gone * size + i] = distance[last * size + i]
            distance[i * size + gone] = distance[last * size + i]
    parent[2 * size - 3] = -1
    return result
