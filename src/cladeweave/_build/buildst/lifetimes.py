"""A guess at which edges of the engine's graph will be deleted last. Only speed depends on it."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints
from cladeweave._trees.forest import Forest


def longest_lived_first(forest: Forest, first_leaves: Ints, tails: Ints, heads: Ints) -> Ints:
    """The edges that are present, which are those whose tail is not negative.

    The edges between a node's children last until its siblings have been split from it. That is
    late if a sibling has a species that lies deep in some tree.
    """
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    end, first_leaf = arrays.view(forest.subtree_ends()), arrays.view(first_leaves)
    tail, head = arrays.view(tails), arrays.view(heads)
    depth, deepest = arrays.scratch(len(parent), 0), arrays.scratch(forest.species_count, 0)
    most = 0
    for node in range(len(parent)):
        if parent[node] >= 0:
            depth[node] = depth[parent[node]] + 1
            most = max(most, depth[node])
        if species[node] >= 0:
            deepest[species[node]] = max(deepest[species[node]], depth[node])
    keys = arrays.ints(len(tail), -1)
    key = arrays.view(keys)
    for child in range(len(parent)):
        node, edge = parent[child], first_leaf[child]
        if node >= 0 and edge != first_leaf[node] and tail[edge] >= 0:
            key[edge], above = most, parent[node]
            if above >= 0:
                sibling = end[node] if end[node] < end[above] else above
                key[edge] -= deepest[head[first_leaf[sibling]]]
    return Groups(keys, most + 1).in_order
