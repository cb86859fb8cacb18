"""How each gene joins four groups of species, whatever it does with the others."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cladeweave._flow.sides import Side
from cladeweave._quartets.genes import Genes

Group = tuple[Side, ...]
Array = NDArray[Any]

MOST_DRAWS, DRAWS_IN_ALL = 8, 6_000
CELLS_AT_ONCE = 1 << 18


class GroupVotes:
    """Each gene is asked about a few leaves drawn from each group, so its size does not matter.

    A voter is a gene, or all the trees that share one vote. Equal trees vote apart, since their
    draws must be independent.
    """

    def __init__(self, genes: Genes, circle: Sequence[int]) -> None:
        forest = genes.forest
        species, copies = np.asarray(forest.species), np.asarray(genes.copies)
        leaves = np.flatnonzero(species >= 0)
        self._places = places = len(circle)
        keys = np.asarray(forest.tree_of_nodes())[leaves].astype(np.int64) * places
        keys += np.argsort(circle)[species[leaves]]
        self._leaf = np.argsort(keys, kind="stable")
        self._keys = keys[self._leaf]
        largest = max(forest.tree_sizes())
        self._least = _least_depths(np.asarray(forest.subtree_ends()), leaves, largest)
        # For each distance between two leaves, the two ranges of that table that cover it.
        rows = np.log2(np.arange(largest).clip(1)).astype(np.int64)
        self._starts = rows * len(leaves), rows * len(leaves) - (1 << rows)

        tree = np.repeat(np.arange(len(copies)), copies)
        copy = np.arange(len(tree)) - (np.cumsum(copies) - copies)[tree]
        voter = np.asarray(genes.source)[tree].astype(np.int64) * len(tree) + copy
        self._tree = tree[np.argsort(voter, kind="stable")]
        self._first = np.unique(np.sort(voter), return_index=True)[1]
        weights = np.asarray(genes.weights) / (copies * np.asarray(genes.shares))
        self.weights: Array = weights[self._tree[self._first]]
        self._parts = np.asarray(genes.shares, np.float32)[self._tree]
        self._draws = min(MOST_DRAWS, -(-DRAWS_IN_ALL // len(tree)))
        self._drawn: dict[Group, Array] = {}

    def _leaves(self, group: Group) -> Array:
        """For each draw and tree, a leaf of the group, or -1. Shapes have no say in which."""
        if group not in self._drawn:
            spans = [(a, b) for a, b in group if a < b]
            spans += [span for a, b in group if a > b for span in ((a, self._places), (0, b))]
            bounds = np.array(spans).T[:, :, None] + self._tree * self._places
            low, high = np.searchsorted(self._keys, bounds)
            up_to = np.cumsum(high - low, axis=0)
            chance = np.random.default_rng(np.ravel(group)).random((self._draws, len(self._tree)))
            number = (chance * up_to[-1]).astype(np.int64)
            leaves = np.full(number.shape, -1)
            for end, count in zip(high[::-1], up_to[::-1], strict=True):
                leaves = np.where(number < count, end - count + number, leaves)
            self._drawn[group] = np.where(leaves < 0, -1, self._leaf[leaves])
        return self._drawn[group]

    def forget(self) -> None:
        self._drawn.clear()

    def shares(self, groups: Sequence[Group], quartets: Array) -> Array:
        """For ab|cd, ad|bc and ac|bd, for each quartet of the groups, each voter's share."""
        leaves = [self._leaves(group) for group in groups]
        held = np.array(leaves) >= 0
        depth = np.zeros((len(groups), *held.shape), np.promote_types(self._least.dtype, np.int16))
        for a, b in combinations(range(len(groups)), 2):
            depth[a, b] = self._meeting(leaves[a], leaves[b])
        result = np.empty((3, len(quartets), len(self.weights)), np.float32)
        step = max(1, CELLS_AT_ONCE // held[0].size)
        for low in range(0, len(quartets), step):
            a, b, c, d = quartets[low : low + step].T
            # The two pairs that a gene joins meet further from its root, wherever that is.
            sums = depth[a, b] + depth[c, d], depth[a, d] + depth[b, c], depth[a, c] + depth[b, d]
            whole = held[a] & held[b] & held[c] & held[d]
            joins = [(sums[r] > sums[r - 1]) & whole for r in range(3)]
            counts = np.array([own.sum(1, np.uint8) for own in joins], np.float32)
            if len(self._first) < len(self._tree):
                counts = np.add.reduceat(counts * self._parts, self._first, axis=2)
            result[:, low : low + step] = counts / np.maximum(counts.sum(0), 1e-30)
        return result

    def of_four(self, *groups: Group) -> Array:
        """The shares of the three resolutions of one quartet."""
        return self.shares(groups, np.arange(4)[None])[:, 0]

    def excess(self, more: Array, fewer: Array) -> float:
        """Of one resolution over another, in standard errors if they are equally likely."""
        difference = more.astype(float) - fewer
        variance = float((self.weights * difference**2).sum())
        return float((self.weights * difference).sum()) / sqrt(variance) if variance else 0.0

    def _meeting(self, one: Array, other: Array) -> Array:
        """The depth of the common ancestor; anything where a leaf is missing."""
        low, high = np.minimum(one, other), np.maximum(one, other)
        first, last = (starts.take(high - low, mode="clip") for starts in self._starts)
        least = self._least.ravel()
        found: Array = np.minimum(
            least.take(first + low, mode="clip"), least.take(last + high, mode="clip")
        )
        return found


def _least_depths(ends: Array, leaves: Array, largest: int) -> Array:
    """Row r has the depth of the ancestor of each leaf and the 2^r after it, plus one."""
    depth = np.arange(len(ends) + 1) - np.cumsum(np.bincount(ends))
    least = np.empty((largest.bit_length(), len(leaves)), np.min_scalar_type(2 * depth.max()))
    least[:] = depth[leaves + 1]
    for row in range(1, len(least)):
        half = 1 << (row - 1)
        np.minimum(least[row - 1, :-half], least[row - 1, half:], out=least[row, :-half])
    return least
