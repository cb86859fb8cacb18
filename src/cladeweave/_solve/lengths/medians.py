"""Weighted values, sorted within each key, and their medians."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths.vectors import Vector, to_ints
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Sorter


class Ordered:
    """Key k has the values `value[start[k]:start[k + 1]]`, ascending. Weights are positive."""

    def __init__(self, keys: Vector, values: Vector, weights: Vector, key_count: int) -> None:
        groups = Groups(to_ints(keys), key_count)
        _sort_groups(groups, _sort_keys(values), Sorter(np.diff(groups.start).max(initial=0)))
        order = np.asarray(groups.members)
        self.start, self.value, self.weight = groups.start, values[order], weights[order]
        self.tie = 1e-9  # sums of weights that differ by a smaller share are equal

    def median_ranges(self) -> tuple[Vector, Vector]:
        """Each key's lowest and highest weighted median, or NaN. They differ at an even split."""
        count = len(self.start) - 1
        lower, upper = arrays.reals(count, np.nan), arrays.reals(count, np.nan)
        low, high = arrays.real_view(lower), arrays.real_view(upper)
        for key in range(count):
            half = passed = 0.0
            for i in range(self.start[key], self.start[key + 1]):
                half += self.weight[i] / 2
            for i in range(self.start[key], self.start[key + 1]):
                if passed < half * (1 - self.tie):
                    low[key] = self.value[i]
                if passed <= half * (1 + self.tie):
                    high[key] = self.value[i]
                passed += self.weight[i]
        return np.asarray(lower), np.asarray(upper)

    def medians(self) -> Vector:
        lower, upper = self.median_ranges()
        return np.asarray((lower + upper) / 2)


def _sort_keys(values: Vector) -> Vector:
    """Non-negative integers in the order of the values, but for their last bit."""
    bits = np.ascontiguousarray(values).view(np.longlong)
    return np.asarray(((bits ^ ((bits >> 63) & np.iinfo(np.longlong).max)) >> 1) + 2**62)


def _sort_groups(groups: Groups, keys: Vector, sorter: Sorter) -> None:
    for key in range(len(groups.start) - 1):
        first = groups.start[key]
        count = groups.start[key + 1] - first
        for i in range(count):
            sorter.items[i] = groups.members[first + i]
            sorter.keys[i] = keys[sorter.items[i]]
        sorter.sort(count)
        for i in range(count):
            groups.members[first + i] = sorter.items[i]
