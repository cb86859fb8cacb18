"""Where names occur: under two spellings in one tree, or in one tree only."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest


def kept_apart(forest: Forest, kind_of_label: Ints, spelling_of_label: Ints) -> set[int]:
    """The kinds of label that some tree has in two spellings."""
    start, label = arrays.view(forest.start), arrays.view(forest.species)
    kind_of, spelling_of = arrays.view(kind_of_label), arrays.view(spelling_of_label)
    last_tree = arrays.scratch(forest.species_count, -1)
    last_spelling = arrays.scratch(forest.species_count, -1)
    found = set()
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            if label[node] >= 0:
                kind = kind_of[label[node]]
                if last_tree[kind] == tree and last_spelling[kind] != spelling_of[label[node]]:
                    found.add(kind)
                last_tree[kind] = tree
                last_spelling[kind] = spelling_of[label[node]]
    return found


def isolated_trees(forest: Forest) -> list[int]:
    """The trees that share no species with another."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    uses = arrays.view(arrays.tally(forest.species, forest.species_count))
    found = []
    for tree in range(forest.tree_count):
        node = start[tree]
        while node < start[tree + 1] and (species[node] < 0 or uses[species[node]] == 1):
            node += 1
        if node == start[tree + 1]:
            found.append(tree)
    return found
