"""What the shape of a tree says of its root."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest

# Up to three leaves say nothing. THREE_WAY is otherwise binary, as unrooted trees are written.
TOO_SMALL, TWO_WAY, THREE_WAY, UNRESOLVED = 0, 1, 2, 3


def root_shapes(forest: Forest) -> Ints:
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species = arrays.view(forest.species)
    result = arrays.ints(forest.tree_count, TOO_SMALL)
    for tree in range(forest.tree_count):
        leaves = at_root = 0
        for node in range(start[tree], start[tree + 1]):
            leaves += 1 if species[node] >= 0 else 0
            at_root += 1 if parent[node] == start[tree] else 0
        if leaves > 3:
            is_binary = at_root == 3 and start[tree + 1] - start[tree] == 2 * leaves - 2
            result[tree] = TWO_WAY if at_root == 2 else THREE_WAY if is_binary else UNRESOLVED
    return result
