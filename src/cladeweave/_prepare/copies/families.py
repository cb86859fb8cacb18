"""Duplications in gene families: the nodes whose children share a species."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest


def species_counts(forest: Forest) -> tuple[Ints, Ints]:
    """For each node, the number of different species below it, and of those elsewhere."""
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, ancestors = arrays.view(forest.species), Ancestors(forest)
    first, last = arrays.scratch(forest.species_count, -1), arrays.scratch(forest.species_count, -1)
    inside, outside = arrays.ints(forest.node_count, 0), arrays.ints(forest.node_count, 0)
    below, elsewhere = arrays.view(inside), arrays.view(outside)
    for tree in range(forest.tree_count):
        root = start[tree]
        for node in range(root, start[tree + 1]):
            own = species[node]
            if own >= 0:
                below[node] = 1
                if last[own] >= root:
                    below[ancestors.common(last[own], node)] -= 1
                else:
                    first[own] = node
                last[own] = node
        for node in range(start[tree + 1] - 1, root - 1, -1):
            if species[node] >= 0 and last[species[node]] == node:
                elsewhere[ancestors.common(first[species[node]], node)] -= 1
            if node > root:
                below[parent[node]] += below[node]
                elsewhere[parent[node]] += elsewhere[node]
        for node in range(root, start[tree + 1]):
            elsewhere[node] += below[root]
    return inside, outside


def duplication_costs(forest: Forest, loss: int) -> Reals:
    """The duplications and losses under a root above node v (at 2v) and at it (at 2v + 1).

    A duplication costs 1, and each of its two sides that lacks a species `loss` more. With 1,
    that is ASTRAL-Pro's score (Zhang et al. 2020). A node's cost depends only on the direction of
    the root.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    inside, outside = species_counts(forest)
    below, elsewhere = arrays.view(inside), arrays.view(outside)
    sides = _Sides(forest.node_count, loss)
    for node in range(forest.node_count):
        if parent[node] >= 0:
            sides.add(node, elsewhere[node])
            sides.add(parent[node], below[node])
    result = arrays.reals(2 * forest.node_count, 0)
    cost = arrays.real_view(result)
    of_others = arrays.scratch(forest.node_count, 0)  # of all nodes but the one that is the root
    for tree in range(forest.tree_count):
        root = start[tree]
        for node in range(root + 1, start[tree + 1]):
            of_others[root] += sides.cost(node, elsewhere[node], below[node])
        for node in range(root, start[tree + 1]):
            if node > root:
                above = parent[node]
                both = of_others[above] + sides.cost(above, below[node], elsewhere[node])
                of_others[node] = both - sides.cost(node, elsewhere[node], below[node])
                larger = max(below[node], elsewhere[node])
                cost[2 * node] = both + sides.of_split(
                    2, below[node] + elsewhere[node], larger, below[root]
                )
            cost[2 * node + 1] = of_others[node] + sides.cost(node, 0, below[root])
    return result


class _Sides:
    """The numbers of species in the directions around each node."""

    def __init__(self, node_count: int, loss: int) -> None:
        self.loss = loss
        self.count, self.total = arrays.ints(node_count, 0), arrays.ints(node_count, 0)
        self.largest, self.second = arrays.ints(node_count, 0), arrays.ints(node_count, 0)

    def add(self, node: int, species: int) -> None:
        self.count[node] += 1
        self.total[node] += species
        self.second[node] = max(self.second[node], min(self.largest[node], species))
        self.largest[node] = max(self.largest[node], species)

    def cost(self, node: int, rootward: int, distinct: int) -> int:
        """`rootward` counts the species towards the root, and `distinct` those elsewhere."""
        count = self.count[node] - (1 if rootward else 0)
        largest = self.second[node] if rootward == self.largest[node] else self.largest[node]
        return self.of_split(count, self.total[node] - rootward, largest, distinct)

    def of_split(self, children: int, total: int, largest: int, distinct: int) -> int:
        if total <= distinct:
            return 0
        losses = (1 if total // children < distinct else 0) + (1 if largest < distinct else 0)
        return 1 + self.loss * losses
