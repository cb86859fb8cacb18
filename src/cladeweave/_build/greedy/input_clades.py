"""The input trees, with what has been decided of their clades."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector
from cladeweave._trees.forest import Forest

UNTRIED, NO_EXCERPT = -1, 0
NODES_PER_EXCERPT_MEMBER = 16  # a longer excerpt would save too little


class InputClades:
    """The members of a clade are its largest kept subclades and its remaining leaves.

    BUILD never parts a kept subclade while the clade around it matters, so one species,
    its `representative`, stands for each member.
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
        self.rejection = arrays.scratch(len(self.parent), UNTRIED)  # else its place in `excerpts`
        self.excerpts, self.excerpt_cost = IntVector(), NODES_PER_EXCERPT_MEMBER
        self.excerpts.push(0)

    def list_members(self, clade: int, members: IntVector, abridge: bool) -> bool:
        """With `abridge`, rejected subclades give only their excerpts. Returns whether any did."""
        members.size = 0
        node, abridged = clade + 1, False
        while node < self.end[clade]:
            if self.kept[node] or self.species[node] >= 0:
                members.push(node)
                node = self.end[node]
            elif abridge and self.rejection[node] > NO_EXCERPT:
                place = self.rejection[node]
                for i in range(self.excerpts.data[place]):
                    members.push(self.excerpts.data[place + 1 + i])
                node, abridged = self.end[node], True
            else:
                node += 1
        return abridged

    def find_kept_parent(self, clade: int, member: int) -> None:
        while member >= clade:
            member = self.kept_parent[member]
        self.kept_parent[clade] = member

    def is_open(self, node: int) -> bool:
        """Whether it is a clade that is not yet decided."""
        is_clade = self.species[node] < 0 <= self.parent[node]
        return is_clade and self.rejection[node] == UNTRIED and not self.kept[node]

    def reject_untried(self, clade: int) -> None:
        self.rejection[clade] = NO_EXCERPT

    def reject(self, clade: int, excerpt: IntVector) -> None:
        """`excerpt` has members that conflict with the kept clades even without the others."""
        self.rejection[clade] = NO_EXCERPT
        if self.excerpt_cost * excerpt.size <= self.end[clade] - clade:
            self.rejection[clade] = self.excerpts.size
            self.excerpts.push(excerpt.size)
            for i in range(excerpt.size):
                self.excerpts.push(excerpt.data[i])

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
