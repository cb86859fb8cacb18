"""Renumbering names and nodes at the speed of compiled code."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector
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


def preorder_of_wanted(parents: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """The wanted nodes and those above them, and how many children each node then has."""
    parent, is_wanted = arrays.view(parents), arrays.view(wanted)
    count = len(is_wanted)
    keys = arrays.ints(count, -1)
    key = arrays.view(keys)
    for node in range(count):
        above = node if is_wanted[node] else -1
        while above >= 0 and key[above] < 0:
            key[above] = parent[above] if parent[above] >= 0 else count
            above = parent[above]
    below, pending, order = Groups(keys, count + 1), IntVector(), IntVector()
    pending.push(count)
    while pending.size:
        node = pending.pop()
        order.push(node)
        for i in range(below.start[node + 1] - 1, below.start[node] - 1, -1):
            pending.push(below.members[i])
    return order.to_array()[1:], arrays.tally(keys, count + 1)


def laid_out(
    order: Ints, parents: Ints, numbers: Ints, has_own_leaf: Ints
) -> tuple[Ints, Ints, Ints]:
    """The parents and names of a tree of the taxa in `order`, and each taxon's node in it.

    Node 0 is a new root. A taxon that is marked passes its name to an added first child.
    """
    nodes = arrays.ints(len(parents), -1)
    node_of, parent, number = arrays.view(nodes), arrays.view(parents), arrays.view(numbers)
    taxa, is_marked = arrays.view(order), arrays.view(has_own_leaf)
    above, name = IntVector(), IntVector()
    above.push(-1)
    name.push(-1)
    for i in range(len(taxa)):
        taxon = taxa[i]
        node_of[taxon] = above.size
        above.push(node_of[parent[taxon]] if parent[taxon] >= 0 else 0)
        name.data[above.data[above.size - 1]] = -1
        name.push(number[taxon])
        if is_marked[taxon]:
            name.data[node_of[taxon]] = -1
            above.push(node_of[taxon])
            name.push(number[taxon])
    return above.to_array(), name.to_array(), nodes


def surviving_nodes(forest: Forest, origins: Ints) -> Ints:
    """For each node, the one with what is left of its species after `restrict`, or -1."""
    result = inverse(origins, forest.node_count)
    survivor, parent = arrays.view(result), arrays.view(forest.parent)
    for node in range(forest.node_count - 1, -1, -1):
        if parent[node] >= 0 and survivor[parent[node]] < 0:
            survivor[parent[node]] = survivor[node]
    return result
