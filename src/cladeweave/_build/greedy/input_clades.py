"""The input trees, with what has been decided of their clades."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector
from cladeweave._trees.forest import Forest

NODES_PER_EXCERPT_MEMBER = 16  # a longer excerpt would save too little


class InputClades:
    """The members of a clade are its largest kept subclades and its remaining leaves.

    BUILD never parts a kept subclade while the clade around it matters, so one species,
    its `representative`, stands for each member.

    The excerpt of a rejected clade has a few members that conflict with the kept clades even
    without the rest. They mostly refute the clades around it too. Without excerpts, rejecting each
    clade of a ladder would take quadratic time.
    """

    def __init__(self, forest: Forest, kept_marks: Ints) -> None:
        self.parent, self.species = forest.parent, forest.species
        self.end, self.representative = forest.subtree_ends(), forest.first_species()
        self.occurrences = Groups(forest.species, forest.species_count)
        self.kept = kept_marks
        self.kept_parent = forest.parent[:]  # or the root; up to date for members of either
        for node in range(len(self.parent)):
            above = self.parent[node]
            if above >= 0 and self.parent[above] >= 0 and not self.kept[above]:
                self.kept_parent[node] = self.kept_parent[above]
        self.rejected = arrays.scratch(len(self.parent), 0)
        self._excerpt_of = arrays.scratch(len(self.parent), -1)
        self._excerpts = IntVector()  # each a count, and so many members
        self._excerpt_cost = NODES_PER_EXCERPT_MEMBER

    def list_members(self, clade: int, members: IntVector, abridge: bool) -> bool:
        """With `abridge`, rejected subclades give only their excerpts. Returns whether any did."""
        members.size = 0
        node, abridged = clade + 1, False
        while node < self.end[clade]:
            if self.kept[node] or self.species[node] >= 0:
                members.push(node)
                node = self.end[node]
            elif abridge and self._excerpt_of[node] >= 0:
                place = self._excerpt_of[node]
                for i in range(self._excerpts.data[place]):
                    members.push(self._excerpts.data[place + 1 + i])
                node, abridged = self.end[node], True
            else:
                node += 1
        return abridged

    def reject(self, clade: int, excerpt: IntVector) -> None:
        self.rejected[clade] = 1
        if self._excerpt_cost * excerpt.size <= self.end[clade] - clade:
            self._excerpt_of[clade] = self._excerpts.size
            self._excerpts.push(excerpt.size)
            for i in range(excerpt.size):
                self._excerpts.push(excerpt.data[i])

    def reject_like(self, clade: int, subclade: int) -> None:
        self.rejected[clade] = 1
        self._excerpt_of[clade] = self._excerpt_of[subclade]

    def find_kept_parent(self, clade: int, member: int) -> None:
        while member >= clade:
            member = self.kept_parent[member]
        self.kept_parent[clade] = member

    def is_open(self, node: int) -> bool:
        """Whether it is a clade that is not yet decided."""
        is_clade = self.species[node] < 0 <= self.parent[node]
        return is_clade and not (self.rejected[node] or self.kept[node])

    def leaf_outside(self, species: int, clade: int) -> int:
        """The species' leaf if that is in the clade's kept parent but not in the clade, or -1."""
        leaves, around = self.occurrences, self.kept_parent[clade]
        low, high = leaves.start[species], leaves.start[species + 1]
        while low < high:
            middle = (low + high) >> 1
            leaf = leaves.members[middle]
            if leaf < around:
                low = middle + 1
            elif leaf >= self.end[around]:
                high = middle
            else:
                return -1 if clade < leaf < self.end[clade] else leaf
        return -1
