"""Moves one root at a time to where it conflicts least with the trees that overlap it most."""

from __future__ import annotations

from cladeweave._base.parallel import map_in_order
from cladeweave._prepare.roots.positions import Positions, written_roots
from cladeweave._trees import arrays, codes
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals, Sorter
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_SPECIES

# What a rooted tree has against each position of the root of another.
#
# At every inner node of the tree, one shared species is drawn from each direction. If the partner
# puts some of those in a clade, it objects to any root in their directions. For two trees that are
# compatible without roots, the positions free of objections are exactly the compatible ones,
# whichever species are drawn.


NONE, LEAF_BITS = 1 << 62, (1 << 31) - 1


class Objections:
    """No tree may have a species twice. `total` starts at the first position of the tree."""

    def __init__(self, forest: Forest, name_codes: Ints) -> None:
        self.start, self.parent, self.species = forest.start, forest.parent, forest.species
        self.end, self.ancestors = forest.subtree_ends(), Ancestors(forest)
        self.code = name_codes
        largest = 2 * max(forest.tree_sizes())
        # A draw is a random key in the high bits and the partner's leaf in the low ones.
        self.draw_below, self.draw_above = arrays.longs(largest, 0), arrays.longs(largest, 0)
        self.upward, self.downward = arrays.ints(largest, 0), arrays.ints(largest, 0)
        self.at_node = arrays.ints(largest, 0)
        self.total = arrays.reals(2 * largest, 0)
        self.around = Sorter(largest)
        self.leaf_table = arrays.ints(2 * forest.node_count, -1)
        self._fill_table()

    def clear(self, tree: int) -> None:
        for i in range(2 * (self.start[tree + 1] - self.start[tree])):
            self.total[i] = 0

    def add(self, tree: int, partner: int, its_root: int, salt: int, weight: float) -> bool:
        """Add the objections of a partner. True if no root escapes them: the two conflict."""
        root, count = self.start[tree], self.start[tree + 1] - self.start[tree]
        self._draw(tree, partner, salt)
        for i in range(count):
            if self.species[root + i] == NO_SPECIES and self.draw_below[i] != NONE:
                self._object_at(root, root + i, its_root)
        least = 0
        for i in range(count):
            least += self.upward[i]
        self.at_node[0] = least
        self.total[1] += weight * least
        for i in range(1, count):
            on_edge = self.at_node[self.parent[root + i] - root] + self.downward[i]
            self.at_node[i] = on_edge - self.upward[i]
            self.total[2 * i] += weight * on_edge
            self.total[2 * i + 1] += weight * self.at_node[i]
            least = min(least, self.at_node[i])
        return least > 0

    def _draw(self, tree: int, partner: int, salt: int) -> None:
        root, count = self.start[tree], self.start[tree + 1] - self.start[tree]
        for i in range(count):
            self.draw_below[i] = NONE
            self.upward[i] = self.downward[i] = 0
        for i in range(count - 1, 0, -1):
            own = self.species[root + i]
            leaf = self.leaf_table[self._slot(partner, own)] if own >= 0 else -1
            if leaf >= 0:
                self.draw_below[i] = (codes.mix(self.code[own] ^ salt) & ~LEAF_BITS) | leaf
            above = self.parent[root + i] - root
            self.draw_below[above] = min(self.draw_below[above], self.draw_below[i])
        self.draw_above[0] = NONE
        for i in range(1, count):
            self.draw_above[i] = self.draw_below[0]
            if self.draw_below[i] == self.draw_below[0] and self.draw_below[i] != NONE:
                above = self.parent[root + i]
                self.draw_above[i] = self.draw_above[above - root]
                sibling = above + 1
                while sibling < self.end[above]:
                    if sibling != root + i:
                        draw = self.draw_below[sibling - root]
                        self.draw_above[i] = min(self.draw_above[i], draw)
                    sibling = self.end[sibling]

    def _object_at(self, root: int, node: int, its_root: int) -> None:
        count = self._note(0, self.draw_above[node - root], node, its_root)
        child = node + 1
        while child < self.end[node]:
            count = self._note(count, self.draw_below[child - root], child, its_root)
            child = self.end[child]
        if count < 3:
            return
        self.around.sort(count)
        top = self._meet(0, count - 1, its_root)
        for i in range(count - 1):
            if self._meet(i, i + 1, its_root) != top:
                for j in range(i, i + 2):
                    if self.around.items[j] == node:
                        self.upward[node - root] = 1
                    else:
                        self.downward[self.around.items[j] - root] = 1

    def _note(self, count: int, draw: int, direction: int, its_root: int) -> int:
        """The keys put the leaves in an order of the partner, read from its root."""
        if draw == NONE:
            return count
        leaf = draw & LEAF_BITS
        self.around.keys[count] = leaf if leaf >= its_root >> 1 else leaf + LEAF_BITS + 1
        self.around.items[count] = direction
        return count + 1

    def _meet(self, i: int, j: int, its_root: int) -> int:
        """The common ancestor of two drawn leaves under the partner's root; -1 for a new root."""
        first, second = self.around.keys[i] & LEAF_BITS, self.around.keys[j] & LEAF_BITS
        pivot = its_root >> 1
        first_below = pivot <= first < self.end[pivot]
        second_below = pivot <= second < self.end[pivot]
        if first_below != second_below:
            return pivot if its_root & 1 else -1
        common = self.ancestors.common(first, second)
        if first_below or not common <= pivot < self.end[common]:
            return common
        return max(self.ancestors.common(first, pivot), self.ancestors.common(second, pivot))

    def _fill_table(self) -> None:
        for tree in range(len(self.start) - 1):
            for node in range(self.start[tree], self.start[tree + 1]):
                if self.species[node] != NO_SPECIES:
                    self.leaf_table[self._slot(tree, self.species[node])] = node

    def _slot(self, tree: int, species: int) -> int:
        """Each tree has a hash table from species to leaves."""
        low, high = 2 * self.start[tree], 2 * self.start[tree + 1]
        slot = low + (((self.code[species] & LEAF_BITS) * (high - low)) >> 31)
        while self.leaf_table[slot] >= 0 and self.species[self.leaf_table[slot]] != species:
            slot = slot + 1 if slot + 1 < high else low
        return slot


