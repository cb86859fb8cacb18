"""For each clade of the reference, the conflicting clade that most trees hold.

Trees lack different species, so each input clade is completed before the clades are compared. It
takes in every subtree of the supertree that has some of its species and no other species of its
tree. For example, if a tree lacks Bonobo, its clade of Chimp and Gorilla also takes in Chimp's
sister Bonobo.
"""

from __future__ import annotations

from array import array

from cladeweave._evidence.clade_trees import as_counts, tally_votes
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Ints, IntVector, Reals, Sorter, UnionFind
from cladeweave._trees.codes import clade_codes
from cladeweave._trees.comparison import (
    BothSpans,
    Children,
    Comparison,
    Observer,
    SharedTree,
    species_leaves,
)
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import CONTRADICTED, HELD

# The input clades that could be a rival, and how many trees hold each.
#
# Trees on different species are made comparable by completing each contradicted clade: it takes in
# every subtree of the reference that has some of its species and no other species of its tree. That
# changes none of its conflicts. Completed clades are told apart by their size and a 62-bit hash.


HASH_MASK, HALF_MASK = (1 << 62) - 1, (1 << 31) - 1


class CladeCounter:
    """Numbers sets of species by first appearance, and counts how often each is met."""

    def __init__(self) -> None:
        self.keys, self.size, self.count = IntVector(), IntVector(), IntVector()
        self.slots = arrays.scratch(64, -1)

    def add(self, code: int, size: int) -> int:
        low, high = code & HALF_MASK, code >> 31
        slot = low & (len(self.slots) - 1)
        while self.slots[slot] >= 0:
            known = self.slots[slot]
            same = self.keys.data[2 * known] == low and self.keys.data[2 * known + 1] == high
            if same and self.size.data[known] == size:
                self.count.data[known] += 1
                return known
            slot = (slot + 1) & (len(self.slots) - 1)
        self.slots[slot] = self.size.size
        self.keys.push_two(low, high)
        self.size.push(size)
        self.count.push(1)
        if 2 * self.size.size > len(self.slots):
            self._grow()
        return self.size.size - 1

    def _grow(self) -> None:
        self.slots = arrays.scratch(2 * len(self.slots), -1)
        for known in range(self.size.size):
            slot = self.keys.data[2 * known] & (len(self.slots) - 1)
            while self.slots[slot] >= 0:
                slot = (slot + 1) & (len(self.slots) - 1)
            self.slots[slot] = known


