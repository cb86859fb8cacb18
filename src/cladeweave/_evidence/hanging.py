"""Trees that a single species joins to the rest of their component."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector
from cladeweave._trees.forest import Forest


def hanging_groups(forest: Forest) -> list[tuple[int, int, int, int]]:
    """For each group: one of its trees, their number, the species, and a tree of the rest.

    Such a species is a cut vertex of the graph of trees and species, found by Hopcroft and
    Tarjan's search. The rest is the side with the component's largest tree, where that starts.
    """
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    trees, size = forest.tree_count, arrays.view(forest.tree_sizes())
    leaves, tree_of = Groups(forest.species, forest.species_count), forest.tree_of_nodes()
    tree_at = arrays.view(arrays.gather(tree_of, leaves.in_order))
    del tree_of
    # Vertices are the trees, and then the species.
    order, low = arrays.scratch(trees + forest.species_count, 0), IntVector()
    path, place, trees_before = IntVector(), IntVector(), IntVector()
    by_size = arrays.view(_largest_first(forest))
    found, visited, visited_trees = [], 0, 0
    for root in range(trees):
        vertex = by_size[root]
        while not order[vertex] or path.size:
            if not order[vertex]:
                visited += 1
                order[vertex] = visited
                path.push(vertex)
                low.push(visited)
                place.push(start[vertex] if vertex < trees else leaves.start[vertex - trees])
                trees_before.push(visited_trees)
                visited_trees += 1 if vertex < trees else 0
            top = path.size - 1
            here, i, least = path.data[top], place.data[top], low.data[top]
            stop = start[here + 1] if here < trees else leaves.start[here - trees + 1]
            while i < stop and order[vertex]:
                if here >= trees or species[i] >= 0:
                    vertex = tree_at[i] if here >= trees else trees + species[i]
                    if order[vertex]:
                        least = min(least, order[vertex])
                i += 1
            place.data[top], low.data[top] = i, least
            if order[vertex]:
                path.size = place.size = low.size = trees_before.size = top
                if top:
                    low.data[top - 1] = min(low.data[top - 1], least)
                    joint = path.data[top - 1]
                    if here < trees and least >= order[joint] and size[here] > 1:
                        count = visited_trees - trees_before.data[top]
                        found.append((here, count, joint - trees, path.data[top - 2]))
    return sorted(found)


def _largest_first(forest: Forest) -> Ints:
    sizes = forest.tree_sizes()
    size, largest = arrays.view(sizes), max(sizes, default=0)
    for tree in range(len(size)):
        size[tree] = largest - size[tree]
    return Groups(sizes, largest + 1).in_order
