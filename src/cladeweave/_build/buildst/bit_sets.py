"""BUILD on bit sets, for trees with many leaves and few clades, as the columns of a matrix are.

The engine's work grows with the leaves; this grows with the clades (after Pe'er et al. 2004).

Nearly all the leaves of characters are 0s, so large matrices are solved by BUILD on bit sets, which
gives the engine's tree. Bit sets are tried on any input with at least 20,000 leaves, if they need
at most one machine word for every four leaves. If they have not finished after 2 M log₂ M steps,
the engine takes over.
"""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector, UnionFind
from cladeweave._trees.forest import Forest, ForestBuilder
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

BITS = 63  # a word stays positive, so uncompiled code can store it


def words_needed(forest: Forest, inner_nodes: int) -> int:
    """At most; there is a set for each species, clade and tree."""
    return (forest.species_count + inner_nodes + forest.tree_count) * _width(forest)


def _width(forest: Forest) -> int:
    return forest.species_count // BITS + 1


class BitSetBuild:
    """A task is a range of `members`, which are species, and one of `active`, which are clades."""

    def __init__(self, forest: Forest) -> None:
        count, width, clades = forest.species_count, _width(forest), forest.clades()
        self.width, self.work = width, 0
        self.inside = arrays.longs(len(clades) * width, 0)
        self.in_tree = arrays.longs(forest.tree_count * width, 0)
        self.joined, self.here = arrays.longs(count * width, 0), arrays.longs(width, 0)
        self.tree_of, self.anchor = arrays.ints(len(clades), 0), arrays.ints(len(clades), 0)
        self.members, self.active = arrays.count(0, count), arrays.count(0, len(clades))
        self.sets, self.spare = UnionFind(count), arrays.ints(max(count, len(clades)), 0)
        self.next_member, self.next_active = arrays.ints(count, 0), arrays.ints(count, 0)
        self.tasks, self.out = IntVector(), ForestBuilder()
        self.stuck = arrays.ints(count, -1)
        self._load(forest)

    def _load(self, forest: Forest) -> None:
        parent, species = arrays.view(forest.parent), arrays.view(forest.species)
        open_nodes, open_clades = IntVector(), IntVector()
        tree, clade, width = -1, 0, self.width
        for node in range(forest.node_count + 1):
            above = parent[node] if node < forest.node_count else -1
            while open_nodes.size and open_nodes.last() != above:
                open_nodes.pop()
                closed = open_clades.pop()
                if open_clades.size:
                    outer = open_clades.last()
                    self.anchor[outer] = self.anchor[closed]
                    for word in range(width):
                        self.inside[outer * width + word] |= self.inside[closed * width + word]
            if node == forest.node_count:
                break
            tree += above < 0  # empty trees are not counted
            if species[node] != NO_SPECIES:
                word, bit = species[node] // BITS, _bit(species[node])
                self.in_tree[tree * width + word] |= bit
                if open_clades.size:
                    inner = open_clades.last()
                    self.inside[inner * width + word] |= bit
                    self.anchor[inner] = species[node]
            elif above >= 0:
                open_nodes.push(node)
                open_clades.push(clade)
                self.tree_of[clade] = tree
                clade += 1

    def run(self, work_limit: int) -> bool:
        """Whether it finished. Then the tree is complete, unless some species are `stuck`."""
        self._add_task(NO_PARENT, 0, len(self.members), 0, len(self.active))
        while self.tasks.size and self.work < work_limit:
            last, first = self.tasks.pop(), self.tasks.pop()
            high, low = self.tasks.pop(), self.tasks.pop()
            self.out.add(self.tasks.pop(), self.members[low] if high - low == 1 else NO_SPECIES)
            if high - low > 1:
                self.work += (high - low + last - first) * self.width
                last = self._connect(low, high, first, last)
                if self._split(low, high, first, last):
                    self._sort(low, high, first, last)
        return self.tasks.size == 0

    def tree(self) -> Forest:
        return self.out.tree(len(self.members))

    def _connect(self, low: int, high: int, first: int, last: int) -> int:
        """Join the species of each clade with an outsider here. Returns where those now end."""
        width = self.width
        for word in range(width):
            self.here[word] = 0
        for i in range(low, high):
            member = self.members[i]
            self.sets.leader[member] = member
            for word in range(width):
                self.joined[member * width + word] = 0
            self.joined[member * width + member // BITS] = _bit(member)
            self.here[member // BITS] |= _bit(member)
        end = first
        for i in range(first, last):
            clade = self.active[i]
            if self._has_outsider(clade):
                self.active[end] = clade
                end += 1
                self._join(clade)
        return end

    def _has_outsider(self, clade: int) -> bool:
        own, tree = clade * self.width, self.tree_of[clade] * self.width
        for word in range(self.width):
            if self.in_tree[tree + word] & self.here[word] & ~self.inside[own + word]:
                return True
        return False

    def _join(self, clade: int) -> None:
        width, leader = self.width, self.sets.find(self.anchor[clade])
        for word in range(width):
            apart = self.inside[clade * width + word] & ~self.joined[leader * width + word]
            member = word * BITS
            while apart:
                if apart & 1 and (other := self.sets.find(member)) != leader:
                    self.sets.leader[other] = leader
                    for i in range(width):
                        self.joined[leader * width + i] |= self.joined[other * width + i]
                apart >>= 1
                member += 1

    def _split(self, low: int, high: int, first: int, last: int) -> bool:
        """Make a task of each component, if there are several."""
        for i in range(low, high):
            self.next_member[self.members[i]] = self.next_active[self.members[i]] = 0
        for i in range(low, high):
            self.next_member[self.sets.find(self.members[i])] += 1
        for i in range(first, last):
            self.next_active[self.sets.find(self.anchor[self.active[i]])] += 1
        member_end, active_end = low, first
        for i in range(low, high):
            leader = self.members[i]
            size, clades = self.next_member[leader], self.next_active[leader]
            if size == high - low:
                for j in range(low, high):
                    self.stuck[self.members[j]] = leader
                return False
            if size:
                self.next_member[leader], self.next_active[leader] = member_end, active_end
                node = self.out.size - 1
                self._add_task(node, member_end, member_end + size, active_end, active_end + clades)
                member_end, active_end = member_end + size, active_end + clades
        return True

    def _sort(self, low: int, high: int, first: int, last: int) -> None:
        """Move the species and clades into the ranges of their tasks."""
        for i in range(low, high):
            leader = self.sets.find(self.members[i])
            self.spare[self.next_member[leader]] = self.members[i]
            self.next_member[leader] += 1
        for i in range(low, high):
            self.members[i] = self.spare[i]
        for i in range(first, last):
            leader = self.sets.find(self.anchor[self.active[i]])
            self.spare[self.next_active[leader]] = self.active[i]
            self.next_active[leader] += 1
        for i in range(first, last):
            self.active[i] = self.spare[i]

    def _add_task(self, parent: int, low: int, high: int, first: int, last: int) -> None:
        self.tasks.push_three(parent, low, high)
        self.tasks.push_two(first, last)


def _bit(species: int) -> int:
    one = 1
    return one << (species % BITS)
