"""Roots input trees as the supertree does, which leaves their distances as they are."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.rerooter import rooted_at


def reroot_like(
    supertree: Forest, forest: Forest, lengths: Reals, places: Ints, chosen: Ints
) -> tuple[Forest, Reals]:
    """Root the chosen trees on the edge that best parts their species as the supertree first does.

    Where it parts them in three or more, the root goes to the end of that edge where they meet.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, size = arrays.view(forest.species), arrays.view(forest.leaves_below())
    place, is_chosen = arrays.view(places), arrays.view(chosen)
    end = arrays.view(supertree.subtree_ends())
    children = Groups(supertree.parent, supertree.node_count)
    inside = arrays.scratch(forest.node_count, 0)
    positions = arrays.ints(forest.tree_count, 0)
    position = arrays.view(positions)
    for tree in range(forest.tree_count):
        root, stop = start[tree], start[tree + 1]
        position[tree] = 2 * root + 1
        if not is_chosen[tree]:
            continue
        first = last = place[stop - 1]
        for node in range(root, stop):
            if species[node] >= 0:
                first, last = min(first, place[node]), max(last, place[node])
        first_end = end[_child_towards(children, place[root], first)]
        last_start = _child_towards(children, place[root], last)
        in_two = True
        for node in range(stop - 1, root, -1):
            if species[node] >= 0:
                inside[node] = 1 if place[node] < first_end else 0
                in_two = in_two and not first_end <= place[node] < last_start
            inside[parent[node]] += inside[node]
        fewest = size[root]
        for node in range(root + 1, stop):
            misplaced = size[node] - 2 * inside[node] + inside[root]
            errors = min(misplaced, size[root] - misplaced)
            if errors < fewest:
                meeting = parent[node] if errors == misplaced or species[node] >= 0 else node
                position[tree], fewest = 2 * node if in_two else 2 * meeting + 1, errors
    rerooted, lengths, _ = rooted_at(forest, lengths, arrays.reals(0, 0), positions)
    return rerooted, lengths


def _child_towards(children: Groups, node: int, descendant: int) -> int:
    low, high = children.start[node], children.start[node + 1]
    while high - low > 1:
        middle = (low + high) >> 1
        if children.members[middle] <= descendant:
            low = middle
        else:
            high = middle
    return children.members[low]