# The order in which trees are rooted, and the trees that each one consults.


# Overlaps are counted in the earliest trees of each species, which keeps the work linear.
TREES_PER_SPECIES = 64


def spreading_order(forest: Forest, ranked: Ints, leading: int) -> Ints:
    """The first `leading` of the ranked trees, then always the one with the most species seen."""
    start = arrays.view(forest.start)
    species = arrays.view(forest.species)
    tree_at = arrays.view(ranked)
    count = len(tree_at)
    leaves = Groups(forest.species, forest.species_count)
    tree_of = arrays.view(forest.tree_of_nodes())
    seen, rank = arrays.scratch(forest.species_count, 0), arrays.scratch(count, 0)
    # A tournament on the species seen, in the high bits, and the rank; a taken tree has -1.
    best = arrays.long_scratch(2 * count, -1)
    for i in range(count):
        rank[tree_at[i]] = i
        _enter(best, count + i, count - 1 - i)
    order = arrays.scratch(count, 0)
    step = best[1] + 1
    for done in range(count):
        taken = done if done < leading else count - 1 - best[1] % step
        order[done] = tree = tree_at[taken]
        _enter(best, count + taken, -1)
        for node in range(start[tree], start[tree + 1]):
            own = species[node]
            if own >= 0 and not seen[own]:
                seen[own] = 1
                for i in range(leaves.start[own], leaves.start[own + 1]):
                    slot = count + rank[tree_of[leaves.members[i]]]
                    if best[slot] >= 0:
                        _enter(best, slot, best[slot] + step)
    return arrays.behind(order)


def _enter(best: Ints, slot: int, key: int) -> None:
    best[slot] = key
    while slot > 1:
        slot >>= 1
        best[slot] = max(best[2 * slot], best[2 * slot + 1])


class Partners:
    """Trees are named by their places in the order."""

    def __init__(self, forest: Forest, order: Ints, leading: int) -> None:
        self.start, self.species, self.order = forest.start, forest.species, order
        self.leading = leading
        self.first = arrays.tally(forest.species, forest.species_count + 1)
        self.listed = arrays.ints(forest.species_count, 0)
        self.places = arrays.ints(forest.leaf_count(), 0)
        self.shared = arrays.ints(forest.tree_count, 0)
        self.met, self.chosen = IntVector(), IntVector()
        self._list_trees()

    def _list_trees(self) -> None:
        total = 0
        for own in range(len(self.first)):
            self.first[own], total = total, total + self.first[own]
        for place in range(len(self.order)):
            tree = self.order[place]
            for node in range(self.start[tree], self.start[tree + 1]):
                own = self.species[node]
                if own >= 0 and self.listed[own] < TREES_PER_SPECIES:
                    self.places[self.first[own] + self.listed[own]] = place
                    self.listed[own] += 1

    def choose(self, place: int, most: int) -> None:
        """Fill `chosen` with the trees that share the most species, and at least 3."""
        tree = self.order[place]
        self.met.size = self.chosen.size = 0
        for node in range(self.start[tree], self.start[tree + 1]):
            own = self.species[node]
            if own < 0:
                continue
            for i in range(self.first[own], self.first[own] + self.listed[own]):
                other = self.places[i]
                if other != place:
                    if not self.shared[other]:
                        self.met.push(other)
                    self.shared[other] += 1
        for i in range(self.met.size):
            if self.shared[self.met.data[i]] >= 3:
                self._offer(self.met.data[i], most)
        for i in range(self.met.size):
            self.shared[self.met.data[i]] = 0

    def _offer(self, other: int, most: int) -> None:
        chosen, at = self.chosen, self.chosen.size
        chosen.push(other)
        while at and self._merit(chosen.data[at - 1]) < self._merit(other):
            chosen.data[at] = chosen.data[at - 1]
            at -= 1
        chosen.data[at] = other
        chosen.size = min(chosen.size, most)

    def _merit(self, other: int) -> int:
        """A tree whose root is known counts double, and the earlier one wins a tie."""
        return self.shared[other] * (2 if other < self.leading else 1) * len(self.order) - other


