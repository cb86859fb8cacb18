"""The tree to search on. Misplaced species in a group would look like a mixture of genes."""

from __future__ import annotations

from collections.abc import Sequence

from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.edges import SpeciesTree
from cladeweave._quartets.genes import Genes
from cladeweave._quartets.lineup import Lineup, Parts
from cladeweave._quartets.pieces import Piece
from cladeweave._quartets.tally import Tally, Weights
from cladeweave._solve.policies.coalescent.rejected import is_rejected, mend_rejected
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest, single_tree
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

MOST_ROUNDS, MOST_COUNTS = 60, 5_000


def mended(piece: Piece, counted: dict[Parts, Weights]) -> tuple[Forest, dict[int, Weights]] | None:
    """A binary tree with as few rejected edges as may be, and the votes on each of its edges.

    `counted` has the votes that are known, with the two rivals in any order. Returns None if the
    tree is too far from the genes.
    """
    votes, tree, edges = _Votes(piece.voters, piece.lineup, counted), piece.tree, piece.edges
    try:
        if not tree.is_binary() or any(map(is_rejected, votes.around(edges).values())):
            tree = _binary(mend_rejected(_binary(tree), votes)[0])
            edges = SpeciesTree(tree, piece.lineup).edges()
        return tree, votes.around(edges)
    except _TooFarError:
        return None


class _TooFarError(Exception):
    pass


class _Votes(Tally):
    def __init__(self, genes: Genes, lineup: Lineup, counted: dict[Parts, Weights]) -> None:
        super().__init__(BinaryGenes(genes), lineup, per_gene=True)
        self._settled = {parts: own for parts, own in counted.items() if not is_rejected(own)}
        self._rounds = 0

    def all_weights(self, wanted: Sequence[Parts]) -> list[Weights]:
        self._rounds += len(wanted) > 1
        if self._rounds > MOST_ROUNDS or self.counted > MOST_COUNTS:
            raise _TooFarError
        known = list(map(self._settled.get, wanted))
        missing = [parts for parts, own in zip(wanted, known, strict=True) if own is None]
        new = iter(super().all_weights(missing))
        return [own or next(new) for own in known]


def _binary(tree: Forest) -> Forest:
    """Each polytomy becomes a ladder of its children."""
    left = arrays.tally(tree.parent, tree.node_count)
    parent, species, place = arrays.ints(0, 0), arrays.ints(0, 0), arrays.ints(tree.node_count, 0)
    for node, above in enumerate(tree.parent):
        if node and node != above + 1 and left[above] > 1:
            parent.append(place[above])
            species.append(NO_SPECIES)
            place[above] = len(parent) - 1
        if node:
            left[above] -= 1
        place[node] = len(parent)
        parent.append(place[above] if node else NO_PARENT)
        species.append(tree.species[node])
    return single_tree(parent, species, tree.species_count)
