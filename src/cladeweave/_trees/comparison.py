"""Trees compared clade by clade: one pair, all against a reference, or all that overlap."""

from __future__ import annotations

from collections.abc import Sequence
from math import nan

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals, Sorter
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import CONTRADICTED, HELD, NO_SPECIES, UNDECIDED

# Which clades of one tree does another tree hold or contradict, on the species they share?
#
# A comparison takes time linear in the shared species, whatever the sizes of the trees.


class SharedTree:
    """A tree restricted to the shared leaves.

    Local nodes are the leaves 0 to `count` - 1 in order, then the inner nodes. `clades` lists the
    inner nodes in postorder, without the root. `node` is the forest node behind a local one.
    """

    def __init__(self, ancestors: Ancestors, capacity: int) -> None:
        self.ancestors = ancestors
        self.count = self.clade_count = self.root = 0
        self.node = arrays.scratch(2 * capacity, 0)
        self.up = arrays.scratch(2 * capacity, 0)
        self.size = arrays.scratch(2 * capacity, 0)
        self.last_leaf = arrays.scratch(2 * capacity, 0)
        self.verdict = arrays.scratch(2 * capacity, 0)
        self.twin = arrays.scratch(capacity, 0)  # the same species' leaf in the other tree
        self.clades = arrays.scratch(capacity, 0)
        self._open = arrays.scratch(capacity, 0)

    def connect(self, count: int) -> None:
        """Build the inner nodes above the leaves `node[:count]`."""
        self.count = count
        created, depth, closed = count, 0, 0
        for leaf in range(count):
            self.size[leaf] = 1
            child = leaf
            joint = -1
            if leaf + 1 < count:
                joint = self.ancestors.common(self.node[leaf], self.node[leaf + 1])
            while depth > 0 and self.node[self._open[depth - 1]] > joint:
                depth -= 1
                self._adopt(self._open[depth], child)
                child = self._open[depth]
                self.last_leaf[child] = leaf
                self.clades[closed] = child
                closed += 1
            if joint < 0:
                self.root = child
                self.up[child] = -1
                break
            if depth == 0 or self.node[self._open[depth - 1]] < joint:
                self.node[created] = joint
                self.size[created] = 0
                self._open[depth] = created
                depth += 1
                created += 1
            self._adopt(self._open[depth - 1], child)
        self.clade_count = closed - 1

    def _adopt(self, parent: int, child: int) -> None:
        self.up[child] = parent
        self.size[parent] += self.size[child]


