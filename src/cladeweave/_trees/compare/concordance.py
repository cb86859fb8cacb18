"""Every tree of a forest compared with one reference tree, clade by clade."""

from __future__ import annotations

from collections.abc import Sequence

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.compare.comparison import Comparison
from cladeweave._trees.forest import Forest


class Observer:
    """Is shown each tree that shares three species with the reference, both judged."""

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        """The tree is `comparison.left`. `disputed` says if the reference contradicts any of it."""


class Concordance:
    """Near-linear in the forest and the reference. Species the reference lacks are ignored.

    `verdicts` has for each forest node 1 if the reference holds its clade, -1 if it contradicts
    it, else 0. `contradictions` has five numbers for each -1: that node, a reference node against
    it, and three species (see `Comparison.explain`).

    `reference_verdicts` is the other direction, four numbers each: a tree, its verdict, and a
    stretch of reference nodes, from the first up to but without the second, that look the same to
    that tree.
    """

    def __init__(
        self, forest: Forest, reference: Forest, observers: Sequence[Observer] = ()
    ) -> None:
        self.observers = list(observers)
        self.verdicts = arrays.ints(forest.node_count, 0)
        self.contradictions, self.reference_verdicts = IntVector(), IntVector()
        self.verdict, self.species = self.verdicts, forest.species
        largest = max(forest.tree_sizes(), default=0)
        self.comparison = Comparison(Ancestors(forest), Ancestors(reference), largest)
        self._compare_all(forest, reference)

    def _compare_all(self, forest: Forest, reference: Forest) -> None:
        start = arrays.view(forest.start)
        leaf_of = arrays.view(species_leaves(reference, forest.species_count))
        comparison = self.comparison
        for tree in range(forest.tree_count):
            shared = 0
            for node in range(start[tree], start[tree + 1]):
                if self.species[node] >= 0 and leaf_of[self.species[node]] >= 0:
                    comparison.left.node[shared] = node
                    comparison.right.node[shared] = leaf_of[self.species[node]]
                    shared += 1
            if shared >= 3:
                comparison.load(shared)
                earlier = self.contradictions.size
                self._judge_tree()
                self._judge_reference(tree)
                for observer in self.observers:
                    observer.see(tree, comparison, self.contradictions.size > earlier)

    def _judge_tree(self) -> None:
        comparison, own = self.comparison, self.comparison.left
        comparison.judge(own, comparison.right)
        for i in range(own.clade_count):
            clade = own.clades[i]
            self.verdict[own.node[clade]] = own.verdict[clade]
            if own.verdict[clade] < 0:
                self.contradictions.push(own.node[clade])
                self.contradictions.push(comparison.explain(own, comparison.right, clade))
                self.contradictions.push(self.species[own.node[comparison.inside]])
                self.contradictions.push(self.species[own.node[comparison.apart]])
                self.contradictions.push(self.species[own.node[comparison.outsider]])

    def _judge_reference(self, tree: int) -> None:
        reference = self.comparison.right
        self.comparison.judge(reference, self.comparison.left)
        for i in range(reference.clade_count):
            clade = reference.clades[i]
            if reference.verdict[clade]:
                self.reference_verdicts.push(tree)
                self.reference_verdicts.push(reference.verdict[clade])
                self.reference_verdicts.push(reference.node[clade])
                self.reference_verdicts.push(reference.node[reference.up[clade]])


def species_leaves(tree: Forest, species_count: int) -> Ints:
    """The leaf of each species, or -1; for at least `species_count` of them."""
    result = arrays.ints(max(species_count, tree.species_count), -1)
    leaf_of, species = arrays.view(result), arrays.view(tree.species)
    for node in range(tree.node_count):
        if species[node] >= 0:
            leaf_of[species[node]] = node
    return result
