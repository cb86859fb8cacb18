"""What the vote of each clade counts by: nothing, its support, or the length of its edge."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import Selector

# Values are whole numbers of millionths, so that their sums are exact.
FULL = 1e6
UNKNOWN = -1.0
ENDLESS = float("inf")


def clade_values(forest: Forest, edge_values: Reals, are_lengths: bool) -> Reals:
    """Each clade's support, or its edge's length over its tree's mean; else `UNKNOWN`."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    given = arrays.real_view(edge_values)
    result = arrays.reals(forest.node_count, UNKNOWN)
    value = arrays.real_view(result)
    for tree in range(forest.tree_count):
        scale = _mean_length(given, start[tree] + 1, start[tree + 1]) if are_lengths else 1.0
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] < 0 and scale > 0 and -ENDLESS < given[node] < ENDLESS:
                value[node] = (max(given[node], 0.0) / scale * FULL + 0.5) // 1
    return result


def _mean_length(length: Reals, low: int, high: int) -> float:
    total, count = 0.0, 0
    for node in range(low, high):
        if -ENDLESS < length[node] < ENDLESS:
            total += max(length[node], 0.0)
            count += 1
    return total / count if count and total < ENDLESS else 0.0


def trees_without_values(forest: Forest, values: Reals) -> Ints:
    """The trees that have clades, none of them with a value."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    value, result = arrays.real_view(values), arrays.ints(0, 0)
    for tree in range(forest.tree_count):
        clades, best = 0, UNKNOWN
        for node in range(start[tree] + 1, start[tree + 1]):
            clades += 1 if species[node] < 0 else 0
            best = max(best, value[node])
        if clades and best < 0:
            result.append(tree)
    return result


class Votes:
    """`of_clade` is what a tree gives to each of its clades: its weight times the clade's value.

    Seen from a tree that lacks some species, a path of edges is one edge, and its values add up.
    `most` caps that sum for each tree: support cannot be more than full, and a tree without values
    has one vote however long the path. `is_plain` if a clade's vote is just its tree's weight.
    """

    def __init__(self, forest: Forest, weights: Reals, of_clade: Reals, most: Reals) -> None:
        self.forest, self.weights, self.of_clade, self.most = forest, weights, of_clade, most
        self.is_plain = most == weights

    def take(self, trees: Ints, factors: Reals) -> tuple[Votes, Ints]:
        """These trees with their votes scaled, and the old number of each node."""
        start = self.forest.start
        nodes, weights, most = arrays.ints(0, 0), arrays.reals(0, 0), arrays.reals(0, 0)
        for tree, factor in zip(trees, factors, strict=True):
            nodes += arrays.count(start[tree], start[tree + 1])
            weights.append(self.weights[tree] * factor)
            most.append(self.most[tree] * factor)
        forest = Selector(self.forest).take(trees)[0]
        of_clade = arrays.gather_reals(self.of_clade, nodes)
        _scale_by_tree(forest, of_clade, factors)
        return Votes(forest, weights, of_clade, most), nodes


def plain_votes(forest: Forest, weights: Reals) -> Votes:
    return Votes(forest, weights, arrays.gather_reals(weights, forest.tree_of_nodes()), weights)


def weighted_votes(forest: Forest, weights: Reals, values: Reals, are_lengths: bool) -> Votes:
    """A clade without a value counts as the mean of those with one, of which there are some."""
    result = values[:]
    value, total, known = arrays.real_view(result), 0.0, 0
    for node in range(forest.node_count):
        if value[node] >= 0:
            total += value[node]
            known += 1
    neutral = max((total / known + 0.5) // 1, 1.0)
    for node in range(forest.node_count):
        if value[node] < 0:
            value[node] = neutral
    _scale_by_tree(forest, result, weights)
    most = arrays.reals(0, 0)
    for weight in weights:
        most.append(ENDLESS if are_lengths else FULL * weight)
    for tree in trees_without_values(forest, values):
        most[tree] = neutral * weights[tree]
    return Votes(forest, weights, result, most)


def _scale_by_tree(forest: Forest, values: Reals, factors: Reals) -> None:
    start = arrays.view(forest.start)
    value, factor = arrays.real_view(values), arrays.real_view(factors)
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            value[node] *= factor[tree]
