"""Subtrees on disjoint species to one tree, and back."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector
from cladeweave._trees.forest import Forest, single_tree


def join_roots(subtrees: Forest) -> Forest:
    """The children of all roots under one root, as BUILD gives for the whole input.

    Hanging each subtree whole would assert clades that no input supports.
    """
    if subtrees.tree_count == 1:
        return subtrees
    parent, species = arrays.view(subtrees.parent), arrays.view(subtrees.species)
    out_parent, out_species = IntVector(), IntVector()
    out_parent.push(-1)
    out_species.push(-1)
    for node in range(subtrees.node_count):
        above = parent[node]
        if above >= 0 or species[node] >= 0:
            at_top = above < 0 or parent[above] < 0
            out_parent.push(0 if at_top else out_parent.size - (node - above))
            out_species.push(species[node])
    return single_tree(out_parent.to_array(), out_species.to_array(), subtrees.species_count)


def part_root(tree: Forest, component_of: Ints, count: int) -> Forest:
    """The inverse of `join_roots`: tree c is the subtree of the species in component c."""
    if count == 1:
        return tree
    parent, species = arrays.view(tree.parent), arrays.view(tree.species)
    owners = arrays.gather(component_of, tree.first_species())
    owners[0] = -1
    nodes = Groups(owners, count)
    start, out_parent, out_species = IntVector(), IntVector(), IntVector()
    for component in range(count):
        start.push(out_parent.size)
        root = -1
        if nodes.start[component + 1] - nodes.start[component] > 1:
            root = out_parent.size
            out_parent.push(-1)
            out_species.push(-1)
        for i in range(nodes.start[component], nodes.start[component + 1]):
            node = nodes.members[i]
            out_parent.push(root if parent[node] == 0 else out_parent.size - (node - parent[node]))
            out_species.push(species[node])
    start.push(out_parent.size)
    return Forest(
        start.to_array(), out_parent.to_array(), out_species.to_array(), tree.species_count
    )


def from_parents(parents: Ints, species: Ints, species_count: int) -> tuple[Forest, Ints]:
    """The tree below node 0 of nodes in any order, and the old node behind each new one."""
    children, stack, origins = Groups(parents, len(parents)), IntVector(), IntVector()
    places = arrays.ints(len(parents), -1)
    place = arrays.view(places)
    stack.push(0)
    while stack.size:
        node = stack.pop()
        place[node] = origins.size
        origins.push(node)
        for i in range(children.start[node + 1] - 1, children.start[node] - 1, -1):
            stack.push(children.members[i])
    old = origins.to_array()
    new_parents = arrays.gather(places, arrays.gather(parents, old))
    return single_tree(new_parents, arrays.gather(species, old), species_count), old
