"""Small parts of the input in which to look for a witness."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors, images
from cladeweave._trees.arrays import Groups, Ints, IntVector, Sorter, UnionFind
from cladeweave._trees.forest import Forest, ForestBuilder, induced_parents
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# The sets of species that BUILD cannot split, and the trees that hold them together.


def smallest_stuck_sets(stuck: Ints, components: Ints) -> Ints:
    """Mark the species of one stuck set in each component: the smallest, then the first."""
    label, component = arrays.view(stuck), arrays.view(components)
    size = arrays.view(arrays.tally(stuck, max(stuck, default=0) + 1))
    chosen = arrays.scratch(max(components, default=0) + 1, -1)
    for species in range(len(label)):
        best = chosen[component[species]]
        if label[species] >= 0 and (best < 0 or size[label[species]] < size[best]):
            chosen[component[species]] = label[species]
    mark = arrays.scratch(len(label), 0)
    for species in range(len(label)):
        if label[species] >= 0 and label[species] == chosen[component[species]]:
            mark[species] = 1
    return arrays.behind(mark)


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
            if species[node] != NO_SPECIES:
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
            if species[node] == NO_SPECIES:
                found.push(tree)
                break
    return found.to_array()


# The input restricted to one clade of a supertree, in time that depends only on that clade.


class Neighbourhoods:
    def __init__(self, forest: Forest, supertree: Forest) -> None:
        """The supertree has every species. `images` has its smallest clade for each node."""
        self._species, self._ends = forest.species, forest.subtree_ends()
        self._tree_of, self._ancestors = forest.tree_of_nodes(), Ancestors(forest)
        self._super_end = supertree.subtree_ends()
        self.images = images(forest, supertree)
        places = self.images[:]
        place = arrays.view(places)
        for node in range(len(place)):
            if self._species[node] == NO_SPECIES:
                place[node] = -1
        self._leaves = Groups(places, supertree.node_count)
        self._new_species = arrays.scratch(supertree.species_count, -1)

    def leaf_count(self, clade: int) -> int:
        return self._leaves.start[self._super_end[clade]] - self._leaves.start[clade]

    def of(self, clade: int) -> tuple[Forest, Ints, Ints]:
        """The trees on its species, the input tree behind each, and the node behind each node."""
        origins = self._induced_nodes(clade)
        origin, parent = arrays.view(origins), arrays.view(induced_parents(origins, self._ends))
        out, trees, count = ForestBuilder(), IntVector(), 0
        for i in range(len(origin)):
            if parent[i] == NO_PARENT:
                out.begin_tree()
                trees.push(self._tree_of[origin[i]])
            old = self._species[origin[i]]
            if old >= 0 and self._new_species[old] < 0:
                self._new_species[old] = count
                count += 1
            out.add(parent[i], self._new_species[old] if old >= 0 else NO_SPECIES)
        for i in range(len(origin)):
            if self._species[origin[i]] != NO_SPECIES:
                self._new_species[self._species[origin[i]]] = -1
        return out.forest(count), trees.to_array(), origins

    def _induced_nodes(self, clade: int) -> Ints:
        """The leaves, and the common ancestors of neighbouring ones, in preorder."""
        leaves = count = self.leaf_count(clade)
        sorter, nodes = Sorter(2 * leaves), IntVector()
        for i in range(leaves):
            sorter.keys[i] = self._leaves.members[self._leaves.start[clade] + i]
        sorter.sort(leaves)
        for i in range(1, leaves):
            if self._tree_of[sorter.keys[i - 1]] == self._tree_of[sorter.keys[i]]:
                sorter.keys[count] = self._ancestors.common(sorter.keys[i - 1], sorter.keys[i])
                count += 1
        sorter.sort(count)
        for i in range(count):
            if i == 0 or sorter.keys[i] != sorter.keys[i - 1]:
                nodes.push(sorter.keys[i])
        return nodes.to_array()