class Comparison:
    """Fill `left.node` (ascending) and `right.node` with matching leaves, `load`, then `judge`."""

    def __init__(self, left: Ancestors, right: Ancestors, capacity: int) -> None:
        self.left = SharedTree(left, capacity)
        self.right = SharedTree(right, capacity)
        self.inside = self.outsider = self.apart = self._passed = 0
        self._sorter = Sorter(capacity)
        self._next_place = arrays.scratch(2 * capacity, 0)
        self._low = arrays.scratch(2 * capacity, 0)
        self._high = arrays.scratch(2 * capacity, 0)
        self._top = arrays.scratch(2 * capacity, 0)
        self._leaf_at = arrays.scratch(capacity, 0)
        self._gap = arrays.scratch(capacity + 1, 0)
        self._skip = arrays.scratch(capacity + 1, 0)

    def load(self, count: int) -> None:
        """Restrict both trees to `count` >= 2 matching leaves."""
        left, right, sorter = self.left, self.right, self._sorter
        for leaf in range(count):
            sorter.keys[leaf] = right.node[leaf]
            sorter.items[leaf] = leaf
        sorter.sort(count)
        for leaf in range(count):
            right.node[leaf] = sorter.keys[leaf]
            right.twin[leaf] = sorter.items[leaf]
            left.twin[sorter.items[leaf]] = leaf
        left.connect(count)
        right.connect(count)

    def judge(self, tree: SharedTree, other: SharedTree) -> None:
        """Set `tree.verdict` of each clade to what `other` says of it.

        After `_arrange`, a clade that `other` does not contradict is a run of neighbouring
        leaves that begins and ends between children of their common ancestor.
        """
        self._arrange(tree, other)
        self._passed = 0
        for i in range(tree.clade_count + 1):
            self._low[tree.clades[i]] = -1
        for leaf in range(tree.count):
            self._pass_up(leaf, tree.up[leaf])
        for i in range(tree.clade_count):
            clade = tree.clades[i]
            low, high = self._low[clade], self._high[clade]
            border = max(self._gap[low], self._gap[high + 1])
            if high - low + 1 != tree.size[clade] or border > self._top[clade]:
                tree.verdict[clade] = CONTRADICTED
            else:
                tree.verdict[clade] = HELD if border < self._top[clade] else UNDECIDED
            self._pass_up(clade, tree.up[clade])

    def explain(self, tree: SharedTree, other: SharedTree, clade: int) -> int:
        """Find three leaves of `tree` that show why `other` contradicts a clade just judged.

        `inside` and `apart` are in the clade and `outsider` is not, yet the node of `other` that
        is returned holds `inside` and `outsider` without `apart`. Ask for clades in postorder.
        """
        if self._passed == 0:
            for place in range(tree.count + 1):
                self._skip[place] = place
        while self._passed <= tree.last_leaf[clade]:
            self._skip[self._low[self._passed]] += 1
            self._passed += 1
        low, high = self._low[clade], self._high[clade]
        first, last = self._leaf_at[low], self._leaf_at[high]
        top = other.ancestors.common(other.node[tree.twin[first]], other.node[tree.twin[last]])
        if self._gap[low] > top:
            self.inside, self.outsider, self.apart = first, self._leaf_at[low - 1], last
            return self._gap[low]
        # The first place taken by a leaf that comes after the clade is beside one of its members.
        hole = low
        while self._skip[hole] != hole:
            self._skip[hole] = self._skip[self._skip[hole]]
            hole = self._skip[hole]
        self.inside, self.outsider = self._leaf_at[hole - 1], self._leaf_at[hole]
        beside = other.node[tree.twin[self.inside]]
        with_first = other.ancestors.common(other.node[tree.twin[first]], beside)
        self.apart = first if with_first == top else last
        return self._gap[hole]

    def _arrange(self, tree: SharedTree, other: SharedTree) -> None:
        """Place the leaves of `other` with its children ordered by their first leaf in `tree`.

        `_gap[p]` becomes the node of `other` that joins places p - 1 and p.
        """
        for i in range(other.clade_count):
            self._next_place[other.clades[i]] = -1
        self._next_place[other.root] = 0
        for leaf in range(tree.count):
            top = tree.twin[leaf]
            while self._next_place[other.up[top]] < 0:
                top = other.up[top]
            place = self._next_place[other.up[top]]
            self._next_place[other.up[top]] += other.size[top]
            self._gap[place] = other.node[other.up[top]]
            self._leaf_at[place] = leaf
            self._low[leaf] = place
            self._high[leaf] = place
            self._top[leaf] = 0x7FFFFFFF
            child = tree.twin[leaf]
            while child != top:
                self._next_place[other.up[child]] = place + other.size[child]
                child = other.up[child]
        self._gap[0] = -1
        self._gap[tree.count] = -1

    def _pass_up(self, child: int, parent: int) -> None:
        if self._low[parent] < 0:
            self._low[parent] = self._low[child]
            self._high[parent] = self._high[child]
            self._top[parent] = self._top[child]
            return
        joint = self._gap[max(self._low[parent], self._low[child])]
        self._top[parent] = min(self._top[parent], self._top[child], joint)
        self._low[parent] = min(self._low[parent], self._low[child])
        self._high[parent] = max(self._high[parent], self._high[child])


# Every tree of a forest compared with one reference tree, clade by clade.


class Observer:
    """Is shown each tree that shares three species with the reference, both judged."""

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        """The tree is `comparison.left`. `disputed` says if the reference contradicts any of it."""


