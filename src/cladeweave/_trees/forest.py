"""The data model: any number of rooted trees as three flat arrays."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES


class Forest:
    """Tree t is the nodes `start[t]` to `start[t + 1] - 1`, in preorder; it may be empty.

    `parent` is `NO_PARENT` at a root. `species` is `NO_SPECIES` at an inner node, and below
    `species_count` at a leaf.
    Once the input is prepared, no node is unary and no species occurs twice in a tree.
    """

    def __init__(self, start: Ints, parent: Ints, species: Ints, species_count: int) -> None:
        self.start = start
        self.parent = parent
        self.species = species
        self.species_count = species_count
        self.tree_count = len(start) - 1
        self.node_count = len(parent)

    def __reduce__(self) -> tuple[type[Forest], tuple[Ints, Ints, Ints, int]]:
        return Forest, (self.start, self.parent, self.species, self.species_count)

    def relabel(self, new_species: Ints, species_count: int) -> Forest:
        species = arrays.gather(new_species, self.species)
        return Forest(self.start, self.parent, species, species_count)

    def leaf_count(self) -> int:
        species = arrays.view(self.species)
        count = 0
        for node in range(self.node_count):
            count += species[node] != NO_SPECIES
        return count

    def is_binary(self) -> bool:
        """Whether no tree has a polytomy. None may be empty, or have a unary node."""
        return self.node_count == 2 * self.leaf_count() - self.tree_count

    def leaves_below(self) -> Ints:
        parent, species = arrays.view(self.parent), arrays.view(self.species)
        result = arrays.ints(self.node_count, 0)
        count = arrays.view(result)
        for node in range(self.node_count - 1, -1, -1):
            count[node] += species[node] != NO_SPECIES
            if parent[node] != NO_PARENT:
                count[parent[node]] += count[node]
        return result

    def subtree_ends(self) -> Ints:
        """The node after each node's last descendant: its next sibling, if it has one."""
        parent = arrays.view(self.parent)
        result = arrays.ints(self.node_count, 0)
        end = arrays.view(result)
        for node in range(self.node_count - 1, -1, -1):
            end[node] = max(end[node], node + 1)
            if parent[node] != NO_PARENT:
                end[parent[node]] = max(end[parent[node]], end[node])
        return result

    def first_species(self) -> Ints:
        """The species of each node's first leaf."""
        result = self.species[:]
        first = arrays.view(result)
        for node in range(self.node_count - 2, -1, -1):
            if first[node] < 0:
                first[node] = first[node + 1]
        return result

    def tree_of_nodes(self) -> Ints:
        start = arrays.view(self.start)
        result = arrays.ints(self.node_count, 0)
        tree_of = arrays.view(result)
        for tree in range(self.tree_count):
            for node in range(start[tree], start[tree + 1]):
                tree_of[node] = tree
        return result

    def tree_sizes(self) -> Ints:
        """The number of leaves of each tree."""
        start, species = arrays.view(self.start), arrays.view(self.species)
        result = arrays.ints(self.tree_count, 0)
        size = arrays.view(result)
        for tree in range(self.tree_count):
            for node in range(start[tree], start[tree + 1]):
                size[tree] += species[node] != NO_SPECIES
        return result

    def sum_by_tree(self, values: Ints) -> Ints:
        """Of a value for each node."""
        start, value = arrays.view(self.start), arrays.view(values)
        total = arrays.scratch(self.tree_count, 0)
        for tree in range(self.tree_count):
            for node in range(start[tree], start[tree + 1]):
                total[tree] += value[node]
        return arrays.behind(total)

    def clades(self) -> Ints:
        """The inner nodes other than roots: those that say something about their species."""
        parent, species = arrays.view(self.parent), arrays.view(self.species)
        result = arrays.ints(self.node_count, 0)
        found = arrays.view(result)
        count = 0
        for node in range(self.node_count):
            if species[node] == NO_SPECIES and parent[node] != NO_PARENT:
                found[count] = node
                count += 1
        return result[:count]


def single_tree(parent: Ints, species: Ints, species_count: int) -> Forest:
    return Forest(arrays.ints(1, 0) + arrays.ints(1, len(parent)), parent, species, species_count)


class ForestBuilder:
    """Takes nodes in preorder. Only a forest of several trees needs `begin_tree`."""

    def __init__(self, capacity: int = 0) -> None:
        self.start, self.parent, self.species = IntVector(), IntVector(), IntVector()
        self.parent.reserve(capacity)
        self.species.reserve(capacity)
        self.size = 0

    def begin_tree(self) -> None:
        self.start.push(self.size)

    def add(self, parent: int, species: int) -> int:
        """Returns the new node."""
        self.parent.push(parent)
        self.species.push(species)
        self.size += 1
        return self.size - 1

    def forest(self, species_count: int) -> Forest:
        start = self.start.to_array() + arrays.ints(1, self.size)
        return Forest(start, self.parent.to_array(), self.species.to_array(), species_count)

    def tree(self, species_count: int) -> Forest:
        return single_tree(self.parent.to_array(), self.species.to_array(), species_count)


def induced_parents(nodes: Ints, subtree_ends: Ints) -> Ints:
    """For each of some nodes in preorder, the place among them of its nearest ancestor."""
    node, end = arrays.view(nodes), arrays.view(subtree_ends)
    parent = arrays.scratch(len(node), -1)
    for i in range(1, len(node)):
        above = i - 1
        while above >= 0 and end[node[above]] <= node[i]:
            above = parent[above]
        parent[i] = above
    return arrays.behind(parent)
