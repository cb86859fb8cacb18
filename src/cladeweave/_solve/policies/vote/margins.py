"""The margin of each input clade: the votes of the trees for it less those against."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter

from cladeweave._base import progress
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector, Reals, Sorter
from cladeweave._trees.comparison import Overlaps, SharedTree
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import Selector
from cladeweave._trees.sentinels import CONTRADICTED, HELD, NO_PARENT, NO_SPECIES

# What the vote of each clade counts by: nothing, its support, or the length of its edge.


# Values are whole numbers of millionths, so that their sums are exact.
FULL = 1e6
UNKNOWN = -1.0
ENDLESS = float("inf")


def clade_values(forest: Forest, edge_values: Reals, are_lengths: bool) -> Reals:
    """Each clade's support, or its edge's length over its tree's mean; else `UNKNOWN`."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    given = arrays.real_view(edge_values)
    value = arrays.real_scratch(forest.node_count, UNKNOWN)
    for tree in range(forest.tree_count):
        scale = _mean_length(given, start[tree] + 1, start[tree + 1]) if are_lengths else 1.0
        for node in range(start[tree] + 1, start[tree + 1]):
            if species[node] == NO_SPECIES and scale > 0 and -ENDLESS < given[node] < ENDLESS:
                value[node] = (max(given[node], 0.0) / scale * FULL + 0.5) // 1
    return arrays.behind(value)


def _mean_length(length: Reals, low: int, high: int) -> float:
    total, count = 0.0, 0
    for node in range(low, high):
        if -ENDLESS < length[node] < ENDLESS:
            total += max(length[node], 0.0)
            count += 1
    return total / count if count and total < ENDLESS else 0.0


