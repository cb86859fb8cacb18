"""How large a difference between two weights of quartets may be by chance."""

from __future__ import annotations

from math import sqrt
from operator import mul

from cladeweave._quartets.binary_genes import CLEAN_EDGE
from cladeweave._quartets.genes import Genes

# Where the quartets differ by fewer standard errors than this, the distances are the better guide.
NEGLIGIBLE_ERRORS = 1 / 3


class Noise:
    def __init__(self, genes: Genes) -> None:
        votes = sum(min(1.0, own) for own in map(mul, genes.copies, genes.shares))
        self._one_gene = CLEAN_EDGE * sum(genes.weights) / max(votes, 1)

    def standard_error(self, total: float) -> float:
        """Of a difference between weights that add up to `total`, as if they counted genes."""
        return sqrt(total * self._one_gene)

    def negligible(self, total: float) -> float:
        """A difference too small to overturn the start tree. Among a few genes, none is."""
        return max(0.0, NEGLIGIBLE_ERRORS * self.standard_error(total) - self._one_gene)


class EqualNoise(Noise):
    """For quartets that all weigh the same, among which every gain is taken."""

    def __init__(self, genes: Genes) -> None:
        self._genes = max(sum(genes.weights), 1.0)

    def standard_error(self, total: float) -> float:
        return total / sqrt(self._genes)

    def negligible(self, total: float) -> float:
        return 0.0