# A tree's standing. Only the free ones move.
GUIDE, FREE = -1, 1  # any other tree keeps its root
LEAVES_PER_PROCESS = 20_000


class RootSearch:
    """`roots` has the position of each tree's root, at first the written one."""

    def __init__(self, forest: Forest, lengths: Reals, name_codes: Ints, standing: Ints) -> None:
        self.positions = Positions(forest, lengths, name_codes)
        self.objections = Objections(forest, name_codes)
        self.salt = self.positions.tree_codes
        larger_first = [-size for size in forest.tree_sizes()]
        keys = list(zip(standing, larger_first, self.positions.tree_codes, strict=True))
        ranked = arrays.ints_of(sorted(range(forest.tree_count), key=keys.__getitem__))
        self.fixed = forest.tree_count - standing.count(FREE)
        order = spreading_order(forest, ranked, self.fixed)
        self.order, self.partners = order, Partners(forest, order, self.fixed)
        self.sizes = arrays.gather(forest.tree_sizes(), order)
        self.roots = written_roots(forest)
        self.comparisons = arrays.ints(forest.tree_count, 0)
        self.disagreements = arrays.ints(forest.tree_count, 0)
        # What the last sweep found, and with how many partners and which says.
        self.last_roots, self.last_disagreed = self.roots[:], self.disagreements[:]
        self.last_terms: tuple[float, ...] = ()

    def sweep(self, most: int, fixed_say: float, earlier_say: float, later_say: float) -> None:
        """Root each free tree anew, with up to `most` partners.

        A say is the weight of one objection; all of a tree's lengths have a say of less than 1.
        `disagreements` counts the `comparisons` that showed a conflict whatever the root.
        """
        self.most, self.fixed_say = most, fixed_say
        self.earlier_say, self.later_say = earlier_say, later_say
        self.repeats = self.last_terms == (most, fixed_say, earlier_say)
        self.done = self.fixed
        while self.done < len(self.order):
            places = range(self.done, min(2 * self.done + 1, len(self.order)))
            # Partners are mostly early trees, so few trees of such a block wait for each other.
            sizes = self.sizes[places.start : places.stop]
            for best in map_in_order(self.best_root, places, sizes, LEAVES_PER_PROCESS):
                tree = self.order[self.done]
                self.roots[tree], compared, disagreed = best or self.best_root(self.done)
                self.comparisons[tree] += compared
                self.disagreements[tree] += disagreed
                self.last_disagreed[tree] = disagreed
                self.done += 1
        self.last_roots, self.last_terms = self.roots[:], (most, fixed_say, earlier_say)

    def best_root(self, place: int) -> tuple[int, ...]:
        """With the comparisons and disagreements. Empty if an earlier partner is not yet done."""
        tree, root, chosen = self.order[place], arrays.view(self.roots), self.partners.chosen
        self.partners.choose(place, self.most)
        is_as_before = self.repeats
        for i in range(chosen.size):
            if self.done <= chosen.data[i] < place:
                return ()
            partner = self.order[chosen.data[i]]
            if chosen.data[i] > place or root[partner] != self.last_roots[partner]:
                is_as_before = False
        if is_as_before:
            return self.last_roots[tree], chosen.size, self.last_disagreed[tree]
        self.objections.clear(tree)
        disagreed = 0
        for i in range(chosen.size):
            other = chosen.data[i]
            partner, say = self.order[other], self.earlier_say if other < place else self.later_say
            say = self.fixed_say if other < self.fixed else say
            salt = codes.mix(self.salt[partner] + i)
            disagreed += self.objections.add(tree, partner, root[partner], salt, say)
        return self.positions.cheapest(tree, self.objections.total, 0), chosen.size, disagreed
