"""The input trees laid onto the supertree: their roots, their nodes and their edges."""

from __future__ import annotations

import numpy as np

from cladeweave._prepare.filters.measures import kth_largest
from cladeweave._solve.lengths.vectors import Vector
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints, Reals, UnionFind
from cladeweave._trees.forest import Forest
from cladeweave._trees.rerooter import rooted_at
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# Roots input trees as the supertree does, which leaves their distances as they are.


def reroot_like(
    supertree: Forest, forest: Forest, lengths: Reals, places: Ints, chosen: Ints
) -> tuple[Forest, Reals]:
    """Root the chosen trees on the edge that best parts their species as the supertree first does.

    Where it parts them in three or more, the root goes to the end of that edge where they meet.
    Of equally good edges the supertree's order picks one, so that of the children has no say.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, size = arrays.view(forest.species), arrays.view(forest.leaves_below())
    place, is_chosen = arrays.view(places), arrays.view(chosen)
    end = arrays.view(supertree.subtree_ends())
    children = Groups(supertree.parent, supertree.node_count)
    inside = arrays.scratch(forest.node_count, 0)
    lowest = arrays.scratch(forest.node_count, supertree.node_count)
    position = arrays.scratch(forest.tree_count, 0)
    for tree in range(forest.tree_count):
        root, stop = start[tree], start[tree + 1]
        position[tree] = 2 * root + 1
        if not is_chosen[tree]:
            continue
        first = last = place[stop - 1]
        for node in range(root, stop):
            if species[node] != NO_SPECIES:
                first, last = min(first, place[node]), max(last, place[node])
        first_end = end[children.last_up_to(place[root], first)]
        last_start = children.last_up_to(place[root], last)
        in_two = True
        for node in range(stop - 1, root, -1):
            if species[node] != NO_SPECIES:
                lowest[node] = place[node]
                inside[node] = 1 if place[node] < first_end else 0
                in_two = in_two and not first_end <= place[node] < last_start
            inside[parent[node]] += inside[node]
            lowest[parent[node]] = min(lowest[parent[node]], lowest[node])
        fewest, best = size[root] + 1, root
        for node in range(root + 1, stop):
            misplaced = size[node] - 2 * inside[node] + inside[root]
            errors = min(misplaced, size[root] - misplaced)
            if errors < fewest or (errors == fewest and lowest[node] < lowest[best]):
                best = node
                meeting = parent[node] if errors == misplaced or species[node] >= 0 else node
                position[tree], fewest = 2 * node if in_two else 2 * meeting + 1, errors
    rerooted, lengths, _ = rooted_at(forest, lengths, arrays.reals(0, 0), arrays.behind(position))
    return rerooted, lengths


# Which node of the supertree, restricted to a tree's species, is each node of that tree?


def match_nodes(forest: Forest, supertree: Forest) -> Ints:
    """The lowest node of the supertree with exactly each node's species, of those of its tree.

    -1 where there is none. In the supertree's order, a matched clade's species are a run, and the
    species next to that run lie outside its common ancestor.
    """
    leaves = arrays.inverse(supertree.species, supertree.species_count)
    result = arrays.gather(leaves, forest.species)
    image = arrays.view(result)
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    by_place = Groups(result, supertree.node_count)
    tree_of = arrays.view(forest.tree_of_nodes())
    next_rank = arrays.view(forest.start[:])
    low = arrays.scratch(forest.node_count, forest.node_count)
    leaf_at = arrays.scratch(forest.node_count, 0)
    for place in range(supertree.node_count):
        for i in range(by_place.start[place], by_place.start[place + 1]):
            leaf = by_place.members[i]
            low[leaf] = next_rank[tree_of[leaf]]
            leaf_at[low[leaf]] = place
            next_rank[tree_of[leaf]] += 1

    high, size = arrays.scratch(forest.node_count, -1), arrays.view(forest.leaves_below())
    ancestors, end = Ancestors(supertree), arrays.view(supertree.subtree_ends())
    for tree in range(forest.tree_count):
        for node in range(start[tree + 1] - 1, start[tree] - 1, -1):
            if image[node] >= 0:
                high[node] = low[node]
            elif high[node] - low[node] + 1 == size[node]:
                top = ancestors.common(leaf_at[low[node]], leaf_at[high[node]])
                begins = low[node] == start[tree] or leaf_at[low[node] - 1] < top
                ends = high[node] + 1 == next_rank[tree] or leaf_at[high[node] + 1] >= end[top]
                if begins and ends:
                    image[node] = top
            if parent[node] != NO_PARENT:
                low[parent[node]] = min(low[parent[node]], low[node])
                high[parent[node]] = max(high[parent[node]], high[node])
    return result


# The input edges as paths in the supertree: the rows of the least-squares problem.
#
# A path's length is a difference of two depths, so a row costs the same however long it is.


class Paths:
    """Tree t has the rows `start[t]` to `start[t + 1] - 1`, each from `lower` up to `upper`.

    A clade that the supertree lacks is dissolved, and its length is added to those of its
    children. If only two rows then meet at the root, they are the first two, and `forked[t]` is 1.
    Where `joined[t]` is set as well, the first row stands for both and the second counts for
    nothing, so that the place of the root between them has no say.
    """

    def __init__(self, forest: Forest, length: Vector, places: Ints, usable: Ints) -> None:
        count = forest.tree_count
        self.start, self.forked = arrays.ints(count + 1, 0), arrays.ints(count, 0)
        self.joined = arrays.ints(count, 0)
        self.lower = arrays.ints(forest.node_count, 0)
        self.upper = arrays.ints(forest.node_count, 0)
        self.given = arrays.reals(forest.node_count, 0)
        self._collect(forest, length, places, usable)

    def _collect(self, forest: Forest, length: Vector, places: Ints, usable: Ints) -> None:
        start, parent = arrays.view(forest.start), arrays.view(forest.parent)
        place, is_usable = arrays.view(places), arrays.view(usable)
        anchor = arrays.scratch(forest.node_count, 0)
        dissolved = arrays.real_scratch(forest.node_count, 0)
        row = 0
        for tree in range(forest.tree_count):
            root, first = start[tree], row
            anchor[root] = root
            at_root = 0
            for node in range(root + 1, start[tree + 1] if is_usable[tree] else 0):
                above = parent[node]
                if place[node] < 0:
                    anchor[node], dissolved[node] = anchor[above], dissolved[above] + length[node]
                    continue
                anchor[node] = node
                at = row
                if anchor[above] == root:
                    at_root += 1
                    if at_root == 2:
                        at = first + 1
                        self.lower[row], self.upper[row] = self.lower[at], self.upper[at]
                        self.given[row] = self.given[at]
                self.lower[at], self.upper[at] = place[node], place[anchor[above]]
                self.given[at] = dissolved[above] + length[node]
                row += 1
            self.forked[tree] = 1 if at_root == 2 else 0
            self.start[tree + 1] = row
        self._cut_to(row)

    def leave_out(self, is_out: Vector) -> None:
        """The two rows of a fork go together."""
        kept = first = 0
        for tree in range(len(self.forked)):
            if self.forked[tree] and is_out[first]:
                self.forked[tree] = 0
            for row in range(first, self.start[tree + 1]):
                if not is_out[row]:
                    self.lower[kept], self.upper[kept] = self.lower[row], self.upper[row]
                    self.given[kept] = self.given[row]
                    kept += 1
            first, self.start[tree + 1] = self.start[tree + 1], kept
        self._cut_to(kept)

    def _cut_to(self, count: int) -> None:
        self.lower = self.lower[:count]
        self.upper = self.upper[:count]
        self.given = self.given[:count]

    def join_where_placed(self, trusted: Vector, node_count: int) -> Vector:
        """Join the forks whose top is placed without them; trusted roots may place one for others.

        Returns for each node the first of those that rows link it with.
        """
        linked = UnionFind(node_count)
        for tree in range(len(self.forked)):
            for row in range(self.start[tree] + 2 * self.forked[tree], self.start[tree + 1]):
                linked.join(self.lower[row], self.upper[row])
        for trust in range(1, -1, -1):
            for tree in range(len(self.forked)):
                if self.forked[tree] and trusted[tree] == trust:
                    row = self.start[tree]
                    top = linked.find(self.upper[row])
                    if top in (linked.find(self.lower[row]), linked.find(self.lower[row + 1])):
                        self.joined[tree] = 1
            for tree in range(len(self.forked)):
                if self.forked[tree] and trusted[tree] == trust:
                    linked.join(self.lower[self.start[tree]], self.upper[self.start[tree]])
                    linked.join(self.lower[self.start[tree] + 1], self.upper[self.start[tree]])
        return np.asarray(linked.leaders())

    def measure(self, depth: Vector, path: Vector) -> None:
        """Set `path` to the rows' lengths."""
        for row in range(len(path)):
            path[row] = depth[self.lower[row]] - depth[self.upper[row]]
        self.fold(path)

    def fold(self, values: Vector) -> None:
        """Move the value of each joined fork's second row to its first."""
        for tree in range(len(self.joined)):
            if self.joined[tree]:
                values[self.start[tree]] += values[self.start[tree] + 1]
                values[self.start[tree] + 1] = 0

    def upper_quartiles(self, values: Vector) -> Vector:
        """Of each tree's rows, and never the largest; 0 for a tree with fewer than two."""
        out, room = arrays.real_scratch(len(self.joined), 0), arrays.real_scratch(len(values), 0)
        for tree in range(len(out)):
            count = self.start[tree + 1] - self.start[tree]
            for i in range(count):
                room[i] = values[self.start[tree] + i]
            if count > 1:
                out[tree] = kth_largest(room, count, max(2, 1 + count // 4))
        return np.asarray(arrays.behind(out))

    def products(self, first: Vector, second: Vector) -> Vector:
        """Each tree's sum, over its rows, of the product of two values."""
        out = arrays.real_scratch(len(self.joined), 0)
        for tree in range(len(out)):
            total = 0.0
            for row in range(self.start[tree], self.start[tree + 1]):
                total += first[row] * second[row]
            out[tree] = total
        return np.asarray(arrays.behind(out))

    def spread(self, values: Vector, weight: Vector, out: Vector, upper_sign: float) -> None:
        """Add the weighted values at the rows' ends: with a sign of -1, `measure` transposed."""
        for tree in range(len(self.joined)):
            first = self.start[tree]
            for row in range(first, self.start[tree + 1]):
                value = values[first if row == first + 1 and self.joined[tree] else row]
                out[self.lower[row]] += weight[tree] * value
                out[self.upper[row]] += upper_sign * weight[tree] * value

    def curvature(
        self, depth: Vector, path: Vector, weight: Vector, give: Vector, change: Vector, out: Vector
    ) -> None:
        """Measure, take away what a new rate would absorb, and spread, one tree at a time.

        This is where the solver spends its time. `change` is room for one tree's rows.
        """
        for tree in range(len(self.joined)):
            first = self.start[tree]
            count = self.start[tree + 1] - first
            along = 0.0
            for i in range(count):
                change[i] = depth[self.lower[first + i]] - depth[self.upper[first + i]]
                along += change[i] * path[first + i]
            if self.joined[tree]:
                along += change[1] * path[first]
            along *= give[tree]
            if self.joined[tree]:
                change[0] += change[1]
                change[1] = change[0] - along * path[first]
            scale = weight[tree]
            for i in range(count):
                value = scale * (change[i] - along * path[first + i])
                out[self.lower[first + i]] += value
                out[self.upper[first + i]] -= value


# The loops over a tree or a graph that NumPy cannot do.


def sum_down(parent: Vector, values: Vector) -> None:
    """Add to each node's value those of its ancestors."""
    for node in range(1, len(parent)):
        values[node] += values[parent[node]]


def sum_up(parent: Vector, values: Vector) -> None:
    """Add to each node's value those of its descendants."""
    for node in range(len(parent) - 1, 0, -1):
        values[parent[node]] += values[node]


def greatest_below(parent: Vector, values: Vector) -> None:
    """Raise each node's value to the greatest among its descendants."""
    for node in range(len(parent) - 1, 0, -1):
        values[parent[node]] = max(values[parent[node]], values[node])


def least_above(parent: Vector, values: Vector) -> None:
    """Lower each node's value to the least among its ancestors."""
    for node in range(1, len(parent)):
        values[node] = min(values[parent[node]], values[node])


def smallest_linked(first: Vector, second: Vector, count: int) -> Vector:
    """For each of `count` items, the smallest that the pairs link it with."""
    sets = UnionFind(count)
    for i in range(len(first)):
        sets.join(first[i], second[i])
    return np.asarray(sets.leaders())
