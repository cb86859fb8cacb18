"""Which children of a polytomy each child must be tested against."""

from __future__ import annotations

from cladeweave._evidence.forced.sides import Sides
from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector

FEW = 6
AS_CLADE = 2


class Siblings:
    """The main tree covers a child if it has all its species, and may have it `AS_CLADE` too."""

    def __init__(self, sides: Sides) -> None:
        self.sides = sides
        self.covered = arrays.scratch(len(self.sides.parent), 0)
        self.child, self.side = IntVector(), IntVector()
        self.all_covered = False
        self.everyone: list[tuple[int, int, int]] | None = None
        self.uncovered: list[tuple[int, int, int]] | None = None

    def note_cover(self, polytomy: int) -> None:
        """Some tree must have species of two of its children."""
        sides, kept, fork = self.sides, self.sides.kept, self.sides.fullest_fork(polytomy)
        self.all_covered = kept.size.data[fork] == sides.size[polytomy]
        for i in range(kept.start.data[fork], kept.start.data[fork + 1]):
            item = kept.below.data[i]
            node = kept.node_of(item)
            if sides.parent[node] == polytomy and item < 0:
                self.covered[node] = 1
            elif sides.parent[node] == polytomy and kept.size.data[item] == sides.size[node]:
                self.covered[node] = (
                    AS_CLADE if kept.depth.data[item] > kept.depth.data[fork] else 1
                )

    def is_settled(self, child: int) -> bool:
        return self.all_covered and self.covered[child] == AS_CLADE

    def open(self, polytomy: int) -> None:
        """Make a `side` of each `child`."""
        self.sides.open(polytomy)
        self.child.size = self.side.size = 0
        self.everyone = self.uncovered = None
        child = polytomy + 1
        while child < self.sides.end[polytomy]:
            self.child.push(child)
            self.side.push(self.sides.add_part(self.side.size))
            child = self.sides.end[child]

    def against(self, child: int) -> list[tuple[int, int, int]]:
        """The number of entries, the node and the side of each. The child may be among them."""
        if self.covered[child] == AS_CLADE:
            if self.uncovered is None:
                self.uncovered = self._distinct_children(True)
            return self.uncovered
        if self.everyone is None:
            self.everyone = self._distinct_children(False)
        return self.everyone

    def _distinct_children(self, only_uncovered: bool) -> list[tuple[int, int, int]]:
        """The loosely held first: they are the quickest to test, and settle the most.

        Of those that are as good as each other two are kept, since none is tested against itself.
        """
        found: list[tuple[int, int, int]] = []
        covered, in_main_tree_alone = found[:], found[:]
        uses: dict[tuple[int, ...], int] = {}
        for i in range(self.side.size):
            child, side = self.child.data[i], self.side.data[i]
            if self.covered[child] and only_uncovered:
                continue
            trees, entry = self._trees_of(side), (self.sides.entry_count(side), child, side)
            if self.covered[child] and len(trees) == 1:
                in_main_tree_alone.append(entry)
                continue
            if self.side.size > FEW and self._never_divides(side, trees):
                uses[trees] = uses.get(trees, 0) + 1
                if uses[trees] > 2:
                    continue
            (covered if self.covered[child] else found).append(entry)
        # A child that no other tree links does at least the harm of any that the main tree covers.
        found += in_main_tree_alone[:2]
        if len(in_main_tree_alone) < 2:
            found += covered
        found.sort()
        return found

    def _trees_of(self, side: int) -> tuple[int, ...]:
        """Those that have species of another child too."""
        sides, trees, last = self.sides, [], -1
        for i in range(sides.entry_count(side)):
            tree = sides.entry_tree(side, i)
            if tree != last and sides.spans_polytomy(tree):
                trees.append(tree)
            last = tree
        return tuple(trees)

    def _never_divides(self, side: int, trees: tuple[int, ...]) -> bool:
        """Such a side is as good as one species that is in the same trees."""
        if self.sides.subtree_count(side) == 1:
            return True
        for tree in trees[:FEW]:
            if not self.sides.is_held_by(side, tree):
                return False
        return len(trees) <= FEW
