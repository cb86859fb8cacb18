"""Lengths between speciations, which are younger than the divergences of the genes.

Under the coalescent, two lineages that enter an ancestor wait there for an exponential time, whose
mean is one coalescent unit. Both estimates below take that wait out. Like CASTLES (Tabatabaee et
al. 2023) they work on the lengths of quartets, but they average them gene by gene.
"""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate
from math import isnan, log, nan, sqrt
from statistics import fmean, median
from typing import NamedTuple

from cladeweave._base.parallel import map_in_order
from cladeweave._quartets.binary_genes import plain_genes
from cladeweave._quartets.counter import PartDistances
from cladeweave._quartets.edges import SpeciesTree
from cladeweave._quartets.genes import genes_as_given
from cladeweave._quartets.support import Piece
from cladeweave._quartets.tally import LEAVES_PER_PROCESS
from cladeweave._trees.arrays import Reals

# A gene counts for at most this many times the median, so that one stray cannot stretch an edge.
LONGEST = 3
# Error in the genes can make the wait seem longer than a whole tip, which keeps at least this
# share.
LEAST_SHARE_OF_TIP = 0.1
# With more agreement than this, the share of genes that disagree says little of the edge's length.
SATURATED = 0.9

Sample = list[tuple[float, float]]
"""Each gene's length for an edge at the mean rate, and its weight; the shortest first."""


class Estimate(NamedTuple):
    length: float
    trees: int


class Substitutions:
    """`rates` goes by the trees that are `used`, and is NaN for one without lengths."""

    def __init__(self, piece: Piece) -> None:
        genes, self.used = genes_as_given(piece.given, piece.ranks)
        tree, start, weights = SpeciesTree(piece.tree), genes.forest.start, piece.given.weights
        self.tips = tree.tips()
        parts = {**{node: around.parts for node, around in tree.edges().items()}, **self.tips}
        self.weights = [weights[own] if weights else 1.0 for own in self.used]
        for gene in range(len(self.used)):
            if not genes.lengths or isnan(sum(genes.lengths[start[gene] + 1 : start[gene + 1]])):
                self.weights[gene] = 0
        self.lengths: dict[int, Reals] = {}
        if any(self.weights):
            measure = PartDistances(plain_genes(genes)).by_gene
            costs = [genes.forest.node_count // 8] * len(parts)
            found = map_in_order(measure, list(parts.values()), costs, LEAVES_PER_PROCESS)
            self.lengths = dict(zip(parts, found, strict=True))
        self.rates = self._rates()

    def _rates(self) -> list[float]:
        """Each gene's lengths over the mean lengths of the same edges, with a mean of 1."""
        own, usual = [0.0] * len(self.used), [0.0] * len(self.used)
        for lengths in self.lengths.values():
            known = [
                (gene, abs(x)) for gene, x in enumerate(lengths) if x == x and self.weights[gene]
            ]
            mean = fmean(x for _, x in known) if known else 0
            for gene, length in known:
                own[gene] += length
                usual[gene] += mean
        rates = [a / b if a > 0 else nan for a, b in zip(own, usual, strict=True)]
        mean = fmean([rate for rate in rates if rate > 0] or [1])
        return [rate / mean for rate in rates]

    def estimates(self) -> dict[int, Estimate]:
        found, waits = {}, []
        for node in self.lengths.keys() - self.tips.keys():
            if sample := self._sample(node):
                length, wait = inner_length(sample)
                found[node] = Estimate(length, len(sample))
                waits += [wait] * (wait > 0)
        for node in self.lengths.keys() & self.tips.keys():
            if sample := self._sample(node):
                found[node] = Estimate(tip_length(sample, median(waits or [0])), len(sample))
        return found

    def _sample(self, node: int) -> Sample:
        rows = zip(self.lengths[node], self.rates, self.weights, strict=True)
        return sorted([(x / rate, weight) for x, rate, weight in rows if x == x and rate > 0])


def inner_length(sample: Sample) -> tuple[float, float]:
    """Also returns the length of one coalescent unit there, or 0 if the edge does not tell.

    A share p of the genes agree with an edge of T coalescent units, and they have on average
    (T + (1 - p) / 2) / p units of length there.
    """
    agreeing = [(length, weight) for length, weight in sample if length > 0]
    if not agreeing:
        return 0, 0
    length = _capped_mean(agreeing)
    if len(agreeing) == len(sample):
        return length, 0
    share = sum(weight for _, weight in agreeing) / sum(weight for _, weight in sample)
    # An edge that exists is taken to be half a standard error above a polytomy, at least.
    share = min(max(share, 1 / 3 + sqrt(2 / 9 / len(sample)) / 2), 1 - 1e-9)
    units = -log(1.5 * (1 - share))
    unit = length * share / (units + (1 - share) / 2)
    return units * unit, unit if share < SATURATED else 0


def tip_length(sample: Sample, wait: float) -> float:
    """From the lower quartile, in which the wait has less part than in the mean."""
    least = LEAST_SHARE_OF_TIP * _capped_mean(sample)
    return max(_quantile(sample, 1 / 4) - wait * log(4 / 3), least, 0)


def _capped_mean(sample: Sample) -> float:
    cap = LONGEST * _quantile(sample, 1 / 2) or sample[-1][0]
    return fmean([min(length, cap) for length, _ in sample], [weight for _, weight in sample])


def _quantile(sample: Sample, share: float) -> float:
    totals = list(accumulate(weight for _, weight in sample))
    return sample[bisect_left(totals, share * totals[-1])][0]
