"""Which resolution each gene favours, at the edges that are in doubt."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.counter import QuartetCounter
from cladeweave._quartets.discordance import BEYOND_SORTING, UNRESOLVED
from cladeweave._quartets.genes import genes_as_given
from cladeweave._quartets.lineup import Parts
from cladeweave._quartets.pieces import Piece
from cladeweave._quartets.posterior import WELL_SUPPORTED
from cladeweave._quartets.support import QuartetSupport
from cladeweave._quartets.tally import for_each
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals

MOST_ROWS = 200_000


class GeneVotes(NamedTuple):
    """A row for each edge and each tree that resolves a quartet around it."""

    node: Ints
    tree: Ints
    shares: tuple[Reals, Reals, Reals]
    """Of the tree's quartets there, for q1, q2 and q3."""
    edges_left_out: int


def edges_in_doubt(support: QuartetSupport) -> list[int]:
    """The most imbalanced first, and then the least supported."""
    values = support.values
    nodes = [
        node
        for node, reading in enumerate(support.reading)
        if reading in (BEYOND_SORTING, UNRESOLVED) or values.posterior[node] < WELL_SUPPORTED
    ]
    return sorted(
        nodes,
        key=lambda node: (
            (0, values.imbalance_p[node])
            if support.reading[node] == BEYOND_SORTING
            else (1, values.posterior[node])
        ),
    )


def gene_votes(pieces: list[Piece], support: QuartetSupport) -> GeneVotes:
    doubted, chosen, rows = edges_in_doubt(support), set[int](), 0.0
    for node in doubted:
        rows += support.values.gn[node]
        if rows > MOST_ROWS and chosen:
            break
        chosen.add(node)
    nodes, trees = arrays.ints(0, 0), arrays.ints(0, 0)
    shares = arrays.reals(0, 0), arrays.reals(0, 0), arrays.reals(0, 0)
    for piece in pieces:
        if chosen.isdisjoint(piece.origins):
            continue
        genes, used = genes_as_given(piece.given, piece.ranks)
        parts: dict[int, Parts] = {}
        for node, around in piece.edges.items():
            if (origin := piece.origins[node]) in chosen:
                first, second, near, far = around.parts
                is_swapped = support.in_q2[origin] != piece.origins[around.first[0]]
                parts[origin] = (second, first, near, far) if is_swapped else around.parts
        by_gene = QuartetCounter(BinaryGenes(genes), piece.lineup).by_gene
        counts = for_each(by_gene, list(parts.values()), genes.forest.node_count)
        for origin, found in zip(parts, counts, strict=True):
            for gene, own in enumerate(zip(found[0::3], found[1::3], found[2::3], strict=True)):
                if total := sum(own):
                    nodes.append(origin)
                    trees.append(piece.trees[used[gene]])
                    for column, count in zip(shares, own, strict=True):
                        column.append(count / total)
    return GeneVotes(nodes, trees, shares, len(doubted) - len(chosen))
