"""Mean distances between species, in edges of the gene trees (Liu & Yu 2011)."""

from __future__ import annotations

from math import inf

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest


def mean_distances(forest: Forest, steps: Reals, weights: Reals, rooted: Ints, size: int) -> Reals:
    """A square matrix, infinite for species that never meet. `steps` is what each edge adds.

    If `size` has room for one more than the species, that one is the root of the rooted trees.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, below = arrays.view(forest.species), arrays.view(forest.leaves_below())
    step, weight_of = arrays.real_view(steps), arrays.real_view(weights)
    depth = arrays.real_view(arrays.reals(forest.node_count, 0))
    first_leaf = arrays.scratch(forest.node_count, 0)
    leaf_species = arrays.scratch(forest.node_count, 0)
    leaf_depth = arrays.real_view(arrays.reals(forest.node_count, 0))
    sums = arrays.reals(2 * size * size, 0)
    total = arrays.real_view(sums)  # the distance and the weight of each pair, side by side
    for tree in range(forest.tree_count):
        weight, leaves = weight_of[tree], 0
        for node in range(start[tree], start[tree + 1]):
            if parent[node] >= 0:
                depth[node] = depth[parent[node]] + step[node]
            first_leaf[node] = leaves
            if species[node] >= 0:
                leaf_species[leaves] = 2 * species[node]
                leaf_depth[leaves] = weight * depth[node]
                leaves += 1
        for node in range(start[tree] + 1, start[tree + 1]):
            # The node's leaves meet those of its earlier siblings; the longer run goes inside.
            low, high = first_leaf[node], first_leaf[node] + below[node]
            inner_low, inner_high = first_leaf[parent[node]], low
            if high - low > inner_high - inner_low:
                low, high, inner_low, inner_high = inner_low, inner_high, low, high
            for leaf in range(low, high):
                row = size * leaf_species[leaf]
                part = leaf_depth[leaf] - 2 * weight * depth[parent[node]]
                for other in range(inner_low, inner_high):
                    total[row + leaf_species[other]] += part + leaf_depth[other]
                    total[row + leaf_species[other] + 1] += weight
        if size > forest.species_count and rooted[tree]:
            row = size * 2 * forest.species_count
            for leaf in range(leaves):
                total[row + leaf_species[leaf]] += leaf_depth[leaf] + weight
                total[row + leaf_species[leaf] + 1] += weight
    return _means(sums, size)


def _means(sums: Reals, size: int) -> Reals:
    total = arrays.real_view(sums)
    result = arrays.reals(size * size, inf)
    mean = arrays.real_view(result)
    for i in range(size):
        mean[i * size + i] = 0
        for j in range(i):
            one, other = i * size + j, j * size + i
            weight = total[2 * one + 1] + total[2 * other + 1]
            if weight > 0:
                mean[one] = (total[2 * one] + total[2 * other]) / weight
                mean[other] = mean[one]
    return result


def fill_gaps(matrix: Reals, size: int) -> None:
    """Species that never meet get their shortest way through others, or the largest distance."""
    distance = arrays.real_view(matrix)
    gaps = arrays.scratch(size, 0)
    largest = 0.0
    for i in range(size):
        count = 0
        for j in range(size):
            if distance[i * size + j] > 1e300:
                gaps[count] = j
                count += 1
            else:
                largest = max(largest, distance[i * size + j])
        for gap in range(count):
            j = gaps[gap]
            shortest = distance[i * size + j]
            for k in range(size):
                shortest = min(shortest, distance[i * size + k] + distance[j * size + k])
            distance[i * size + j] = shortest
            distance[j * size + i] = shortest
    for at in range(size * size):
        if distance[at] > 1e300:
            distance[at] = largest
