"""Semi-labelled trees as users see them."""

from __future__ import annotations

from collections import defaultdict
from itertools import repeat

from cladeweave._trees import arrays
from cladeweave._trees.newick_writer import newick_label, write_trees
from cladeweave._trees.profile import Profile
from cladeweave._trees.semi_labelled import named_inner_nodes, without_inner_names


def newick(trees: Profile, exact: bool, clade_names: dict[int, str]) -> str:
    """One tree a line, with its lengths."""
    labels = map(newick_label, clade_names.values(), repeat(exact))
    of_node = defaultdict(str, zip(clade_names, labels, strict=True))
    after_clade = of_node.__getitem__ if of_node else None
    return write_trees(trees.forest, trees.names, exact, after_clade, trees.lengths)


def names_apart(trees: Profile) -> tuple[Profile, dict[int, str]]:
    """The trees with names only at their leaves, and the names of the other nodes.

    Every node of a unary chain comes with the chain's length, which only the lowest keeps.
    """
    forest, lengths, nodes = trees.forest, trees.lengths, named_inner_nodes(trees.forest)
    if lengths and nodes:
        lengths, ends = lengths[:], forest.subtree_ends()
        for node in nodes:
            if ends[node] == ends[node + 1]:
                lengths[node] *= 0  # no length stays none
    texts = map(trees.names.__getitem__, arrays.gather(forest.species, nodes))
    plain = trees._replace(forest=without_inner_names(forest), lengths=lengths)
    return plain, dict(zip(nodes, texts, strict=True))
