"""The input trees for and against each clade of a reference tree."""

from __future__ import annotations

from bisect import bisect_right
from math import nan

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals, UnionFind
from cladeweave._trees.compare.comparison import Comparison
from cladeweave._trees.compare.concordance import Observer
from cladeweave._trees.forest import Forest

LISTED, LISTED_PER_RECORD = 1_000_000, 2


class CladeTrees:
    """The trees with one verdict. Counts are exact; on a ladder, full lists would be quadratic.

    So all lists are cut to the same length, the longest that keeps their total near-linear. That
    of node v is `trees[start[v]:start[v + 1]]`.
    """

    def __init__(self, reference: Forest, records: Ints, verdict: int) -> None:
        self.counts = count_trees(reference, records, verdict)
        self.limit = bisect_right(
            range(max(self.counts) + 1),
            LISTED + LISTED_PER_RECORD * (len(records) // 4),
            key=self._total,
        ) - 1  # fmt: skip
        self.start = arrays.ints(reference.node_count + 1, 0)
        self.trees = arrays.ints(self._total(self.limit), 0)
        self._list(reference, records, verdict)

    def _total(self, limit: int) -> int:
        count, total = arrays.view(self.counts), 0
        for node in range(len(count)):
            total += min(count[node], limit)
        return total

    def _list(self, reference: Forest, records: Ints, verdict: int) -> None:
        parent, record = arrays.view(reference.parent), arrays.view(records)
        start, count = arrays.view(self.start), arrays.view(self.counts)
        for node in range(len(count)):
            start[node + 1] = start[node] + min(count[node], self.limit)
        trees, place = arrays.view(self.trees), arrays.view(self.start[:])
        with_room = UnionFind(len(parent))  # a full node is joined to its parent
        for i in range(0, len(record) if self.limit else 0, 4):
            if record[i + 1] == verdict:
                node = with_room.find(record[i + 2])
                while node > record[i + 3]:
                    trees[place[node]] = record[i]
                    place[node] += 1
                    if place[node] == start[node + 1]:
                        with_room.join(node, parent[node])
                    node = with_room.find(parent[node])

    def trees_of(self, node: int) -> list[int]:
        """In input order, at most `limit`."""
        return self.trees[self.start[node] : self.start[node + 1]].tolist()


def count_trees(reference: Forest, records: Ints, verdict: int) -> Ints:
    """For each reference node, the trees with that verdict in `Concordance.reference_verdicts`."""
    result = arrays.ints(reference.node_count, 0)
    count, record = arrays.view(result), arrays.view(records)
    for i in range(0, len(record), 4):
        if record[i + 1] == verdict:
            count[record[i + 2]] += 1
            count[record[i + 3]] -= 1
    return _summed_upwards(reference, result)


def count_clades(forest: Forest) -> Ints:
    """Of each tree, none of which may be empty."""
    result = forest.tree_sizes()
    count, start = arrays.view(result), arrays.view(forest.start)
    for tree in range(forest.tree_count):
        count[tree] = max(start[tree + 1] - start[tree] - count[tree] - 1, 0)
    return result


def tally_verdicts(forest: Forest, verdicts: Ints, wanted: int) -> Ints:
    """For each tree, its clades with that one of `Concordance.verdicts`."""
    result = arrays.ints(forest.tree_count, 0)
    count, start, verdict = arrays.view(result), arrays.view(forest.start), arrays.view(verdicts)
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            if verdict[node] == wanted:
                count[tree] += 1
    return result


def _summed_upwards(tree: Forest, values: Ints) -> Ints:
    value, parent = arrays.view(values), arrays.view(tree.parent)
    for node in range(len(value) - 1, 0, -1):
        value[parent[node]] += value[node]
    return values


class Decisions(Observer):
    """Parts the trees that are not against a clade, of those that have the species to show it."""

    def __init__(self, reference: Forest) -> None:
        self.reference, self.parent = reference, reference.parent
        self.decisive = arrays.ints(reference.node_count, 0)
        self._changes = arrays.ints(reference.node_count, 0)
        self._decisive, self._change = self.decisive, self._changes

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        shared = comparison.right
        for i in range(shared.clade_count):
            clade = shared.clades[i]
            node, above = shared.node[clade], shared.node[shared.up[clade]]
            if shared.verdict[clade] > 0 and self.parent[node] == above:
                self._decisive[node] += 1
            elif shared.verdict[clade] >= 0:
                self._change[node] += 1
                self._change[above] -= 1

    def undecided(self) -> Ints:
        return _summed_upwards(self.reference, self._changes[:])


class Frequencies(Observer):
    """Of the trees that have the species to show a clade, the share that hold it, by weight."""

    def __init__(self, reference: Forest, weights: Reals) -> None:
        self.parent, self.weight = reference.parent, weights
        # A tree adds to the nodes of a path, by adding at its foot what it takes away at its top.
        self.holding = arrays.reals(reference.node_count, 0)
        self.able = arrays.reals(reference.node_count, 0)

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        shared, weight = comparison.right, self.weight[tree]
        for i in range(shared.clade_count):
            clade = shared.clades[i]
            node, above = shared.node[clade], shared.node[shared.up[clade]]
            self.able[node] += weight
            self.able[above] -= weight
            if shared.verdict[clade] > 0:
                self.holding[node] += weight
                self.holding[above] -= weight

    def percentages(self) -> Reals:
        """NaN where no tree has a say. Call it once."""
        result = arrays.reals(len(self.parent), nan)
        share, rounding = arrays.real_view(result), 1e-13 * sum(self.weight)
        for node in range(len(share) - 1, 0, -1):
            if self.able[node] > rounding:
                share[node] = 100 * max(self.holding[node], 0.0) / self.able[node]
            self.able[self.parent[node]] += self.able[node]
            self.holding[self.parent[node]] += self.holding[node]
        return result


def number_clades(forest: Forest) -> Ints:
    """Each inner node's place among its tree's opening brackets, from 1; 0 at a leaf."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    result = arrays.ints(forest.node_count, 0)
    number, last = arrays.view(result), 0
    for node in range(forest.node_count):
        if parent[node] < 0:
            last = 0
        if species[node] < 0:
            last += 1
            number[node] = last
    return result


def last_species(forest: Forest) -> Ints:
    """The species of each node's last leaf."""
    result = forest.species[:]
    last, parent = arrays.view(result), arrays.view(forest.parent)
    for node in range(forest.node_count - 1, -1, -1):
        if parent[node] >= 0 and last[parent[node]] < 0:
            last[parent[node]] = last[node]
    return result
