"""A root for a single tree that the user gave beside the input."""

from __future__ import annotations

from cladeweave._base.remarks import Log
from cladeweave._prepare.roots.search import FREE, GUIDE, RootSearch
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_REALS, Profile
from cladeweave._trees.rerooter import Rerooter, rooted_at
from cladeweave._trees.reshape import concatenate


def on_outgroup(tree: Profile, choices: Ints, codes: Ints, role: str, log: Log) -> Profile | None:
    """None if the tree lacks the outgroup."""
    choices, rerooter = choices + arrays.ints(len(codes) - len(choices), -1), Rerooter(*tree.edges)
    if (chosen := rerooter.first_outgroup(0, choices)) < 0:
        return None
    if not rerooter.on_outgroup(0, choices, chosen, codes):
        log.warn("the outgroup is not monophyletic in the {role}.", role=role)
    log.note("rooted the {role} on the outgroup.", role=role)
    return Profile(*rerooter.finish())


def least_conflicting(tree: Profile, guide: Forest, codes: Ints) -> tuple[Profile, int, int]:
    """Also returns how many of its clades the guide contradicts, before and after."""
    if tree.forest.leaf_count() < 3:
        return tree, 0, 0
    standing = arrays.ints(1, FREE) + arrays.ints(1, GUIDE)
    search = RootSearch(concatenate([tree.forest, guide], len(codes)), NO_REALS, codes, standing)
    search.sweep(1, 1, 0, 0)
    best = Profile(*rooted_at(*tree.edges, search.roots[:1]))
    before, after = (Concordance(own.forest, guide).verdicts.count(-1) for own in (tree, best))
    return best, before, after
