"""The coalescent on one cycle of groups, fitted to the genes' quartets (Solís-Lemus & Ané 2016).

One group is the hybrid, and the others hang in turn from a path. A lineage of the hybrid enters
that path at its first end, or with the chance `share` at its last.
"""

from __future__ import annotations

from itertools import combinations
from math import comb, sqrt
from typing import NamedTuple

import numpy as np

from cladeweave._flow.sides import Side
from cladeweave._flow.votes import Array, GroupVotes

MOST_QUARTETS, LEAST_QUARTETS, MOST_VOTES = 500, 100, 2_000_000
# Some genes are wrong however long the edge is.
TRUSTED = 0.99
# Four groups cannot tell a share from the lengths, so those are drawn gently towards each other.
# A still gentler pull towards 0 keeps every value finite.
TOGETHER, TO_ZERO = 0.5, 0.02
MOST_STEPS, CLOSE_ENOUGH = 30, 0.02


class Fit(NamedTuple):
    hybrid: int
    share: float
    length: float
    """Of the whole path, in coalescent units."""
    by_voter: Array
    """The log-likelihood of each voter's quartets, taken as if they were independent."""


def fits(votes: GroupVotes, cycle: list[Side], hybrids: list[int]) -> list[Fit]:
    """With each of these groups as the hybrid."""
    quartets = _quartets(len(cycle), len(votes.weights))
    shares = votes.shares([(side,) for side in cycle], quartets)
    counts = np.einsum("rqv,v->rq", shares, votes.weights)
    found = []
    for hybrid in hybrids:
        model = Model(quartets, len(cycle), hybrid)
        values = model.fitted(counts)
        logs = np.log(model.chances(values)[0])
        share = float(1 / (1 + np.exp(-values[0])))
        length = float(np.exp(values[1:]).sum())
        found.append(Fit(hybrid, share, length, np.einsum("rqv,rq->v", shares, logs)))
    return found


def lead(weights: Array, one: Fit, other: Fit) -> float:
    """Of one fit over another, in standard errors. Only genes are taken as independent."""
    difference = one.by_voter - other.by_voter
    total = float((weights * difference).sum())
    variance = float((weights * (difference - total / weights.sum()) ** 2).sum())
    return total / sqrt(variance + 1)


def _quartets(groups: int, voters: int) -> Array:
    """All, or a fixed sample."""
    most = min(MOST_QUARTETS, max(LEAST_QUARTETS, MOST_VOTES // voters))
    if comb(groups, 4) <= most:
        return np.array(list(combinations(range(groups), 4)))
    return np.sort(np.random.default_rng(0).random((most, groups)).argsort()[:, :4])


class Model:
    """Its values are the logit of the share, and the log of each length along the path."""

    def __init__(self, quartets: Array, groups: int, hybrid: int) -> None:
        # Counting from the hybrid turns a quartet round, and an odd turn swaps its two pairings.
        self.is_swapped = (quartets < hybrid).sum(1) % 2 == 1
        a, b, c, d = np.sort((quartets - hybrid) % groups).T[:, :, None]
        edges = np.arange(1, groups - 1)
        self.has_hybrid = a[:, 0] == 0
        self.inner = np.array([(b <= edges) & (edges < c), (c <= edges) & (edges < d)], float)

    def chances(self, values: Array) -> tuple[Array, Array]:
        """Of each resolution of each quartet, and their derivatives by the values."""
        share, lengths = self.has_hybrid / (1 + np.exp(-values[0])), np.exp(values[1:])
        ways, apart = TRUSTED * np.array([1 - share, share]), np.exp(-self.inner @ lengths)
        by_share = TRUSTED * share * (1 - share) * (1 - apart) * [[-1], [1]]
        by_length = (ways * apart)[:, :, None] * self.inner * lengths
        both = np.dstack([ways * (1 - apart), by_share, by_length])
        both = np.where(self.is_swapped[:, None], both[::-1], both)
        three = np.concatenate([both, np.zeros_like(both[:1])]) - both.sum(0) / 3
        return three[:, :, 0] + 1 / 3, three[:, :, 1:]

    def fitted(self, counts: Array) -> Array:
        """By Fisher's scoring."""
        lengths = self.inner.shape[2]
        pull = TO_ZERO * np.eye(lengths + 1)
        pull[1:, 1:] += TOGETHER * (np.eye(lengths) - 1 / lengths)
        values, totals = np.zeros(lengths + 1), counts.sum(0)
        for _ in range(MOST_STEPS):
            chances, slopes = self.chances(values)
            slopes = slopes.reshape(-1, len(values))
            gradient = (counts / chances).ravel() @ slopes - pull @ values
            information = (slopes.T * (totals / chances).ravel()) @ slopes + pull
            step = np.linalg.solve(information, gradient)
            values += step.clip(-1, 1)
            if gradient @ step < CLOSE_ENOUGH:
                break
        return values
