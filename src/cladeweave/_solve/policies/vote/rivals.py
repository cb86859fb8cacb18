"""A clade gives way to a rival one interchange away that more of the deciding trees hold."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base import progress
from cladeweave._solve.policies.vote.margins import Votes
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Ints, Reals, Sorter
from cladeweave._trees.codes import add as joint_code
from cladeweave._trees.codes import clade_codes
from cladeweave._trees.comparison import SharedTree
from cladeweave._trees.components import from_parents
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_SPECIES

# Every tree's vote on every edge of one supertree, in time linear in the input.


class EdgeCounts:
    """Around a clade with the children A and B and one sibling C, a tree may group two of them.

    Only a tree with species of all three can tell those rivals apart. After `count`, `held` has
    its vote for A with B at the clade's node, and `with_sibling` that for A with C at A's node.
    `is_displayed` marks the input clades that the supertree has, and `is_tested` the supertree's
    clades that such a tree holds.

    With `by_triplets`, a tree that has none of the three as a clade votes too: an eighth for each
    triplet of the first or last species, in the supertree's order, that it has of A, B and C.
    """

    def __init__(self, votes: Votes, by_triplets: bool) -> None:
        forest, self.by_triplets = votes.forest, by_triplets
        self.start, self.species, self.vote = forest.start, forest.species, votes.of_clade
        self.size, self.ancestors = forest.leaves_below(), Ancestors(forest)
        self.capacity = max(forest.tree_sizes())
        self.sorter = Sorter(self.capacity)
        self.leaf = arrays.scratch(self.capacity, 0)
        # For each node of the restricted supertree: its outermost leaves in the input tree's order,
        self.low = arrays.scratch(2 * self.capacity, 0)
        self.high = arrays.scratch(2 * self.capacity, 0)
        # and its outermost children.
        self.first_child = arrays.scratch(2 * self.capacity, 0)
        self.last_child = arrays.scratch(2 * self.capacity, 0)

    def count(self, supertree: Forest) -> None:
        self.held = arrays.reals(supertree.node_count, 0)
        self.with_sibling = arrays.reals(supertree.node_count, 0)
        self.is_displayed = arrays.ints(len(self.species), 0)
        self._held, self._with_sibling = self.held, self.with_sibling
        self.is_tested = arrays.ints(supertree.node_count, 0)
        self._is_displayed, self._is_tested = self.is_displayed, self.is_tested
        self.parent, self.end = supertree.parent, supertree.subtree_ends()
        self.restricted = SharedTree(Ancestors(supertree), self.capacity)
        self.leaf_of = arrays.inverse(supertree.species, supertree.species_count)
        for tree in range(len(self.start) - 1):
            if self.size[self.start[tree]] >= 3:
                self._restrict_to(tree)
                self._vote()

    def _restrict_to(self, tree: int) -> None:
        count = 0
        for node in range(self.start[tree], self.start[tree + 1]):
            if self.species[node] != NO_SPECIES:
                self.leaf[count] = node
                self.sorter.keys[count] = self.leaf_of[self.species[node]]
                self.sorter.items[count] = count
                count += 1
        self.sorter.sort(count)
        for leaf in range(count):
            self.restricted.node[leaf] = self.sorter.keys[leaf]
            self.low[leaf] = self.sorter.items[leaf]
            self.high[leaf] = self.sorter.items[leaf]
        self.restricted.connect(count)
        for i in range(self.restricted.clade_count + 1):
            self.first_child[self.restricted.clades[i]] = -1
        for leaf in range(count):
            self._pass_up(leaf)
        for i in range(self.restricted.clade_count):
            self._pass_up(self.restricted.clades[i])

    def _pass_up(self, child: int) -> None:
        above = self.restricted.up[child]
        if self.first_child[above] < 0:
            self.first_child[above] = child
            self.low[above] = self.low[child]
            self.high[above] = self.high[child]
        self.last_child[above] = child
        self.low[above] = min(self.low[above], self.low[child])
        self.high[above] = max(self.high[above], self.high[child])

    def _vote(self) -> None:
        restricted = self.restricted
        for i in range(restricted.clade_count):
            clade, above = restricted.clades[i], restricted.up[restricted.clades[i]]
            node = restricted.node[clade]
            holder = self._holder(self.low[clade], self.high[clade], restricted.size[clade])
            if holder >= 0:
                self._is_displayed[holder] = 1
            if self.parent[node] != restricted.node[above]:
                continue
            if holder >= 0:
                self._held[node] += self.vote[holder]
                self._is_tested[node] = 1
            elif self._is_binary(node) and self._is_binary(self.parent[node]):
                self._vote_for_rivals(
                    clade, self.first_child[above] + self.last_child[above] - clade
                )

    def _vote_for_rivals(self, clade: int, sibling: int) -> None:
        node = self.restricted.node[clade]
        first, second = self.first_child[clade], self.last_child[clade]
        if self.restricted.node[first] > self.restricted.node[second]:
            first, second = second, first
        with_first = self._joint_holder(first, sibling)
        with_second = self._joint_holder(second, sibling)
        if with_first >= 0:
            self._with_sibling[node + 1] += self.vote[with_first]
        elif with_second >= 0:
            self._with_sibling[self.end[node + 1]] += self.vote[with_second]
        elif self.by_triplets:
            for ends in range(8):
                a, b = self._end_leaf(first, ends & 1), self._end_leaf(second, ends & 2)
                self._vote_by_triplet(node, a, b, self._end_leaf(sibling, ends & 4))

    def _end_leaf(self, part: int, wants_last: int) -> int:
        leaf = part
        if part >= self.restricted.count:
            leaf = self.restricted.last_leaf[part]
            leaf -= 0 if wants_last else self.restricted.size[part] - 1
        return self.leaf[self.low[leaf]]

    def _vote_by_triplet(self, node: int, a: int, b: int, c: int) -> None:
        ab, ac = self.ancestors.common(a, b), self.ancestors.common(a, c)
        if ab > ac:
            self._held[node] += self.vote[ab] / 8
        elif ac > ab:
            self._with_sibling[node + 1] += self.vote[ac] / 8
        else:
            bc = self.ancestors.common(b, c)
            if bc > ab:
                self._with_sibling[self.end[node + 1]] += self.vote[bc] / 8

    def _joint_holder(self, first: int, second: int) -> int:
        return self._holder(
            min(self.low[first], self.low[second]),
            max(self.high[first], self.high[second]),
            self.restricted.size[first] + self.restricted.size[second],
        )

    def _holder(self, low: int, high: int, size: int) -> int:
        """The input node whose clade is `size` leaves with these outermost ones, or -1."""
        if high - low + 1 != size:
            return -1
        node = self.ancestors.common(self.leaf[low], self.leaf[high])
        return node if self.size[node] == size else -1

    def _is_binary(self, node: int) -> bool:
        return self.end[self.end[node + 1]] == self.end[node]


MAX_ROUNDS = 50


class Settled(NamedTuple):
    tree: Forest
    displayed: Ints
    """The input clades that the tree has."""
    is_only_tree: bool
    """Each edge of a binary tree has a clade that tests it, so no other tree has those clades."""
    is_finished: bool


def settle_rivals(votes: Votes, tree: Forest, by_triplets: bool) -> Settled:
    """Returns `tree` itself if no rival wins. A clade that has lost never returns, so this ends."""
    counts, beaten = EdgeCounts(votes, by_triplets), set[int]()
    rounds = 0
    while True:
        progress.report("counting votes between rivals")
        counts.count(tree)
        winners = _winning_children(tree, counts.held, counts.with_sibling, beaten)
        if not winners or rounds == MAX_ROUNDS:
            is_tested = counts.is_tested.count(1) == tree.species_count - 2
            displayed = arrays.marked(counts.is_displayed)
            return Settled(tree, displayed, tree.is_binary() and is_tested, not winners)
        tree = _interchange(tree, winners, beaten)
        rounds += 1


def _sibling(parent: Ints, end: Ints, node: int) -> int:
    return end[node] if node == parent[node] + 1 else parent[node] + 1


def _winning_children(tree: Forest, held: Reals, with_sibling: Reals, beaten: set[int]) -> Ints:
    """The nodes that more trees group with their parent's sibling, the widest lead first."""
    parent, end = arrays.view(tree.parent), arrays.view(tree.subtree_ends())
    own, rival = arrays.real_view(held), arrays.real_view(with_sibling)
    code = arrays.long_view(clade_codes(tree))
    leads = []
    for node in range(1, tree.node_count):
        clade = parent[node]
        if rival[node] > own[clade]:
            sibling = _sibling(parent, end, clade)
            if joint_code(code[node], code[sibling]) not in beaten:
                leads.append((own[clade] - rival[node], code[node], node))
    return arrays.ints_of([lead[2] for lead in sorted(leads)])


def _interchange(tree: Forest, winners: Ints, beaten: set[int]) -> Forest:
    """Make those interchanges whose edges do not touch that of an earlier one."""
    parent, end = arrays.view(tree.parent), arrays.view(tree.subtree_ends())
    code, winner = arrays.long_view(clade_codes(tree)), arrays.view(winners)
    new_parents = tree.parent[:]
    new_parent, is_used = arrays.view(new_parents), arrays.scratch(tree.node_count, 0)
    for i in range(len(winner)):
        clade = parent[winner[i]]
        if not is_used[clade] and not is_used[parent[clade]]:
            is_used[clade] = 1
            is_used[parent[clade]] = 1
            beaten.add(code[clade])
            new_parent[_sibling(parent, end, winner[i])] = parent[clade]
            new_parent[_sibling(parent, end, clade)] = clade
    return from_parents(new_parents, tree.species, tree.species_count)[0]
