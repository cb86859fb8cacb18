"""What the species that two trees share say of their scales and of their offset."""

from __future__ import annotations

from math import log

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals, Sorter
from cladeweave._trees.forest import Forest

# Each leaf is compared with its species in so many of the leading trees, so the work is linear.
PARTNERS = 2


class Links:
    """Link i joins the trees `ends[2i]` and `ends[2i + 1]` through `count[i]` shared species.

    For each end, `spanned` is twice the length of the subtree that joins those species. `reach` is
    their mean distance from its top, and `depth` that from the root. None of this depends on the
    order of trees or children.
    """

    def __init__(self, forest: Forest, depths: Reals, leading_first: Ints) -> None:
        self.start, self.species, self.node_depth = forest.start, forest.species, depths
        self.tree_of, self.ancestors = forest.tree_of_nodes(), Ancestors(forest)
        self.leading = arrays.ints(PARTNERS * forest.species_count, -1)
        self.link_with = arrays.ints(forest.tree_count, -1)
        self.ends, self.count = IntVector(), IntVector()
        self.first_leaf = arrays.ints(forest.tree_count, -1)
        self.last_leaf = arrays.ints(forest.tree_count, -1)
        self.spanned, self.reach = arrays.reals(2, 0), arrays.reals(2, 0)
        self.depth = arrays.reals(2, 0)
        self.theirs = Sorter(PARTNERS * max(forest.tree_sizes()))
        for tree in leading_first:
            self._link(tree)
        self.of_tree = Groups(self.ends.to_array(), forest.tree_count)

    def _link(self, tree: int) -> None:
        first_link, count = self.count.size, 0
        for leaf in range(self.start[tree], self.start[tree + 1]):
            first_slot = PARTNERS * self.species[leaf]
            for slot in range(first_slot, first_slot + PARTNERS if first_slot >= 0 else first_slot):
                if self.leading[slot] < 0:
                    self.leading[slot] = leaf
                    break
                partner = self.tree_of[self.leading[slot]]
                if self.link_with[partner] < first_link:
                    self._begin_link(tree, partner)
                self.count.data[self.link_with[partner]] += 1
                self._visit(partner, leaf, 0)
                self.theirs.keys[count] = self.leading[slot]
                count += 1
        self._close_tours(first_link, 0)
        self.theirs.sort(count)
        for i in range(count):
            self._visit(self.tree_of[self.theirs.keys[i]], self.theirs.keys[i], 1)
        self._close_tours(first_link, 1)

    def _begin_link(self, tree: int, partner: int) -> None:
        self.link_with[partner] = self.count.size
        self.ends.push(tree)
        self.ends.push(partner)
        self.count.push(0)
        if self.ends.size > len(self.depth):
            self.depth, self.spanned = _doubled(self.depth), _doubled(self.spanned)
            self.reach = _doubled(self.reach)

    def _visit(self, partner: int, leaf: int, side: int) -> None:
        """A round tour of leaves in preorder passes each edge between them twice."""
        end = 2 * self.link_with[partner] + side
        if self.last_leaf[partner] < 0:
            self.first_leaf[partner] = leaf
        else:
            self.spanned[end] += self._distance(self.last_leaf[partner], leaf)
        self.last_leaf[partner] = leaf
        self.depth[end] += self.node_depth[leaf]

    def _close_tours(self, first_link: int, side: int) -> None:
        for link in range(first_link, self.count.size):
            partner, end = self.ends.data[2 * link + 1], 2 * link + side
            self.spanned[end] += self._distance(self.last_leaf[partner], self.first_leaf[partner])
            self.depth[end] /= self.count.data[link]
            top = self.ancestors.common(self.first_leaf[partner], self.last_leaf[partner])
            self.reach[end] = self.depth[end] - self.node_depth[top]
            self.last_leaf[partner] = -1

    def _distance(self, first: int, second: int) -> float:
        top = self.node_depth[self.ancestors.common(first, second)]
        return self.node_depth[first] - top + self.node_depth[second] - top

    def disagreements(self) -> list[float]:
        """How far the two measures of a link's ratio differ in logarithm, where they can."""
        found = []
        for end in range(0, self.ends.size, 2):
            one, other = (
                self.spanned[end] * self.reach[end + 1],
                self.spanned[end + 1] * self.reach[end],
            )
            if self.count.data[end >> 1] > 2 and min(one, other) > 0:
                found.append(abs(log(one) - log(other)))
        return found

    def log_rates(self, leading_first: Ints, negligible: float) -> tuple[Reals, Ints]:
        """Each tree's against the leading one of those that shared paths link it to, and that."""
        gaps, weights = arrays.reals(self.ends.size, 0), arrays.ints(self.count.size, 0)
        gap, weight = arrays.real_view(gaps), arrays.view(weights)
        for link in range(self.count.size):
            if min(self.spanned[2 * link], self.spanned[2 * link + 1]) > 0:
                gap[2 * link] = log(self.spanned[2 * link]) - log(self.spanned[2 * link + 1])
                gap[2 * link] *= abs(gap[2 * link]) > negligible
                gap[2 * link + 1] = -gap[2 * link]
                weight[link] = self.count.data[link] - 1
        return self._spread(leading_first, gaps, weights)

    def offsets(self, leading_first: Ints, rates: Reals) -> tuple[Reals, Ints]:
        """How deep each root lies below that of the leading tree that it is linked to, and that."""
        gaps = arrays.reals(self.ends.size, 0)
        gap, rate, tree = arrays.real_view(gaps), arrays.real_view(rates), self.ends.data
        for end in range(self.ends.size):
            gap[end] = self.depth[end ^ 1] / rate[tree[end ^ 1]] - self.depth[end] / rate[tree[end]]
        return self._spread(leading_first, gaps, self.count.to_array())

    def _spread(self, leading_first: Ints, gaps: Reals, weights: Ints) -> tuple[Reals, Ints]:
        """Breadth first, each tree takes the mean of what its links to earlier rounds give it."""
        count, seeds = len(self.link_with), arrays.view(leading_first)
        values, leaders = arrays.reals(count, 0), arrays.ints(count, -1)
        value, leader = arrays.real_view(values), arrays.view(leaders)
        gap, weight = arrays.real_view(gaps), arrays.view(weights)
        level, queue, done = arrays.scratch(count, 0), IntVector(), 0
        for seed in range(len(seeds)):
            if leader[seeds[seed]] < 0:
                leader[seeds[seed]] = seeds[seed]
                queue.push(seeds[seed])
            while done < queue.size:
                tree, total = queue.data[done], 0.0
                done += 1
                for i in range(self.of_tree.start[tree], self.of_tree.start[tree + 1]):
                    end = self.of_tree.members[i]
                    other = self.ends.data[end ^ 1]
                    if weight[end >> 1] and leader[other] < 0:
                        leader[other], level[other] = leader[tree], level[tree] + 1
                        queue.push(other)
                    elif weight[end >> 1] and level[other] < level[tree]:
                        value[tree] += weight[end >> 1] * (value[other] + gap[end])
                        total += weight[end >> 1]
                value[tree] /= max(total, 1.0)
        return values, leaders


def _doubled(values: Reals) -> Reals:
    larger = arrays.real_view(arrays.reals(2 * len(values), 0))
    larger[: len(values)] = values
    return larger
