"""Roots for the trees of a sample: they have one say in the search, and then share one root.

Roots of their own would hide the splits that they have in common.
"""

from __future__ import annotations

from collections import Counter

from cladeweave._prepare.roots.inference import with_inferred_roots
from cladeweave._trees import arrays, codes
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.canonical import SortedTrees
from cladeweave._trees.components import find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import ESTIMATED, ROOTLESS, Profile, in_input_order
from cladeweave._trees.rerooter import Rerooter
from cladeweave._trees.reshape import name_ranks


def with_shared_roots(
    trees: Profile, name_codes: Ints, taxonomy: Forest | None, are_genes: bool
) -> Profile:
    """Trees that nothing can root are rooted on an edge that all have, so clades are splits."""
    alone = [] if are_genes or taxonomy else _unrooted_on_same_species(trees)
    taken = {tree for own in alone for tree in own}
    samples = alone + [own for own in trees.sampled() if own[0] not in taken]
    if not samples:
        return with_inferred_roots(trees, name_codes, taxonomy, are_genes)
    count, ordered = trees.forest.tree_count, name_ranks(trees.names)
    digests = SortedTrees(trees.forest, ordered, trees.lengths).digests
    stands_for, is_searched = {}, arrays.ints(count, 1)
    for own in samples:
        copies = Counter(digests[tree] for tree in own)
        usual = min(own, key=lambda tree: (-copies[digests[tree]], digests[tree]))
        # Where the trees are alone, its copies take part, so that repeating all changes nothing.
        for tree in own:
            is_copy = tree in taken and digests[tree] == digests[usual]
            is_searched[tree] = tree == usual or is_copy
        if not all(map(is_searched.__getitem__, own)):
            stands_for[usual] = own
    searched = arrays.marked(is_searched)
    found = with_inferred_roots(trees.subset(searched), name_codes, taxonomy, are_genes)
    others = arrays.indices_of(is_searched, 0)
    edges = in_input_order([(searched, found), (others, trees.subset(others))]).edges

    sides, splits = dict[int, Ints](), _Splits(edges[0], name_codes)
    for usual, own in stands_for.items():
        side = splits.side(usual, own if usual in taken else [])
        sides.update((tree, side) for tree in own if trees.roots[tree] == ROOTLESS)
    rerooter, choices = Rerooter(*edges), arrays.ints(trees.forest.species_count, -1)
    for tree in range(count):
        arrays.mark(choices, side := sides.get(tree, choices[:0]), 0)
        if side and rerooter.first_outgroup(tree, choices) == 0:
            rerooter.on_outgroup(tree, choices, 0, name_codes)
        else:
            rerooter.copy(tree)
        arrays.mark(choices, side, -1)
    roots = arrays.ints_of(ESTIMATED if root == ROOTLESS else root for root in trees.roots)
    return trees.with_edges(*rerooter.finish())._replace(roots=roots)


def _unrooted_on_same_species(trees: Profile) -> list[list[int]]:
    """The components that have several trees, and only such."""
    components, sizes = find_components(trees.forest), trees.forest.tree_sizes()
    return [
        own.tolist()
        for component, species in enumerate(arrays.tally(components.of_species, components.count))
        if len(own := components.trees.of(component)) > 1
        and gather(trees.roots, own).count(ROOTLESS) == len(own)
        and gather(sizes, own).count(species) == len(own)
    ]


class _Splits:
    def __init__(self, forest: Forest, name_codes: Ints) -> None:
        self.forest, self.size, self.end = forest, forest.leaves_below(), forest.subtree_ends()
        self.code, self.by_names = codes.clade_codes(forest), codes.clade_codes(forest, name_codes)

    def side(self, tree: int, others: list[int]) -> Ints:
        """The species on the smaller side of the edge nearest to its root that all others have."""
        start, code = self.forest.start, self.code
        root, end = start[tree : tree + 2]
        common = set(code[root + 1 : end])
        for other in others:
            common.update([codes.add(code[root], -own) for own in common])
            common.intersection_update(code[start[other] : start[other + 1]])
        common.update([codes.add(code[root], -own) for own in common])
        nodes = (node for node in range(root + 1, end) if code[node] in common)
        top = max(nodes, key=lambda node: (self.size[node], self.by_names[node]), default=root)
        species = self.forest.species
        below, rest = species[top : self.end[top]], species[root:top] + species[self.end[top] : end]
        smaller = below if 2 * self.size[top] <= self.size[root] else rest
        return arrays.ints_of(own for own in smaller if own >= 0)
