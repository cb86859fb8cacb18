"""The independent problems within a conflict: one for each set that BUILD cannot split."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector
from cladeweave._trees.forest import Forest

MIXED, UNSEEN = -1, -2


class StuckParts:
    """Any conflict among some of the clades lies within one stuck set, among those active there.

    The sets are packed into bundles of `least_nodes` or more. Each of `forests` has the trees
    restricted to each set of one bundle. For an active clade, `bundle` and `new_node` say where it
    is; for any other, both are -1.
    """

    def __init__(self, forest: Forest, stuck: Ints, origins: Ints, least_nodes: int) -> None:
        """`bundle` and `new_node` are indexed by the ascending `origins` of the nodes."""
        self._old_parent, self._old_species = forest.parent, forest.species
        self._end = forest.subtree_ends()
        self.bundle = arrays.ints(origins[len(origins) - 1] + 1, -1)
        self.new_node = arrays.ints(origins[len(origins) - 1] + 1, -1)
        self._bundle, self._new_node, self._origin = self.bundle, self.new_node, origins
        self._start, self._parent, self._species = IntVector(), IntVector(), IntVector()
        self._new_species = arrays.scratch(forest.species_count, -1)
        self._species_count = 0
        self.forests: list[Forest] = []
        self._copy_all(_largest_within_one_set(forest, stuck), least_nodes)

    def _copy_all(self, subtrees: Groups, least_nodes: int) -> None:
        """What one tree has of a stuck set is some children of one node."""
        for group in range(len(subtrees.start) - 1):
            low, last = subtrees.start[group], subtrees.start[group + 1]
            while low < last:
                high, above = low + 1, self._old_parent[subtrees.members[low]]
                while high < last and self._old_parent[subtrees.members[high]] == above >= 0:
                    high += 1
                self._start.push(self._parent.size)
                root = -1
                if high - low > 1:
                    root = self._parent.size
                    self._parent.push(-1)
                    self._species.push(-1)
                for i in range(low, high):
                    self._copy(subtrees.members[i], root)
                low = high
            if self._parent.size >= least_nodes:
                self._close_bundle()
        if self._parent.size:
            self._close_bundle()

    def _copy(self, top: int, root: int) -> None:
        shift, bundle = self._parent.size - top, len(self.forests)
        for node in range(top, self._end[top]):
            self._parent.push(root if node == top else self._old_parent[node] + shift)
            species = self._old_species[node]
            if species >= 0 and self._new_species[species] < 0:
                self._new_species[species] = self._species_count
                self._species_count += 1
            self._species.push(self._new_species[species] if species >= 0 else -1)
            if node > top or root >= 0:
                self._bundle[self._origin[node]] = bundle
                self._new_node[self._origin[node]] = node + shift

    def _close_bundle(self) -> None:
        self._start.push(self._parent.size)
        start, parent = self._start.to_array(), self._parent.to_array()
        self.forests.append(Forest(start, parent, self._species.to_array(), self._species_count))
        self._start.size = self._parent.size = self._species.size = self._species_count = 0


def _largest_within_one_set(forest: Forest, stuck: Ints) -> Groups:
    """The subtrees, by stuck set."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    sets, label = arrays.ints(forest.node_count, UNSEEN), arrays.view(stuck)
    within = arrays.view(sets)
    for node in range(forest.node_count - 1, -1, -1):
        if species[node] >= 0:
            within[node] = label[species[node]]
        if parent[node] >= 0:
            agrees = within[parent[node]] in (UNSEEN, within[node])
            within[parent[node]] = within[node] if agrees else MIXED
    for node in range(forest.node_count - 1, -1, -1):
        if parent[node] >= 0 and within[parent[node]] >= 0:
            within[node] = MIXED
    return Groups(sets, len(label) + 1)
