"""Gene trees laid out for counting quartets: binary, in preorder, with factors on the edges.

A polytomy becomes a ladder of edges that resolve nothing and weigh nothing. The weight of a
quartet ab|cd is a product along its paths in the gene tree:

- the four paths that lead inwards from its leaves share their weight out at each node, among the
  ways on. So a clade counts as one lineage, however many leaves it has;
- the path between the two pairs has `INNER_FACTOR` for each edge, and the chance that at least
  one of those edges is right.
"""

from __future__ import annotations

from array import array
from math import exp, sqrt

from cladeweave._quartets.factors import DOWN, FACTORS, INNER, MASS, TRUST, UP
from cladeweave._quartets.genes import Genes
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# What support values and lengths make of a gene tree's edges, after Zhang & Mirarab (2022).
#
# The two edges below a root with two children are one edge, so the root's place changes nothing.


# An edge of this share of its tree's mean length is wrong with the chance 1/e.
DOUBTFUL_SHARE = 0.25


def other_halves(forest: Forest) -> Ints:
    """For each of the two children of a root, the other one; otherwise -1."""
    start, end = arrays.view(forest.start), arrays.view(forest.subtree_ends())
    other = arrays.scratch(forest.node_count, -1)
    for tree in range(forest.tree_count):
        left = start[tree] + 1
        if left < start[tree + 1] and end[end[left]] == start[tree + 1]:
            other[left] = end[left]
            other[end[left]] = left
    return arrays.behind(other)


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
    height = arrays.real_scratch(forest.node_count, 0)
    for tree in range(forest.tree_count):
        first, end = start[tree] + 1, start[tree + 1]
        total = count = 0.0
        for node in range(first, end):
            if -1e300 < length[node] < 1e300:
                length[node] = max(length[node], 0.0)
                total += length[node]
                count += 1.0 if other[node] < 0 else 0.5
        if total and not DOUBTFUL_SHARE * (total / count):  # too short to divide by
            total = 0.0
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
            trust[node] = 1 - exp(-whole / (DOUBTFUL_SHARE * mean))
            factor[node] = exp(-length[node] / diameter)
    return trusts, factors


# A long inner path is mostly the work of other edges of the species tree than the one in question.
INNER_FACTOR = 0.75
# The weight of all quartets around an edge, in a binary gene that has its four parts as clades.
CLEAN_EDGE = INNER_FACTOR / 16


def at(node: int, factor: int) -> int:
    return FACTORS * node + factor


class BinaryGenes:
    """Tree t has the nodes from `2 * first_leaf[t] - t`; `size` counts the leaves below each.

    Every resolved quartet weighs 1, unless `weigh` gives the edges their factors.
    """

    def __init__(self, genes: Genes) -> None:
        self.forest = genes.forest
        self.weight, self.rooted = genes.weights, genes.rooted
        self.copies, self.source, self.share = genes.copies, genes.source, genes.shares
        leaves = self.forest.leaf_count()
        self.first_leaf = arrays.ints(self.forest.tree_count + 1, leaves)
        self.leaf_species = arrays.ints(leaves, 0)
        self.size = arrays.ints(2 * leaves - self.forest.tree_count, 0)
        # 1 for the nodes that stand for the genes' own, in their order, other than the roots.
        self.is_edge = array("b", [0]) * len(self.size)
        self.factors = arrays.reals(0, 0)
        self.most_leaves = max(self.forest.tree_sizes(), default=0)
        self._lay_out()

    def _lay_out(self) -> None:
        parent, species = arrays.view(self.forest.parent), arrays.view(self.forest.species)
        size, leaf_species = arrays.view(self.forest.leaves_below()), arrays.view(self.leaf_species)
        tree = place = leaf = 0
        for node in range(self.forest.node_count):
            above = parent[node]
            if above < 0:
                self.first_leaf[tree] = leaf
                tree += 1
            else:
                if node > above + 1 and size[node] < size[above]:
                    self.size[place] = size[above]
                    place += 1
                size[above] -= size[node]  # which leaves those that are yet to be placed
                self.is_edge[place] = 1
            self.size[place] = size[node]
            place += 1
            if species[node] != NO_SPECIES:
                leaf_species[leaf] = species[node]
                leaf += 1

    def lengths(self, given: Reals) -> Reals:
        """Of the edge above each node. One that is negative or missing is 0."""
        parent, value = arrays.view(self.forest.parent), arrays.real_view(given)
        length, place = arrays.real_scratch(len(self.size), 0), 0
        for node in range(len(value)):
            if parent[node] != NO_PARENT:
                place = self._next_edge(place)
                length[place] = value[node] if value[node] > 0 else 0
        return arrays.behind(length)

    def weigh(self, trusts: Reals, outer_factors: Reals, shared: bool) -> BinaryGenes:
        """Without `shared`, and with ones for the rest, every resolved quartet weighs 1."""
        parent = arrays.view(self.forest.parent)
        trust, outer = arrays.real_view(trusts), arrays.real_view(outer_factors)
        children = arrays.view(arrays.tally(self.forest.parent, self.forest.node_count))
        other = arrays.view(other_halves(self.forest))
        # The factors of the edge above each node lie side by side, and so are fetched together.
        self.factors = array("d", (1, 1, 1, 0, 1)) * len(self.size)
        inner, place = INNER_FACTOR if shared else 1.0, 0
        for node in range(self.forest.node_count):
            above = parent[node]
            if above < 0:
                continue
            place = self._next_edge(place)
            ways_on = children[above] - (1 if parent[above] == NO_PARENT else 0)
            self.factors[at(place, UP)] = outer[node] / (ways_on if shared else 1)
            self.factors[at(place, DOWN)] = outer[node] / (max(children[node], 1) if shared else 1)
            self.factors[at(place, INNER)] = inner
            self.factors[at(place, TRUST)] = trust[node]
            if other[node] >= 0:
                self.factors[at(place, INNER)] = sqrt(inner)
                self.factors[at(place, TRUST)] = 1 - sqrt(1 - trust[node])
        self._sum_masses()
        return self

    def _next_edge(self, place: int) -> int:
        place += 1
        while not self.is_edge[place]:
            place += 1
        return place

    def _sum_masses(self) -> None:
        for node in range(len(self.size) - 1, -1, -1):
            if self.size[node] > 1:
                self.factors[at(node, MASS)] = (
                    self.factors[at(node + 1, MASS)]
                    + self.factors[at(node + 2 * self.size[node + 1], MASS)]
                )
            self.factors[at(node, MASS)] *= self.factors[at(node, UP)]
