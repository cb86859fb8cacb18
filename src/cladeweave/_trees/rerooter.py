"""Moves roots. Path lengths are kept, and a support value stays with its edge."""

from __future__ import annotations

from math import nan
from operator import sub

from cladeweave._trees import arrays, reshape
from cladeweave._trees.arrays import Ints, IntVector, Reals
from cladeweave._trees.forest import Forest, ForestBuilder
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES


class Rerooter:
    """Call one of `copy`, `on_outgroup` and `at_midpoint` for every tree in turn, then `finish`.

    A new root lies at a pivot node and divides its neighbours in two; usually one of the parts is
    a single neighbour, and the root is then simply on the edge to it.
    """

    def __init__(self, forest: Forest, lengths: Reals, support: Reals) -> None:
        self.start, self.parent, self.species = forest.start, forest.parent, forest.species
        self.end, self.size = forest.subtree_ends(), forest.leaves_below()
        self.species_count = forest.species_count
        self.has_lengths = len(lengths) > 0
        self.length = lengths[:] or arrays.reals(forest.node_count, nan)
        self.has_support = len(support) > 0
        self.support = support or arrays.reals(forest.node_count, nan)
        # These go by a node's distance from the root of the tree in hand.
        largest = max(map(sub, forest.start[1:], forest.start), default=0)
        self.outgroup_below, self.code_below = arrays.scratch(largest, 0), arrays.longs(largest, 0)
        self.height = arrays.reals(largest, 0)
        room = forest.node_count + 3 * forest.tree_count
        self.out = ForestBuilder(room)
        self.out_lengths = arrays.reals(room if self.has_lengths else 0, nan)
        self.out_support = arrays.reals(room if self.has_support else 0, nan)
        self.first_part, self.second_part = IntVector(), IntVector()
        self.pending, self.children = IntVector(), IntVector()

    def copy(self, tree: int) -> None:
        shift = self.out.size - self.start[tree]
        self.out.begin_tree()
        for node in range(self.start[tree], self.start[tree + 1]):
            above = self.parent[node] + shift if self.parent[node] != NO_PARENT else NO_PARENT
            self._emit(above, self.species[node], self.length[node], self.support[node])

    def first_outgroup(self, tree: int, choices: Ints) -> int:
        """The lowest choice among the tree's species; -1 if there is none, or nothing else."""
        choice = arrays.view(choices)
        best, count = -1, 0
        for node in range(self.start[tree], self.start[tree + 1]):
            own = choice[self.species[node]] if self.species[node] != NO_SPECIES else -1
            if own >= 0 and (best < 0 or own < best):
                best, count = own, 0
            count += 1 if own >= 0 and own == best else 0
        return best if count < self.size[self.start[tree]] else -1

    def on_outgroup(self, tree: int, choices: Ints, chosen: int, codes: Ints) -> bool:
        """Root so that the largest outgroup-free part is a clade; true if that is all the rest.

        `codes` hash the names, to break ties whatever the order of the input.
        """
        choice, code = arrays.view(choices), arrays.long_view(codes)
        root = self.start[tree]
        self._clear(tree)
        for node in range(self.start[tree + 1] - 1, root - 1, -1):
            if self.species[node] != NO_SPECIES:
                self.outgroup_below[node - root] = 1 if choice[self.species[node]] == chosen else 0
                self.code_below[node - root] = code[self.species[node]]
            if node > root:
                self.outgroup_below[self.parent[node] - root] += self.outgroup_below[node - root]
                self.code_below[self.parent[node] - root] += self.code_below[node - root]
        pivot, most, best_code = root, 0, self.code_below[0]
        for node in range(root, self.start[tree + 1]):
            free, free_code = 0, 0
            if self.outgroup_below[node - root] == self.outgroup_below[0]:
                free = self.size[root] - self.size[node]
                free_code = self.code_below[0] - self.code_below[node - root]
            child = node + 1
            while child < self.end[node]:
                if not self.outgroup_below[child - root]:
                    free += self.size[child]
                    free_code += self.code_below[child - root]
                child = self.end[child]
            if self.species[node] < 0 and (free > most or (free == most and free_code < best_code)):
                pivot, most, best_code = node, free, free_code

        self.first_part.size = self.second_part.size = 0
        child = pivot + 1
        while child < self.end[pivot]:
            (self.first_part if self.outgroup_below[child - root] else self.second_part).push(child)
            child = self.end[child]
        if pivot != root:
            above = self.outgroup_below[0] - self.outgroup_below[pivot - root]
            (self.first_part if above else self.second_part).push(self.parent[pivot])
        self._reroot(tree, pivot, nan)
        return most == self.size[root] - self.outgroup_below[0]

    def at_midpoint(self, tree: int) -> bool:
        """Root halfway along the longest path. False, with nothing done, if lengths are missing."""
        root = self.start[tree]
        apex, longest = root, 0.0
        self._clear(tree)
        for node in range(self.start[tree + 1] - 1, root, -1):
            if not -1e300 < self.length[node] < 1e300:
                return False
            reach, above = self._reach(node, root), self.parent[node]
            if reach + self.height[above - root] > longest:
                apex, longest = above, reach + self.height[above - root]
            self.height[above - root] = max(self.height[above - root], reach)
        if longest == 0:
            return False
        half, slack = longest / 2, longest * 1e-12
        pivot = below = apex
        while self.height[below - root] > half + slack:
            pivot = below
            below = pivot + 1
            while self._reach(below, root) < self.height[pivot - root] - slack:
                below = self.end[below]
        if self.height[below - root] >= half - slack:  # the midpoint is a node
            pivot = below
        self._set_apart(below, pivot)
        self._reroot(
            tree, pivot, max(self.height[pivot - root] - half, 0.0) if pivot != below else 0.0
        )
        return True

    def at_position(self, tree: int, position: int) -> None:
        """Root on the edge above node v for position 2v, and at the node for 2v + 1."""
        root, node = self.start[tree], position >> 1
        if position == 2 * root + 1:
            self.copy(tree)
            return
        pivot = node if position & 1 else self.parent[node]
        self._set_apart(node, pivot)
        offset = nan
        if pivot == root and self.first_part.size == self.second_part.size == 1:
            other = self.second_part.data[0]
            self.length[node] += self.length[other]
            self.length[other] = self.length[node] - self.length[node]
            offset = self.length[node] - self._balance_point(tree, node)
        self._reroot(tree, pivot, offset)

    def _set_apart(self, node: int, pivot: int) -> None:
        self.first_part.size = self.second_part.size = 0
        child = pivot + 1
        while child < self.end[pivot]:
            (self.first_part if child == node else self.second_part).push(child)
            child = self.end[child]
        if self.parent[pivot] != NO_PARENT:
            self.second_part.push(self.parent[pivot])

    def finish(self) -> tuple[Forest, Reals, Reals]:
        """The trees, their lengths and their support."""
        lengths, support = arrays.behind(self.out_lengths), arrays.behind(self.out_support)
        self.length = self.out_lengths = self.out_support = arrays.reals(0, 0)
        del lengths[self.out.size :], support[self.out.size :]
        forest, self.out = self.out.forest(self.species_count), ForestBuilder()
        return reshape.suppress_unary(forest, lengths, support)

    def _clear(self, tree: int) -> None:
        for i in range(self.start[tree + 1] - self.start[tree]):
            self.outgroup_below[i], self.code_below[i], self.height[i] = 0, 0, 0

    def _reach(self, node: int, root: int) -> float:
        return self.height[node - root] + max(self.length[node], 0.0)

    def _reroot(self, tree: int, pivot: int, offset: float) -> None:
        """`offset` is the root's distance from the pivot, or NaN if only its edge is known."""
        root = self.start[tree]
        left, right = root + 1, self.end[root + 1]
        if self.end[right] == self.end[root]:
            # Without its root, the two edges there are one; an edge to a leaf has no support.
            value = reshape.weaker(self.support[left], self.support[right])
            if self.species[left] != NO_SPECIES or self.species[right] != NO_SPECIES:
                value = nan
            self.support[left] = value
            self.support[right] = value
            if pivot == root or self._only_neighbour(root):
                if offset > 0 and pivot == root:
                    near = self.first_part.data[0]
                    self.length[near] -= offset
                    self.length[left + right - near] += offset
                self.copy(tree)  # the root stays, and so does the written order
                return
        self.out.begin_tree()
        new_root = self._emit(NO_PARENT, NO_SPECIES, nan, nan)
        lone = self.first_part if self.first_part.size == 1 else self.second_part
        value = nan
        if lone.size == 1 and self.first_part.size:
            edge = max(pivot, lone.data[0])
            value = self.support[edge]
            if offset != offset:
                offset = self._balance_point(tree, edge)
                offset = offset if edge == pivot else self.length[edge] - offset
            self.length[edge] -= offset
        else:
            offset = 0.0 if self.length[root + 1] == self.length[root + 1] else nan
        # The lone neighbour hangs from a unary node, whose length is added to its own.
        nothing = offset - offset
        first_stem = nothing if lone is self.first_part else offset
        self._emit_part(self.first_part, pivot, new_root, first_stem, value)
        self._emit_part(self.second_part, pivot, new_root, offset - first_stem, value)

    def _balance_point(self, tree: int, edge: int) -> float:
        """How far above a node the leaves on its two sides are equally far away, on average.

        That is the root of a time tree. If the point is not inside the edge, take the middle.
        """
        root, whole = self.start[tree], self.length[edge]
        inside, outside = self.size[edge], self.size[root] - self.size[edge]
        below = above = 0.0
        for node in range(root + 1, self.end[root]):
            if edge < node < self.end[edge]:
                below += self.length[node] * self.size[node]
            elif node < edge < self.end[node]:
                above += self.length[node] * (self.size[root] - self.size[node])
            elif node != edge:
                above += self.length[node] * self.size[node]
        if not outside:  # the edge below a unary root
            return whole / 2
        point = (whole + above / outside - below / inside) / 2
        return point if 0 < point < whole else whole / 2

    def _only_neighbour(self, node: int) -> bool:
        first, second = self.first_part, self.second_part
        return (first.size == 1 and first.data[0] == node) or (
            second.size == 1 and second.data[0] == node
        )

    def _emit_part(
        self, part: IntVector, pivot: int, new_root: int, stem: float, value: float
    ) -> None:
        pending = self.pending
        top = self._emit(new_root, NO_SPECIES, stem, value) if part.size else -1
        for i in range(part.size - 1, -1, -1):
            pending.push_three(part.data[i], pivot, top)
        while pending.size:
            above, came_from, node = pending.pop(), pending.pop(), pending.pop()
            edge = max(came_from, node)
            here = self._emit(above, self.species[node], self.length[edge], self.support[edge])
            if self.parent[node] != NO_PARENT and self.parent[node] != came_from:
                pending.push_three(self.parent[node], node, here)
            child = node + 1
            while child < self.end[node]:
                self.children.push(child)
                child = self.end[child]
            while self.children.size:  # last first, so that they leave the stack as written
                child = self.children.pop()
                if child != came_from:
                    pending.push_three(child, node, here)

    def _emit(self, parent: int, species: int, length: float, support: float) -> int:
        if self.has_lengths:
            self.out_lengths[self.out.size] = length
        if self.has_support:
            self.out_support[self.out.size] = support
        return self.out.add(parent, species)


def rooted_at(
    forest: Forest, lengths: Reals, support: Reals, positions: Ints
) -> tuple[Forest, Reals, Reals]:
    rerooter = Rerooter(forest, lengths, support)
    for tree, position in enumerate(positions):
        rerooter.at_position(tree, position)
    return rerooter.finish()
