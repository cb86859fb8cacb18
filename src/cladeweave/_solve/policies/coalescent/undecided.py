"""Takes out of a tree what the genes do not decide.

A subtree that fits as well outside its parent's clade goes up, to the lowest node that holds all
its places. So BUILD would place it, and a species that the genes say little of costs the rest of
the tree nothing.
"""

from __future__ import annotations

from cladeweave._solve.policies.coalescent.noise import Noise
from cladeweave._solve.policies.coalescent.quartets.parts import clades_and_children
from cladeweave._solve.policies.coalescent.quartets.root_source import RootSource
from cladeweave._solve.policies.coalescent.quartets.tally import Tally, exceeds
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest, single_tree


def lift_undecided(
    tree: Forest, tally: Tally, noise: Noise, root: RootSource
) -> tuple[Forest, bool]:
    """Also says whether the root could as well lie inside one of the clades that are left."""
    lifter = _Lifter(tree, tally, noise, root)
    return lifter.run(), lifter.root_is_open


class _Lifter:
    def __init__(self, tree: Forest, tally: Tally, noise: Noise, root: RootSource) -> None:
        self.tree, self.tally, self.noise, self.root = tree, tally, noise, root
        self.parent = tree.parent[:]
        self.below, self.children = clades_and_children(tree)
        self.root_leaf = 0 if root is RootSource.NONE else 1 << tree.species_count
        self.root_is_open = False

    def run(self) -> Forest:
        pending = list(range(self.tree.node_count - 1, 0, -1))  # parents first
        while pending:
            node = pending.pop()
            while self.parent[node] > 0 and not self._belongs(node):
                clade = self.parent[node]
                self._lift(node)
                if len(self.children[clade]) == 1:
                    pending += self.children[clade]
                    self._lift(self.children[clade][0])
                    self.children[self.parent[clade]].remove(clade)
                    self.parent[clade] = -1
        return self._in_preorder()

    def _lift(self, node: int) -> None:
        clade = self.parent[node]
        self.children[clade].remove(node)
        self.below[clade] ^= self.below[node]
        self.parent[node] = self.parent[clade]
        self.children[self.parent[node]].append(node)

    def _belongs(self, node: int) -> bool:
        """Whether the quartets prefer a node inside its parent's clade to beside it."""
        below, clade = self.below, self.parent[node]
        above = self.parent[clade]
        inside = below[node], below[clade] ^ below[node]
        beside, rest = below[above] ^ below[clade], below[0] ^ below[above]
        is_tested = False
        for outside in filter(None, (rest, rest | self.root_leaf)):
            within, across, without = self.tally.weights((*inside, beside, outside))
            if self._holds(within, without):
                return True
            is_tested |= within + across + without > 0
        if self.root is RootSource.OUTGROUP and above == 0:
            return True
        next_to_root = self.parent[above] == 0 if self.root is RootSource.OUTGROUP else above == 0
        return (next_to_root or not is_tested) and self._splits_off(clade, inside)

    def _splits_off(self, clade: int, inside: tuple[int, int]) -> bool:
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
            half = sum(self.below[node] for place, node in enumerate(others) if place >> bit & 1)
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

    def _in_preorder(self) -> Forest:
        parent, species = arrays.ints(0, 0), arrays.ints(0, 0)
        pending = [(0, -1)]
        while pending:
            node, above = pending.pop()
            pending += [(child, len(parent)) for child in self.children[node]]
            parent.append(above)
            species.append(self.tree.species[node])
        return single_tree(parent, species, self.tree.species_count)
