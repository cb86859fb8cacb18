"""For each clade of the reference, the conflicting clade that most trees hold."""

from __future__ import annotations

from cladeweave._evidence.candidates import Candidates
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Ints, IntVector, Sorter, UnionFind
from cladeweave._trees.compare.concordance import species_leaves
from cladeweave._trees.forest import Forest


class Rivals:
    """Arrays by reference node. Where no tree is against it, `trees` is 0 and the others are -1.

    `trees` hold the rival, which has `size` species; `rejection` is its first example. It puts the
    species `member` closer to `closer_to`, which the clade lacks, than to `than_to`.

    Candidates, the strongest first, claim the clades that they contradict. These lie on the paths
    from their borders up to their common ancestor. A candidate need not look again within one that
    came before, which makes the whole O(M log k) for M leaves in k trees.
    """

    def __init__(
        self, forest: Forest, reference: Forest, candidates: Candidates, contested: int
    ) -> None:
        nodes = reference.node_count
        self.rejection, self.member = arrays.ints(nodes, -1), arrays.ints(nodes, -1)
        self.closer_to, self.than_to = arrays.ints(nodes, -1), arrays.ints(nodes, -1)
        self.size, self.trees = arrays.ints(nodes, -1), arrays.ints(nodes, 0)
        self._chosen = arrays.ints(nodes, -1)
        self._of_rejection, self._candidate_count = arrays.ints(0, 0), 0
        if contested:
            self._claim(forest, reference, candidates, contested)

    def _claim(
        self, forest: Forest, reference: Forest, candidates: Candidates, contested: int
    ) -> None:
        self._of_rejection = candidates.candidate.to_array()
        self._candidate_count = candidates.counter.size.size
        species, parent = arrays.view(forest.species), arrays.view(reference.parent)
        leaf_of = arrays.view(species_leaves(reference, forest.species_count))
        ancestors, unclaimed = Ancestors(reference), UnionFind(reference.node_count)
        chosen, borders = arrays.view(self._chosen), candidates.borders.data
        member, than_to = arrays.view(self.member), arrays.view(self.than_to)
        examples, border_start = candidates.examples.data, candidates.border_start.data
        order, is_done = _strongest_first(candidates), arrays.scratch(self._candidate_count, 0)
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
        self._describe(reference, candidates)

    def _describe(self, reference: Forest, candidates: Candidates) -> None:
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

    def holders(self, tree_of_rejection: Ints) -> tuple[Ints, Ints]:
        """The trees of all rivals in one array, and where those of each node's rival begin."""
        chosen, of_rejection = arrays.view(self._chosen), arrays.view(self._of_rejection)
        trees, tree_of = arrays.view(self.trees), arrays.view(tree_of_rejection)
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


def _strongest_first(candidates: Candidates) -> Ints:
    """Of equals the smaller, and then the first to appear."""
    count, size = candidates.counter.count, candidates.counter.size
    sorter = Sorter(count.size)
    for candidate in range(count.size):
        sorter.keys[candidate] = 0x7FFFFFFF - count.data[candidate]
        sorter.keys[candidate] = sorter.keys[candidate] << 32 | size.data[candidate]
        sorter.items[candidate] = candidate
    sorter.sort(count.size)
    return sorter.items
