"""The policy `ranked`: trees in the order given, and each one's clades in preorder."""

from __future__ import annotations

from cladeweave._build.greedy.selection import greedy_tree
from cladeweave._solve.policies.interface import Account, Choice, Options, Procedures
from cladeweave._solve.policies.vote.margins import count_equal_clades, plain_votes
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.codes import clade_codes
from cladeweave._trees.profile import Profile

_METHODS = {
    "ranked": "Their clades were taken in the order of the trees' ranks, and each was kept if "
    "compatible with those kept before it (Redelings & Holder 2017), by incremental BUILD "
    "(Redelings & Holder 2024).",
    "samples": "A sample had its rank for the clades that most of its trees held, and its other "
    "clades came last.",
}


def choose(trees: Profile, options: Options) -> Choice:
    clades, (forest, account) = order(trees, options)
    return Choice(greedy_tree(forest, clades), account)


def order(trees: Profile, options: Options) -> tuple[Ints, Choice]:
    samples = trees.sampled()
    clades = _by_shares(trees, samples) if samples else trees.forest.clades()
    steps = ("ranked", "samples") if samples else ("ranked",)
    return clades, Choice(trees.forest, Account(steps))


def _by_shares(trees: Profile, samples: list[list[int]]) -> Ints:
    """A sample has the rank of its first tree, but only for the clades that most of it holds."""
    forest, clades, codes = trees.forest, trees.forest.clades(), clade_codes(trees.forest)
    rank, minorities = forest.tree_of_nodes(), list[int]()
    is_sampled = gather(trees.is_sampled, rank)
    order = [clade for clade in clades if not is_sampled[clade]]
    votes = plain_votes(forest, trees.votes)
    for own in samples:
        distinct, totals = count_equal_clades(votes, codes, arrays.ints_of(own))
        for clade in sorted(distinct, key=lambda clade: -round(totals[clade], 9)):
            (order if round(totals[clade], 9) > 0.5 else minorities).append(clade)
            rank[clade] = own[0]
    return arrays.ints_of(sorted(order, key=rank.__getitem__) + minorities)


PROCEDURES = Procedures(choose, _METHODS, order)
