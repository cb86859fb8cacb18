"""Species that occur twice in a tree: finding them, and giving each one leaf."""

from __future__ import annotations

from math import nan

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector, Reals, Sorter, UnionFind
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# Finding the species that occur twice in a tree.


def has_duplicates(forest: Forest) -> bool:
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    last_root = arrays.scratch(forest.species_count, -1)
    root = 0
    for node in range(forest.node_count):
        if parent[node] == NO_PARENT:
            root = node
        if species[node] != NO_SPECIES:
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
            if sole[node] >= 0 and (parent[node] == NO_PARENT or sole[parent[node]] < 0):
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
            if species[node] != NO_SPECIES:
                places[species[node]] = 0
                copies[species[node]] = 0
    return collapsed, scattered


def average_copies(forest: Forest, keep_nodes: Ints, lengths: Reals) -> None:
    """Put the leaf that stands for a clade of copies at their mean distance from the root."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    keep, length = arrays.view(keep_nodes), arrays.real_view(lengths)
    sole, end = arrays.view(_sole_species(forest)), arrays.view(forest.subtree_ends())
    depth = arrays.real_scratch(forest.node_count, 0)
    top = 0
    while top < forest.node_count:
        if sole[top] < 0 or species[top] != NO_SPECIES:
            top += 1
            continue
        total, copies, kept = 0.0, 0, -1
        for node in range(top + 1, end[top]):
            depth[node] = depth[parent[node]] + length[node]
            if species[node] != NO_SPECIES:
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
        if parent[node] != NO_PARENT and sole[parent[node]] != sole[node]:
            sole[parent[node]] = -1
    return result


# One tree of species from a tree of individuals, by the shallowest divergences.
#
# Two sets of species join at the lowest node where any of their individuals meet (Maddison &
# Knowles 2006), since lineages cannot meet before their species do. If the individuals of each
# species form a clade, that is the tree with those clades collapsed.


HEIGHT_STEPS = 1 << 30


def join_individuals(forest: Forest, lengths: Reals, support: Reals) -> tuple[Forest, Reals, Reals]:
    """A leaf lies at the mean depth of its individuals, and a node no deeper than its children."""
    joiner = _Joiner(forest, lengths, support)
    for tree in range(forest.tree_count):
        joiner.add(tree)
    return joiner.finish(forest.species_count, len(lengths) > 0, len(support) > 0)


class _Joiner:
    """A cluster is a node of the new tree. They are numbered as they arise, children first."""

    def __init__(self, forest: Forest, lengths: Reals, support: Reals) -> None:
        self.start, self.parent, self.species = forest.start, forest.parent, forest.species
        self.end, self.size = forest.subtree_ends(), forest.leaves_below()
        self.first_species = forest.first_species()
        count, room = forest.node_count, 2 * forest.leaf_count()
        self.length = lengths or arrays.reals(count, nan)
        self.support = support or arrays.reals(count, nan)
        self.depth, self.height = arrays.reals(count, 0), arrays.reals(count, 0)
        self.by_height = Sorter(2 * max(forest.tree_sizes()))
        self.leaf_cluster = arrays.ints(forest.species_count, -1)
        self.sets, self.top = UnionFind(room), arrays.count(0, room)
        self.above, self.own_species = arrays.ints(room, -1), arrays.ints(room, -1)
        self.copies, self.offset = arrays.ints(room, 0), arrays.ints(room, 0)
        self.extent = arrays.ints(room, 1)
        self.own_depth, self.own_support = arrays.reals(room, 0), arrays.reals(room, nan)
        self.count, self.out_start = 0, IntVector()
        self.met, self.met_at = IntVector(), IntVector()

    def add(self, tree: int) -> None:
        first_cluster, sorter = self.count, self.by_height
        self.out_start.push(first_cluster)
        inner = self._sort_inner_nodes(self.start[tree], self.start[tree + 1])
        for node in range(self.start[tree], self.start[tree + 1]):
            own = self.species[node]
            if own >= 0:
                if self.leaf_cluster[own] < first_cluster:
                    self.leaf_cluster[own], self.own_species[self.count] = self.count, own
                    self.count += 1
                leaf = self.leaf_cluster[own]
                self.copies[leaf] += 1
                shift = self.depth[node] - self.own_depth[leaf]
                self.own_depth[leaf] += shift / self.copies[leaf]
        # Nodes of equal height act together, so that their order does not matter.
        for i in range(inner):
            self._note_clusters(sorter.items[i])
            if i + 1 == inner or sorter.keys[i + 1] != sorter.keys[i]:
                self._join_noted()

    def _sort_inner_nodes(self, root: int, end: int) -> int:
        """By mean distance to their leaves if the tree has lengths, and then by size."""
        deepest, total = 0.0, 0.0
        for node in range(root + 1, end):
            self.depth[node] = self.depth[self.parent[node]] + self.length[node]
            deepest = max(deepest, self.depth[node], -self.depth[node])
            total += self.length[node]
        for node in range(root, end):
            self.depth[node] += total - total  # one missing length leaves the tree without any
        for node in range(end - 1, root, -1):
            reach = self.height[node] + self.length[node]
            self.height[self.parent[node]] += reach * self.size[node] / self.size[self.parent[node]]
        inner = count = end - root - self.size[root]
        for node in range(end - 1, root - 1, -1):
            if self.species[node] == NO_SPECIES:
                child = node + 1
                while child < self.end[node]:
                    self.height[node] = max(self.height[node], self.height[child])
                    child = self.end[child]
                level = 0
                if total == total and 0 < deepest < 1e300:
                    level = int(self.height[node] / deepest * HEIGHT_STEPS / 2 + 0.4142)
                count -= 1
                self.by_height.keys[count] = (level << 31) | self.size[node]
                self.by_height.items[count] = node
        self.by_height.sort(inner)
        return inner

    def _note_clusters(self, node: int) -> None:
        """Note the clusters of a node's children, unless they are all one."""
        before, child, differ = self.met.size, node + 1, False
        while child < self.end[node]:
            self.met.push(self.top[self.sets.find(self.leaf_cluster[self.first_species[child]])])
            self.met_at.push(node)
            differ = differ or self.met.data[before] != self.met.last()
            child = self.end[child]
        if not differ:
            self.met.size = self.met_at.size = before

    def _join_noted(self) -> None:
        met, met_at, first_new = self.met, self.met_at, self.count
        for i in range(1, met.size):
            if met_at.data[i] == met_at.data[i - 1]:
                self.sets.join(met.data[i], met.data[i - 1])
        for i in range(met.size):
            old, node = met.data[i], met_at.data[i]
            leader = self.sets.find(old)
            if self.top[leader] < first_new:
                self.top[leader], self.own_depth[self.count] = self.count, self.depth[node]
                self.sets.join(leader, self.count)
                self.count += 1
            new = self.top[leader]
            self.own_depth[new] = min(self.own_depth[new], self.depth[node], self.own_depth[old])
            value = self.own_support[new]
            if self.support[node] > value or value != value:
                self.own_support[new] = self.support[node]
            if self.above[old] < 0:
                self.above[old], self.offset[old] = new, self.extent[new]
                self.extent[new] += self.extent[old]
        met.size = met_at.size = 0

    def finish(
        self, species_count: int, has_lengths: bool, has_support: bool
    ) -> tuple[Forest, Reals, Reals]:
        self.out_start.push(self.count)
        parents, leaves = arrays.ints(self.count, -1), arrays.ints(self.count, -1)
        lengths, support = arrays.reals(self.count, nan), arrays.reals(self.count, nan)
        parent, species = arrays.view(parents), arrays.view(leaves)
        length, value = arrays.real_view(lengths), arrays.real_view(support)
        place = arrays.scratch(self.count, 0)
        for cluster in range(self.count - 1, -1, -1):
            above = self.above[cluster]
            place[cluster] = node = (
                cluster + 1 - self.extent[cluster]
                if above < 0
                else place[above] + self.offset[cluster]
            )
            species[node], value[node] = self.own_species[cluster], self.own_support[cluster]
            if above >= 0:
                parent[node] = place[above]
                length[node] = self.own_depth[cluster] - self.own_depth[above]
        forest = Forest(self.out_start.to_array(), parents, leaves, species_count)
        nothing = arrays.reals(0, 0)
        return forest, lengths if has_lengths else nothing, support if has_support else nothing