def trees_without_values(forest: Forest, values: Reals) -> Ints:
    """The trees that have clades, none of them with a value."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    value, result = arrays.real_view(values), arrays.ints(0, 0)
    for tree in range(forest.tree_count):
        clades, best = 0, UNKNOWN
        for node in range(start[tree] + 1, start[tree + 1]):
            clades += 1 if species[node] == NO_SPECIES else 0
            best = max(best, value[node])
        if clades and best < 0:
            result.append(tree)
    return result


class Votes:
    """`of_clade` is what a tree gives to each of its clades: its weight times the clade's value.

    Seen from a tree that lacks some species, a path of edges is one edge, and its values add up.
    `most` caps that sum for each tree: support cannot be more than full, and a tree without values
    has one vote however long the path. `is_plain` if a clade's vote is just its tree's weight.
    """

    def __init__(self, forest: Forest, weights: Reals, of_clade: Reals, most: Reals) -> None:
        self.forest, self.weights, self.of_clade, self.most = forest, weights, of_clade, most
        self.is_plain = most == weights

    def take(self, trees: Ints, factors: Reals) -> tuple[Votes, Ints]:
        """These trees with their votes scaled, and the old number of each node."""
        start = self.forest.start
        nodes, weights, most = arrays.ints(0, 0), arrays.reals(0, 0), arrays.reals(0, 0)
        for tree, factor in zip(trees, factors, strict=True):
            nodes += arrays.count(start[tree], start[tree + 1])
            weights.append(self.weights[tree] * factor)
            most.append(self.most[tree] * factor)
        forest = Selector(self.forest).take(trees)[0]
        of_clade = arrays.gather_reals(self.of_clade, nodes)
        _scale_by_tree(forest, of_clade, factors)
        return Votes(forest, weights, of_clade, most), nodes


def plain_votes(forest: Forest, weights: Reals) -> Votes:
    return Votes(forest, weights, arrays.gather_reals(weights, forest.tree_of_nodes()), weights)


def weighted_votes(forest: Forest, weights: Reals, values: Reals, are_lengths: bool) -> Votes:
    """A clade without a value counts as the mean of those with one, of which there are some."""
    result = values[:]
    value, total, known = arrays.real_view(result), 0.0, 0
    for node in range(forest.node_count):
        if value[node] >= 0:
            total += value[node]
            known += 1
    neutral = max((total / known + 0.5) // 1, 1.0)
    for node in range(forest.node_count):
        if value[node] < 0:
            value[node] = neutral
    _scale_by_tree(forest, result, weights)
    most = arrays.reals(0, 0)
    for weight in weights:
        most.append(ENDLESS if are_lengths else FULL * weight)
    for tree in trees_without_values(forest, values):
        most[tree] = neutral * weights[tree]
    return Votes(forest, weights, result, most)


def _scale_by_tree(forest: Forest, values: Reals, factors: Reals) -> None:
    start = arrays.view(forest.start)
    value, factor = arrays.real_view(values), arrays.real_view(factors)
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            value[node] *= factor[tree]


# Among trees on the same species, equal clades are counted once, by a hash of their species.


def trees_on_leading_species(votes: Votes, codes: Ints) -> Ints:
    """The trees on one same set of species that have more than half of the weight, if any do."""
    start, code = arrays.view(votes.forest.start), arrays.long_view(codes)
    weight = arrays.real_view(votes.weights)
    leader, lead, total = code[0], 0.0, 0.0
    for tree in range(len(weight)):  # Boyer and Moore's majority vote
        total += weight[tree]
        lead += weight[tree] if code[start[tree]] == leader else -weight[tree]
        if lead < 0:
            leader, lead = code[start[tree]], -lead
    trees, held = IntVector(), 0.0
    for tree in range(len(weight)):
        if code[start[tree]] == leader:
            trees.push(tree)
            held += weight[tree]
    return trees.to_array() if 2 * held > total else arrays.ints(0, 0)


def count_equal_clades(votes: Votes, codes: Ints, trees: Ints) -> tuple[Ints, Reals]:
    """The first node with each distinct clade of these trees, and at that node all its votes."""
    forest = votes.forest
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    code, vote = arrays.long_view(codes), arrays.real_view(votes.of_clade)
    chosen, slots = arrays.view(trees), 1
    nodes = 0
    for i in range(len(chosen)):
        nodes += start[chosen[i] + 1] - start[chosen[i]]
    while slots <= nodes:
        slots *= 2
    first, distinct = arrays.scratch(slots, -1), IntVector()
    total = arrays.real_scratch(forest.node_count, 0)
    for i in range(len(chosen)):
        for node in range(start[chosen[i]] + 1, start[chosen[i] + 1]):
            if species[node] == NO_SPECIES:
                slot = code[node] & (slots - 1)
                while first[slot] >= 0 and code[first[slot]] != code[node]:
                    slot = (slot + 1) & (slots - 1)
                if first[slot] < 0:
                    first[slot] = node
                    distinct.push(node)
                total[first[slot]] += vote[node]
    return distinct.to_array(), arrays.behind(total)


def above(clades: Ints, totals: Reals, threshold: float) -> Ints:
    clade, total, found = arrays.view(clades), arrays.real_view(totals), IntVector()
    for i in range(len(clade)):
        if total[clade[i]] > threshold:
            found.push(clade[i])
    return found.to_array()


# The trees that make the first draft, where comparing every pair would be quadratic.


def matches(uses: Counter[int], most: int) -> int:
    """The pairs of leaves of one species, if each is in at most so many trees.

    `uses` counts the species by their number of trees.
    """
    total = 0
    for trees, species in uses.items():
        total += species * min(trees, most) * (min(trees, most) - 1) // 2
    return total


def trees_per_species(uses: Counter[int], limit: int) -> int:
    return max(2, bisect_right(range(max(uses) + 1), limit, key=lambda n: matches(uses, n)) - 1)


def draw_trees(forest: Forest, weights: Reals, per_species: int) -> tuple[Ints, Reals]:
    """The first trees that give each species so many, or all its own, and a factor for each.

    A tree that outweighs a whole draw's share is always taken, and scaled down like the rest.
    """
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    weight, heavy = arrays.real_view(weights), float(sum(weights)) / per_species
    taken = arrays.scratch(forest.species_count, 0)
    trees, light, drawn = arrays.ints(0, 0), 0.0, 0.0
    for tree in range(forest.tree_count):
        rarest = per_species
        for node in range(start[tree], start[tree + 1]):
            if species[node] != NO_SPECIES:
                rarest = min(rarest, taken[species[node]])
        if weight[tree] > heavy:
            trees.append(tree)
            continue
        light += weight[tree]
        if rarest < per_species:
            trees.append(tree)
            drawn += weight[tree]
            for node in range(start[tree], start[tree + 1]):
                if species[node] != NO_SPECIES:
                    taken[species[node]] += 1
    factors = arrays.reals(0, 0)
    for chosen in trees:
        factors.append(drawn / light if weights[chosen] > heavy and drawn else 1.0)
    return trees, factors


OPEN_VOTES_PER_SWEEP = 1 << 20
TOP_KEY = 1 << 61


class MarginCount:
    """Each other tree judges a clade on the species that the two share.

    A tree that contradicts the clade is against it. One that holds it is for it only if the shared
    species tell the clade from its parent and its children: else it would be as much for those.

    A tree whose matching clade no tree contradicts agrees with every rival too, so it has no say
    on a clade that is contradicted. Until that is known, its vote stays open.
    """

    def __init__(self, votes: Votes, window: int) -> None:
        forest = votes.forest
        self.start, self.parent, self.is_plain = forest.start, forest.parent, votes.is_plain
        self.weight, self.most = votes.weights, votes.most
        self.weight_for = arrays.gather_reals(votes.weights, forest.tree_of_nodes())
        self.votes_for = arrays.reals(0, 0) if votes.is_plain else votes.of_clade[:]
        self.vote_to_root = arrays.reals(len(self.votes_for), 0)
        # A tree is against a whole path of nodes: that is noted at its ends, and summed up later.
        self.weight_against = arrays.reals(forest.node_count, 0)
        self.opponents = arrays.scratch(forest.node_count, 0)
        self.is_contested = arrays.scratch(forest.node_count, 0)
        self.contested_to_root = arrays.scratch(forest.node_count, 0)
        self.open_votes, self.waiting = IntVector(), 0
        self.overlaps = Overlaps(forest, window)
        self.comparison = self.overlaps.comparison
        self.node_above = arrays.scratch(forest.node_count, 0)
        self._count()

    def margins(self) -> Reals:
        """With clade weights, the mean vote of the trees that have a say; one against gives 0."""
        margin = arrays.real_scratch(len(self.parent), 0)
        for node in range(len(margin)):
            if self.is_plain:
                margin[node] = self.weight_for[node] - self.weight_against[node]
            elif self.votes_for[node]:
                heard = self.weight_for[node] + self.weight_against[node]
                margin[node] = self.votes_for[node] / heard
        return arrays.behind(margin)

    def unjudged_share(self) -> float:
        """Of the clades, those that no other tree is for or against."""
        clades = unjudged = 0
        for tree in range(len(self.weight)):
            for node in range(self.start[tree] + 1, self.start[tree + 1] - 1):
                if self.parent[node + 1] == node:
                    clades += 1
                    is_alone = self.weight_for[node] == self.weight[tree]
                    unjudged += 1 if is_alone and not self.opponents[node] else 0
        return unjudged / max(1.0, clades)

    def leads_above(self, weight: float) -> Ints:
        """For each node, 1 if the trees for it outweigh those against by more than that."""
        leads = arrays.scratch(len(self.parent), 0)
        for node in range(len(leads)):
            leads[node] = 1 if self.weight_for[node] - self.weight_against[node] > weight else 0
        return arrays.behind(leads)

    def outvoted(self) -> Ints:
        nodes = IntVector()
        for node in range(len(self.parent)):
            if self.weight_against[node] > self.weight_for[node]:
                nodes.push(node)
        return nodes.to_array()

    def _count(self) -> None:
        for node in range(len(self.vote_to_root)):
            if self.parent[node] != NO_PARENT:
                above = self.vote_to_root[self.parent[node]]
                self.vote_to_root[node] = above + self.votes_for[node]
        left, right = self.comparison.left, self.comparison.right
        for tree in range(len(self.weight)):
            progress.report("counting votes, trees", tree, len(self.weight))
            self.overlaps.meet(tree)
            while (partner := self.overlaps.next_partner()) >= 0:
                self._judge(left, right, partner)
                self._judge(right, left, tree)
            self._sum_opposition(tree)
            if self.open_votes.size >= 2 * self.waiting + OPEN_VOTES_PER_SWEEP:
                self._settle_open_votes(tree)
        self._settle_open_votes(len(self.weight) - 1)

    def _judge(self, tree: SharedTree, voter: SharedTree, voter_number: int) -> None:
        self.comparison.judge(tree, voter)
        for i in range(voter.clade_count):
            self.node_above[voter.node[voter.clades[i]]] = voter.node[voter.up[voter.clades[i]]]
        for i in range(tree.clade_count):
            clade = tree.clades[i]
            low, high = tree.node[clade], tree.node[tree.up[clade]]
            if tree.verdict[clade] == CONTRADICTED:
                self.weight_against[low] += self.weight[voter_number]
                self.weight_against[high] -= self.weight[voter_number]
                self.opponents[low] += 1
                self.opponents[high] -= 1
                self.is_contested[low] = 1
            elif tree.verdict[clade] == HELD and self.parent[low] == high:
                match = self.comparison._top[clade]
                if self.is_contested[match]:
                    self._add_vote(low, match, self.node_above[match], voter_number)
                else:
                    self.open_votes.push_two(low, match)
                    self.open_votes.push_two(self.node_above[match], voter_number)

    def _add_vote(self, node: int, bottom: int, top: int, voter: int) -> None:
        self.weight_for[node] += self.weight[voter]
        if not self.is_plain:
            on_path = self.vote_to_root[bottom] - self.vote_to_root[top]
            self.votes_for[node] += min(on_path, self.most[voter])

    def _sum_opposition(self, tree: int) -> None:
        """Once a tree has met all the others."""
        for node in range(self.start[tree + 1] - 1, self.start[tree], -1):
            self.weight_against[self.parent[node]] += self.weight_against[node]
            self.opponents[self.parent[node]] += self.opponents[node]
            self.is_contested[node] = 1 if self.opponents[node] else 0
        for node in range(self.start[tree] + 1, self.start[tree + 1]):
            above = self.contested_to_root[self.parent[node]]
            self.contested_to_root[node] = above + self.is_contested[node]

    def _settle_open_votes(self, last_finished: int) -> None:
        """Count or drop those whose fate is known by now. The rest stay open."""
        data, self.waiting = self.open_votes.data, 0
        for i in range(0, self.open_votes.size, 4):
            node, bottom, top, voter = data[i], data[i + 1], data[i + 2], data[i + 3]
            is_finished = node < self.start[last_finished + 1]
            if self.contested_to_root[bottom] > self.contested_to_root[top] or (
                is_finished and not self.is_contested[node]
            ):
                self._add_vote(node, bottom, top, voter)
            elif voter > last_finished or not (is_finished or self.is_contested[node]):
                for part in range(4):
                    data[self.waiting + part] = data[i + part]
                self.waiting += 4
        self.open_votes.size = self.waiting


def order_by_margin(sizes: Ints, clades: Ints, margins: Reals) -> Ints:
    """The clades by falling margin, then smaller ones first, then as given."""
    clade, margin, size = arrays.view(clades), arrays.real_view(margins), arrays.view(sizes)
    sorter, widest = Sorter(len(clade)), 1.0
    for i in range(len(clade)):
        sorter.keys[i] = size[clade[i]]
        sorter.items[i] = clade[i]
        widest = max(widest, margin[clade[i]], -margin[clade[i]])
    sorter.sort(len(clade))
    scale = 2.0**60  # a power of two, so that whole numbers stay apart and in order
    while widest * scale > 2.0**60:
        scale /= 2
    for i in range(len(clade)):
        sorter.keys[i] = int(margin[sorter.items[i]] * scale)
        sorter.keys[i] = TOP_KEY - sorter.keys[i]
    sorter.sort(len(clade))
    return arrays.behind(sorter.items)
