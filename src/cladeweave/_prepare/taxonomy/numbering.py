"""The names and nodes of a large taxonomy as numbers, without an object for each."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.components import preorder
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES


def names_of(forest: Forest) -> Ints:
    """In preorder."""
    name, found = arrays.view(forest.species), IntVector()
    for node in range(forest.node_count):
        if name[node] >= 0:
            found.push(name[node])
    return found.to_array()


def preorder_of_wanted(parents: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """The wanted nodes and those above them, and how many children each node then has."""
    parent, is_wanted = arrays.view(parents), arrays.view(wanted)
    count = len(is_wanted)
    keys = arrays.ints(count, -1)
    key = arrays.view(keys)
    for node in range(count):
        above = node if is_wanted[node] else -1
        while above >= 0 and key[above] < 0:
            key[above] = parent[above] if parent[above] != NO_PARENT else count
            above = parent[above]
    return preorder(keys, count)[1:], arrays.tally(keys, count + 1)


def laid_out(
    order: Ints, parents: Ints, numbers: Ints, has_own_leaf: Ints
) -> tuple[Ints, Ints, Ints]:
    """The parents and names of a tree of the taxa in `order`, and each taxon's node in it.

    Node 0 is a new root. A taxon that is marked passes its name to an added first child.
    """
    node_of = arrays.scratch(len(parents), -1)
    parent, number = arrays.view(parents), arrays.view(numbers)
    taxa, is_marked = arrays.view(order), arrays.view(has_own_leaf)
    above, name = IntVector(), IntVector()
    above.push(NO_PARENT)
    name.push(NO_SPECIES)
    for i in range(len(taxa)):
        taxon = taxa[i]
        node_of[taxon] = above.size
        above.push(node_of[parent[taxon]] if parent[taxon] != NO_PARENT else 0)
        name.data[above.last()] = NO_SPECIES
        name.push(number[taxon])
        if is_marked[taxon]:
            name.data[node_of[taxon]] = NO_SPECIES
            above.push(node_of[taxon])
            name.push(number[taxon])
    return above.to_array(), name.to_array(), arrays.behind(node_of)


def surviving_nodes(forest: Forest, origins: Ints) -> Ints:
    """For each node, the one with what is left of its species after `restrict`, or -1."""
    result = arrays.inverse(origins, forest.node_count)
    survivor, parent = arrays.view(result), arrays.view(forest.parent)
    for node in range(forest.node_count - 1, -1, -1):
        if parent[node] != NO_PARENT and survivor[parent[node]] < 0:
            survivor[parent[node]] = survivor[node]
    return result


# The first fields of many lines of NCBI's dump, without an object for each.


TAB, BAR, RETURN, NEWLINE, BLANK, ZERO = 9, 124, 13, 10, 32, 48
MOST_DIGITS = 18


class DumpLines:
    """`text` ends in a newline. Blank lines are skipped; `bad` is a place in the first faulty one.

    Every line must have at least `width` fields, parted by a tab, a bar and a tab.
    """

    def __init__(self, text: bytes, width: int) -> None:
        self.text, self.width = text, width
        self.low, self.high = IntVector(), IntVector()
        self.bad = self._find_fields()
        self.count = self.low.size // self.width

    def _find_fields(self) -> int:
        """Returns how far that got."""
        text, place = self.text, 0
        while place < len(text):
            start = place
            while text[place] <= BLANK and text[place] != NEWLINE:
                place += 1
            if text[place] != NEWLINE:
                place = start
                for field in range(self.width):
                    if field:
                        if text[place] != TAB or text[place + 1] != BAR or text[place + 2] != TAB:
                            return place
                        place += 3
                    self.low.push(place)
                    while text[place] != TAB and text[place] != NEWLINE and text[place] != RETURN:
                        place += 1
                    self.high.push(place)
            while text[place] != NEWLINE:
                place += 1
            place += 1
        return place

    def numbers(self, field: int) -> Ints:
        number = arrays.long_scratch(self.count, 0)
        text = self.text
        for line in range(self.count):
            cell = line * self.width + field
            low, high = self.low.data[cell], self.high.data[cell]
            if not 0 < high - low <= MOST_DIGITS:
                self.bad = min(self.bad, low)
            for place in range(low, min(high, low + MOST_DIGITS)):
                if not ZERO <= text[place] <= ZERO + 9:
                    self.bad = min(self.bad, low)
                    break
                number[line] = 10 * number[line] + text[place] - ZERO
        return arrays.behind(number)

    def among(self, field: int, words: tuple[bytes, ...]) -> Ints:
        """1 for each line whose field is one of the words."""
        result = arrays.ints(self.count, 0)
        for word in words:
            self._mark_equal(field, word, arrays.view(result))
        return result

    def _mark_equal(self, field: int, word: bytes, marks: Ints) -> None:
        for line in range(self.count):
            cell, same = line * self.width + field, 0
            low = self.low.data[cell]
            if self.high.data[cell] - low == len(word):
                while same < len(word) and self.text[low + same] == word[same]:
                    same += 1
                marks[line] |= same == len(word)

    def joined(self, field: int, lines: Ints) -> str:
        """The field of those lines, with a newline between them."""
        line, text, size = arrays.view(lines), self.text, 0
        result = out = bytearray(len(text))
        for i in range(len(line)):
            cell = line[i] * self.width + field
            for place in range(self.low.data[cell], self.high.data[cell]):
                out[size] = text[place]
                size += 1
            out[size] = NEWLINE
            size += 1
        return result[: max(size - 1, 0)].decode(errors="replace")
