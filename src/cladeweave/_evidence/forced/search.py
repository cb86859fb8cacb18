"""Which clades of BUILD's tree some other tree for the same input lacks.

A clade C is forced if every tree sets it apart from each species x outside. To test that, keep the
components of BUILD's graph that touch C or x, and repeat on what is left until nothing goes: C and
x are apart exactly if C never falls into two components. Nothing can go wrong before their common
ancestor, nor there if it has two children. So only polytomies are searched, and for each pair of
their children all clades of the one are tested at once against all species of the other.
"""

from __future__ import annotations

from cladeweave._evidence.forced.sides import BY_MAIN_TREE, Restrictions, Sides
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import IntVector
from cladeweave._trees.forest import Forest

# Which children of a polytomy each child must be tested against.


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


# Beyond the run's limit, a child of a polytomy may use this much for each of its own entries.
WORK_PER_ENTRY = 16
LEFT_OPEN = -1


class Search:
    """`forced` has 1 for a forced node, 0 for another, and `LEFT_OPEN` beyond `work_limit`."""

    def __init__(self, supertree: Forest, restrictions: Restrictions, work_limit: int) -> None:
        self.sides = Sides(supertree, restrictions)
        self.siblings = Siblings(self.sides)
        self.parent, self.end = supertree.parent, self.sides.end
        self.ancestors = Ancestors(supertree)
        self.work_limit = work_limit
        self.forced = arrays.ints(supertree.node_count, 1)
        self.status = self.forced
        self.degree = arrays.tally(supertree.parent, supertree.node_count)
        self.standing = arrays.scratch(supertree.node_count, 0)
        self.is_unfinished = arrays.scratch(supertree.node_count, 0)
        self.pairs = IntVector()
        self._search()

    def _search(self) -> None:
        nodes = len(self.parent)
        for node in range(nodes - 1, 0, -1):
            if self.degree[node]:
                self.standing[node] += 1
                self.standing[self.parent[node]] += 1
        self.standing[0] += 1
        for node in range(nodes):
            if self.degree[node] > 2 and self.sides.fullest_fork(node) < 0:
                self._refute_range(node + 1, self.end[node])  # no tree links any two children
            elif self.degree[node] > 2:
                self._search_polytomy(node)
        for node in range(1, nodes):
            self.is_unfinished[node] |= self.is_unfinished[self.parent[node]]
            if self.is_unfinished[node] and self.degree[node] and self.status[node]:
                self.status[node] = LEFT_OPEN

    def _search_polytomy(self, polytomy: int) -> None:
        siblings, child, is_open = self.siblings, polytomy + 1, False
        siblings.note_cover(polytomy)
        for part in range(self.degree[polytomy]):
            if self.standing[child] and not siblings.is_settled(child):
                if not is_open:
                    siblings.open(polytomy)
                    is_open = True
                self._test_child(child, siblings.side.data[part], siblings.against(child))
            child = self.end[child]

    def _test_child(self, child: int, side: int, siblings: list[tuple[int, int, int]]) -> None:
        sides, top = self.sides, self.sides.stack.size
        # Half of what is left, so that one hard case does not use up the turn of all others.
        allowed = max(self.work_limit - sides.work, 0) // 2
        deadline = sides.work + allowed + WORK_PER_ENTRY * (sides.entry_count(side) + 1)
        room = 4 * top + self.work_limit // 4  # for the stack, so that memory stays linear
        for _, sibling, other in siblings:
            if not self.standing[child] or self.is_unfinished[child]:
                break
            if sibling != child:
                self.pairs.size, sides.stack.size = 0, top
                self.pairs.push_three(side, other, top)
                while self.pairs.size and sides.work <= deadline and sides.stack.size <= room:
                    self._test_pair()
                self.is_unfinished[child] = self.pairs.size > 0
        sides.stack.size = top

    def _postpone(self, side: int, other: int) -> None:
        """The third number becomes the height of the stack that the pair needs."""
        self.pairs.push_three(side, other, 0)

    def _test_pair(self) -> None:
        sides = self.sides
        sides.stack.size = self.pairs.pop()
        other, side = self.pairs.pop(), self.pairs.pop()
        earlier, can_divide = self.pairs.size, sides.subtree_count(other) > 1
        if can_divide and sides.is_covered(other) and sides.is_held_by(side, sides.main_tree):
            return  # whatever part of the other side is left, it has species of that tree
        if sides.divide(side, other) > 1:
            self._split_clades(side)
            self._follow_parts(side, other)
        elif can_divide and sides.divide(other, side) > 1:
            self._follow_other_parts(side, other)
        for i in range(earlier + 2, self.pairs.size, 3):
            self.pairs.data[i] = sides.stack.size

    def _follow_parts(self, side: int, other: int) -> None:
        sides = self.sides
        for part in range(sides.subtree_count(side)):
            if sides.part[part] == part and not sides.links[part]:
                self._dissolve(side, part)
            elif sides.part[part] == part and self._has_standing_clades(side, part):
                self._postpone(sides.add_part(part), other)

    def _follow_other_parts(self, side: int, other: int) -> None:
        """Of the parts that the main tree covers, one with no other link does the most harm."""
        sides, worst, covered = self.sides, -1, []
        for part in range(sides.subtree_count(other)):
            if sides.part[part] == part and not sides.links[part]:
                self._postpone(side, sides.add_part(part))
                return  # it will leave nothing standing
        for part in range(sides.subtree_count(other)):
            if sides.part[part] == part:
                added = sides.add_part(part)
                if not sides.is_covered(added):
                    self._postpone(side, added)
                elif sides.links[part] == BY_MAIN_TREE:
                    worst = added
                else:
                    covered.append(added)
        for added in covered if worst < 0 else [worst]:
            self._postpone(side, added)

    def _split_clades(self, side: int) -> None:
        sides = self.sides
        for i in range(1, sides.subtree_count(side)):
            if sides.part[i] != sides.part[i - 1]:
                before, after = sides.subtree(side, i - 1), sides.subtree(side, i)
                self._refute_upwards(self.ancestors.common(before, after))

    def _has_standing_clades(self, side: int, member: int) -> bool:
        while member >= 0:
            node = self.sides.subtree(side, member)
            if self.standing[node] or self.status[self.parent[node]]:
                return True
            member = self.sides.next_subtree[member]
        return False

    def _dissolve(self, side: int, member: int) -> None:
        """No tree links this part to the other side, whose species could thus go anywhere in it."""
        while member >= 0:
            node = self.sides.subtree(side, member)
            self._refute_upwards(self.parent[node])
            self._refute_range(node, self.end[node])
            member = self.sides.next_subtree[member]

    def _refute_range(self, node: int, stop: int) -> None:
        while node < stop:
            if self.standing[node] and self.status[node]:
                self._refute(node)
            node = node + 1 if self.standing[node] else self.end[node]

    def _refute_upwards(self, node: int) -> None:
        """Polytomies are searched in preorder, so those above an unforced node are unforced."""
        while node != self.sides.polytomy and self.status[node]:
            self._refute(node)
            node = self.parent[node]

    def _refute(self, node: int) -> None:
        """`standing` counts a node if it may yet be forced, and each child with such a node."""
        self.status[node] = 0
        self.standing[node] -= 1
        while not self.standing[node]:
            node = self.parent[node]
            self.standing[node] -= 1
