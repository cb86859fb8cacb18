"""The input restricted to one clade of a supertree, in time that depends only on that clade."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors, images
from cladeweave._trees.arrays import Groups, Ints, IntVector, Sorter
from cladeweave._trees.forest import Forest


class Neighbourhoods:
    def __init__(self, forest: Forest, supertree: Forest) -> None:
        """The supertree has every species. `images` has its smallest clade for each node."""
        self._species, self._end = forest.species, forest.subtree_ends()
        self._tree_of, self._ancestors = forest.tree_of_nodes(), Ancestors(forest)
        self._super_end = supertree.subtree_ends()
        self.images = images(forest, supertree)
        places = self.images[:]
        place = arrays.view(places)
        for node in range(len(place)):
            if self._species[node] < 0:
                place[node] = -1
        self._leaves = Groups(places, supertree.node_count)
        self._new_species = arrays.scratch(supertree.species_count, -1)

    def leaf_count(self, clade: int) -> int:
        return self._leaves.start[self._super_end[clade]] - self._leaves.start[clade]

    def of(self, clade: int) -> tuple[Forest, Ints, Ints]:
        """The trees on its species, the input tree behind each, and the node behind each node."""
        origins = self._induced_nodes(clade)
        origin = arrays.view(origins)
        start, parent, species, trees = IntVector(), IntVector(), IntVector(), IntVector()
        count = 0
        for i in range(len(origin)):
            above = i - 1
            while above >= 0 and self._end[origin[above]] <= origin[i]:
                above = parent.data[above]
            parent.push(above)
            if above < 0:
                start.push(i)
                trees.push(self._tree_of[origin[i]])
            old = self._species[origin[i]]
            if old >= 0 and self._new_species[old] < 0:
                self._new_species[old] = count
                count += 1
            species.push(self._new_species[old] if old >= 0 else -1)
        start.push(len(origin))
        for i in range(len(origin)):
            if self._species[origin[i]] >= 0:
                self._new_species[self._species[origin[i]]] = -1
        forest = Forest(start.to_array(), parent.to_array(), species.to_array(), count)
        return forest, trees.to_array(), origins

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
