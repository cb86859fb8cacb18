"""The range of each tree's support, and the edges that are too weak or too short."""

from __future__ import annotations

from array import array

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


# Half-decades, from the least length that any program writes to that of a substitution in a
# long gene.
LIMITS = (1e-9, 3e-9, 1e-8, 3e-8, 1e-7, 3e-7, 1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4)
DEEP_VALLEY, LEAST_ABOVE = 3, 0.1
LONGEST_NEGLIGIBLE = 2e-5  # one substitution in 50,000 sites, more than any gene has


def negligible_length(forest: Forest, lengths: Reals) -> float | None:
    """The length up to which inner edges hold no substitution; None if no edge is so short.

    A likelihood program gives such edges its least length, or about that. So their lengths form a
    peak of their own, which a valley parts from those of the edges that the data resolve.
    """
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    length, limit = arrays.real_view(lengths), arrays.real_view(array("d", (0, *LIMITS)))
    tally, longer = arrays.scratch(len(limit) + 1, 0), arrays.scratch(len(limit) + 1, 0)
    for node in range(len(length)):
        if parent[node] >= 0 and length[node] == length[node]:
            place = len(limit)
            while place > 0 and length[node] <= limit[place - 1]:
                place -= 1
            longer[place] += 1
            tally[place] += 1 if species[node] == NO_SPECIES else 0
    return _valley(list(arrays.behind(tally)), list(arrays.behind(longer)))


def _valley(inner: list[int], edges: list[int]) -> float | None:
    """Counts go by class: 0, then up to each limit, then beyond. The highest valley decides."""
    for place in range(len(LIMITS), 0, -1):
        above = edges[place + 1 :]
        is_deep = min(max(inner[:place]), max(above)) >= max(1, DEEP_VALLEY * inner[place])
        is_floor = inner[place - 1] > inner[place]
        if is_deep and is_floor and any(inner[1:place]) and sum(above) >= LEAST_ABOVE * sum(edges):
            return min(LIMITS[place - 2], LONGEST_NEGLIGIBLE)
    return 0 if inner[0] and sum(edges[1:]) >= LEAST_ABOVE * sum(edges) else None
