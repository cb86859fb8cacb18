"""The range of each tree's support, and the edges that are too weak or too short."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_SPECIES


def highest_support(forest: Forest, support: Reals) -> Reals:
    """For each tree the highest value on an inner edge, or -1."""
    start = arrays.view(forest.start)
    species, value = arrays.view(forest.species), arrays.real_view(support)
    highest = arrays.real_scratch(forest.tree_count, -1)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] == NO_SPECIES and value[node] > highest[tree]:
                highest[tree] = value[node]
    return arrays.behind(highest)


def values_of_nodes(forest: Forest, text_of_node: Ints, value_of_text: Reals) -> Reals:
    text, value = arrays.view(text_of_node), arrays.real_view(value_of_text)
    support = arrays.real_scratch(forest.node_count, float("nan"))
    for node in range(len(text)):
        if text[node] >= 0:
            support[node] = value[text[node]]
    return arrays.behind(support)


def divide(support: Reals, low: int, high: int, scale: float) -> None:
    value = arrays.real_view(support)
    for node in range(low, high):
        value[node] = value[node] / scale


def unmark_weak(forest: Forest, support: Reals, threshold: float, keep_nodes: Ints) -> Ints:
    """Unmark the clades below the threshold, and count them for each tree."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    value, keep = arrays.real_view(support), arrays.view(keep_nodes)
    weak = arrays.scratch(forest.tree_count, 0)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] == NO_SPECIES and value[node] < threshold:
                keep[node] = 0
                weak[tree] += 1
    return arrays.behind(weak)


def unmark_short(forest: Forest, lengths: Reals, limit: float, keep_nodes: Ints) -> Ints:
    """Unmark the clades on edges of at most this length, and count the new ones for each tree."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    length, keep = arrays.real_view(lengths), arrays.view(keep_nodes)
    too_short = arrays.scratch(forest.tree_count, 0)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] == NO_SPECIES and length[node] <= limit and keep[node]:
                keep[node] = 0
                too_short[tree] += 1
    return arrays.behind(too_short)


def count_measured(forest: Forest, lengths: Reals) -> Ints:
    """For each tree, the inner edges that have a length."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    length = arrays.real_view(lengths)
    measured = arrays.scratch(forest.tree_count, 0)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] == NO_SPECIES and length[node] == length[node]:
                measured[tree] += 1
    return arrays.behind(measured)