class Concordance:
    """Near-linear in the forest and the reference. Species the reference lacks are ignored.

    `verdicts` says for each forest node whether the reference has `HELD` or `CONTRADICTED` its
    clade. `contradictions` has five numbers for each of the latter: that node, a reference node
    against it, and three species (see `Comparison.explain`).

    `reference_verdicts` is the other direction, four numbers each: a tree, its verdict, and a
    stretch of reference nodes, from the first up to but without the second, that look the same to
    that tree.
    """

    def __init__(
        self, forest: Forest, reference: Forest, observers: Sequence[Observer] = ()
    ) -> None:
        self.observers = list(observers)
        self.verdicts = arrays.ints(forest.node_count, 0)
        self.contradictions, self.reference_verdicts = IntVector(), IntVector()
        self.verdict, self.species = self.verdicts, forest.species
        largest = max(forest.tree_sizes(), default=0)
        self.comparison = Comparison(Ancestors(forest), Ancestors(reference), largest)
        self._compare_all(forest, reference)

    def _compare_all(self, forest: Forest, reference: Forest) -> None:
        start = arrays.view(forest.start)
        leaf_of = arrays.view(species_leaves(reference, forest.species_count))
        comparison = self.comparison
        for tree in range(forest.tree_count):
            shared = 0
            for node in range(start[tree], start[tree + 1]):
                if self.species[node] != NO_SPECIES and leaf_of[self.species[node]] >= 0:
                    comparison.left.node[shared] = node
                    comparison.right.node[shared] = leaf_of[self.species[node]]
                    shared += 1
            if shared >= 3:
                comparison.load(shared)
                earlier = self.contradictions.size
                self._judge_tree()
                self._judge_reference(tree)
                for observer in self.observers:
                    observer.see(tree, comparison, self.contradictions.size > earlier)

    def _judge_tree(self) -> None:
        comparison, own = self.comparison, self.comparison.left
        comparison.judge(own, comparison.right)
        for i in range(own.clade_count):
            clade = own.clades[i]
            self.verdict[own.node[clade]] = own.verdict[clade]
            if own.verdict[clade] == CONTRADICTED:
                against = comparison.explain(own, comparison.right, clade)
                self.contradictions.push_two(own.node[clade], against)
                self.contradictions.push(self.species[own.node[comparison.inside]])
                self.contradictions.push(self.species[own.node[comparison.apart]])
                self.contradictions.push(self.species[own.node[comparison.outsider]])

    def _judge_reference(self, tree: int) -> None:
        reference = self.comparison.right
        self.comparison.judge(reference, self.comparison.left)
        for i in range(reference.clade_count):
            clade = reference.clades[i]
            if reference.verdict[clade]:
                low, high = reference.node[clade], reference.node[reference.up[clade]]
                self.reference_verdicts.push_two(tree, reference.verdict[clade])
                self.reference_verdicts.push_two(low, high)


def species_leaves(tree: Forest, species_count: int) -> Ints:
    """The leaf of each species, or -1; for at least `species_count` of them."""
    return arrays.inverse(tree.species, max(species_count, tree.species_count))


# The pairs of trees that share three or more species, found through the species themselves.


