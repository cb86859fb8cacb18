"""Finding the species that occur twice in a tree."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest


def has_duplicates(forest: Forest) -> bool:
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    last_root = arrays.scratch(forest.species_count, -1)
    root = 0
    for node in range(forest.node_count):
        if parent[node] < 0:
            root = node
        if species[node] >= 0:
            if last_root[species[node]] == root:
                return True
            last_root[species[node]] = root
    return False


def mark_duplicates(
    forest: Forest, keep_nodes: Ints
) -> tuple[dict[int, list[int]], dict[int, list[int]]]:
    """Unmark all but one of the copies that form a clade, and every copy of other duplicates.

    Returns the species of the first kind and of the second, each by tree.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, keep = arrays.view(forest.species), arrays.view(keep_nodes)
    sole = arrays.view(_sole_species(forest))
    places = arrays.scratch(forest.species_count, 0)
    copies = arrays.scratch(forest.species_count, 0)
    collapsed: dict[int, list[int]] = {}
    scattered: dict[int, list[int]] = {}
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            if sole[node] >= 0 and (parent[node] < 0 or sole[parent[node]] < 0):
                places[sole[node]] += 1
        for node in range(start[tree], start[tree + 1]):
            own = species[node]
            if own >= 0:
                copies[own] += 1
                if places[own] > 1 or copies[own] > 1:
                    keep[node] = 0
                if copies[own] == 2:
                    (scattered if places[own] > 1 else collapsed).setdefault(tree, []).append(own)
        for node in range(start[tree], start[tree + 1]):
            if species[node] >= 0:
                places[species[node]] = 0
                copies[species[node]] = 0
    return collapsed, scattered


def average_copies(forest: Forest, keep_nodes: Ints, lengths: Reals) -> None:
    """Put the leaf that stands for a clade of copies at their mean distance from the root."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    keep, length = arrays.view(keep_nodes), arrays.real_view(lengths)
    sole, end = arrays.view(_sole_species(forest)), arrays.view(forest.subtree_ends())
    depth = arrays.real_view(arrays.reals(forest.node_count, 0))
    top = 0
    while top < forest.node_count:
        if sole[top] < 0 or species[top] >= 0:
            top += 1
            continue
        total, copies, kept = 0.0, 0, -1
        for node in range(top + 1, end[top]):
            depth[node] = depth[parent[node]] + length[node]
            if species[node] >= 0:
                total += depth[node]
                copies += 1
                kept = node if keep[node] else kept
        if kept >= 0:
            length[kept] += total / copies - depth[kept]
        top = end[top]


def _sole_species(forest: Forest) -> Ints:
    """Each node's only species, or -1."""
    result = forest.first_species()
    parent, sole = arrays.view(forest.parent), arrays.view(result)
    for node in range(forest.node_count - 1, -1, -1):
        if parent[node] >= 0 and sole[parent[node]] != sole[node]:
            sole[parent[node]] = -1
    return result
