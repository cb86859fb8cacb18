"""Which input nodes are alone in their component, and so ready to be expanded."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector


class SiblingGroups:
    """The paper's sets U(i), kept only where they have two or more members.

    The members of U(i) in one component are siblings (U is a valid set, Lemma 5(i)), so a count
    for each group replaces the paper's array of lists. A waiting node is filed under one of its
    species, and moves when that species does. A node left alone is put in `released`.
    """

    def __init__(self, node_count: int, leaf_count: int, species_count: int) -> None:
        self.released = IntVector()
        self.group_of = arrays.scratch(node_count, -1)
        self.next_waiting = arrays.scratch(node_count, -1)
        self.first_waiting = arrays.scratch(species_count, -1)
        self.count = arrays.scratch(leaf_count + 1, 0)
        self.members_xor = arrays.scratch(leaf_count + 1, 0)  # the member, when there is one
        self.unused = IntVector()
        self.touched = IntVector()
        self.successor = arrays.scratch(leaf_count + 1, -1)
        self.created = self.work = 0

    def new_group(self) -> int:
        if self.unused.size:
            return self.unused.pop()
        self.created += 1
        return self.created - 1

    def add(self, node: int, species: int, group: int) -> None:
        self.next_waiting[node] = self.first_waiting[species]
        self.first_waiting[species] = node
        self._enter(node, group)

    def move(self, species: int) -> None:
        """Take a species' nodes to the piece being formed; `finish_piece` must follow."""
        node = self.first_waiting[species]
        self.first_waiting[species] = -1
        while node >= 0:
            self.work += 1
            following, old = self.next_waiting[node], self.group_of[node]
            if old >= 0:
                if self.successor[old] < 0:
                    self.successor[old] = self.new_group()
                    self.touched.push(old)
                self.count[old] -= 1
                self.members_xor[old] ^= node
                self.add(node, species, self.successor[old])
            node = following

    def finish_piece(self) -> None:
        while self.touched.size:
            old = self.touched.pop()
            self._settle(self.successor[old])
            self.successor[old] = -1
            self._settle(old)

    def _enter(self, node: int, group: int) -> None:
        self.group_of[node] = group
        self.count[group] += 1
        self.members_xor[group] ^= node

    def _settle(self, group: int) -> None:
        if self.count[group] == 1:
            self.group_of[self.members_xor[group]] = -1
            self.released.push(self.members_xor[group])
        if self.count[group] <= 1:
            self.count[group] = 0
            self.members_xor[group] = 0
            self.unused.push(group)
