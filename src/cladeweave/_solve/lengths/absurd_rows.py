"""Branches so long that least squares must not see them."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths.paths import Paths, sum_down, sum_up
from cladeweave._solve.lengths.result import Lengths
from cladeweave._solve.lengths.vectors import ABSURD, Vector, ratios, sums

STANDS_OUT, MOST_LEVELS = 30, 6


class Suspects:
    """The rows that stand out in their own trees, where most other trees have nothing like them.

    A long edge that is real stands out in every tree, and an absurd length on it stands out more.
    So rows are compared at several multiples of their trees' upper quartiles.
    """

    def __init__(self, rows: Paths, parent: Vector, weight: Vector, is_shared_tip: Vector) -> None:
        self.parent, self.forks = parent, np.asarray(rows.start)[np.flatnonzero(rows.forked)]
        self.lower, self.upper = np.array(rows.lower), np.array(rows.upper)
        self.tree = np.repeat(np.arange(len(weight), dtype=np.intc), np.diff(rows.start))
        self.given = self._with_whole_forks(np.array(rows.given))
        times = ratios(self.given, rows.upper_quartiles(np.asarray(rows.given))[self.tree], 0)
        self.is_suspect = np.zeros(len(times), bool)
        for level in range(MOST_LEVELS):
            if not (is_long := times > STANDS_OUT * ABSURD**level).any():
                break
            # Without two ordinary tips that other trees have too, a tree's rate is unknown.
            anchors = sums(self.tree, is_shared_tip[self.lower] & ~is_long, len(weight))
            is_real = self._passing(np.where(is_long, 1.0, -1.0) * weight[self.tree]) > 1e-9
            is_alone = self._paths(is_real.astype(np.double)) == 0
            self.is_suspect |= is_long & is_alone & (anchors >= 2)[self.tree]

    def confirmed(self, fit: Lengths) -> Vector:
        """By a fit without the suspects."""
        return np.asarray(self.is_suspect & (self.given > ABSURD * self._expected(fit)))

    def misfits(self, fit: Lengths) -> Vector:
        """Over all rows, also those that the fit did not see."""
        counts = np.ones(len(self.given))
        counts[self.forks] = 0
        errors, squares = (
            sums(self.tree, counts * values**2, len(fit.rates))
            for values in (self.given - self._expected(fit), self.given)
        )
        return np.asarray(np.sqrt(ratios(errors, squares, np.nan)).round(9))

    def _expected(self, fit: Lengths) -> Vector:
        return np.asarray(np.take(fit.rates, self.tree) * self._paths(np.nan_to_num(fit.lengths)))

    def _with_whole_forks(self, values: Vector) -> Vector:
        """The two rows at a root are one edge."""
        values[self.forks] = values[self.forks + 1] = values[self.forks] + values[self.forks + 1]
        return values

    def _passing(self, values: Vector) -> Vector:
        count = len(self.parent)
        totals = sums(self.lower, values, count) - sums(self.upper, values, count)
        sum_up(self.parent, totals)
        return totals

    def _paths(self, lengths: Vector) -> Vector:
        sum_down(self.parent, lengths)
        return self._with_whole_forks(lengths[self.lower] - lengths[self.upper])
