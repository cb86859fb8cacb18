"""The measures by which people choose genes for dating."""

from __future__ import annotations

from math import nan

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Reals
from cladeweave._trees.forest import Forest


def root_to_tip_variances(forest: Forest, lengths: Reals) -> Reals:
    """For each tree, the variance of its leaves' distances from the root; NaN without lengths."""
    result = arrays.reals(forest.tree_count, nan)
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, length = arrays.view(forest.species), arrays.real_view(lengths)
    depth = arrays.real_view(arrays.reals(len(length), 0))
    for tree in range(forest.tree_count if len(length) else 0):
        count = mean = squares = 0.0
        for node in range(start[tree] + 1, start[tree + 1]):
            depth[node] = depth[parent[node]] + length[node]
            if species[node] >= 0:
                count += 1
                step = depth[node] - mean
                mean += step / count
                squares += step * (depth[node] - mean)
        if count > 1:
            result[tree] = squares / (count - 1)
    return result


def mean_support(forest: Forest, support: Reals) -> Reals:
    """For each tree, in percent, over the clades that have a value."""
    result = arrays.reals(forest.tree_count, nan)
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    value = arrays.real_view(support)
    for tree in range(forest.tree_count if len(value) else 0):
        count = total = 0.0
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] < 0 and value[node] == value[node]:
                count += 1
                total += value[node]
        if count:
            result[tree] = 100 * total / count
    return result
