"""What lengths and shapes say of the heights of the input nodes."""

from __future__ import annotations

from math import inf, log

from cladeweave._trees import arrays, codes
from cladeweave._trees.ancestors import Ancestors, images
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals, Sorter
from cladeweave._trees.codes import clade_codes
from cladeweave._trees.components import from_parents
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import restrict
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# What the species that two trees share say of their scales and of their offset.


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
        self.ends.push_two(tree, partner)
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
            self.depth[end] = self.depth[end] / self.count.data[link]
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
            one = self.spanned[end] * self.reach[end + 1]
            other = self.spanned[end + 1] * self.reach[end]
            if self.count.data[end >> 1] > 2 and min(one, other) > 0:
                found.append(abs(log(one) - log(other)))
        return found

    def on_one_scale(self, tolerance: float) -> Ints:
        """1 for each tree whose shared paths are as long as in some partner, as written."""
        agrees = arrays.scratch(len(self.link_with), 0)
        for end in range(self.ends.size):
            if abs(self.spanned[end] - self.spanned[end ^ 1]) < tolerance * self.spanned[end]:
                agrees[self.ends.data[end]] = 1
        return arrays.behind(agrees)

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
        gap = arrays.real_scratch(self.ends.size, 0)
        rate, tree = arrays.real_view(rates), self.ends.data
        for end in range(self.ends.size):
            gap[end] = self.depth[end ^ 1] / rate[tree[end ^ 1]] - self.depth[end] / rate[tree[end]]
        return self._spread(leading_first, arrays.behind(gap), self.count.to_array())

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
                value[tree] = value[tree] / max(total, 1.0)
        return values, leaders


def _doubled(values: Reals) -> Reals:
    larger = arrays.real_scratch(2 * len(values), 0)
    larger[: len(values)] = values
    return larger


# What the shapes of the trees say of how high each node belongs.
#
# A species is *shared* if two trees have it. A node is *tied* if it has shared species below two or
# more of its children, so that other trees have a say in its level. A child with none is *free*.


TIED = 2.0**31  # above any span, with room for heights that break ties


