"""The species tree without its root, as the sides of its edges."""

from __future__ import annotations

from cladeweave._trees.forest import Forest

Side = tuple[int, int]
"""With the species in a circle, those from the first place to just before the second."""


class Sides:
    def __init__(self, tree: Forest) -> None:
        """Of a binary tree."""
        size, end = tree.leaves_below(), tree.subtree_ends()
        self.species = [species for species in tree.species if species >= 0]
        """In the order of the circle."""
        self.count, self._root = size[0], size[1]
        self.below: list[Side] = [(0, 0)] * tree.node_count
        self._middle: dict[Side, int] = {}
        for node in (0, *tree.clades()):
            low, high = self.below[node]
            middle = low + size[node + 1]
            self.below[node + 1], self.below[end[node + 1]] = (low, middle), (middle, high)
            if node:
                self._middle |= {(low, high): middle, (middle, low): high, (high, middle): low}

    def halves(self, side: Side) -> tuple[Side, ...]:
        """None for one species."""
        middle = self._middle.get(side)
        return () if middle is None else ((side[0], middle), (middle, side[1]))

    def forks_among(self, side: Side, places: set[int]) -> bool:
        """Whether its halves meet at a node that lies between the sides that these places bound."""
        return places.issuperset((*side, self._middle[side]))

    def around(self, side: Side) -> tuple[Side, ...]:
        """The four sides next to an inner edge."""
        return self.halves(side) + self.halves(side[::-1])

    def members(self, side: Side) -> list[int]:
        low, high = side
        return self.species[low:high] if low < high else self.species[low:] + self.species[:high]

    def size(self, side: Side) -> int:
        return (side[1] - side[0]) % self.count

    def holds(self, side: Side, other: Side) -> bool:
        return self.size((side[0], other[0])) + self.size(other) <= self.size(side)

    def is_half(self, side: Side) -> bool:
        """Whether the root lies on its edge."""
        return set(side) == {0, self._root}

    def is_clade(self, side: Side) -> bool:
        """Or else the root lies within it."""
        low, high = side[0], side[1] or self.count
        return low < high and not low < self._root < high
