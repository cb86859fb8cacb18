"""The quartet support of a finished tree, with the definitions of ASTRAL and IQ-TREE."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from math import fsum, nan
from operator import mul
from typing import NamedTuple

from cladeweave._base.parallel import map_in_order
from cladeweave._base.remarks import Log
from cladeweave._quartets import discordance
from cladeweave._quartets.agreement import Agreement
from cladeweave._quartets.edges import distinct_edges
from cladeweave._quartets.genes import Genes
from cladeweave._quartets.pieces import Piece
from cladeweave._quartets.posterior import (
    coalescent_length,
    local_posterior,
)
from cladeweave._quartets.tally import votes_of
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals, gather, gather_reals
from cladeweave._trees.forest import Forest

LEAVES_PER_PROCESS = 100_000
SEVERAL = -1
"""In place of a node, for a side of a polytomy that is more than one."""


class EdgeValues(NamedTuple):
    """For the edge above each node of the tree, and NaN where no gene has a quartet around it.

    The two edges below a root with two children are one, and both have its values.
    """

    genes: Reals
    """The effective number of genes: the weight of those that resolve a quartet there."""
    q1: Reals
    """The frequency of the tree's own resolution."""
    q2: Reals
    """That of the more frequent of the two others."""
    q3: Reals
    posterior: Reals
    length: Reals
    """In coalescent units."""
    gcf: Reals
    gdf1: Reals
    gdf2: Reals
    gdfp: Reals
    gn: Reals
    imbalance_p: Reals
    polytomy_p: Reals


class QuartetSupport(NamedTuple):
    values: EdgeValues
    reading: Ints
    """An index into `discordance.READINGS`, or -1."""
    beside: Ints
    in_q2: Ints
    in_q3: Ints
    """The resolution q2 joins the node `in_q2`, a child, with `beside`; q3 joins `in_q3`
    with it."""
    remarks: Log

    def of_nodes(self, origins: Ints) -> QuartetSupport:
        """For a tree that has only some of the nodes. Each edge keeps its values."""
        new_nodes = arrays.ints(len(self.reading), SEVERAL)
        for new, old in enumerate(origins):
            new_nodes[old] = new
        return QuartetSupport(
            EdgeValues(*(gather_reals(column, origins) for column in self.values)),
            gather(self.reading, origins),
            gather(new_nodes, gather(self.beside, origins)),
            gather(new_nodes, gather(self.in_q2, origins)),
            gather(new_nodes, gather(self.in_q3, origins)),
            self.remarks,
        )


class _Edge(NamedTuple):
    counts: list[float]
    """As `QuartetCounter.count` gives them, with q2 before q3."""
    neighbours: tuple[int, int, int]


def quartet_support(pieces: Iterable[Piece], tree: Forest) -> QuartetSupport:
    found: dict[int, list[_Edge]] = defaultdict(list)
    log = Log()
    for piece in pieces:
        if piece.excess:
            log.warn(
                "quartet support was not computed for the trees that hold {species}: they have "
                "{excess}.",
                species=min(piece.given.names),
                excess=piece.excess,
            )
            continue
        edges, votes = piece.edges, votes_of(piece.voters, piece.lineup)
        counted = votes.all_counts([around.parts for around in edges.values()])
        for (node, around), counts in zip(edges.items(), counted, strict=True):
            (own, *rivals), (alike, *others), decisive = counts
            first, second, beside = (
                piece.origins[nodes[0]] if len(nodes) == 1 else SEVERAL for nodes in around[:3]
            )
            if (rivals[1], others[1]) > (rivals[0], others[0]):
                rivals, others, first, second = rivals[::-1], others[::-1], second, first
            if own + sum(rivals) or decisive:
                edge = _Edge([own, *rivals, alike, *others, decisive], (beside, first, second))
                found[piece.origins[node]].append(edge)
    return _support(found, tree, log)


def _support(found: dict[int, list[_Edge]], tree: Forest, remarks: Log) -> QuartetSupport:
    values = EdgeValues(*(arrays.reals(tree.node_count, nan) for _ in EdgeValues._fields))
    reading, beside, in_q2, in_q3 = (arrays.ints(tree.node_count, -1) for _ in range(4))
    tests = max(1, len(found.keys() & distinct_edges(tree)))
    for node, edges in found.items():
        own, second, third, *alike, decisive = map(
            fsum, zip(*(e.counts for e in edges), strict=True)
        )
        beside[node], in_q2[node], in_q3[node] = edges[0].neighbours
        values.gn[node] = decisive
        for column, count in zip(values[6:10], [*alike, decisive - sum(alike)], strict=True):
            column[node] = 100 * count / decisive
        if total := own + second + third:
            counts = own, second, third
            values.genes[node] = total
            values.q1[node], values.q2[node], values.q3[node] = (n / total for n in counts)
            values.posterior[node] = posterior = local_posterior(counts)
            values.length[node] = coalescent_length(counts)
            imbalance = min(1, tests * discordance.imbalance_p(second, third))
            polytomy = discordance.polytomy_p(counts)
            values.imbalance_p[node], values.polytomy_p[node] = imbalance, min(1, tests * polytomy)
            reading[node] = discordance.reading(own / total, posterior, imbalance, polytomy, tests)
    return QuartetSupport(values, reading, beside, in_q2, in_q3, remarks)


def quartet_score(pieces: Iterable[Piece]) -> float:
    """The share of the genes' resolved quartets that the tree displays; NaN if there are none."""
    displayed, resolved = [], []
    for piece in pieces:
        if piece.excess:
            return nan
        genes = piece.voters
        agreement = Agreement(genes, piece.tree)
        displayed.append(_weighted_sum(genes, agreement.displayed_in))
        resolved.append(_weighted_sum(genes, agreement.resolved_in))
    return fsum(displayed) / fsum(resolved) if any(resolved) else nan


def displayed_quartets(genes: Genes, tree: Forest) -> float:
    return _weighted_sum(genes, Agreement(genes, tree).displayed_in)


def _weighted_sum(genes: Genes, quartets_in: Callable[[int], float]) -> float:
    sizes = genes.forest.tree_sizes()
    counts = map_in_order(quartets_in, range(len(sizes)), sizes, LEAVES_PER_PROCESS)
    return fsum(map(mul, genes.weights, counts))