class Candidates(Observer):
    """The completed clades of all rejections, which are numbered as `Concordance` lists them.

    Rejection r is of `candidate[r]`, and those from `first_below[r]` up to r lie within it. Its
    `borders`, from `border_start[r]` on, are pairs of leaves: one in a child of the clade, and one
    outside the clade that the reference puts beside or among that child's species.

    `examples` has five numbers for each candidate: its first rejection, the first and last leaf of
    that clade in its own tree, and the same in the reference.
    """

    def __init__(self, reference: Forest, spans: BothSpans) -> None:
        self.spans, self.children = spans, Children(reference)
        self.clade_size, self.clade_code = reference.leaves_below(), clade_codes(reference)
        self.counter = CladeCounter()
        self.candidate, self.first_below, self.examples = IntVector(), IntVector(), IntVector()
        self.border_start, self.borders = IntVector(), IntVector()
        self.border_start.push(0)
        self.code = arrays.longs(2 * spans.capacity, 0)
        self.size = arrays.scratch(2 * spans.capacity, 0)
        self.rejections = arrays.scratch(2 * spans.capacity, 0)
        self.image = arrays.scratch(2 * spans.capacity, 0)

    def see(self, tree: int, comparison: Comparison, disputed: bool) -> None:
        if not disputed:
            return
        own = comparison.left
        self._spread_missing_species(own, comparison.right)
        for leaf in range(own.count):
            self._add(own.up[leaf], self.code[leaf], self.size[leaf])
        for i in range(own.clade_count):
            clade = own.clades[i]
            if own.verdict[clade] == CONTRADICTED:
                self._record(own, comparison.right, clade)
                self.rejections[clade] += 1
            self._add(own.up[clade], self.code[clade], self.size[clade])
            self.rejections[own.up[clade]] += self.rejections[clade]

    def _spread_missing_species(self, own: SharedTree, reference: SharedTree) -> None:
        """A subtree counts from the lowest node that has its species up to that for its parent."""
        for node in range(own.count + own.clade_count + 1):
            self.code[node] = self.size[node] = self.rejections[node] = 0
        spans, nodes = self.spans.reference, reference.count + reference.clade_count + 1
        for node in range(nodes):
            self.image[node] = self.spans.own.common(spans.low[node], spans.high[node])
        for node in range(nodes):
            above = reference.up[node]
            if above >= 0 and self.image[above] != self.image[node]:
                top = self.children.toward(reference.node[above], reference.node[node])
                self._add(self.image[node], self.clade_code[top], self.clade_size[top])
                self._add(self.image[above], -self.clade_code[top], -self.clade_size[top])

    def _add(self, node: int, code: int, size: int) -> None:
        self.code[node] = (self.code[node] + code) & HASH_MASK
        self.size[node] += size

    def _record(self, own: SharedTree, reference: SharedTree, clade: int) -> None:
        spans, rejection = self.spans.own, self.candidate.size
        candidate = self.counter.add(self.code[clade], self.size[clade])
        self.candidate.push(candidate)
        self.first_below.push(rejection - self.rejections[clade])
        if self.counter.count.data[candidate] == 1:
            self.examples.push(rejection)
            self.examples.push(own.node[own.last_leaf[clade] - own.size[clade] + 1])
            self.examples.push(own.node[own.last_leaf[clade]])
            self.examples.push(reference.node[spans.low[clade]])
            self.examples.push(reference.node[spans.high[clade]])
        child = spans.child[clade]
        while child >= 0:
            low, high = spans.low[child], spans.high[child]
            if low > 0:
                self._border(own, clade, reference.twin[low], reference.twin[low - 1])
            if high + 1 < own.count:
                self._border(own, clade, reference.twin[high], reference.twin[high + 1])
            if child >= own.count and own.verdict[child] != HELD:
                around = self.spans.reference.common(low, high)
                self._border(own, clade, reference.twin[low], self.spans.reference.low[around])
                self._border(own, clade, reference.twin[low], self.spans.reference.high[around])
            child = spans.sibling[child]
        self.border_start.push(self.borders.size)

    def _border(self, own: SharedTree, clade: int, member: int, other: int) -> None:
        if not 0 <= own.last_leaf[clade] - other < own.size[clade]:
            self.borders.push_two(own.node[member], own.node[other])


