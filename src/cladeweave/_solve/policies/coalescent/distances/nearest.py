"""Which region of a backbone each species belongs to, by its nearest backbone species in
the genes."""

from __future__ import annotations

from math import inf

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest


def nearest_regions(forest: Forest, steps: Reals, weights: Reals, regions: Ints) -> Ints:
    """`regions` has -1 for the species to be placed. One that meets no other gets region 0."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    step, weight_of = arrays.real_view(steps), arrays.real_view(weights)
    nearest, tree_of = (
        arrays.view(arrays.gather(regions, forest.species)),
        arrays.view(forest.tree_of_nodes()),
    )
    distance = arrays.real_view(arrays.reals(forest.node_count, inf))
    for node in range(forest.node_count - 1, -1, -1):
        if species[node] >= 0 and nearest[node] >= 0:
            distance[node] = 0
        above = parent[node]
        if above >= 0 and distance[node] + step[node] < distance[above]:
            distance[above] = distance[node] + step[node]
            nearest[above] = nearest[node]
    count = max(regions) + 1
    votes = arrays.real_view(arrays.reals(count * forest.species_count, 0))
    for node in range(forest.node_count):
        above = parent[node]
        if above >= 0 and distance[above] + step[node] < distance[node]:
            distance[node] = distance[above] + step[node]
            nearest[node] = nearest[above]
        if species[node] >= 0 and nearest[node] >= 0:
            votes[count * species[node] + nearest[node]] += weight_of[tree_of[node]]
    result = regions[:]
    region = arrays.view(result)
    for own in range(len(region)):
        if region[own] < 0:
            region[own] = 0
            for other in range(count):
                if votes[count * own + other] > votes[count * own + region[own]]:
                    region[own] = other
    return result