class Overlaps:
    """After `meet(tree)`, each `next_partner()` loads `comparison` with it and another tree.

    Of the trees that have its species, a leaf meets the next `window` and the previous `behind`.
    """

    def __init__(self, forest: Forest, window: int, behind: int = 0) -> None:
        self.start, self.species = forest.start, forest.species
        self.window, self.behind = window, behind
        self.leaves = Groups(forest.species, forest.species_count)
        self.tree_at = arrays.scratch(len(self.leaves.members), 0)
        self.place = arrays.scratch(forest.node_count, 0)  # of a leaf among its species' leaves
        tree_of = arrays.view(forest.tree_of_nodes())
        for i in range(len(self.tree_at)):
            self.tree_at[i] = tree_of[self.leaves.members[i]]
            self.place[self.leaves.members[i]] = i
        ancestors = Ancestors(forest)
        self.comparison = Comparison(ancestors, ancestors, max(forest.tree_sizes(), default=0))
        self.shared = arrays.scratch(forest.tree_count, 0)
        self.filled = arrays.scratch(forest.tree_count, 0)
        self.partners, self.matches = IntVector(), IntVector()
        self.work = 0

    def meet(self, tree: int) -> None:
        for node in range(self.start[tree], self.start[tree + 1]):
            for i in range(self._window_start(node), self._window_end(node)):
                if not self.shared[self.tree_at[i]]:
                    self.partners.push(self.tree_at[i])
                self.shared[self.tree_at[i]] += 1
                self.work += 1
        kept = total = 0
        for i in range(self.partners.size):
            partner = self.partners.data[i]
            if self.shared[partner] < 3 or partner == tree:
                self.shared[partner] = 0
            else:
                self.partners.data[kept] = partner
                kept += 1
                self.filled[partner] = total
                total += 2 * self.shared[partner]
        self.partners.size = kept
        self.matches.reserve(total)
        for node in range(self.start[tree], self.start[tree + 1] if kept else 0):
            for i in range(self._window_start(node), self._window_end(node)):
                partner = self.tree_at[i]
                if self.shared[partner]:
                    self.matches.data[self.filled[partner]] = node
                    self.matches.data[self.filled[partner] + 1] = self.leaves.members[i]
                    self.filled[partner] += 2

    def next_partner(self) -> int:
        """The partner now loaded, or -1 when there is none left."""
        if not self.partners.size:
            return -1
        partner = self.partners.pop()
        count = self.shared[partner]
        self.shared[partner] = 0
        first = self.filled[partner] - 2 * count
        for i in range(count):
            self.comparison.left.node[i] = self.matches.data[first + 2 * i]
            self.comparison.right.node[i] = self.matches.data[first + 2 * i + 1]
        self.comparison.load(count)
        self.work += 8 * count  # comparing a leaf costs about as much as meeting eight
        return partner

    def first_contradiction(self, work_limit: int) -> tuple[list[int], list[int]] | None:
        """Two trees and three species on which they contradict each other."""
        comparison, own = self.comparison, self.comparison.left
        for tree in range(len(self.shared)):
            if self.work > work_limit:
                break
            self.meet(tree)
            while (partner := self.next_partner()) >= 0:
                comparison.judge(own, comparison.right)
                for i in range(own.clade_count):
                    if own.verdict[own.clades[i]] == CONTRADICTED:
                        comparison.explain(own, comparison.right, own.clades[i])
                        return [tree, partner], [
                            self.species[own.node[comparison.inside]],
                            self.species[own.node[comparison.outsider]],
                            self.species[own.node[comparison.apart]],
                        ]
        return None

    def _window_start(self, node: int) -> int:
        if self.species[node] == NO_SPECIES:
            return 0
        return max(self.place[node] - self.behind, self.leaves.start[self.species[node]])

    def _window_end(self, node: int) -> int:
        if self.species[node] == NO_SPECIES:
            return 0
        return min(self.place[node] + 1 + self.window, self.leaves.start[self.species[node] + 1])


# Where the clades of one tree lie in another, for the observers that need it.


BEYOND = 0x7FFFFFFF


