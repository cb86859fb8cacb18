"""The ages that each input tree gives its own nodes, counted from its youngest tip."""

from __future__ import annotations

from math import inf

from cladeweave._solve.lengths.vectors import Vector
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest

ALWAYS_LEVEL = 1e-4
"""A tree whose tips all lie within this share of its height is ultrametric."""
MOST_ROUNDING = 1e-2
"""No larger share of the height is put down to rounding."""
MANY_TIPS = 10


def own_ages(forest: Forest, length: Vector) -> tuple[Reals, Ints, Ints]:
    """The ages; for each tree the number of tips before its present; and which were levelled.

    A tip is at the present if rounding can explain its age. An inner node's age is the mean of
    those by way of each of its tips, which evens that rounding out.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, size = arrays.view(forest.species), arrays.view(forest.leaves_below())
    ages, older_tips = arrays.reals(forest.node_count, 0), arrays.ints(forest.tree_count, 0)
    age, older = arrays.real_view(ages), arrays.view(older_tips)
    levelled = arrays.ints(forest.tree_count, 0)
    depths, depth, is_older = ages, age, arrays.scratch(forest.node_count, 0)
    for tree in range(forest.tree_count):
        root, end = start[tree], start[tree + 1]
        for node in range(root + 1, end):
            depth[node] = depth[parent[node]] + length[node]
        height = shortest = depth[end - 1]
        for node in range(root, end):
            if species[node] >= 0:
                height, shortest = max(height, depth[node]), min(shortest, depth[node])
        spread = height - shortest
        if spread > ALWAYS_LEVEL * height:
            _mark_older_tips(forest, length, depths, tree, is_older)
            slack, at_present = MOST_ROUNDING * abs(height), 0
            for node in range(root, end):
                is_older[node] |= height - depth[node] > slack
                if species[node] >= 0 and not is_older[node]:
                    at_present += 1
            # Young fossils are few. If most tips are a little off, the digits hide a rounding.
            if spread <= MOST_ROUNDING * height and size[root] >= max(MANY_TIPS, 2 * at_present):
                at_present = size[root]
                is_older[root:end] = arrays.scratch(end - root, 0)
            levelled[tree] = 1 if at_present == size[root] else 0
        for node in range(root, end):
            if species[node] >= 0 and is_older[node]:
                age[node] = height - depth[node]
                older[tree] += 1
            else:
                age[node] = 0
        for node in range(end - 1, root - 1, -1):
            age[node] /= size[node]
            if node > root:
                age[parent[node]] += (age[node] + length[node]) * size[node]
    return ages, older_tips, levelled


def _mark_older_tips(
    forest: Forest, length: Vector, depths: Reals, tree: int, is_older: Ints
) -> None:
    """Those that fall short of another tip by more than rounding on the path between them."""
    parent, depth = arrays.view(forest.parent), arrays.real_view(depths)
    root, count = forest.start[tree], forest.start[tree + 1] - forest.start[tree]
    decimal, digit = _precision(length, root + 1, root + count)
    error, reach = (
        arrays.real_view(arrays.reals(count, 0)),
        arrays.real_view(arrays.reals(count, -inf)),
    )
    for i in range(1, count):
        own = max(decimal, abs(length[root + i]) * digit) / 2 + abs(depth[root + i]) * 1e-13
        error[i] = error[parent[root + i] - root] + own
    for i in range(count - 1, -1, -1):
        if reach[i] == -inf:
            reach[i] = depth[root + i] - error[i]
        if i:
            reach[parent[root + i] - root] = max(reach[parent[root + i] - root], reach[i])
    # From here on, `reach` is the least that a tip below the node must reach with its own error.
    for i in range(count):
        above = reach[parent[root + i] - root] if i else -inf
        is_older[root + i] = 1 if depth[root + i] + error[i] < above else 0
        reach[i] = max(above, reach[i] + 2 * error[i])


def _precision(length: Vector, first: int, end: int) -> tuple[float, float]:
    """The last decimal place, and the last significant digit as a share of a length."""
    scale, widest = 1.0, 1.0
    for node in range(first, end):
        shifted, own_scale = abs(length[node]), 1.0
        while shifted < 1e11 and own_scale < 1e300 and not _is_whole(shifted):
            own_scale *= 10
            shifted = abs(length[node]) * own_scale
        scale, widest = max(scale, own_scale), max(widest, shifted)
    if scale == 1:  # whole numbers are taken as exact
        return 0.0, 0.0
    last_digit = 1.0
    while widest >= 10:
        widest /= 10
        last_digit /= 10
    return 1 / scale, last_digit


def _is_whole(value: float) -> bool:
    nearest = (value + 2.0**52) - 2.0**52  # doubles of that size have no fraction
    return abs(value - nearest) <= 1e-13 * value