class Rivals:
    """Arrays by reference node. Where no tree is against it, `trees` is 0 and the others are -1.

    `trees` hold the rival, with so many `votes`. It has `size` species, and `rejection` is its
    first example. It puts the species `member` closer to `closer_to`, which the clade lacks, than
    to `than_to`.

    Candidates, the strongest first, claim the clades that they contradict. These lie on the paths
    from their borders up to their common ancestor. A candidate need not look again within one that
    came before, which makes the whole O(M log k) for M leaves in k trees.
    """

    def __init__(
        self, forest: Forest, reference: Forest, candidates: Candidates, contested: int,
        tree_of_rejection: Ints, shares: Reals,
    ) -> None:  # fmt: skip
        nodes, self._tree_of_rejection = reference.node_count, tree_of_rejection
        self.rejection, self.member = arrays.ints(nodes, -1), arrays.ints(nodes, -1)
        self.closer_to, self.than_to = arrays.ints(nodes, -1), arrays.ints(nodes, -1)
        self.size, self.trees = arrays.ints(nodes, -1), arrays.ints(nodes, 0)
        self._chosen = arrays.ints(nodes, -1)
        self._of_rejection, self._candidate_count = arrays.ints(0, 0), 0
        self._shares, self._votes = shares, arrays.reals(nodes, 0)
        if contested:
            self._claim(forest, reference, candidates, contested)
        self.votes = as_counts(self._votes)

    def _claim(
        self, forest: Forest, reference: Forest, candidates: Candidates, contested: int
    ) -> None:
        self._of_rejection = candidates.candidate.to_array()
        self._candidate_count = count = candidates.counter.size.size
        votes = tally_votes(self._of_rejection, self._tree_of_rejection, self._shares, count)
        strengths = array("d", votes)
        species, parent = arrays.view(forest.species), arrays.view(reference.parent)
        leaf_of = arrays.view(species_leaves(reference, forest.species_count))
        ancestors, unclaimed = Ancestors(reference), UnionFind(reference.node_count)
        chosen, borders = arrays.view(self._chosen), candidates.borders.data
        member, than_to = arrays.view(self.member), arrays.view(self.than_to)
        examples, border_start = candidates.examples.data, candidates.border_start.data
        order = _strongest_first(candidates.counter.size, strengths)
        is_done = arrays.scratch(self._candidate_count, 0)
        for place in range(len(order)):
            candidate = order[place]
            rejection = examples[5 * candidate]
            first, last = examples[5 * candidate + 1], examples[5 * candidate + 2]
            top = ancestors.common(examples[5 * candidate + 3], examples[5 * candidate + 4])
            lowest = candidates.first_below.data[rejection]
            while rejection >= lowest:
                if is_done[candidates.candidate.data[rejection]]:
                    rejection = candidates.first_below.data[rejection] - 1
                    continue
                for i in range(border_start[rejection], border_start[rejection + 1], 2):
                    if first <= borders[i + 1] <= last:
                        continue
                    inside, outside = species[borders[i]], species[borders[i + 1]]
                    node = unclaimed.find(ancestors.common(leaf_of[inside], leaf_of[outside]))
                    while node > top:
                        chosen[node], member[node], than_to[node] = candidate, inside, outside
                        contested -= 1
                        unclaimed.join(node, parent[node])
                        node = unclaimed.find(node)
                rejection -= 1
            is_done[candidate] = 1
            if not contested:
                break
        self._describe(reference, candidates, strengths)

    def _describe(self, reference: Forest, candidates: Candidates, strengths: Reals) -> None:
        votes, strength = arrays.real_view(self._votes), arrays.real_view(strengths)
        chosen, species = arrays.view(self._chosen), arrays.view(reference.species)
        rejection, closer_to = arrays.view(self.rejection), arrays.view(self.closer_to)
        size, trees = arrays.view(self.size), arrays.view(self.trees)
        examples = candidates.examples.data
        for node in range(len(chosen)):
            candidate = chosen[node]
            if candidate >= 0:
                rejection[node] = examples[5 * candidate]
                first, last = examples[5 * candidate + 3], examples[5 * candidate + 4]
                closer_to[node] = species[first if first < node else last]
                size[node] = candidates.counter.size.data[candidate]
                trees[node] = candidates.counter.count.data[candidate]
                votes[node] = strength[candidate]

    def holders(self) -> tuple[Ints, Ints]:
        """The trees of all rivals in one array, and where those of each node's rival begin."""
        chosen, of_rejection = arrays.view(self._chosen), arrays.view(self._of_rejection)
        trees, tree_of = arrays.view(self.trees), arrays.view(self._tree_of_rejection)
        begins, places = arrays.ints(len(chosen), 0), arrays.scratch(self._candidate_count, -1)
        begin, found = arrays.view(begins), IntVector()
        for node in range(len(chosen)):
            if chosen[node] >= 0:
                if places[chosen[node]] < 0:
                    places[chosen[node]] = found.size
                    found.reserve(found.size + trees[node])
                    found.size += trees[node]
                begin[node] = places[chosen[node]]
        for rejection in range(len(of_rejection)):
            if places[of_rejection[rejection]] >= 0:
                found.data[places[of_rejection[rejection]]] = tree_of[rejection]
                places[of_rejection[rejection]] += 1
        return found.to_array(), begins


def _strongest_first(size: IntVector, votes: Reals) -> Ints:
    """Of equals the smaller, and then the first to appear."""
    sorter, vote = Sorter(size.size), arrays.real_view(votes)
    for candidate in range(size.size):
        sorter.keys[candidate], sorter.items[candidate] = size.data[candidate], candidate
    sorter.sort(size.size)
    for place in range(size.size):
        sorter.keys[place] = HASH_MASK - int(vote[sorter.items[place]] * HALF_MASK)
    sorter.sort(size.size)
    return sorter.items