class Spans:
    """For each node of a `SharedTree`, the `low`est and `high`est of its leaves in the other tree.

    `next_low` and `next_high` are the same without the child that has the extreme.
    """

    def __init__(self, leaves: int, nodes: int) -> None:
        self.low, self.high = arrays.scratch(2 * leaves, 0), arrays.scratch(2 * leaves, 0)
        self.next_low, self.next_high = arrays.scratch(2 * leaves, 0), arrays.scratch(2 * leaves, 0)
        self.child, self.sibling = arrays.scratch(2 * leaves, 0), arrays.scratch(2 * leaves, 0)
        self.depth = arrays.scratch(2 * leaves, 0)
        self.local = arrays.scratch(nodes, 0)

    def load(self, tree: SharedTree) -> None:
        self.tree = tree
        self.depth[tree.root] = 0
        for i in range(tree.clade_count, -1, -1):
            clade = tree.clades[i]
            self.low[clade] = self.next_low[clade] = BEYOND
            self.high[clade] = self.next_high[clade] = self.child[clade] = -1
            self.local[tree.node[clade] - tree.node[tree.root]] = clade
            if clade != tree.root:
                self.depth[clade] = self.depth[tree.up[clade]] + 1
        for leaf in range(tree.count):
            self.low[leaf] = self.high[leaf] = tree.twin[leaf]
            self.depth[leaf] = self.depth[tree.up[leaf]] + 1
            self._pass_up(leaf, tree.up[leaf])
        for i in range(tree.clade_count):
            self._pass_up(tree.clades[i], tree.up[tree.clades[i]])

    def _pass_up(self, child: int, parent: int) -> None:
        self.next_low[parent] = min(self.next_low[parent], max(self.low[parent], self.low[child]))
        self.low[parent] = min(self.low[parent], self.low[child])
        lesser = min(self.high[parent], self.high[child])
        self.next_high[parent] = max(self.next_high[parent], lesser)
        self.high[parent] = max(self.high[parent], self.high[child])
        self.sibling[child] = self.child[parent]
        self.child[parent] = child

    def common(self, first: int, second: int) -> int:
        """The lowest common ancestor of two local nodes."""
        if first == second:
            return first
        joint = self.tree.ancestors.common(self.tree.node[first], self.tree.node[second])
        return self.local[joint - self.tree.node[self.tree.root]]


class BothSpans(Observer):
    """Those of a disputed input tree and of the reference. List it before its users."""

    def __init__(self, forest: Forest, reference: Forest) -> None:
        self.capacity = max(forest.tree_sizes(), default=0)
        self.own = Spans(self.capacity, 2 * self.capacity)
        self.reference = Spans(self.capacity, reference.node_count)

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        if disputed:
            self.own.load(comparison.left)
            self.reference.load(comparison.right)


class Children:
    """Finds the child of a node that lies above one of its descendants."""

    def __init__(self, tree: Forest) -> None:
        self.parent = tree.parent
        self.groups = Groups(tree.parent, tree.node_count)

    def toward(self, node: int, descendant: int) -> int:
        if self.parent[descendant] == node:
            return descendant
        low, high = self.groups.start[node], self.groups.start[node + 1]
        while high - low > 1:
            middle = (low + high) >> 1
            if self.groups.members[middle] <= descendant:
                low = middle
            else:
                high = middle
        return self.groups.members[low]


class Frequencies(Observer):
    """Of the trees that can test a clade, the share that hold it, by weight.

    A tree tests a clade if it contradicts it, or holds it with species from two of its children
    and from a sibling. A polytomy says nothing, except in a tree that has all `species_count`
    species: so on a sample of trees the share is the clade's frequency.
    """

    def __init__(self, reference: Forest, weights: Reals, species_count: int) -> None:
        self.parent, self.weight, self.species_count = reference.parent, weights, species_count
        self.holding = arrays.reals(reference.node_count, 0)
        self.unresolved = arrays.reals(reference.node_count, 0)
        # A tree adds to the nodes of a path, by adding at its foot what it takes away at its top.
        self.against = arrays.reals(reference.node_count, 0)

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        shared, weight = comparison.right, self.weight[tree]
        for i in range(shared.clade_count):
            clade = shared.clades[i]
            node, above = shared.node[clade], shared.node[shared.up[clade]]
            if shared.verdict[clade] == CONTRADICTED:
                self.against[node] += weight
                self.against[above] -= weight
            elif self.parent[node] == above and shared.verdict[clade] == HELD:
                self.holding[node] += weight
            elif self.parent[node] == above and shared.count == self.species_count:
                self.unresolved[node] += weight

    def percentages(self) -> Reals:
        """NaN where no tree has decided for the clade or against it. Call it once."""
        result = arrays.reals(len(self.parent), nan)
        share, rounding = arrays.real_view(result), 1e-13 * sum(self.weight)
        for node in range(len(share) - 1, 0, -1):
            against = self.against[node] if self.against[node] > rounding else 0.0
            if self.holding[node] + against > 0:
                able = self.holding[node] + against + self.unresolved[node]
                share[node] = 100 * self.holding[node] / able
            self.against[self.parent[node]] += self.against[node]
        return result
