"""A clade gives way to a rival one interchange away that more of the deciding trees hold."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base import progress
from cladeweave._solve.policies.vote.clade_weights import Votes
from cladeweave._solve.policies.vote.edge_counts import EdgeCounts
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals
from cladeweave._trees.codes import add as joint_code
from cladeweave._trees.codes import clade_codes
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import renumber_nodes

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
            is_binary = tree.node_count == 2 * tree.species_count - 1
            is_tested = counts.is_tested.count(1) == tree.species_count - 2
            displayed = arrays.marked(counts.is_displayed)
            return Settled(tree, displayed, is_binary and is_tested, not winners)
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
    winners = arrays.ints(0, 0)
    for lead in sorted(leads):
        winners.append(lead[2])
    return winners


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
    unordered = Forest(tree.start, new_parents, tree.species, tree.species_count)
    return renumber_nodes(unordered, _preorder_places(new_parents))


def _preorder_places(parents: Ints) -> Ints:
    children, pending = Groups(parents, len(parents)), IntVector()
    places = arrays.ints(len(parents), 0)
    place = arrays.view(places)
    pending.push(0)
    for visited in range(len(place)):
        node = pending.pop()
        place[node] = visited
        for i in range(children.start[node + 1] - 1, children.start[node] - 1, -1):
            pending.push(children.members[i])
    return places
