"""Ages for the nodes that no tree dates."""

from __future__ import annotations

from math import inf

from cladeweave._solve.lengths.vectors import Vector
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest


def interpolate(tree: Forest, ages: Vector) -> None:
    """Space the nodes whose age is NaN evenly from their parent to their oldest dated descendant.

    A node with no dated ancestor is as old as that descendant. One with no dated descendant is
    as old as its parent.
    """
    parent = arrays.view(tree.parent)
    floor = arrays.real_view(arrays.reals(tree.node_count, -inf))
    steps = arrays.scratch(tree.node_count, 0)
    for node in range(tree.node_count - 1, 0, -1):
        if ages[node] == ages[node]:
            floor[node], steps[node] = ages[node], 0
        above = parent[node]
        if floor[node] > floor[above]:
            floor[above], steps[above] = floor[node], steps[node] + 1
        elif floor[node] == floor[above]:
            steps[above] = max(steps[above], steps[node] + 1)

    bounded = arrays.scratch(tree.node_count, 0)
    for node in range(tree.node_count):
        bounded[node] = 1 if ages[node] == ages[node] or (node and bounded[parent[node]]) else 0
        if ages[node] == ages[node]:
            continue
        if floor[node] == -inf:
            ages[node] = ages[parent[node]]
        elif bounded[node]:
            gap = ages[parent[node]] - floor[node]
            ages[node] = floor[node] + gap * steps[node] / (steps[node] + 1)
        else:
            ages[node] = floor[node]
