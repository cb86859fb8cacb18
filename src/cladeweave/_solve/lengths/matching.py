"""Which node of the supertree, restricted to a tree's species, is each node of that tree?"""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints
from cladeweave._trees.forest import Forest


def _leaf_images(forest: Forest, supertree: Forest) -> Ints:
    """The supertree's leaf for each leaf of the forest, and -1 for the inner nodes."""
    leaves = arrays.ints(supertree.species_count, -1)
    leaf_of, species = arrays.view(leaves), arrays.view(supertree.species)
    for node in range(supertree.node_count):
        if species[node] >= 0:
            leaf_of[species[node]] = node
    return arrays.gather(leaves, forest.species)


def match_nodes(forest: Forest, supertree: Forest) -> Ints:
    """The lowest node of the supertree with exactly each node's species, of those of its tree.

    -1 where there is none. In the supertree's order, a matched clade's species are a run, and the
    species next to that run lie outside its common ancestor.
    """
    result = _leaf_images(forest, supertree)
    image = arrays.view(result)
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    by_place = Groups(result, supertree.node_count)
    tree_of = arrays.view(forest.tree_of_nodes())
    next_rank = arrays.view(forest.start[:])
    low = arrays.scratch(forest.node_count, forest.node_count)
    leaf_at = arrays.scratch(forest.node_count, 0)
    for place in range(supertree.node_count):
        for i in range(by_place.start[place], by_place.start[place + 1]):
            leaf = by_place.members[i]
            low[leaf] = next_rank[tree_of[leaf]]
            leaf_at[low[leaf]] = place
            next_rank[tree_of[leaf]] += 1

    high, size = arrays.scratch(forest.node_count, -1), arrays.view(forest.leaves_below())
    ancestors, end = Ancestors(supertree), arrays.view(supertree.subtree_ends())
    for tree in range(forest.tree_count):
        for node in range(start[tree + 1] - 1, start[tree] - 1, -1):
            if image[node] >= 0:
                high[node] = low[node]
            elif high[node] - low[node] + 1 == size[node]:
                top = ancestors.common(leaf_at[low[node]], leaf_at[high[node]])
                begins = low[node] == start[tree] or leaf_at[low[node] - 1] < top
                ends = high[node] + 1 == next_rank[tree] or leaf_at[high[node] + 1] >= end[top]
                if begins and ends:
                    image[node] = top
            if parent[node] >= 0:
                low[parent[node]] = min(low[parent[node]], low[node])
                high[parent[node]] = max(high[parent[node]], high[node])
    return result
