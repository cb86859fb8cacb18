"""Mends the edges that the genes reject.

The search weighs quartets in its own way, and support counts one vote for each gene. The two can
disagree where the genes are a mixture of two histories, as they are after hybridisation.
"""

from __future__ import annotations

from cladeweave._quartets.edges import Around, SpeciesTree
from cladeweave._quartets.lineup import Part
from cladeweave._quartets.posterior import REJECTED, local_posterior
from cladeweave._quartets.tally import Tally
from cladeweave._trees.forest import Forest


def mend_rejected(given: Forest, votes: Tally) -> tuple[Forest, int, int]:
    """Also returns how many edges took another resolution, and how many were contracted.

    No split is made twice, so this ends. An edge that would make one again is contracted.
    """
    tree = SpeciesTree(given, votes.lineup)
    made = {_split(tree, members) for members in tree.below}
    changed = contracted = 0
    while rejected := _rejected_edges(tree, votes):
        touched: set[int] = set()
        for node, around in rejected:
            nodes = {node, tree.parent[node], tree.parent[around.beside[0]]}
            if not touched.isdisjoint(nodes):
                continue
            touched |= nodes
            first, second, beside, _ = around.parts
            _, with_first, with_second = votes.weights(around.parts)
            stays, leaves = (
                (first, around.second) if with_first > with_second else (second, around.first)
            )
            if _split(tree, stays ^ beside) in made:
                _contract(tree, node, around)
                contracted += 1
            else:
                made.add(_split(tree, stays ^ beside))
                _interchange(tree, node, leaves, around.beside)
                changed += 1
    return tree.to_forest() if changed or contracted else given, changed, contracted


def is_rejected(counts: tuple[float, float, float]) -> bool:
    """The most frequent resolution has a posterior of a third at least, and needs no SciPy."""
    return counts[0] < max(counts) and local_posterior(counts) < REJECTED


def _rejected_edges(tree: SpeciesTree, votes: Tally) -> list[tuple[int, Around]]:
    """The worst first."""
    edges = tree.edges()
    counts = votes.around(edges)
    rejected = [edge for edge in edges.items() if is_rejected(counts[edge[0]])]
    return sorted(rejected, key=lambda edge: local_posterior(counts[edge[0]]))


def _split(tree: SpeciesTree, members: Part) -> Part:
    return min(members, tree.below[0] ^ members)


def _interchange(tree: SpeciesTree, node: int, leaving: list[int], joining: list[int]) -> None:
    neighbour, joining = tree.parent[joining[0]], joining[:]
    for child in leaving:
        tree.move(child, neighbour)
    for other in joining:
        tree.move(other, node)
    for changed in (node, neighbour):
        tree.below[changed] = tree.below_all(tree.children[changed])


def _contract(tree: SpeciesTree, node: int, around: Around) -> None:
    """The edge through a root with two children has two halves."""
    if (other_half := tree.parent[around.beside[0]]) != tree.parent[node]:
        tree.contract(other_half)
    tree.contract(node)
