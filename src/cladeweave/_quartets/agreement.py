"""How many of the genes' resolved quartets a species tree displays; both may have polytomies.

A quartet ab|cd that both trees display is found twice: at the node of each tree where a and b
part from each other and from cd, and at the nodes where c and d do. For one such pair of nodes,
the count follows from a table of the leaves that each part of the one shares with each of the
other. The individuals of a species count as an unresolved clade.

The genes are taken one at a time, so that all the work stays in the processor's cache. The leaves
below a node of the species tree are its marks, and it gets them in the gene's order by merging its
children's. Only the gene's nodes that have leaves of two parts on two sides can count anything.

On a ladder, merging one mark at each node would move all the others. So the largest child comes
last, and its latest marks wait in a run of their own until they are worth the move.
"""

from __future__ import annotations

from array import array

from cladeweave._quartets.genes import Genes
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import children_by
from cladeweave._trees.sentinels import NO_SPECIES


class Agreement:
    def __init__(self, genes: Genes, tree: Forest) -> None:
        forest, tree = genes.forest, children_by(tree, array("q", tree.leaves_below()))[0]
        self.start, self.species, self.parent = forest.start, forest.species, forest.parent
        self.end, self.size = forest.subtree_ends(), forest.leaves_below()
        self.tree_end, self.tree_species = tree.subtree_ends(), tree.species
        self.tree_leaf = arrays.inverse(tree.species, tree.species_count)
        most_parts = max(arrays.tally(tree.parent, tree.node_count)) + 2
        most_leaves = max(forest.tree_sizes(), default=0)
        # A leaf's place is its number in the gene. Nodes go by their distance from its root.
        self.leaf_at = arrays.scratch(most_leaves, 0)
        self.first_place = arrays.scratch(2 * most_leaves, 0)
        self.marks, self.merged = arrays.scratch(most_leaves, 0), arrays.scratch(most_leaves, 0)
        self.marks_from = arrays.scratch(tree.node_count + 2, 0)
        self.main_from = arrays.scratch(tree.node_count, 0)
        # Each part but the first has a run of marks, from its cut to the next. The last has two.
        self.cut = arrays.scratch(most_parts + 2, 0)
        # For each place at which a visited subtree begins or ends, the earlier marks of each run.
        self.before = arrays.scratch((most_leaves + 1) * (most_parts + 1), 0)
        self.bounds = arrays.scratch(most_leaves + 2, 0)
        self.pairs_within = arrays.reals(most_parts, 0)
        self.pairs_without = arrays.reals(most_parts, 0)

    def resolved_in(self, gene: int) -> float:
        """The number of quartets that the gene resolves."""
        total, leaves = 0.0, self.size[self.start[gene]]
        for node in range(self.start[gene], self.start[gene + 1]):
            above = leaves - self.size[node]
            within, child = _pairs(above), node + 1
            while child < self.end[node]:
                within, child = within + _pairs(self.size[child]), self.end[child]
            size, child = above, node + 1
            while self.species[node] == NO_SPECIES:
                total += _pairs(size) * (_pairs(leaves - size) - within + _pairs(size))
                if child == self.end[node]:
                    break
                size, child = self.size[child], self.end[child]
        return total / 2

    def displayed_in(self, gene: int) -> float:
        """The number of the gene's quartets that the species tree displays."""
        self.root, total = self.start[gene], 0.0
        self.leaves = self.size[self.root]
        self._mark_leaves()
        for tree_node in range(len(self.tree_end) - 1, -1, -1):
            self.first_mark = self.main_from[tree_node] = self.marks_from[tree_node]
            self.end_mark = self.marks_from[self.tree_end[tree_node]]
            if self.end_mark - self.first_mark > 1:
                self._find_parts(tree_node)
                if self.is_species or self.parts > 2:
                    total += self._among_marks()
                self.main_from[tree_node] = self._merge_parts()
        return total / 2

    def _mark_leaves(self) -> None:
        """Sorts the gene's places by the species tree's leaves."""
        for tree_node in range(len(self.marks_from)):
            self.marks_from[tree_node] = 0
        place = 0
        for node in range(self.root, self.end[self.root]):
            self.first_place[node - self.root] = place
            if self.species[node] != NO_SPECIES:
                self.leaf_at[place], place = node, place + 1
                self.marks_from[self.tree_leaf[self.species[node]] + 2] += 1
        for tree_node in range(2, len(self.marks_from)):
            self.marks_from[tree_node] += self.marks_from[tree_node - 1]
        for place in range(self.leaves):
            after = self.tree_leaf[self.species[self.leaf_at[place]]] + 1
            self.marks[self.marks_from[after]] = place
            self.marks_from[after] += 1

    def _find_parts(self, tree_node: int) -> None:
        """Part 0 is all that is not below the node."""
        self.is_species = self.tree_species[tree_node] != NO_SPECIES
        self.parts, child = 1, tree_node if self.is_species else tree_node + 1
        while child < self.tree_end[tree_node]:
            low, main, child = self.marks_from[child], self.main_from[child], self.tree_end[child]
            if low < self.marks_from[child]:
                if self.marks_from[child] < self.end_mark:
                    self._merge(low, main, self.marks_from[child])
                self.cut[self.parts], self.cut[self.parts + 1] = low, main
                self.parts += 1
        self.cut[self.parts + 1] = self.end_mark

    def _merge_parts(self) -> int:
        """Returns where the main run begins."""
        main = self.cut[self.parts]
        for part in range(self.parts - 2, 0, -1):
            self._merge(self.cut[part], self.cut[part + 1], main)
        waiting = main - self.first_mark
        # A merge costs the main run's length, so a run waits until it has the square root of that.
        if waiting * waiting < self.end_mark - main:
            return main
        self._merge(self.first_mark, main, self.end_mark)
        return self.first_mark

    def _merge(self, low: int, middle: int, high: int) -> None:
        count = middle - low
        for i in range(count):
            self.merged[i] = self.marks[low + i]
        for i in range(count):
            while middle < high and self.marks[middle] < self.merged[i]:
                self.marks[low] = self.marks[middle]
                low, middle = low + 1, middle + 1
            self.marks[low] = self.merged[i]
            low += 1

    def _find_row(self, place: int, earlier: int) -> None:
        """`earlier` is a place before it whose row is known."""
        width, others = self.parts + 1, place
        for run in range(1, width):
            low = self.cut[run] + self.before[earlier * width + run]
            high = min(self.cut[run + 1], low + place - earlier)
            while low < high:
                middle = (low + high) >> 1
                if self.marks[middle] < place:
                    low = middle + 1
                else:
                    high = middle
            self.before[place * width + run] = low - self.cut[run]
            others -= low - self.cut[run]
        self.before[place * width] = others

    def _top(self) -> int:
        """The lowest node of the gene outside which there are leaves of only one part."""
        first, last = self.leaves, 0
        for run in range(1, self.parts + 1):
            self.before[run] = 0
            self.before[self.leaves * (self.parts + 1) + run] = self.cut[run + 1] - self.cut[run]
            if self.cut[run] < self.cut[run + 1]:
                first = min(first, self.marks[self.cut[run]])
                last = max(last, self.marks[self.cut[run + 1] - 1])
        self.before[self.leaves * (self.parts + 1)] = self.leaves - self.end_mark + self.first_mark
        top, largest = self.leaf_at[self.marks[self.first_mark]], self.parts - 1
        in_largest = 0 if self.is_species else self.end_mark - self.cut[largest]
        while True:
            low = self.first_place[top - self.root]
            high, outside = low + self.size[top], self.leaves - self.size[top]
            has_all = low <= first and last < high
            if has_all or outside <= in_largest:
                self._find_row(low, 0)
                self._find_row(high, low)
                if has_all or in_largest - self._among(largest, low, high) == outside:
                    return top
            top = self.parent[top]

    def _among_marks(self) -> float:
        """Down from the top, as far as subtrees hold several parts."""
        top = self._top()
        total, node, leaf = 0.0, top, self.first_place[top - self.root]
        while node < self.end[top]:
            size, only_part = self.size[node], -1
            for part in range(self.parts):
                if self._among(part, leaf, leaf + size) == size:
                    only_part = part
            if only_part < 0:
                children = self._set_bounds(node, leaf)
                total += self._at_fork(children) if self.parts == 3 else self._at_node(children)
                node += 1
            else:
                if self.is_species and only_part == 1:
                    total += _pairs(size) * _pairs(self._among(0, 0, self.leaves))
                node, leaf = self.end[node], leaf + size
        return total

    def _at_node(self, children: int) -> float:
        """The quartets with two leaves in one cell of the table, and two in rows and columns of
        their own. The rows are the parts, and the columns the sides of the gene's node."""
        for part in range(self.parts):
            self.pairs_within[part] = self.pairs_without[part] = 0
            for side in range(children + 1):
                cell = self._cell(part, side, children)
                self.pairs_within[part] += _pairs(cell)
                self.pairs_without[part] += _pairs(
                    self._side_size(side, children, self.leaves) - cell
                )
        total = 0.0
        for side in range(children + 1):
            size = self._side_size(side, children, self.leaves)
            in_one_part = 0.0
            for part in range(0 if self.is_species else self.parts):
                in_one_part += self._parted_within(part, self._cell(part, side, children))
            for part in range(1 if self.is_species else self.parts):
                cell = self._cell(part, side, children)
                elsewhere = self.leaves - self._among(part, 0, self.leaves) - size + cell
                parted = _pairs(elsewhere) - self.pairs_without[part] + _pairs(size - cell)
                if not self.is_species:
                    parted -= in_one_part - self._parted_within(part, cell)
                total += _pairs(cell) * parted
        return total

    def _at_fork(self, children: int) -> float:
        """`_at_node` in one pass, for the three parts around a node with two children."""
        left, right = self._among(1, 0, self.leaves), self._among(2, 0, self.leaves)
        rest, total = self.leaves - left - right, 0.0
        rest_pairs = left_pairs = right_pairs = rest_left = rest_right = left_right = 0.0
        for side in range(children + 1):
            one, two = self._cell(1, side, children), self._cell(2, side, children)
            zero = self._side_size(side, children, self.leaves) - one - two
            total += _pairs(zero) * ((left - one) * (right - two) + one * two)
            total += _pairs(one) * ((rest - zero) * (right - two) + zero * two)
            total += _pairs(two) * ((rest - zero) * (left - one) + zero * one)
            rest_pairs, left_right = rest_pairs + _pairs(zero), left_right + one * two
            left_pairs, rest_right = left_pairs + _pairs(one), rest_right + zero * two
            right_pairs, rest_left = right_pairs + _pairs(two), rest_left + zero * one
        return total - rest_pairs * left_right - left_pairs * rest_right - right_pairs * rest_left

    def _parted_within(self, part: int, cell: int) -> float:
        """The pairs of a part that lie on two sides of the node, neither of them the cell's."""
        others = self._among(part, 0, self.leaves) - cell
        return _pairs(others) - self.pairs_within[part] + _pairs(cell)

    def _set_bounds(self, node: int, first_leaf: int) -> int:
        """Child i has the leaves from `bounds[i]` to `bounds[i + 1]`. Returns their number."""
        count, child = 0, node + 1
        self.bounds[0] = first_leaf
        while child < self.end[node]:
            self.bounds[count + 1] = self.bounds[count] + self.size[child]
            self._find_row(self.bounds[count + 1], self.bounds[count])
            count, child = count + 1, self.end[child]
        return count

    def _side_size(self, side: int, children: int, leaves: int) -> int:
        """The last side is the one towards the root."""
        if side < children:
            return self.bounds[side + 1] - self.bounds[side]
        return leaves - self.bounds[children] + self.bounds[0]

    def _cell(self, part: int, side: int, children: int) -> int:
        if side < children:
            return self._among(part, self.bounds[side], self.bounds[side + 1])
        below = self._among(part, self.bounds[0], self.bounds[children])
        return self._among(part, 0, self.leaves) - below

    def _among(self, part: int, low: int, high: int) -> int:
        first, last = low * (self.parts + 1) + part, high * (self.parts + 1) + part
        count = self.before[last] - self.before[first]
        if part == self.parts - 1:
            count += self.before[last + 1] - self.before[first + 1]
        return count


def _pairs(count: float) -> float:
    return count * (count - 1) / 2
