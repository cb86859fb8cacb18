"""The loops over a tree or a graph that NumPy cannot do."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths.vectors import Vector
from cladeweave._trees.arrays import UnionFind


def sum_down(parent: Vector, values: Vector) -> None:
    """Add to each node's value those of its ancestors."""
    for node in range(1, len(parent)):
        values[node] += values[parent[node]]


def sum_up(parent: Vector, values: Vector) -> None:
    """Add to each node's value those of its descendants."""
    for node in range(len(parent) - 1, 0, -1):
        values[parent[node]] += values[node]


def greatest_below(parent: Vector, values: Vector) -> None:
    """Raise each node's value to the greatest among its descendants."""
    for node in range(len(parent) - 1, 0, -1):
        values[parent[node]] = max(values[parent[node]], values[node])


def least_above(parent: Vector, values: Vector) -> None:
    """Lower each node's value to the least among its ancestors."""
    for node in range(1, len(parent)):
        values[node] = min(values[parent[node]], values[node])


def smallest_linked(first: Vector, second: Vector, count: int) -> Vector:
    """For each of `count` items, the smallest that the pairs link it with."""
    sets = UnionFind(count)
    for i in range(len(first)):
        sets.join(first[i], second[i])
    for item in range(count):
        sets.leader[item] = sets.find(item)
    return np.asarray(sets.leader)
