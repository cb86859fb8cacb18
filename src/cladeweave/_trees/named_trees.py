"""Semi-labelled trees as users see them."""

from __future__ import annotations

from collections import defaultdict
from itertools import repeat
from typing import NamedTuple

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.newick_writer import newick_label, write_trees
from cladeweave._trees.semi_labelled import named_inner_nodes, without_inner_names


class NamedTrees(NamedTuple):
    """Trees with names at their leaves, and beside them the names of other nodes."""

    forest: Forest
    names: list[str]
    clade_names: dict[int, str]
    lengths: Reals | None

    def newick(self, exact: bool) -> str:
        labels = map(newick_label, self.clade_names.values(), repeat(exact))
        of_node = defaultdict(str, zip(self.clade_names, labels, strict=True))
        after_clade = of_node.__getitem__ if of_node else None
        return write_trees(self.forest, self.names, exact, after_clade, self.lengths)


def named_trees(forest: Forest, names: list[str], lengths: Reals | None) -> NamedTrees:
    """Every node of a unary chain comes with the chain's length, which only the lowest keeps."""
    nodes = named_inner_nodes(forest)
    texts = map(names.__getitem__, arrays.gather(forest.species, nodes))
    if lengths and nodes:
        lengths, ends = lengths[:], forest.subtree_ends()
        for node in nodes:
            if ends[node] == ends[node + 1]:
                lengths[node] *= 0  # no length stays none
    clade_names = dict(zip(nodes, texts, strict=True))
    return NamedTrees(without_inner_names(forest), names, clade_names, lengths)


class NestedSupertree(NamedTuple):
    """The supertree with all its taxa: where one node has several, they form a unary chain."""

    tree: Forest
    names: list[str]
    origins: Ints
    """For each node, that of the supertree on species."""
    is_only_tree: bool

    def shown(self, lengths: Reals | None) -> NamedTrees:
        lengths = lengths and arrays.gather_reals(lengths, self.origins)
        return named_trees(self.tree, self.names, lengths)
