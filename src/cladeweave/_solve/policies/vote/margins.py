"""The margin of each input clade: the votes of the trees for it less those against."""

from __future__ import annotations

from cladeweave._base import progress
from cladeweave._solve.policies.vote.clade_weights import Votes
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector, Reals, Sorter
from cladeweave._trees.compare.comparison import SharedTree
from cladeweave._trees.compare.overlaps import Overlaps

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
        result = arrays.reals(len(self.parent), 0)
        margin = arrays.real_view(result)
        for node in range(len(margin)):
            if self.is_plain:
                margin[node] = self.weight_for[node] - self.weight_against[node]
            elif self.votes_for[node]:
                heard = self.weight_for[node] + self.weight_against[node]
                margin[node] = self.votes_for[node] / heard
        return result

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
        result = arrays.ints(len(self.parent), 0)
        leads = arrays.view(result)
        for node in range(len(leads)):
            leads[node] = 1 if self.weight_for[node] - self.weight_against[node] > weight else 0
        return result

    def outvoted(self) -> Ints:
        nodes = IntVector()
        for node in range(len(self.parent)):
            if self.weight_against[node] > self.weight_for[node]:
                nodes.push(node)
        return nodes.to_array()

    def _count(self) -> None:
        for node in range(len(self.vote_to_root)):
            if self.parent[node] >= 0:
                above = self.vote_to_root[self.parent[node]]
                self.vote_to_root[node] = above + self.votes_for[node]
        left, right = self.comparison.left, self.comparison.right
        for tree in range(len(self.weight)):
            progress.report("counting votes, trees", tree, len(self.weight))
            self.overlaps.meet(tree)
            partner = self.overlaps.next_partner()
            while partner >= 0:
                self._judge(left, right, partner)
                self._judge(right, left, tree)
                partner = self.overlaps.next_partner()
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
            if tree.verdict[clade] < 0:
                self.weight_against[low] += self.weight[voter_number]
                self.weight_against[high] -= self.weight[voter_number]
                self.opponents[low] += 1
                self.opponents[high] -= 1
                self.is_contested[low] = 1
            elif tree.verdict[clade] > 0 and self.parent[low] == high:
                match = self.comparison._top[clade]
                if self.is_contested[match]:
                    self._add_vote(low, match, self.node_above[match], voter_number)
                else:
                    self.open_votes.push(low)
                    self.open_votes.push(match)
                    self.open_votes.push(self.node_above[match])
                    self.open_votes.push(voter_number)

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
    result = clades[:]
    clade, margin = arrays.view(result), arrays.real_view(margins)
    size = arrays.view(sizes)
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
    for i in range(len(clade)):
        clade[i] = sorter.items[i]
    return result
