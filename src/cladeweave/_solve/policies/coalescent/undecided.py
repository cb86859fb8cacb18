"""Takes out of a tree what the genes do not decide.

A subtree that fits as well outside its parent's clade goes up, to the lowest node that holds all
its places. So BUILD would place it, and a species that the genes say little of costs the rest of
the tree nothing.
"""

from __future__ import annotations

from cladeweave._quartets.edges import SpeciesTree
from cladeweave._quartets.lineup import NOBODY, Part, Parts
from cladeweave._quartets.tally import Tally, exceeds
from cladeweave._solve.policies.coalescent.noise import Noise
from cladeweave._solve.policies.coalescent.unrooted import Binds, nowhere
from cladeweave._solve.root_source import RootSource
from cladeweave._trees.forest import Forest


def lift_undecided(
    tree: Forest, tally: Tally, noise: Noise, root: RootSource, binds: Binds = nowhere
) -> tuple[Forest, bool]:
    """Also says whether the root could as well lie inside one of the clades that are left."""
    lifter = _Lifter(tree, tally, noise, root, binds)
    return lifter.run(), lifter.root_is_open


class _Lifter:
    def __init__(
        self, tree: Forest, tally: Tally, noise: Noise, root: RootSource, binds: Binds
    ) -> None:
        self.binds = binds
        self.tree, self.tally, self.noise, self.root = tree, tally, noise, root
        self.lifted = SpeciesTree(tree, tally.lineup)
        self.parent, self.below = self.lifted.parent, self.lifted.below
        self.children = self.lifted.children
        self.root_leaf = NOBODY if root is RootSource.NONE else tally.lineup.root
        self.root_is_open = False

    def run(self) -> Forest:
        self._count_first_tests()
        pending = list(range(self.tree.node_count - 1, 0, -1))  # parents first
        while pending:
            node = pending.pop()
            while self.parent[node] > 0 and not self._belongs(node):
                clade = self.parent[node]
                self._lift(node)
                if len(self.children[clade]) == 1:
                    pending += self.children[clade]
                    self.lifted.contract(clade)
        return self.lifted.to_forest()

    def _count_first_tests(self) -> None:
        """All at once, and so on all cores. Both children of a clade have the same test."""
        clades = [clade for clade in self.tree.clades() if self.parent[clade] > 0]
        self.tally.all_weights([self._parts(self.children[clade][0]) for clade in clades])

    def _parts(self, node: int) -> Parts:
        below, clade = self.below, self.parent[node]
        above = below[self.parent[clade]]
        return below[node], below[clade] ^ below[node], above ^ below[clade], below[0] ^ above

    def _lift(self, node: int) -> None:
        clade = self.parent[node]
        self.below[clade] ^= self.below[node]
        self.lifted.move(node, self.parent[clade])

    def _belongs(self, node: int) -> bool:
        """Whether the quartets prefer a node inside its parent's clade to beside it."""
        clade, (own, others, beside, rest) = self.parent[node], self._parts(node)
        above, inside, is_tested = self.parent[clade], (own, others), False
        if self.binds((own, others, beside, rest ^ self.tally.lineup.root)):
            return True
        for outside in filter(None, (rest, rest ^ self.root_leaf)):
            within, across, without = self.tally.weights((*inside, beside, outside))
            if self._holds(within, without):
                return True
            is_tested |= within + across + without > 0
        if self.root is RootSource.OUTGROUP and above == 0:
            return True
        next_to_root = self.parent[above] == 0 if self.root is RootSource.OUTGROUP else above == 0
        return (next_to_root or not is_tested) and self._splits_off(clade, inside)

    def _splits_off(self, clade: int, inside: tuple[Part, Part]) -> bool:
        """Whether a clade is a split from its siblings, wherever the root may be."""
        others = [node for node in self.children[self.parent[clade]] if node != clade]
        if len(others) == 1:
            if self.root is not RootSource.NONE or self.parent[clade] > 0:
                return False  # the sister keeps the split
            others = self.children[others[0]]
        if not others:
            return True
        # Some of the others may be in no quartet. Any two that are differ in a bit of their places.
        for bit in range((len(others) - 1).bit_length()):
            half = self.lifted.below_all(
                node for place, node in enumerate(others) if place >> bit & 1
            )
            rest = self.below[0] ^ self.below[clade] ^ half
            within, *rivals = self.tally.weights((*inside, half, rest))
            if all(self._holds(within, rival) for rival in rivals):
                self.root_is_open = True
                return True
        return False

    def _holds(self, own: float, rival: float) -> bool:
        """A tie does not, but a rival's negligible lead leaves the say to the distances."""
        if exceeds(rival, own):
            return rival <= own + self.noise.negligible(own + rival)
        return exceeds(own, rival)
