"""`unrooted=infer`: roots under which the trees conflict least.

Finding roots that make trees compatible is NP-hard (Steel 1992), so this is a search. Each tree is
held against a few others, and `reconciling` takes over where that leaves only a little conflict.
"""

from __future__ import annotations

from array import array

from cladeweave._prepare.roots.reconciling import Doubtful, reconcile, sums
from cladeweave._prepare.roots.search import RootSearch
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.components import find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import ESTIMATED, ROOTLESS, Profile
from cladeweave._trees.rerooter import rooted_at

PARTNERS = 12
# The weight of an objection from a tree whose root is known, inferred, or only from its lengths.
# A tree's own lengths weigh less than 1, so they never overrule a known root.
KNOWN, INFERRED, PROVISIONAL = 1.0, 0.075, 0.025
# Trees that disagree in a greater share of their comparisons cannot be reconciled by their roots.
MOST_DISAGREEMENT = 0.25


def with_inferred_roots(trees: Profile, name_codes: Ints) -> Profile:
    is_free = arrays.where(trees.roots, ROOTLESS)
    positions = infer_roots(trees.forest, trees.lengths, name_codes, is_free)
    roots = array("i", (ESTIMATED if root == ROOTLESS else root for root in trees.roots))
    return trees.with_edges(*rooted_at(*trees.edges, positions))._replace(roots=roots)


def infer_roots(forest: Forest, lengths: Reals, name_codes: Ints, is_free: Ints) -> Ints:
    """The position of every tree's root. The trees that are not free keep theirs."""
    search = RootSearch(forest, lengths, name_codes, is_free)
    search.sweep(PARTNERS, KNOWN, INFERRED, PROVISIONAL)
    search.sweep(PARTNERS, KNOWN, INFERRED, INFERRED)
    component = find_components(forest).of_tree
    free, compared = sums(component, is_free), sums(component, search.comparisons)
    disagreed = sums(component, search.disagreements)
    roots: Ints = search.roots
    del search
    hopeful = {c for c in free if free[c] and disagreed[c] <= MOST_DISAGREEMENT * compared[c]}
    trees = Doubtful(forest, lengths, name_codes, is_free, component)
    reconcile(trees, roots, hopeful, set(+disagreed))
    return roots
