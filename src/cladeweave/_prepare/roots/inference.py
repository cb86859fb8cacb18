"""`unrooted=infer`: roots under which the trees conflict least.

Finding roots that make trees compatible is NP-hard (Steel 1992), so this is a search. Each tree is
held against a few others, and `reconciling` takes over where that leaves only a little conflict.

The search has three steps:

1. Each tree starts with the root from which the distances to its tips vary least (Mai, Sayyari &
   Mirarab 2017). In a tree without lengths, every edge counts as 1.
2. Each tree is compared with the 12 trees that overlap it most, and its root moves to where it
   conflicts least with them. A conflict with a known root always outweighs the tree's lengths. A
   conflict with another inferred root is weighed against them. This step takes linear time.
3. Conflict may remain although most pairs of trees agree apart from their roots. Then a supertree
   is built from the surest clades, and the trees are rooted by it. This is repeated up to 48 times,
   or 9 times on large input.

Large sets of genes nearly always conflict whatever their roots, and their species tree needs none.
Where the species nearest to the roots show such a conflict, the search is on those species alone.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Container
from itertools import compress
from math import gcd

from cladeweave._build.greedy.selection import greedy_marks
from cladeweave._prepare.roots.positions import nearest_to_roots, surest_first, written_roots
from cladeweave._prepare.roots.reconciling import Doubtful, reconcile, sums
from cladeweave._prepare.roots.search import RootSearch
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals, gather, inverse
from cladeweave._trees.canonical import SortedTrees
from cladeweave._trees.components import find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import ESTIMATED, NO_REALS, ROOTLESS, Profile, concatenate_edges
from cladeweave._trees.rerooter import rooted_at
from cladeweave._trees.reshape import name_ranks, restrict_with_values

PARTNERS, FEWEST_PARTNERS = 12, 2
# The weight of an objection from a tree whose root is known, inferred, or only from its lengths.
# A tree's own lengths weigh less than 1, so they never overrule a known root.
KNOWN, INFERRED, PROVISIONAL = 1.0, 0.075, 0.025
# Trees that disagree in a greater share of their comparisons cannot be reconciled by their roots.
MOST_DISAGREEMENT = 0.25
# Genes are cut down to about so many leaves in all. Where each needs more, it has fewer partners.
TOP_LEAVES, TOP_LEAVES_EACH = 50_000, 24


def with_inferred_roots(
    trees: Profile, name_codes: Ints, taxonomy: Forest | None, are_genes: bool
) -> Profile:
    forest = trees.forest
    if are_genes and forest.leaf_count() > 2 * TOP_LEAVES:
        trees = _rooted_by_their_tops(trees, name_codes, taxonomy)
    if ROOTLESS not in trees.roots:
        return trees
    return _rooted(
        trees, _positions(trees, name_codes, taxonomy, PARTNERS), range(forest.tree_count)
    )


def _rooted(trees: Profile, positions: Ints, settled: Container[int]) -> Profile:
    roots = arrays.ints_of(
        ESTIMATED if root == ROOTLESS and tree in settled else root
        for tree, root in enumerate(trees.roots)
    )
    return trees.with_edges(*rooted_at(*trees.edges, positions))._replace(roots=roots)


def _rooted_by_their_tops(trees: Profile, name_codes: Ints, taxonomy: Forest | None) -> Profile:
    """The components whose tops fit together stay rootless."""
    forest, component = trees.forest, find_components(trees.forest).of_tree
    leaves = max(TOP_LEAVES, TOP_LEAVES_EACH * forest.tree_count)
    partners = max(FEWEST_PARTNERS, PARTNERS * TOP_LEAVES // leaves)
    is_kept = gather(nearest_to_roots(forest, name_codes, leaves), forest.species)
    tops, origins, lengths, _ = restrict_with_values(forest, is_kept, trees.lengths, NO_REALS)
    used = arrays.ints_of(tree for tree, size in enumerate(tops.tree_sizes()) if size > 3)
    if not used:
        return trees
    cut = Profile(tops, lengths, roots=trees.roots, names=trees.names).subset(used)
    search = RootSearch(cut.forest, cut.lengths, name_codes, arrays.where(cut.roots, ROOTLESS))
    search.sweep(FEWEST_PARTNERS, KNOWN, INFERRED, PROVISIONAL)
    in_conflict = set(compress(gather(component, used), search.disagreements))
    positions = written_roots(forest)
    for tree, found, first in zip(
        used, _positions(cut, name_codes, taxonomy, partners), cut.forest.start, strict=False
    ):
        node, is_at_node = divmod(found - 2 * first, 2)
        if component[tree] in in_conflict and trees.roots[tree] == ROOTLESS:
            positions[tree] = 2 * origins[tops.start[tree] + node] + is_at_node
    settled = {tree for tree, own in enumerate(component) if own in in_conflict}
    return _rooted(trees, positions, settled)


def _positions(trees: Profile, name_codes: Ints, taxonomy: Forest | None, partners: int) -> Ints:
    """Equal trees get the same root. Neither order nor repeating the whole input changes it."""
    forest, lengths = trees.forest, trees.lengths[:]
    for root in forest.start[:-1] if lengths else ():
        lengths[root] = 0
    sizes = zip(trees.roots, forest.tree_sizes(), strict=True)
    is_free = array("i", (root == ROOTLESS and size > 2 for root, size in sizes))
    ordered = SortedTrees(forest, name_ranks(trees.names), lengths)
    keys = list(zip(is_free, ordered.digests, strict=True))
    example, copies = {key: tree for tree, key in enumerate(keys)}, Counter(keys)
    repeats, chosen, place = gcd(*copies.values()), arrays.ints(0, 0), {}
    for key in sorted(copies):
        place[key] = len(chosen)
        chosen += arrays.ints(copies[key] // repeats, example[key])
    searched = Profile(ordered.forest, ordered.values).subset(chosen)
    is_free = gather(is_free, chosen)
    found = infer_roots(searched.forest, searched.lengths, name_codes, is_free, partners)
    if taxonomy is not None:
        found = _fitting_taxonomy(searched, name_codes, is_free, taxonomy, found, partners)

    positions, given_node = arrays.ints(0, 0), inverse(ordered.places, forest.node_count)
    for key, first in zip(keys, forest.start, strict=False):
        node, is_at_node = divmod(found[place[key]], 2)
        node = given_node[node - searched.forest.start[place[key]] + first]
        positions.append(2 * node + is_at_node)
    return positions


def _fitting_taxonomy(
    trees: Profile, name_codes: Ints, is_free: Ints, taxonomy: Forest, found: Ints, partners: int
) -> Ints:
    """Roots for which the taxonomy counts as a rooted tree, unless they cost the trees clades."""
    forest = trees.forest
    both, lengths, _ = concatenate_edges([trees, Profile(taxonomy)], forest.species_count)
    guided = infer_roots(both, lengths, name_codes, is_free + arrays.ints(1, 0), partners)[:-1]

    def clades_lost(roots: Ints) -> int:
        rooted = rooted_at(forest, NO_REALS, NO_REALS, roots)[0]
        order = surest_first(rooted, name_codes, arrays.ints(rooted.tree_count, 0))
        return len(order) - greedy_marks(rooted, order).count(1)

    return guided if guided == found or clades_lost(guided) <= clades_lost(found) else found


def infer_roots(
    forest: Forest, lengths: Reals, name_codes: Ints, is_free: Ints, partners: int
) -> Ints:
    """The position of every tree's root. The trees that are not free keep theirs."""
    search = RootSearch(forest, lengths, name_codes, is_free)
    search.sweep(partners, KNOWN, INFERRED, PROVISIONAL)
    search.sweep(partners, KNOWN, INFERRED, INFERRED)
    component = find_components(forest).of_tree
    free, compared = sums(component, is_free), sums(component, search.comparisons)
    disagreed = sums(component, search.disagreements)
    roots: Ints = search.roots
    del search
    hopeful = {c for c in free if free[c] and disagreed[c] <= MOST_DISAGREEMENT * compared[c]}
    trees = Doubtful(forest, lengths, name_codes, is_free, component)
    reconcile(trees, roots, hopeful, set(+disagreed))
    return roots
