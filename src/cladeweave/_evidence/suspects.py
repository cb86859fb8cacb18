"""The clades, trees and species to check first."""

from __future__ import annotations

from heapq import nsmallest
from itertools import compress
from typing import NamedTuple

from cladeweave._evidence.clade_trees import tally_votes
from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.stability import CONTESTED
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest


class Contest(NamedTuple):
    """A clade beside its rival, as the first tree that holds the rival has it."""

    tree: str
    member: str
    closer_to: str
    than_to: str
    """The tree has ((member, closer_to), than_to), and the clade ((member, than_to), closer_to)."""
    shared: list[str]
    gained: list[str]
    """The species of the rival that the clade lacks."""
    lost: list[str]
    """The species of the clade that the tree has outside the rival."""


def most_contested_clades(evidence: Evidence, count: int) -> list[int]:
    """The nodes whose rival does best against their decisive trees; of equals, the larger."""
    rival, decisive, size = evidence.rivals.votes, evidence.decisive, evidence.clades.size
    contested = compress(range(len(rival)), arrays.where(evidence.standing, CONTESTED))
    nodes = filter(rival.__getitem__, contested)
    # One more tree on each side keeps a contest of few trees from the top.
    return nsmallest(
        count, nodes, key=lambda v: ((decisive[v] + 1) / (rival[v] + 1), -rival[v], -size[v])
    )


def contest(evidence: Evidence, node: int) -> Contest:
    """For a node that has a rival. Takes time linear in the rival's tree and the clade."""
    rivals, rejections, forest = evidence.rivals, evidence.rejections, evidence.collection.forest
    rejection, names = rivals.rejection[node], evidence.names
    tree = rejections.tree[rejection]
    own, rival = (
        _species_below(evidence.tree, node),
        _species_below(forest, rejections.node[rejection]),
    )
    sampled = own.intersection(forest.species[forest.start[tree] : forest.start[tree + 1]])
    rival.intersection_update(evidence.tree.species)
    return Contest(
        evidence.tree_ids[tree],
        names[rivals.member[node]],
        names[rivals.closer_to[node]],
        names[rivals.than_to[node]],
        *(sorted(map(names.__getitem__, s)) for s in (own & rival, rival - own, sampled - rival)),
    )


def _species_below(forest: Forest, node: int) -> set[int]:
    end, parent = node + 1, forest.parent
    while end < forest.node_count and parent[end] >= node:
        end += 1
    return set(forest.species[node:end]) - {-1}


def most_rejected_trees(evidence: Evidence, count: int) -> list[int]:
    """At most one of each source."""
    rejected, clades = evidence.rejected, evidence.input_clades

    def rank(tree: int) -> tuple[int, int]:
        return -rejected[tree], clades[tree]

    worst = (min(own, key=rank) for own in evidence.collection.trees.by_source())
    return nsmallest(count, filter(rejected.__getitem__, worst), key=rank)


def most_rejected_species(evidence: Evidence, count: int) -> list[tuple[str, float]]:
    """How often each species is one of the three that show a rejection."""
    rejections, names = evidence.rejections, evidence.names
    shown = rejections.member + rejections.closer_to + rejections.than_to
    uses = tally_votes(shown, rejections.tree * 3, evidence.collection.trees.votes, len(names))
    involved = compress(range(len(uses)), uses)
    return [(names[s], uses[s]) for s in nsmallest(count, involved, lambda s: (-uses[s], names[s]))]


def most_unstable_species(evidence: Evidence, count: int) -> list[int]:
    instability, names = evidence.instability, evidence.names
    moved = (s for s in compress(range(len(instability)), instability) if instability[s] > 0)
    return nsmallest(count, moved, key=lambda s: (-instability[s], names[s]))
