"""How firmly the input fixes the place of each species, tree and clade.

For instability, both trees are cut down to the species that they share. In one tree, we count the
nodes between the species and those that are its siblings in the other tree. We count again for the
siblings of its parent, and add one. Then we do both with the trees swapped. The least of these four
counts is taken, so that a species is not blamed for a rogue beside it.

Between `((A,B),C)` and `((A,C),B)`, any of the three species could be the one that moved. So a move
past a single node counts only as a third.
"""

from __future__ import annotations

from array import array

from cladeweave._evidence.clade_trees import as_counts
from cladeweave._quartets.posterior import WELL_SUPPORTED
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals
from cladeweave._trees.comparison import BothSpans, Comparison, Observer, Spans
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Counts
from cladeweave._trees.sentinels import CONTRADICTED, NO_SPECIES

# How far each species lies, in the input trees, from its place in the reference.


class Instability(Observer):
    """A species' move is the least that any of its neighbours, in either tree, bears out.

    A rogue is far from all of them. Its neighbours are far from the rogue alone.
    """

    def __init__(self, forest: Forest, spans: BothSpans, shares: Reals) -> None:
        self.species, self.spans, self.share = forest.species, spans, shares
        self.thirds = arrays.reals(forest.species_count, 0)

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        left, right = comparison.left, comparison.right
        own, reference = self.spans.own, self.spans.reference
        for leaf in range(left.count if disputed else 0):
            twin = left.twin[leaf]
            here, there = left.up[leaf], right.up[twin]
            if (here == left.root or left.verdict[here] != CONTRADICTED) and (
                there == right.root or right.verdict[there] != CONTRADICTED
            ):
                continue
            move = _steps(own, leaf, reference, there)
            if move > 0:
                move = min(move, _steps(reference, twin, own, here))
            if move > 1 and here != left.root:
                move = min(move, 1 + _steps(own, here, reference, there))
            if move > 1 and there != right.root:
                move = min(move, 1 + _steps(reference, there, own, here))
            # A single step is as much that of the two groups that it passes between.
            thirds = 3 * move if move > 1 else move
            self.thirds[self.species[left.node[leaf]]] += thirds * self.share[tree]

    def means(self, votes: Reals) -> Reals:
        """`votes` are those of each species' trees."""
        mean, count = arrays.real_scratch(len(votes), 0), arrays.real_view(votes)
        thirds = arrays.real_view(array("d", as_counts(arrays.behind(self.thirds))))
        for species in range(len(self.thirds)):
            if thirds[species] and count[species]:
                mean[species] = thirds[species] / (3.0 * count[species])
        return arrays.behind(mean)


def _steps(spans: Spans, node: int, other: Spans, start: int) -> int:
    """The nodes of `other` to pass from `start` to the edge above the siblings of `node`."""
    parent = spans.tree.up[node]
    low = spans.next_low[parent] if spans.low[node] == spans.low[parent] else spans.low[parent]
    high = spans.next_high[parent] if spans.high[node] == spans.high[parent] else spans.high[parent]
    target = other.common(low, high)
    turn = other.common(target, start)
    return (
        other.depth[start] - other.depth[turn] + max(other.depth[target] - other.depth[turn] - 1, 0)
    )


# Trees that a single species joins to the rest of their component.


def hanging_groups(forest: Forest) -> list[tuple[int, int, int, int]]:
    """For each group: one of its trees, their number, the species, and a tree of the rest.

    Such a species is a cut vertex of the graph of trees and species, found by Hopcroft and
    Tarjan's search. The rest is the side with the component's largest tree, where that starts.
    """
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    trees, size = forest.tree_count, arrays.view(forest.tree_sizes())
    leaves = Groups(forest.species, forest.species_count)
    tree_at = arrays.view(arrays.gather(forest.tree_of_nodes(), leaves.in_order))
    # Vertices are the trees, and then the species.
    order, low = arrays.scratch(trees + forest.species_count, 0), IntVector()
    path, place, trees_before = IntVector(), IntVector(), IntVector()
    by_size = arrays.view(_largest_first(forest))
    found, visited, visited_trees = [], 0, 0
    for root in range(trees):
        vertex = by_size[root]
        while not order[vertex] or path.size:
            if not order[vertex]:
                visited += 1
                order[vertex] = visited
                path.push(vertex)
                low.push(visited)
                place.push(start[vertex] if vertex < trees else leaves.start[vertex - trees])
                trees_before.push(visited_trees)
                visited_trees += 1 if vertex < trees else 0
            top = path.size - 1
            here, i, least = path.data[top], place.data[top], low.data[top]
            stop = start[here + 1] if here < trees else leaves.start[here - trees + 1]
            while i < stop and order[vertex]:
                if here >= trees or species[i] != NO_SPECIES:
                    vertex = tree_at[i] if here >= trees else trees + species[i]
                    if order[vertex]:
                        least = min(least, order[vertex])
                i += 1
            place.data[top], low.data[top] = i, least
            if order[vertex]:
                path.size = place.size = low.size = trees_before.size = top
                if top:
                    low.data[top - 1] = min(low.data[top - 1], least)
                    joint = path.data[top - 1]
                    if here < trees and least >= order[joint] and size[here] > 1:
                        count = visited_trees - trees_before.data[top]
                        found.append((here, count, joint - trees, path.data[top - 2]))
    return sorted(found)


def _largest_first(forest: Forest) -> Ints:
    sizes = forest.tree_sizes()
    size, largest = arrays.view(sizes), max(sizes, default=0)
    for tree in range(len(size)):
        size[tree] = largest - size[tree]
    return Groups(sizes, largest + 1).in_order


# A word for how far each clade can be trusted.


FIRM, CONTESTED, UNTESTED = range(3)
STANDINGS = ("firm", "contested", "untested")


def standings(decisive_votes: Counts, votes_against: Counts) -> Ints:
    """An index into `STANDINGS` for each node. A firm clade wins by two to one at least."""
    standing = arrays.scratch(len(decisive_votes), UNTESTED)
    decisive = arrays.real_view(array("d", decisive_votes))
    against = arrays.real_view(array("d", votes_against))
    for node in range(len(standing)):
        if decisive[node] < 2 * against[node]:
            standing[node] = CONTESTED
        elif decisive[node]:
            standing[node] = FIRM
    return arrays.behind(standing)


def by_posterior(posteriors: Reals) -> Ints:
    """Genes disagree even with a true species tree, so their number is no guide there."""
    result = arrays.ints(len(posteriors), UNTESTED)
    for node, posterior in enumerate(posteriors):
        if posterior == posterior:
            result[node] = FIRM if posterior >= WELL_SUPPORTED else CONTESTED
    return result