class Sharing:
    """`span` counts the shared species below each node, and `ties` its children that have one."""

    def __init__(self, forest: Forest, with_twins: bool = False) -> None:
        """Trees on the very same species count as one, unless `with_twins`."""
        self.forest = forest
        self.spans = arrays.ints(forest.node_count, 0)
        self.span, self.ties = self.spans, arrays.ints(forest.node_count, 0)
        self._count(forest if with_twins else _one_for_each_set(forest))

    def _count(self, counted: Forest) -> None:
        parent, species = arrays.view(self.forest.parent), arrays.view(self.forest.species)
        uses = arrays.view(arrays.tally(counted.species, counted.species_count))
        for node in range(len(parent) - 1, -1, -1):
            if species[node] != NO_SPECIES and uses[species[node]] > 1:
                self.span[node] = 1
            if parent[node] != NO_PARENT and self.span[node]:
                self.span[parent[node]] += self.span[node]
                self.ties[parent[node]] += 1

    def of_trees(self) -> Ints:
        return arrays.gather(self.spans, self.forest.start[: self.forest.tree_count])

    def tied_or_of(self, trees: Ints) -> Ints:
        """Marks the tied nodes, and all those of the marked trees."""
        mark = arrays.view(arrays.gather(trees, self.forest.tree_of_nodes()))
        for node in range(len(mark)):
            mark[node] |= self.ties[node] > 1
        return arrays.behind(mark)

    def priorities(self) -> Reals:
        """Tied nodes come first, and then those that span most shared species.

        Tied nodes go by the greatest share of shared species in a child. That is 1 at a backbone's
        nodes and where an outgroup branches off, and less within a clade that was sampled densely.
        """
        parent, size = arrays.view(self.forest.parent), arrays.view(self.forest.leaves_below())
        priority = arrays.real_scratch(len(parent), 0)
        tied = TIED
        for node in range(len(parent)):
            above = parent[node]
            if above >= 0 and self.ties[above] > 1:
                share = self.span[node] / size[node]
                priority[above] = max(priority[above], tied * (1 + share))
            elif above >= 0:
                priority[above] = self.span[above]
        return arrays.behind(priority)

    def without_free_children(self) -> tuple[Forest, Ints]:
        """Those of tied nodes would fall off when such a node is expanded, which may be early.

        Also returns the old node behind each new one.
        """
        parent = arrays.view(self.forest.parent)
        stays = arrays.scratch(len(parent), 1)
        for node in range(len(parent)):
            above = parent[node]
            if above >= 0 and (not stays[above] or self._is_free_child(node, above)):
                stays[node] = 0
        return restrict(self.forest, arrays.behind(stays))

    def with_free_children(self, tree: Forest, rest: Forest, origins: Ints) -> Forest:
        """`tree` was built from `rest`. A free child hangs from its siblings' common ancestor."""
        parent, image = arrays.view(self.forest.parent), arrays.view(images(rest, tree))
        origin, place = arrays.view(origins), arrays.scratch(len(parent), -1)
        for node in range(len(origin)):
            place[origin[node]] = image[node]
        room = arrays.ints(len(parent) - len(origin), -1)
        parents, leaves = tree.parent + room, tree.species + room
        new_parent, new_species = arrays.view(parents), arrays.view(leaves)
        species, count = arrays.view(self.forest.species), tree.node_count
        for node in range(len(parent)):
            if place[node] < 0:
                new_parent[count], new_species[count] = place[parent[node]], species[node]
                place[node] = count
                count += 1
        # The engine left the species that it was not given at the root.
        is_given = arrays.view(arrays.tally(rest.species, rest.species_count))
        is_used = arrays.view(arrays.tally(self.forest.species, rest.species_count))
        for node in range(tree.node_count):
            if (
                new_species[node] >= 0
                and is_used[new_species[node]] > 0 == is_given[new_species[node]]
            ):
                new_parent[node] = -1
        return from_parents(parents, leaves, tree.species_count)[0]

    def _is_free_child(self, node: int, above: int) -> bool:
        return self.ties[above] > 1 and self.span[node] == 0

    def scattered(self, supertree: Forest) -> Ints:
        """The free children that BUILD's tree hangs at the level of a much wider node.

        That node, of another tree, spans at least twice as many shared species as their parent.
        """
        parent, image = arrays.view(self.forest.parent), arrays.view(images(self.forest, supertree))
        widest = arrays.scratch(supertree.node_count, 0)
        for node in range(len(parent)):
            widest[image[node]] = max(widest[image[node]], self.span[node])
        is_scattered = arrays.scratch(len(parent), 0)
        for node in range(len(parent)):
            above = parent[node]
            if above >= 0 and self.span[node] == 0 and self.ties[above] == 1:
                is_scattered[node] = widest[image[above]] >= 2 * self.span[above]
        return arrays.marked(arrays.behind(is_scattered))


def _one_for_each_set(forest: Forest) -> Forest:
    code, start = clade_codes(forest), forest.start
    tree_with = {code[start[tree]]: tree for tree in range(forest.tree_count)}
    if len(tree_with) == forest.tree_count:
        return forest
    return Profile(forest).subset(arrays.ints_of(tree_with.values())).forest


def distinct_trees(forest: Forest) -> Ints:
    """The first of each set of trees that have the very same clades."""
    code, start = arrays.long_view(clade_codes(forest)), arrays.view(forest.start)
    first_with: dict[int, int] = {}
    for tree in range(forest.tree_count):
        total = 0
        for node in range(start[tree], start[tree + 1]):
            total = codes.add(total, codes.mix(code[node]))
        first_with.setdefault(total, tree)
    return arrays.ints_of(first_with.values())


def above_dated_nodes(
    forest: Forest, guide: Forest, heights: Reals, is_dated: Ints, step: float
) -> None:
    """Give the nodes that are not dated the least height that their place in `guide` allows."""
    image, parent = arrays.view(images(forest, guide)), arrays.view(guide.parent)
    height, dated = arrays.real_view(heights), arrays.view(is_dated)
    least = arrays.real_scratch(guide.node_count, 0)
    for node in range(len(image)):
        if dated[node]:
            least[image[node]] = max(least[image[node]], height[node])
    for node in range(len(parent) - 1, 0, -1):
        least[parent[node]] = max(least[parent[node]], least[node] + step)
    for node in range(len(image)):
        if not dated[node]:
            height[node] = least[image[node]]


