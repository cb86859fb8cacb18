"""A species tree, and the bit sets of the species in its parts."""

from __future__ import annotations

from collections.abc import Iterable

from cladeweave._trees.forest import Forest


def clades_and_children(tree: Forest) -> tuple[list[int], list[list[int]]]:
    below = [1 << species if species >= 0 else 0 for species in tree.species]
    children: list[list[int]] = [[] for _ in below]
    for node in range(tree.node_count - 1, 0, -1):
        below[tree.parent[node]] |= below[node]
        children[tree.parent[node]].append(node)
    return below, children


def in_two(parts: Iterable[int]) -> tuple[int, int]:
    """The largest part and all the others, which is how a polytomy is made to have two sides."""
    *others, largest = sorted(parts, key=lambda part: (part.bit_count(), part))
    return largest, sum(others)
