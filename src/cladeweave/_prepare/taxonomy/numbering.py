"""Renumbering names and nodes at the speed of compiled code."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.forest import Forest


def names_of(forest: Forest) -> Ints:
    """In preorder."""
    name, found = arrays.view(forest.species), IntVector()
    for node in range(forest.node_count):
        if name[node] >= 0:
            found.push(name[node])
    return found.to_array()


def inverse(numbers: Ints, count: int) -> Ints:
    """The place of each number in the list, or -1."""
    result = arrays.ints(count, -1)
    number, place = arrays.view(numbers), arrays.view(result)
    for i in range(len(number)):
        place[number[i]] = i
    return result


def surviving_nodes(forest: Forest, origins: Ints) -> Ints:
    """For each node, the one with what is left of its species after `restrict`, or -1."""
    result = inverse(origins, forest.node_count)
    survivor, parent = arrays.view(result), arrays.view(forest.parent)
    for node in range(forest.node_count - 1, -1, -1):
        if parent[node] >= 0 and survivor[parent[node]] < 0:
            survivor[parent[node]] = survivor[node]
    return result
