"""Lengths between speciations, which are younger than the divergences of the genes.

Under the coalescent, two lineages that enter an ancestor wait there for an exponential time, whose
mean is one coalescent unit. Both estimates below take that wait out. Like CASTLES (Tabatabaee et
al. 2023) they work on the lengths of quartets, but they average them gene by gene.

Each gene first gives every edge a length, from the mean distances between the groups around it,
divided by the gene's rate. Then:

- An inner edge gets the mean length in the genes that agree with it, less the part that lineage
  sorting explains. That part follows from the share of genes that disagree. A polytomy agrees by a
  third.
- A tip gets the lower quartile of its lengths, less the wait that is expected in that quartile. The
  wait is that of the inner edges, but no more than the spread of the tip's own lengths allows.
- A length over ten times both the edge's median and the mean edge is left out. A fast gene is
  allowed more, but one that is ten times as fast as the median has no say in the scale.
"""

from __future__ import annotations

from math import isnan, log, sqrt
from statistics import median
from typing import NamedTuple

import numpy as np

from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.counter import PartDistances
from cladeweave._quartets.edges import SpeciesTree
from cladeweave._quartets.genes import genes_as_given
from cladeweave._quartets.pieces import Piece
from cladeweave._quartets.tally import for_each
from cladeweave._solve.lengths.vectors import ABSURD, Vector, ratios

# A gene counts for at most this many times the median, so that one stray cannot stretch an edge.
LONGEST = 3
# Error in the genes can make the wait seem longer than a whole tip, which keeps at least this
# share.
LEAST_SHARE_OF_TIP = 0.1
# With more agreement than this, the share of genes that disagree says little of the edge's length.
SATURATED = 0.9
# Below this share of a gene's mean edge, a length is an error of rounding.
ROUNDING = 1e-7
# Errors in the genes spread their lengths as waiting does, so only this share is put down to that.
WAIT_IN_SPREAD = 2 / 3


class Sample(NamedTuple):
    """Each gene's length for an edge at the mean rate, the shortest first, and its weight."""

    lengths: Vector
    weights: Vector


class Estimate(NamedTuple):
    length: float
    trees: int


