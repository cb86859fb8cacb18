"""The species tree without its root, as the sides of its edges."""

from __future__ import annotations

from cladeweave._trees.forest import Forest

Side = tuple[int, int]
"""With the species in a circle, those from the first place to just before the second."""


class Sides:
    """A polytomy is taken as its largest child beside the rest, as it is for the support."""

    def __init__(self, tree: Forest) -> None:
        size = tree.leaves_below()
        children: list[list[int]] = [[] for _ in size]
        for node in range(1, tree.node_count):
            children[tree.parent[node]].append(node)
        self.count = count = size[0]
        self.species = [0] * count
        """In the order of the circle."""
        self.below: list[Side] = [(0, 0)] * tree.node_count
        self._middle: dict[Side, int] = {}
        self._root = max(size[child] for child in children[0])
        for node, own in enumerate(children):
            low, end = self.below[node]
            if not own:
                self.species[low] = tree.species[node]
            for child in sorted(own, key=size.__getitem__, reverse=True):
                high = (low + size[child]) % count
                self.below[child] = low, high
                if len({low, high, end}) == 3:
                    self._middle |= {(low, end): high, (high, low): end, (end, high): low}
                low = high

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
