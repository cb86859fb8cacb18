"""Which names are one edit apart, and where such names occur."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_SPECIES

# Pairs of names one edit apart, found by hashing in time linear in their total length.


MIN_LETTERS = 4
MAX_LENGTH = 200
BASE = 1000003
MASK = (1 << 62) - 1


class EditFinder:
    """Finds one substitution, insertion, deletion or swap that involves no digit.

    Hashes only propose pairs; the caller compares the names themselves.
    """

    def __init__(self, keys: list[str]) -> None:
        self.text = arrays.scratch(0, 0)
        self.first = arrays.scratch(len(keys), 0)
        self.lengths = arrays.ints(len(keys), -1)
        wordy = []
        offset = 0
        for name in range(len(keys)):
            key = keys[name]
            if len(key) <= MAX_LENGTH and _count_letters(key) >= MIN_LETTERS:
                wordy.append(key)
                self.lengths[name] = len(key)
                self.first[name] = offset
                offset += len(key)
        characters = arrays.ints(0, 0)
        characters.frombytes("".join(wordy).encode("utf-32")[4:])
        self.text = characters
        self.power = arrays.longs(MAX_LENGTH + 1, 1)
        for exponent in range(MAX_LENGTH):
            self.power[exponent + 1] = (self.power[exponent] * BASE) & MASK
        self.code = arrays.longs(len(keys) if wordy else 0, 0)
        self.prefix = arrays.longs(len(self.code), 0)
        self.pairs: list[tuple[int, int]] = []

    def find(self, limit: int) -> list[tuple[int, int]]:
        by_length = Groups(self.lengths, MAX_LENGTH + 1)
        shorter = _CodeTable(0)
        for length in range(1, MAX_LENGTH + 1):
            low, high = by_length.start[length], by_length.start[length + 1]
            whole, blanked = _CodeTable(high - low), _CodeTable(high - low)
            for i in range(low, high):
                name = by_length.members[i]
                for at in range(self.first[name], self.first[name] + length):
                    self.code[name] = (self.code[name] * BASE + self.text[at]) & MASK
                whole.exchange(self.code[name], name)
            for position in range(length if high > low else 0):
                blanked.clear()
                for i in range(low, high):
                    name = by_length.members[i]
                    self._try_edits(name, position, length - 1 - position, shorter, whole, blanked)
                if len(self.pairs) > limit:
                    return self.pairs
            shorter = whole
        return self.pairs

    def _try_edits(
        self,
        name: int,
        position: int,
        remaining: int,
        shorter: _CodeTable,
        whole: _CodeTable,
        blanked: _CodeTable,
    ) -> None:
        here = self.text[self.first[name] + position]
        code, weight, before = self.code[name], self.power[remaining], self.prefix[name]
        self.prefix[name] = (before * BASE + here) & MASK
        if not ord("0") <= here <= ord("9"):
            self._note(name, blanked.exchange((code - here * weight) & MASK, name))
            self._note(name, shorter.get((code - (self.prefix[name] - before) * weight) & MASK))
            following = self.text[self.first[name] + position + 1] if remaining else here
            if following > here and not ord("0") <= following <= ord("9"):
                change = (following - here) * (weight - self.power[remaining - 1])
                self._note(name, whole.get((code + change) & MASK))

    def _note(self, name: int, other: int) -> None:
        if other >= 0:
            self.pairs.append((other, name))


class _CodeTable:
    def __init__(self, count: int) -> None:
        self.mask = (4 << int(count).bit_length()) - 1
        self.codes = arrays.longs(self.mask + 1, -1)
        self.names = arrays.scratch(self.mask + 1, -1)

    def clear(self) -> None:
        for slot in range(self.mask + 1):
            self.codes[slot] = -1

    def get(self, code: int) -> int:
        slot = self._slot(code)
        return self.names[slot] if self.codes[slot] == code else -1

    def exchange(self, code: int, name: int) -> int:
        """Store a name and return the one that had the same code, or -1."""
        slot = self._slot(code)
        earlier = self.names[slot] if self.codes[slot] == code else -1
        self.codes[slot] = code
        self.names[slot] = name
        return earlier

    def _slot(self, code: int) -> int:
        slot = (((code * BASE * BASE) & MASK) >> 30) & self.mask
        while self.codes[slot] != code and self.codes[slot] >= 0:
            slot = (slot + 1) & self.mask
        return slot


def _count_letters(key: str) -> int:
    count = 0
    for character in key:
        if character >= "A":
            count += 1
    return count


# Where names occur: under two spellings in one tree, or in one tree only.


def kept_apart(forest: Forest, kind_of_label: Ints, spelling_of_label: Ints) -> set[int]:
    """The kinds of label that some tree has in two spellings."""
    start, label = arrays.view(forest.start), arrays.view(forest.species)
    kind_of, spelling_of = arrays.view(kind_of_label), arrays.view(spelling_of_label)
    last_tree = arrays.scratch(forest.species_count, -1)
    last_spelling = arrays.scratch(forest.species_count, -1)
    found = set()
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            if label[node] >= 0:
                kind = kind_of[label[node]]
                if last_tree[kind] == tree and last_spelling[kind] != spelling_of[label[node]]:
                    found.add(kind)
                last_tree[kind] = tree
                last_spelling[kind] = spelling_of[label[node]]
    return found


def isolated_trees(forest: Forest) -> list[int]:
    """The trees that share no species with another."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    uses = arrays.view(arrays.tally(forest.species, forest.species_count))
    found = []
    for tree in range(forest.tree_count):
        node = start[tree]
        while node < start[tree + 1] and (species[node] == NO_SPECIES or uses[species[node]] == 1):
            node += 1
        if node == start[tree + 1]:
            found.append(tree)
    return found
