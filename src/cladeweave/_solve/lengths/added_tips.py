"""Lengths for the species that only a classification places, where lengths are no ages."""

from __future__ import annotations

from collections.abc import Container

from cladeweave._solve.lengths.result import INTERPOLATED, UNKNOWN, Lengths
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest


def with_added_tips(tree: Forest, fit: Lengths, added: Container[int]) -> Lengths:
    """Each ends as far below its node as the other tips there do, on average."""
    count, lengths, basis = tree.node_count, fit.lengths[:], fit.basis[:]
    tips, total, levels = arrays.ints(count, 0), arrays.reals(count, 0), arrays.ints(count, 1)
    for node in range(count - 1, 0, -1):
        above = tree.parent[node]
        tips[node] += tree.species[node] >= 0 and tree.species[node] not in added
        tips[above] += tips[node]
        total[above] += total[node] + tips[node] * lengths[node]
        levels[above] = max(levels[above], levels[node] + 1)
    height = arrays.reals(count, 0)
    for node, above in enumerate(tree.parent):
        if tips[node]:
            height[node] = total[node] / tips[node]
        elif basis[node] == UNKNOWN:
            lengths[node], basis[node] = height[above] / levels[node], INTERPOLATED
            height[node] = height[above] - lengths[node]
    return fit._replace(lengths=lengths, estimates=lengths, basis=basis)
