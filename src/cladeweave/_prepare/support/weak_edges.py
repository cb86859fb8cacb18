"""The range of each tree's support, and the edges that are too weak or too short."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest


def highest_support(forest: Forest, support: Reals) -> Reals:
    """For each tree the highest value on an inner edge, or -1."""
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, value = arrays.view(forest.species), arrays.real_view(support)
    result = arrays.reals(forest.tree_count, -1)
    highest = arrays.real_view(result)
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            if species[node] < 0 and parent[node] >= 0 and value[node] > highest[tree]:
                highest[tree] = value[node]
    return result


def values_of_nodes(forest: Forest, text_of_node: Ints, value_of_text: Reals) -> Reals:
    text, value = arrays.view(text_of_node), arrays.real_view(value_of_text)
    result = arrays.reals(forest.node_count, float("nan"))
    support = arrays.real_view(result)
    for node in range(len(text)):
        if text[node] >= 0:
            support[node] = value[text[node]]
    return result


def divide(support: Reals, low: int, high: int, scale: float) -> None:
    value = arrays.real_view(support)
    for node in range(low, high):
        value[node] /= scale


def unmark_weak(forest: Forest, support: Reals, threshold: float, keep_nodes: Ints) -> Ints:
    """Unmark the clades below the threshold, and count them for each tree."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    value, keep = arrays.real_view(support), arrays.view(keep_nodes)
    result = arrays.ints(forest.tree_count, 0)
    weak = arrays.view(result)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] < 0 and value[node] < threshold:
                keep[node] = 0
                weak[tree] += 1
    return result


def unmark_short(forest: Forest, lengths: Reals, limit: float, keep_nodes: Ints) -> Ints:
    """Unmark the clades on edges of at most this length, and count the new ones for each tree."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    length, keep = arrays.real_view(lengths), arrays.view(keep_nodes)
    result = arrays.ints(forest.tree_count, 0)
    too_short = arrays.view(result)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] < 0 and length[node] <= limit and keep[node]:
                keep[node] = 0
                too_short[tree] += 1
    return result


def count_measured(forest: Forest, lengths: Reals) -> Ints:
    """For each tree, the inner edges that have a length."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    length = arrays.real_view(lengths)
    result = arrays.ints(forest.tree_count, 0)
    measured = arrays.view(result)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] < 0 and length[node] == length[node]:
                measured[tree] += 1
    return result
