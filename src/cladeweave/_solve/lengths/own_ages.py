"""The ages that each input tree gives its own nodes, counted from its youngest tip."""

from __future__ import annotations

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
    depth, level = age, arrays.scratch(forest.node_count, 0)
    for tree in range(forest.tree_count):
        root, end = start[tree], start[tree + 1]
        levels = 0
        for node in range(root + 1, end):
            depth[node] = depth[parent[node]] + length[node]
            level[node] = level[parent[node]] + 1
            levels = max(levels, level[node])
        height = shortest = depth[end - 1]
        for node in range(root, end):
            if species[node] >= 0:
                height, shortest = max(height, depth[node]), min(shortest, depth[node])
        slack = spread = height - shortest
        if spread > ALWAYS_LEVEL * height:
            slack = _rounding(length, root + 1, end, levels, abs(height))
            at_present = 0
            for node in range(root, end):
                if species[node] >= 0 and height - depth[node] <= slack:
                    at_present += 1
            # Young fossils are few. If most tips are a little off, the digits hide a rounding.
            if spread <= MOST_ROUNDING * height and size[root] >= max(MANY_TIPS, 2 * at_present):
                slack = spread
            levelled[tree] = 1 if spread <= slack else 0
        for node in range(root, end):
            if species[node] >= 0 and height - depth[node] > slack:
                age[node] = height - depth[node]
                older[tree] += 1
            else:
                age[node] = 0
        for node in range(end - 1, root - 1, -1):
            age[node] /= size[node]
            if node > root:
                age[parent[node]] += (age[node] + length[node]) * size[node]
    return ages, older_tips, levelled


def _rounding(length: Vector, first: int, end: int, levels: int, height: float) -> float:
    """How far two paths may differ by rounding, to decimal places or to significant digits."""
    scale, widest = 1.0, 1.0
    for node in range(first, end):
        shifted, own_scale = abs(length[node]), 1.0
        while shifted < 1e11 and own_scale < 1e300 and not _is_whole(shifted):
            own_scale *= 10
            shifted = abs(length[node]) * own_scale
        scale, widest = max(scale, own_scale), max(widest, shifted)
    if scale == 1:  # whole numbers are taken as exact
        return 0.0
    last_digit = 1.0
    while widest >= 10:
        widest /= 10
        last_digit /= 10
    return min(levels / scale + height * last_digit, MOST_ROUNDING * height)


def _is_whole(value: float) -> bool:
    nearest = (value + 2.0**52) - 2.0**52  # doubles of that size have no fraction
    return abs(value - nearest) <= 1e-13 * value