class Substitutions:
    """`rates` goes by the trees that are `used`, and is NaN for one without lengths.

    `with_absurd` counts those in which a length was left out.
    """

    def __init__(self, piece: Piece) -> None:
        genes, self.used = genes_as_given(piece.given, piece.ranks)
        tree, start, weights = SpeciesTree(piece.tree), genes.forest.start, piece.given.weights
        self.tips = tree.tips()
        parts = {**{node: around.parts for node, around in tree.edges().items()}, **self.tips}
        self.weights = np.array([weights[own] if weights else 1.0 for own in self.used])
        for gene in range(len(self.used)):
            if not genes.lengths or isnan(sum(genes.lengths[start[gene] + 1 : start[gene + 1]])):
                self.weights[gene] = 0
        self.lengths: dict[int, Vector] = {}
        self.rates, self.with_absurd = np.full(len(self.used), np.nan), 0
        if self.weights.any():
            measure = PartDistances(BinaryGenes(genes), genes.lengths, tree.lineup).by_gene
            table = np.array(for_each(measure, list(parts.values()), genes.forest.node_count // 8))
            table[:, self.weights == 0] = np.nan
            self.with_absurd = int(_screen(table).sum())
            self.rates = _rates(table)
            self.lengths = dict(zip(parts, table, strict=True))

    def estimates(self) -> dict[int, Estimate]:
        samples = {node: self._sample(lengths) for node, lengths in self.lengths.items()}
        samples = {node: sample for node, sample in samples.items() if len(sample.lengths)}
        found, waits = {}, []
        for node in samples.keys() - self.tips.keys():
            length, wait = inner_length(samples[node])
            found[node] = Estimate(length, len(samples[node].lengths))
            waits += [wait] if wait > 0 else []
        usual_wait = median(waits or [0])
        for node in samples.keys() & self.tips.keys():
            length = tip_length(samples[node], usual_wait)
            found[node] = Estimate(length, len(samples[node].lengths))
        return found

    def _sample(self, lengths: Vector) -> Sample:
        scaled = lengths / self.rates
        order = np.argsort(scaled)[: np.count_nonzero(scaled == scaled)]
        return Sample(scaled[order], self.weights[order])


def _screen(table: Vector) -> Vector:
    """With a row for each edge and a column for each gene. Returns which had an absurd length.

    That becomes NaN. It is far beyond the edge's median and the mean edge, even for so fast a gene.
    """
    sizes = np.abs(table)
    usual = _medians(sizes)
    if not (mean_edge := np.nan_to_num(usual).mean()):
        return np.zeros(0, bool)
    sizes /= np.fmax(usual, mean_edge)[:, None]
    speed = _medians(sizes.T)
    is_absurd = sizes > ABSURD * np.fmax(speed / (np.nanmedian(speed) or 1), 1)
    table[is_absurd] = np.nan
    table[sizes < ROUNDING * np.fmax(speed, ROUNDING)] = 0
    return np.asarray(is_absurd.any(axis=0))


def _medians(table: Vector) -> Vector:
    """Of each row, without its NaN; the lower of two middle values."""
    middle = (np.count_nonzero(table == table, axis=1) - 1) // 2
    return np.asarray(np.sort(table, axis=1)[np.arange(len(table)), middle])


def _rates(table: Vector) -> Vector:
    """Each gene's lengths over the mean lengths of the same edges.

    Means leave out the genes that are absurdly fast, and the others have a mean rate of 1.
    """
    sizes, is_known = np.nan_to_num(np.abs(table)), table == table
    own = sizes.sum(axis=0)
    if not own.any():
        return np.full(len(own), np.nan)
    mean_edge = ratios(own, is_known.sum(axis=0), 0)
    is_usual = mean_edge <= ABSURD * np.median(mean_edge[own > 0])
    means = ratios(sizes[:, is_usual].sum(axis=1), is_known[:, is_usual].sum(axis=1), 0)
    rates = ratios(own, (is_known * means[:, None]).sum(axis=0) * (own > 0), np.nan)
    return np.asarray(rates / np.nanmean(rates[is_usual]))


def inner_length(sample: Sample) -> tuple[float, float]:
    """Also returns the length of one coalescent unit there, or 0 if the edge does not tell.

    A share p of the genes agree with an edge of T coalescent units, and they have on average
    (T + (1 - p) / 2) / p units of length there. A gene with a polytomy agrees by a third.
    """
    lengths, weights = sample
    agrees = lengths > 0
    if not agrees.any():
        return 0, 0
    length = _capped_mean(Sample(lengths[agrees], weights[agrees]))
    if agrees.all():
        return length, 0
    agreeing = weights[agrees].sum() + weights[lengths == 0].sum() / 3
    length *= weights[agrees].sum() / agreeing
    # An edge that exists is taken to be half a standard error above a polytomy, at least.
    share = min(max(agreeing / weights.sum(), 1 / 3 + sqrt(2 / 9 / len(lengths)) / 2), 1 - 1e-9)
    units = -log(1.5 * (1 - share))
    unit = length * share / (units + (1 - share) / 2)
    return units * unit, unit if share < SATURATED else 0


def tip_length(sample: Sample, wait: float) -> float:
    """From the lower quartile, in which the wait has less part than in the mean.

    The wait is that of other edges, where errors may pass for it. A long one would show here too,
    as a spread of log(3/2) waits from the quartile to the median.
    """
    quartile = _quantile(sample, 1 / 4)
    wait = min(wait, WAIT_IN_SPREAD * (_quantile(sample, 1 / 2) - quartile) / log(3 / 2))
    return max(quartile - wait * log(4 / 3), LEAST_SHARE_OF_TIP * _capped_mean(sample), 0)


def _capped_mean(sample: Sample) -> float:
    lengths, weights = sample
    cap = LONGEST * _quantile(sample, 1 / 2) or lengths[-1]
    return float(np.average(np.minimum(lengths, cap), weights=weights))


def _quantile(sample: Sample, share: float) -> float:
    totals = np.cumsum(sample.weights)
    return float(sample.lengths[np.searchsorted(totals, share * totals[-1] * (1 - 1e-12))])
