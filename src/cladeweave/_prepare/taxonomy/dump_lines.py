"""The first fields of many lines of NCBI's dump, without an object for each."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector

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
        result = arrays.longs(self.count, 0)
        number, text = arrays.long_view(result), self.text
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
        return result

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
