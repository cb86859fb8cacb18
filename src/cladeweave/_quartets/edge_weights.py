"""What support values and lengths make of a gene tree's edges, after Zhang & Mirarab (2022).

The two edges below a root with two children are one edge, so the root's place changes nothing.
"""

from __future__ import annotations

from math import exp

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest

# An edge of this share of its tree's mean length is wrong with the chance 1/e.
DOUBTFUL_SHARE = 0.25


def other_halves(forest: Forest) -> Ints:
    """For each of the two children of a root, the other one; otherwise -1."""
    start, end = arrays.view(forest.start), arrays.view(forest.subtree_ends())
    result = arrays.ints(forest.node_count, -1)
    other = arrays.view(result)
    for tree in range(forest.tree_count):
        left = start[tree] + 1
        if left < start[tree + 1] and end[end[left]] == start[tree + 1]:
            other[left] = end[left]
            other[end[left]] = left
    return result


def trust_by_support(forest: Forest, support: Reals) -> Reals:
    """The chance that each edge is right. One without a value has the mean of the others."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    value, other = arrays.real_view(support), arrays.view(other_halves(forest))
    result = support[:]
    trust = arrays.real_view(result)
    total = count = 0.0
    for node in range(forest.node_count):
        half = other[node]
        if half >= 0 and (value[half] > value[node] or value[node] != value[node]):
            trust[node] = value[half]
        is_inner = parent[node] >= 0 and species[node] < 0 and (half < 0 or species[half] < 0)
        if is_inner and half < node and trust[node] == trust[node]:
            total += trust[node]
            count += 1
    for node in range(forest.node_count):
        if trust[node] != trust[node]:
            trust[node] = total / count if total > 0 else 1.0
    return result


def weights_by_length(forest: Forest, lengths: Reals) -> tuple[Reals, Reals]:
    """Each edge's trust, which grows with its length, and its factor on the way to a leaf.

    Both are relative to the edge's own tree, so units do not matter. An edge without a length
    has its tree's mean, and in a tree without any all are equal.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    other = arrays.view(other_halves(forest))
    trusts, factors = arrays.reals(forest.node_count, 1), arrays.reals(forest.node_count, 1)
    trust, factor = arrays.real_view(trusts), arrays.real_view(factors)
    length = arrays.real_view(lengths[:])
    height = arrays.real_view(arrays.reals(forest.node_count, 0))
    for tree in range(forest.tree_count):
        first, end = start[tree] + 1, start[tree + 1]
        total = count = 0.0
        for node in range(first, end):
            if -1e300 < length[node] < 1e300:
                length[node] = max(length[node], 0.0)
                total += length[node]
                count += 1.0 if other[node] < 0 else 0.5
        mean = total / count if total > 0 else 1.0
        diameter = 0.0
        for node in range(end - 1, first - 1, -1):
            if not (total > 0 and 0 <= length[node] < 1e300):
                length[node] = mean if other[node] < 0 else mean / 2
            reach = height[node] + length[node]
            diameter = max(diameter, reach + height[parent[node]])
            height[parent[node]] = max(height[parent[node]], reach)
        for node in range(first, end):
            whole = length[node] + (length[other[node]] if other[node] >= 0 else 0.0)
            trust[node] = 1 - _decay(whole / (DOUBTFUL_SHARE * mean))
            factor[node] = _decay(length[node] / diameter)
    return trusts, factors


def _decay(amount: float) -> float:
    return exp(-amount)
