"""Sets of species that take little room, however many members they have.

The species stand in the order of a tree, so that each of its clades is one run of places. A clade
of any similar tree is a few runs.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest


class Part(tuple[int, ...]):
    """The places at which its runs begin and end, in rising order.

    `^` joins two parts that are disjoint, and takes a part out of one that holds it.
    """

    __slots__ = ()

    def __xor__(self, other: Part) -> Part:
        return Part(_bounds_of_one(self, other))

    @property
    def size(self) -> int:
        size = 0
        for bound in self:
            size = bound - size
        return size

    def holds(self, other: Part) -> bool:
        return (self ^ other).size == self.size - other.size


def _bounds_of_one(one: Part, other: Part) -> list[int]:
    bounds, taken = [], 0
    for bound in one:
        while taken < len(other) and other[taken] < bound:
            bounds.append(other[taken])
            taken += 1
        if taken < len(other) and other[taken] == bound:
            taken += 1
        else:
            bounds.append(bound)
    bounds.extend(other[taken:])
    return bounds


NOBODY = Part()
Parts = tuple[Part, Part, Part, Part]
"""They are disjoint, and together hold every species."""


def union(parts: Iterable[Part]) -> Part:
    """Of disjoint parts."""
    bounds: set[int] = set()
    for part in parts:
        bounds.symmetric_difference_update(part)
    return Part(sorted(bounds))


class Lineup:
    """The number after the last species stands for a tree's root, and has the last place."""

    def __init__(self, species: Ints) -> None:
        count = len(species)
        self.species = species + arrays.ints(1, count)
        self.places = arrays.inverse(self.species, count + 1)
        self.root = self.one(count)

    def one(self, species: int) -> Part:
        return Part((self.places[species], self.places[species] + 1))

    def members(self, part: Part) -> list[int]:
        runs = zip(part[::2], part[1::2], strict=True)
        return [species for low, high in runs for species in self.species[low:high]]

    def has_root(self, part: Part) -> bool:
        return part[-1:] == self.root[-1:]


def lined_up(parent: Sequence[int], size: Sequence[int], leaves: Sequence[int]) -> Lineup:
    """`size` counts the leaves below each node, and `leaves` has the node of each species.

    The largest child comes last, so that the way down a ladder is a way along the line.
    """
    end = [0] * len(parent)
    top, *others = sorted(range(len(parent)), key=size.__getitem__, reverse=True)
    end[top] = size[top]
    for node in others:
        end[node] = end[parent[node]]
        end[parent[node]] -= size[node]
    return Lineup(arrays.ints_of(sorted(range(len(leaves)), key=lambda own: end[leaves[own]])))


def lineup_of(tree: Forest) -> Lineup:
    leaves = arrays.inverse(tree.species, tree.species_count)
    return lined_up(tree.parent, tree.leaves_below(), leaves)
