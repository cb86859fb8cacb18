"""Clades that need no trial, because one kept clade of another tree contradicts them."""

from __future__ import annotations

from cladeweave._trees.compare.overlaps import Overlaps
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import concatenate, contract
from cladeweave._build.greedy.input_clades import InputClades


def reject_contradicted(
    forest: Forest, kept_marks: Ints, clades: InputClades, waiting: Ints, work_limit: int
) -> int:
    """Returns how many of `waiting` it rejected. The limit can only leave more to a trial."""
    tree_of, node = arrays.view(forest.tree_of_nodes()), arrays.view(waiting)
    has_waiting = arrays.scratch(forest.tree_count, 0)
    for i in range(len(node)):
        if clades.is_open(node[i]):
            has_waiting[tree_of[node[i]]] = 1
    both = concatenate([forest, contract(forest, kept_marks)[0]], forest.species_count)
    overlaps = Overlaps(both, both.tree_count)
    # A tree is against a whole path of nodes: that is noted at its ends, and summed up later.
    opponents = arrays.scratch(forest.node_count, 0)
    for tree in range(forest.tree_count):
        if has_waiting[tree] and overlaps.work < work_limit:
            _meet_kept(overlaps, tree, forest.tree_count, opponents)
    for child in range(forest.node_count - 1, -1, -1):
        if clades.parent[child] >= 0:
            opponents[clades.parent[child]] += opponents[child]
    rejected = 0
    for i in range(len(node)):
        if opponents[node[i]] and clades.is_open(node[i]):
            clades.reject_untried(node[i])
            rejected += 1
    return rejected


def _meet_kept(overlaps: Overlaps, tree: int, tree_count: int, opponents: Ints) -> None:
    own, comparison = overlaps.comparison.left, overlaps.comparison
    overlaps.meet(tree)
    while overlaps.partners.size:
        partner = overlaps.partners.data[overlaps.partners.size - 1]
        if partner < tree_count or partner == tree_count + tree:
            overlaps.shared[overlaps.partners.pop()] = 0
            continue
        overlaps.next_partner()
        comparison.judge(own, comparison.right)
        for i in range(own.clade_count):
            if own.verdict[own.clades[i]] < 0:
                opponents[own.node[own.clades[i]]] += 1
                opponents[own.node[own.up[own.clades[i]]]] -= 1
