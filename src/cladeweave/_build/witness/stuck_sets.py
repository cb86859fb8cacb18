"""The sets of species that BUILD cannot split, and the trees that hold them together."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector, UnionFind
from cladeweave._trees.forest import Forest


def smallest_stuck_sets(stuck: Ints, components: Ints) -> Ints:
    """Mark the species of one stuck set in each component: the smallest, then the first."""
    label, component = arrays.view(stuck), arrays.view(components)
    size = arrays.view(arrays.tally(stuck, max(stuck, default=0) + 1))
    chosen = arrays.scratch(max(components, default=0) + 1, -1)
    for species in range(len(label)):
        best = chosen[component[species]]
        if label[species] >= 0 and (best < 0 or size[label[species]] < size[best]):
            chosen[component[species]] = label[species]
    result = arrays.ints(len(label), 0)
    mark = arrays.view(result)
    for species in range(len(label)):
        if label[species] >= 0 and label[species] == chosen[component[species]]:
            mark[species] = 1
    return result


def spanning_trees(forest: Forest, order: Ints) -> Ints:
    """The trees that, taken in this order, join species not yet joined by a clade."""
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, trees = arrays.view(forest.species), arrays.view(order)
    sets = UnionFind(forest.species_count)
    needed = IntVector()
    for i in range(len(trees)):
        root, previous, joined = start[trees[i]], -1, 0
        for node in range(root + 1, start[trees[i] + 1]):
            if parent[node] == root:
                previous = -1
            if species[node] >= 0:
                if previous >= 0 and sets.join(previous, species[node]):
                    joined = 1
                previous = species[node]
        if joined:
            needed.push(trees[i])
    return needed.to_array()


def trees_with_clades(forest: Forest) -> Ints:
    """A star says nothing, so it takes part in no conflict."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    found = IntVector()
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] < 0:
                found.push(tree)
                break
    return found.to_array()
