"""The policy `ranked`: trees in the order given, and each one's clades in preorder."""

from __future__ import annotations

from cladeweave._build.greedy.selection import greedy_tree
from cladeweave._solve.policies.interface import Account, Choice, Options, Procedures
from cladeweave._trees.profile import Profile

_METHODS = {
    "ranked": "Their clades were taken in the order of the trees' ranks, and each was kept if "
    "compatible with those kept before it (Redelings & Holder 2017), by incremental BUILD "
    "(Redelings & Holder 2024)."
}


def choose(trees: Profile, options: Options) -> Choice:
    return Choice(greedy_tree(trees.forest, trees.forest.clades()), Account(tuple(_METHODS)))


PROCEDURES = Procedures(choose, _METHODS)
