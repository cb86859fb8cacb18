"""Values that belong to edges, carried through the removal of unary nodes."""

from __future__ import annotations

from math import nan

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import restrict


def suppress_unary(forest: Forest, lengths: Reals, support: Reals) -> tuple[Forest, Reals, Reals]:
    """Lengths along a chain add up, and its lowest support counts. Either array may be empty."""
    parent = arrays.view(forest.parent)
    children = arrays.view(arrays.tally(forest.parent, forest.node_count))
    length, value = arrays.real_view(lengths), arrays.real_view(support)
    unary_nodes = 0
    for node in range(forest.node_count):
        if children[node] == 1:
            unary_nodes += 1
            if len(length) and parent[node] >= 0 and length[node] == length[node]:
                below = length[node + 1]
                length[node + 1] = length[node] + (below if below == below else 0)
            if len(value):
                value[node + 1] = weaker(value[node], value[node + 1])
    if not unary_nodes:
        return forest, lengths, support
    forest, origins = restrict(forest, arrays.ints(forest.node_count, 1))
    lengths = lengths and arrays.gather_reals(lengths, origins)
    return forest, lengths, support and arrays.gather_reals(support, origins)


def weaker(first: float, second: float) -> float:
    """The lower of two values, where NaN is no value."""
    return first if first < second or second != second else second


def _stronger(first: float, second: float) -> float:
    """NaN wins: an edge without a value is never contracted, and nor is one that includes it."""
    return first if first > second or first != first else second


def restrict_with_values(
    forest: Forest, keep_nodes: Ints, lengths: Reals, support: Reals
) -> tuple[Forest, Ints, Reals, Reals]:
    """`restrict`, with the lengths and support of the new edges. Either array may be empty.

    The length of a node that goes is added to its children, so every node that stays keeps its
    distance from its ancestors. Edges that pruning joins have the highest of their supports.
    """
    pruned, origins = restrict(forest, keep_nodes)
    if not (lengths or support):
        return pruned, origins, lengths, support
    lengths, support = lengths[:], support[:]
    length, value = arrays.real_view(lengths), arrays.real_view(support)
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    keep, origin = arrays.view(keep_nodes), arrays.view(origins)
    stays = arrays.scratch(forest.node_count, 0)
    for i in range(len(origin)):
        stays[origin[i]] = 1
    for node in range(forest.node_count):
        above = parent[node]
        if above < 0 or stays[above]:
            continue
        if len(length):
            length[node] += length[above]
        if len(value) and keep[above] and species[node] < 0:
            value[node] = _stronger(value[above], value[node])
    lengths = lengths and arrays.gather_reals(lengths, origins)
    return pruned, origins, lengths, support and arrays.gather_reals(support, origins)


def whole_root_edges(
    forest: Forest, lengths: Reals, is_moved: Ints, inner_only: bool = False
) -> Reals:
    """A copy in which both halves of an edge that a new root divides have its whole length.

    With `inner_only`, the halves of a leaf's edge have none.
    """
    result = lengths[:]
    length, moved = arrays.real_view(result), arrays.view(is_moved)
    start, end = arrays.view(forest.start), arrays.view(forest.subtree_ends())
    for tree in range(forest.tree_count):
        left = start[tree] + 1
        if moved[tree] and left < start[tree + 1] and end[end[left]] == start[tree + 1]:
            length[left] += length[end[left]]
            if inner_only and (forest.species[left] >= 0 or forest.species[end[left]] >= 0):
                length[left] = nan
            length[end[left]] = length[left]
    return result