def with_ties_broken(priorities: Reals, heights: Reals) -> Reals:
    """Heights from 0 to 1 add less than any difference between whole numbers."""
    result = priorities[:]
    priority, height = arrays.real_view(result), arrays.real_view(heights)
    for node in range(len(height)):
        if priority[node] < TIED:
            priority[node] += height[node] / 2
    return result


# The loops of `scales.py`.


def node_depths(forest: Forest, lengths: Reals) -> tuple[Reals, Reals]:
    """Of each node below its root; and each tree's total length, which is NaN if one is missing."""
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    depths, totals = arrays.reals(forest.node_count, 0), arrays.reals(forest.tree_count, 0)
    length, depth = arrays.real_view(lengths or depths), arrays.real_view(depths)
    total = arrays.real_view(totals)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            total[tree] += abs(length[node])
            depth[node] = depth[parent[node]] + length[node]
    return depths, totals


def meeting_species(forest: Forest, groups: Ints) -> Ints:
    """For each group of trees, how many species it shares with other groups. -1 is no group."""
    by_species = Groups(forest.species, forest.species_count)
    group = arrays.view(arrays.gather(groups, forest.tree_of_nodes()))
    count, last = arrays.scratch(len(groups), 0), arrays.scratch(len(groups), -1)
    for species in range(forest.species_count):
        first, found = -1, 0
        for i in range(by_species.start[species], by_species.start[species + 1]):
            own = group[by_species.members[i]]
            if own >= 0 and last[own] != species:
                last[own] = species
                count[own] += 1
                first, found = own, found + 1
        if found == 1:
            count[first] -= 1
    return arrays.behind(count)


def tree_codes(forest: Forest, lengths: Reals, name_codes: Ints) -> Ints:
    length = arrays.real_view(lengths)
    start, code = arrays.view(forest.start), arrays.long_view(codes.clade_codes(forest, name_codes))
    shape = arrays.long_scratch(forest.tree_count, 0)
    for tree in range(forest.tree_count):
        for node in range(start[tree] + 1, start[tree + 1]):
            rounded = int(length[node] * 1048573 + 0.4142) if 0 < length[node] < 1e12 else 0
            shape[tree] = codes.add(shape[tree], codes.mix(code[node] ^ rounded))
    return arrays.behind(shape)


def node_heights(
    forest: Forest, depths: Reals, rates: Reals, offsets: Reals, linked: Ints, like: Ints
) -> Reals:
    """A node is measured from the shared tips below it, so errors further off have no say."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    tree_of, depth = arrays.view(forest.tree_of_nodes()), arrays.real_view(depths)
    rate, offset, leader = arrays.real_view(rates), arrays.real_view(offsets), arrays.view(linked)
    tip_depth = arrays.real_scratch(forest.species_count, 0)
    uses, example = arrays.scratch(forest.species_count, 0), arrays.view(like)
    for node in range(len(parent)):
        tree = example[tree_of[node]]
        depth[node] = offset[tree] + depth[node] / rate[tree]
        if species[node] != NO_SPECIES and leader[tree_of[node]] >= 0:
            tip_depth[species[node]] += depth[node]
            uses[species[node]] += 1

    error = arrays.real_scratch(len(parent), 0)
    shared = arrays.scratch(len(parent), 0)
    top = arrays.real_scratch(forest.tree_count, inf)
    bottom = arrays.real_scratch(forest.tree_count, -inf)
    for node in range(len(parent) - 1, -1, -1):
        group = leader[example[tree_of[node]]]
        if group >= 0:
            if species[node] != NO_SPECIES and uses[species[node]] > 1:
                error[node] = tip_depth[species[node]] / uses[species[node]] - depth[node]
                shared[node] = 1
            if parent[node] != NO_PARENT:
                error[parent[node]] += error[node]
                shared[parent[node]] += shared[node]
            depth[node] += error[node] / max(shared[node], 1)
            top[group] = min(top[group], depth[node])
            bottom[group] = max(bottom[group], depth[node])

    tallest = 1e-300
    for group in range(len(top)):
        tallest = max(tallest, bottom[group] - top[group])
    for node in range(len(parent)):
        group = leader[example[tree_of[node]]]
        error[node] = (bottom[group] - depth[node]) / tallest if group >= 0 else 0.0
    return arrays.behind(error)
