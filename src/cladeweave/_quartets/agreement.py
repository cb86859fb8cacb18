"""How many of the genes' resolved quartets a species tree displays; both may have polytomies.

A quartet ab|cd that both trees display is found twice: at the node of each tree where a and b
part from each other and from cd, and at the nodes where c and d do. For one such pair of nodes,
the count follows from a table of the leaves that each part of the one shares with each of the
other. The individuals of a species count as an unresolved clade.

Only the leaves outside the largest part are marked, so all nodes together mark M log n leaves.
"""

from __future__ import annotations

from cladeweave._quartets.genes import Genes
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Sorter
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_SPECIES


class Agreement:
    def __init__(self, genes: Genes, tree: Forest) -> None:
        forest = genes.forest
        self.start, self.species, self.weight = forest.start, forest.species, genes.weights
        self.end, self.size = forest.subtree_ends(), forest.leaves_below()
        self.tree_end, self.tree_species = tree.subtree_ends(), tree.species
        self.tree_size = tree.leaves_below()
        most_parts = max(arrays.tally(tree.parent, tree.node_count)) + 2
        most_leaves = max(forest.tree_sizes(), default=0)
        leaf_species = arrays.gather(forest.species, arrays.indices_of(forest.leaves_below(), 1))
        self.leaves_of = Groups(leaf_species, tree.species_count)
        self.marks = Sorter(len(leaf_species))
        # Row i counts, for each part, the gene's first i marked leaves.
        self.before = arrays.scratch((most_leaves + 1) * most_parts, 0)
        # The marked leaves before each place in the gene at which a visited subtree begins or ends.
        self.row_at = arrays.scratch(most_leaves + 1, 0)
        self.bounds = arrays.scratch(most_leaves + 2, 0)
        self.pairs_within = arrays.reals(most_parts, 0)
        self.pairs_without = arrays.reals(most_parts, 0)
        self.is_repeated = arrays.scratch(tree.species_count, 0)
        self._find_repeated()

    def _find_repeated(self) -> None:
        last_gene = arrays.scratch(len(self.is_repeated), -1)
        for gene in range(len(self.weight)):
            for node in range(self.start[gene], self.start[gene + 1]):
                species = self.species[node]
                if species >= 0:
                    if last_gene[species] == gene:
                        self.is_repeated[species] = 1
                    last_gene[species] = gene

    def resolved(self) -> float:
        """The weight of all the quartets that the genes resolve."""
        total, self.first_mark, self.end_mark = 0.0, 0, 0
        for gene in range(len(self.weight)):
            leaves = self.size[self.start[gene]]
            for node in range(self.start[gene], self.start[gene + 1]):
                count = self._set_bounds(node, 0) if self.species[node] == NO_SPECIES else -1
                within = 0.0
                for side in range(count + 1):
                    within += _pairs(self._side_size(side, count, leaves))
                for side in range(count + 1):
                    size = self._side_size(side, count, leaves)
                    parted = _pairs(leaves - size) - within + _pairs(size)
                    total += self.weight[gene] * _pairs(size) * parted / 2
        return total

    def displayed_at(self, tree_node: int) -> float:
        """Summed over the species tree's nodes, the weight of the quartets that it displays."""
        self.is_species = self.tree_species[tree_node] != NO_SPECIES
        if self.is_species and not self.is_repeated[self.tree_species[tree_node]]:
            return 0.0
        count, total = self._mark_parts(tree_node), 0.0
        self.first_leaf = self.end_mark = 0
        for gene in range(len(self.weight)):
            root = self.start[gene]
            self.leaves = self.size[root]
            self._count_leaves(count)
            if self.leaves - self._among(0, 0, self.leaves) > 1:
                total += self.weight[gene] * self._in_gene(root) / 2
            self.first_leaf += self.leaves
        return total

    def _mark_parts(self, tree_node: int) -> int:
        """Part 0 is all that is not below the node. Returns the number of marks, now in order."""
        first, end = tree_node if self.is_species else tree_node + 1, self.tree_end[tree_node]
        largest, self.unmarked = self.tree_size[0] - self.tree_size[tree_node], 0
        self.parts, child = 1, first
        while child < end:
            if self.tree_size[child] > largest:
                largest, self.unmarked = self.tree_size[child], self.parts
            self.parts, child = self.parts + 1, self.tree_end[child]
        count = self._mark(0, end, len(self.tree_end), self._mark(0, 0, tree_node, 0))
        part, child = 1, first
        while child < end:
            count = self._mark(part, child, self.tree_end[child], count)
            part, child = part + 1, self.tree_end[child]
        self.marks.sort(count)
        return count

    def _mark(self, part: int, low: int, high: int, count: int) -> int:
        for node in range(low, low if part == self.unmarked else high):
            species = self.tree_species[node]
            if species >= 0:
                for i in range(self.leaves_of.start[species], self.leaves_of.start[species + 1]):
                    self.marks.keys[count] = self.leaves_of.members[i]
                    self.marks.items[count] = part
                    count += 1
        return count

    def _count_leaves(self, count: int) -> None:
        parts, row, self.first_mark = self.parts, 0, self.end_mark
        for part in range(parts):
            self.before[part] = 0
        while (
            self.end_mark < count and self.marks.keys[self.end_mark] < self.first_leaf + self.leaves
        ):
            for part in range(parts):
                self.before[row + parts + part] = self.before[row + part]
            row += parts
            self.before[row + self.marks.items[self.end_mark]] += 1
            self.end_mark += 1
        self.row_at[0], self.row_at[self.leaves] = 0, self.end_mark - self.first_mark

    def _find_row(self, place: int, earlier: int) -> None:
        """`earlier` is a place before it whose row is known."""
        low = self.first_mark + self.row_at[earlier]
        high = min(self.end_mark, low + place - earlier)
        while low < high:
            middle = (low + high) >> 1
            if self.marks.keys[middle] < self.first_leaf + place:
                low = middle + 1
            else:
                high = middle
        self.row_at[place] = low - self.first_mark

    def _in_gene(self, root: int) -> float:
        total, node, leaf = 0.0, root, 0
        while node < self.end[root]:
            size, only_part = self.size[node], -1
            for part in range(self.parts):
                if self._among(part, leaf, leaf + size) == size:
                    only_part = part
            if only_part < 0:
                total += self._at_node(self._set_bounds(node, leaf))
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
        first, last = self.row_at[low], self.row_at[high]
        if part == self.unmarked:
            return high - low - (last - first)
        return self.before[last * self.parts + part] - self.before[first * self.parts + part]


def _pairs(count: float) -> float:
    return count * (count - 1) / 2
