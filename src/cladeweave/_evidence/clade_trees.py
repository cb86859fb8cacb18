"""Which input trees are for and against a clade, be it kept or rejected."""

from __future__ import annotations

from bisect import bisect_right

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals, UnionFind
from cladeweave._trees.comparison import Comparison, Observer, SharedTree
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_REALS, Counts
from cladeweave._trees.sentinels import CONTRADICTED, HELD, NO_PARENT, NO_SPECIES

# The input trees for and against each clade of a reference tree.


LISTED, LISTED_PER_RECORD = 1_000_000, 2
# Sums of shares are rounded to so many parts of a vote, so that those of a whole source make 1.
VOTE_PARTS = 1e6


class CladeTrees:
    """The trees with one verdict. Counts are exact; on a ladder, full lists would be quadratic.

    So all lists are cut to the same length, the longest that keeps their total near-linear. That
    of node v is `trees[start[v]:start[v + 1]]`. `votes` counts each tree by its share.
    """

    def __init__(
        self, reference: Forest, records: Ints, verdict: int, shares: Reals = NO_REALS
    ) -> None:
        self.counts = count_trees(reference, records, verdict)
        self.votes = count_trees(reference, records, verdict, shares) if shares else self.counts
        self.limit = bisect_right(
            range(max(self.counts) + 1),
            LISTED + LISTED_PER_RECORD * (len(records) // 4),
            key=self._total,
        ) - 1  # fmt: skip
        self.start = arrays.ints(reference.node_count + 1, 0)
        self.trees = arrays.ints(self._total(self.limit), 0)
        self._list(reference, records, verdict)

    def _total(self, limit: int) -> int:
        count, total = arrays.view(self.counts), 0
        for node in range(len(count)):
            total += min(count[node], limit)
        return total

    def _list(self, reference: Forest, records: Ints, verdict: int) -> None:
        parent, record = arrays.view(reference.parent), arrays.view(records)
        start, count = arrays.view(self.start), arrays.view(self.counts)
        for node in range(len(count)):
            start[node + 1] = start[node] + min(count[node], self.limit)
        trees, place = arrays.view(self.trees), arrays.view(self.start[:])
        with_room = UnionFind(len(parent))  # a full node is joined to its parent
        for i in range(0, len(record) if self.limit else 0, 4):
            if record[i + 1] == verdict:
                node = with_room.find(record[i + 2])
                while node > record[i + 3]:
                    trees[place[node]] = record[i]
                    place[node] += 1
                    if place[node] == start[node + 1]:
                        with_room.join(node, parent[node])
                    node = with_room.find(parent[node])

    def trees_of(self, node: int) -> list[int]:
        """In input order, at most `limit`."""
        return self.trees[self.start[node] : self.start[node + 1]].tolist()


def count_trees(reference: Forest, records: Ints, verdict: int, shares: Reals = NO_REALS) -> Counts:
    """For each reference node, the trees with that verdict in `Concordance.reference_verdicts`."""
    count, share = arrays.real_scratch(reference.node_count, 0), arrays.real_view(shares)
    record = arrays.view(records)
    for i in range(0, len(record), 4):
        if record[i + 1] == verdict:
            vote = share[record[i]] if len(share) else 1.0
            count[record[i + 2]] += vote
            count[record[i + 3]] -= vote
    return _summed_upwards(reference, arrays.behind(count))


def as_counts(votes: Reals) -> Counts:
    """Rounded in place; as whole numbers if they all are."""
    vote, whole, are_whole = arrays.real_view(votes), arrays.scratch(len(votes), 0), True
    for i in range(len(vote)):
        parts = int(vote[i] * VOTE_PARTS + 0.5)
        vote[i] = parts / VOTE_PARTS
        whole[i] = int(vote[i])
        are_whole = are_whole and whole[i] == vote[i]
    return arrays.behind(whole) if are_whole else votes


def tally_votes(keys: Ints, trees: Ints, shares: Reals, key_count: int) -> Counts:
    """As `arrays.tally`, with each key counted by the share of its tree."""
    key, tree, share = arrays.view(keys), arrays.view(trees), arrays.real_view(shares)
    total = arrays.real_scratch(key_count, 0)
    for i in range(len(key)):
        if key[i] >= 0:
            total[key[i]] += share[tree[i]]
    return as_counts(arrays.behind(total))


def count_clades(forest: Forest) -> Ints:
    """Of each tree, none of which may be empty."""
    result = forest.tree_sizes()
    count, start = arrays.view(result), arrays.view(forest.start)
    for tree in range(forest.tree_count):
        count[tree] = max(start[tree + 1] - start[tree] - count[tree] - 1, 0)
    return result


def tally_verdicts(forest: Forest, verdicts: Ints, wanted: int) -> Ints:
    """For each tree, its clades with that one of `Concordance.verdicts`."""
    return forest.sum_by_tree(arrays.where(verdicts, wanted))


def _summed_upwards(tree: Forest, values: Reals) -> Counts:
    value, parent = arrays.real_view(values), arrays.view(tree.parent)
    for node in range(len(value) - 1, 0, -1):
        value[parent[node]] += value[node]
    return as_counts(values)


class Decisions(Observer):
    """Parts the trees that are not against a clade, of those that have the species to show it."""

    def __init__(self, reference: Forest, shares: Reals) -> None:
        self.reference, self.parent, self.share = reference, reference.parent, shares
        self._decisive = arrays.real_scratch(reference.node_count, 0)
        self._change = arrays.real_scratch(reference.node_count, 0)

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        shared, share = comparison.right, self.share[tree]
        for i in range(shared.clade_count):
            clade = shared.clades[i]
            node, above = shared.node[clade], shared.node[shared.up[clade]]
            if shared.verdict[clade] == HELD and self.parent[node] == above:
                self._decisive[node] += share
            elif shared.verdict[clade] != CONTRADICTED:
                self._change[node] += share
                self._change[above] -= share

    def votes(self) -> tuple[Counts, Counts]:
        """The decisive and the undecided ones. Call it once."""
        undecided = _summed_upwards(self.reference, arrays.behind(self._change))
        return as_counts(arrays.behind(self._decisive)), undecided


def number_clades(forest: Forest) -> Ints:
    """Each inner node's place among its tree's opening brackets, from 1; 0 at a leaf."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    number = arrays.scratch(forest.node_count, 0)
    last = 0
    for node in range(forest.node_count):
        if parent[node] == NO_PARENT:
            last = 0
        if species[node] == NO_SPECIES:
            last += 1
            number[node] = last
    return arrays.behind(number)


def last_species(forest: Forest) -> Ints:
    """The species of each node's last leaf."""
    result = forest.species[:]
    last, parent = arrays.view(result), arrays.view(forest.parent)
    for node in range(forest.node_count - 1, -1, -1):
        if parent[node] != NO_PARENT and last[parent[node]] < 0:
            last[parent[node]] = last[node]
    return result


# One input tree held against others, at a cost that goes by the smaller of each pair.


# A species in more trees than this is too common to find a tree's partners by.
COMMON = 64
FAR_LARGER = 8


class TreePairs:
    """`hold` trees in input order. `work_left` falls by about one for each leaf compared."""

    def __init__(self, forest: Forest, work: int) -> None:
        self.start = forest.start
        self.species = forest.species
        self.tree_of = forest.tree_of_nodes()
        self.leaves = Groups(forest.species, forest.species_count)
        ancestors = Ancestors(forest)
        self.comparison = Comparison(ancestors, ancestors, max(forest.tree_sizes()))
        self.own, self.tree, self.work_left = self.comparison.left, -1, work
        self.last_leaf = arrays.scratch(forest.species_count, -1)
        self.shared, self.met = arrays.scratch(forest.tree_count, 0), IntVector()

    def leaf(self, tree: int, species: int) -> int:
        """-1 if the tree lacks the species."""
        low, high = self.leaves.start[species], self.leaves.start[species + 1]
        at = self._first_from(tree, low, min(high, low + tree + 1))
        return self.leaves.members[at] if self._is_in(tree, at, high) else -1

    def holding(self, species: int, trees: Ints, first: int, stop: int) -> int:
        """A bit for each of `trees[first:stop]`, which rise: whether it has the species."""
        at, high = self.leaves.start[species], self.leaves.start[species + 1]
        bits, bit = 0, 1
        for i in range(first, stop):
            tree, step = trees[i], 4
            while at + step < high and self.leaves.members[at + step] < self.start[tree]:
                at, step = at + step, 2 * step
            at = self._first_from(tree, at, min(high, at + step))
            bits, bit = bits | bit * self._is_in(tree, at, high), bit << 1
        return bits

    def _first_from(self, tree: int, low: int, high: int) -> int:
        while low < high:
            middle = (low + high) >> 1
            if self.leaves.members[middle] < self.start[tree]:
                low = middle + 1
            else:
                high = middle
        return low

    def _is_in(self, tree: int, at: int, high: int) -> bool:
        return at < high and self.leaves.members[at] < self.start[tree + 1]

    def hold(self, tree: int) -> None:
        self.tree = tree
        for node in range(self.start[tree], self.start[tree + 1]):
            if self.species[node] != NO_SPECIES:
                self.last_leaf[self.species[node]] = node

    def partners(self) -> list[int] | None:
        """The trees that may share three species with it; None if they are too many to list."""
        tree, needed = self.tree, 3
        for node in range(self.start[tree], self.start[tree + 1]):
            if self.species[node] != NO_SPECIES and self._uses(self.species[node]) > COMMON:
                needed -= 1
        if needed <= 0:
            return None
        met, partners = self.met, []
        met.size = 0
        for node in range(self.start[tree], self.start[tree + 1]):
            species = self.species[node]
            if species >= 0 and self._uses(species) <= COMMON:
                for i in range(self.leaves.start[species], self.leaves.start[species + 1]):
                    other = self.tree_of[self.leaves.members[i]]
                    if not self.shared[other]:
                        met.push(other)
                    self.shared[other] += 1
        for i in range(met.size):
            if self.shared[met.data[i]] >= needed:
                partners.append(met.data[i])
            self.shared[met.data[i]] = 0
        return sorted(partners)

    def _uses(self, species: int) -> int:
        return self.leaves.start[species + 1] - self.leaves.start[species]

    def judge(self, other: int) -> bool:
        """Whether the two share three species. If so, `own` has the verdicts on the tree held."""
        comparison, nodes = self.comparison, self.start[self.tree + 1] - self.start[self.tree]
        if self.start[other + 1] - self.start[other] <= FAR_LARGER * nodes:
            count = self._match_by_scan(other)
            self.own, theirs = comparison.right, comparison.left
        else:
            count = self._match_by_search(other)
            self.own, theirs = comparison.left, comparison.right
        self.work_left -= count
        if count < 3:
            return False
        comparison.load(count)
        comparison.judge(self.own, theirs)
        return True

    def _match_by_scan(self, other: int) -> int:
        count, first = 0, self.start[self.tree]
        for node in range(self.start[other], self.start[other + 1]):
            if self.species[node] != NO_SPECIES and self.last_leaf[self.species[node]] >= first:
                self.comparison.left.node[count] = node
                self.comparison.right.node[count] = self.last_leaf[self.species[node]]
                count += 1
        self.work_left -= (self.start[other + 1] - self.start[other]) >> 4
        return count

    def _match_by_search(self, other: int) -> int:
        count = 0
        for node in range(self.start[self.tree], self.start[self.tree + 1]):
            twin = self.leaf(other, self.species[node]) if self.species[node] != NO_SPECIES else -1
            if twin >= 0:
                self.comparison.left.node[count] = node
                self.comparison.right.node[count] = twin
                count += 1
        self.work_left -= (self.start[self.tree + 1] - self.start[self.tree]) >> 2
        return count


# For each rejected clade, trees that are against it and for the clade that contradicts it.


SHOWN = 3
FIRST_HOLDERS, CACHE_SIZE = 62, 1 << 16
WORK, WORK_PER_LEAF = 6_000_000, 4


class Opponents:
    """Rejection r has `listed[r]` trees from `trees[first[r]]` on, which are all if fewer.

    `more[r]` is -1 where the run's work limit ended the search before either was so, else 0.

    A tree that is for the contradicting clade and has the three species of the rejection will do,
    and among many similar trees that is enough. For the rest, trees are compared in pairs.
    """

    def __init__(
        self, forest: Forest, reference: Forest, rejections: Ints, records: Ints, held: CladeTrees
    ) -> None:
        count = len(rejections) // 5
        self.trees, self.listed = arrays.ints(SHOWN * count, 0), arrays.ints(count, 0)
        self.more = arrays.ints(count, 0)
        self.first = arrays.count(0, count)
        if not count:
            return
        self.found, self.found_count, self.cut = self.trees, self.listed, self.more
        self.rejection, self.record = rejections, records
        self.holder, self.holder_start, self.holder_count = held.trees, held.start, held.counts
        self.start, self.parent = forest.start, forest.parent
        self.end = reference.subtree_ends()
        self.cached = arrays.longs(2 * CACHE_SIZE, -1)
        self.open_at = arrays.scratch(2 * max(forest.tree_sizes()), -1)
        self.compared_with = arrays.scratch(forest.tree_count, -1)
        self.record_start = arrays.scratch(forest.tree_count + 1, 0)
        self.pairs = TreePairs(forest, WORK + WORK_PER_LEAF * forest.leaf_count())
        self.waiting = IntVector()
        self._find_all()

    def _find_all(self) -> None:
        for i in range(0, len(self.record), 4):
            self.record_start[self.record[i] + 1] += 1
        first, row = arrays.view(self.first), 0
        for i in range(len(first)):
            first[i] *= SHOWN
        for tree in range(len(self.compared_with)):
            self.record_start[tree + 1] += self.record_start[tree]
        for tree in range(len(self.compared_with)):
            self.waiting.size = 0
            while row < len(self.cut) and self.rejection[5 * row] < self.start[tree + 1]:
                if not self._by_three_species(row):
                    self.waiting.push(row)
                    self.open_at[self.rejection[5 * row] - self.start[tree]] = row
                row += 1
            self.open_count = self.waiting.size
            if self.open_count:
                self._by_comparison(tree)

    def _by_three_species(self, row: int) -> bool:
        """Whether that settles it."""
        clade = self.rejection[5 * row + 1]
        bits = self._holders_with(clade, self.rejection[5 * row + 2])
        for i in range(3, 5):
            if bits:
                bits &= self._holders_with(clade, self.rejection[5 * row + i])
        place = self.holder_start[clade]
        while bits and self.found_count[row] < SHOWN:
            if bits & 1:
                self._add(row, self.holder[place])
            bits >>= 1
            place += 1
        return self.found_count[row] == min(SHOWN, self.holder_count[clade])

    def _holders_with(self, clade: int, species: int) -> int:
        """A bit for each of the first trees for a clade: whether it has the species."""
        key = clade
        key = key << 31 | species
        slot = 2 * ((clade * 40503 + species) & (CACHE_SIZE - 1))
        if self.cached[slot] != key:
            first = self.holder_start[clade]
            stop = min(first + FIRST_HOLDERS, self.holder_start[clade + 1])
            self.cached[slot] = key
            self.cached[slot + 1] = self.pairs.holding(species, self.holder, first, stop)
        return self.cached[slot + 1]

    def _add(self, row: int, tree: int) -> None:
        """In input order, and once."""
        first, count = SHOWN * row, self.found_count[row]
        for i in range(count):
            if self.found[first + i] == tree:
                return
        while count and self.found[first + count - 1] > tree:
            self.found[first + count] = self.found[first + count - 1]
            count -= 1
        self.found[first + count] = tree
        self.found_count[row] += 1

    def _by_comparison(self, tree: int) -> None:
        self.compared_with[tree] = tree
        self.pairs.hold(tree)
        partners = self.pairs.partners() if self.pairs.work_left > 0 else None
        for other in partners or ():
            if self.open_count and self.pairs.work_left > 0:
                self._compare(tree, other)
        for i in range(self.waiting.size):
            row = self.waiting.data[i]
            node, clade = self.rejection[5 * row] - self.start[tree], self.rejection[5 * row + 1]
            is_complete = partners is not None
            if not is_complete:
                place, stop = self.holder_start[clade], self.holder_start[clade + 1]
                while place < stop and self.open_at[node] >= 0 and self.pairs.work_left > 0:
                    self._compare(tree, self.holder[place])
                    place += 1
                is_complete = place - self.holder_start[clade] == self.holder_count[clade]
            if self.open_at[node] >= 0 and (self.pairs.work_left <= 0 or not is_complete):
                self.cut[row] = -1
            self.open_at[node] = -1

    def _compare(self, tree: int, other: int) -> None:
        self.pairs.work_left -= 1
        if self.compared_with[other] == tree:
            return
        self.compared_with[other] = tree
        if self.pairs.judge(other):
            self._note_verdicts(tree, other, self.pairs.own)

    def _note_verdicts(self, tree: int, other: int, own: SharedTree) -> None:
        for i in range(own.clade_count):
            clade = own.clades[i]
            node = own.node[clade]
            while own.verdict[clade] == CONTRADICTED and node != own.node[own.up[clade]]:
                row = self.open_at[node - self.start[tree]]
                if row >= 0 and self._is_for(other, self.rejection[5 * row + 1]):
                    self._add(row, other)
                    holders = self.holder_count[self.rejection[5 * row + 1]]
                    if self.found_count[row] == min(SHOWN, holders):
                        self.open_at[node - self.start[tree]] = -1
                        self.open_count -= 1
                if node != own.node[clade]:
                    self.pairs.work_left -= 1
                node = self.parent[node]

    def _is_for(self, tree: int, clade: int) -> bool:
        """A tree's records are in postorder, so the last one within a clade is the highest."""
        low, high = self.record_start[tree], self.record_start[tree + 1]
        while low < high:
            middle = (low + high) >> 1
            node = self.record[4 * middle + 2]
            if node < self.end[clade] and (node >= clade or self.end[node] <= clade):
                low = middle + 1
            else:
                high = middle
        if low == self.record_start[tree]:
            return False
        last = 4 * (low - 1)
        return self.record[last + 1] > 0 and self.record[last + 3] < clade <= self.record[last + 2]
