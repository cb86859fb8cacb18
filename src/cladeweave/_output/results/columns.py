"""Columns that refer to arrays, so that a table of millions of rows holds no object for a cell."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, TextIO

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals

NOT_COUNTED = -1
_FORMULA = re.compile(r" *[=+\-@\t\r]")
_FORMULA_IN_LINES = re.compile(r"\n *[=+\-@]")
_NEEDS_QUOTES = re.compile('[\t\n\r"]')


def as_cell(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    if _FORMULA.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


class Vocabulary:
    """Words that many cells share. As a cell, word i is `text[start[i]:start[i + 1] - 1]`."""

    def __init__(self, words: Sequence[str]) -> None:
        self.words = words
        self.is_encoded = self.is_plain = False

    def encode(self) -> None:
        if self.is_encoded:
            return
        self.is_encoded = True
        lines = "\n".join(["", *self.words, ""])
        self.is_plain = lines.count("\n") == len(self.words) + 1 and not (
            "\t" in lines or "\r" in lines or '"' in lines or _FORMULA_IN_LINES.search(lines)
        )
        self.start = arrays.longs(len(self.words) + 1, 0)
        if self.is_plain:
            self.text = lines.encode(errors="backslashreplace")
            found = 0
            for i in range(len(self.text)):
                if self.text[i] == 10:
                    self.start[found] = i + 1
                    found += 1
            return
        cells = [as_cell(word).encode(errors="backslashreplace") for word in self.words]
        self.text = b"\n".join([*cells, b""])
        for i in range(len(cells)):
            self.start[i + 1] = self.start[i] + len(cells[i]) + 1


class Column:
    """One whose cells are all empty. The other kinds refine it."""

    def __init__(self, length: int) -> None:
        self.length = length

    def values(self, limit: int | None = None) -> list[Any]:
        """The cells of the first rows, or of all, with None for an empty one."""
        count = self.length if limit is None else min(self.length, limit)
        return [self.value(row) for row in range(count)]

    def value(self, row: int) -> Any:
        return None

    def for_writing(self) -> Column:
        return self

    def measure(self, first: int, widths: Ints) -> None:
        """Add the bytes of each cell, from row `first` on."""

    def fill(self, first: int, places: Ints, out: bytearray) -> None:
        """Write each cell at its row's place, and move the place to its end."""


class Counts(Column):
    """Whole numbers; a negative one is an empty cell. With `clade_ids`, each has a c in front."""

    def __init__(self, counts: Ints, clade_ids: bool = False) -> None:
        self.length, self.counts = len(counts), counts
        self.prefix = 1 if clade_ids else 0

    def value(self, row: int) -> Any:
        count = self.counts[row]
        return None if count < 0 else f"c{count}" if self.prefix else count

    def measure(self, first: int, widths: Ints) -> None:
        for i in range(len(widths)):
            if self.counts[first + i] >= 0:
                widths[i] += self.prefix + _digits(self.counts[first + i])

    def fill(self, first: int, places: Ints, out: bytearray) -> None:
        for i in range(len(places)):
            count = self.counts[first + i]
            if count >= 0:
                out[places[i]] = 99  # a c, which stays only if there is a prefix
                places[i] += self.prefix + _digits(count)
                place = places[i] - 1
                while count > 9:
                    out[place] = 48 + count % 10
                    count //= 10
                    place -= 1
                out[place] = 48 + count


def _digits(count: int) -> int:
    digits = 1
    while count > 9:
        count //= 10
        digits += 1
    return digits


class Keys(Column):
    """Numbers of 62 bits, each as a k and 16 hexadecimal digits, which no program takes for
    a number."""

    def __init__(self, codes: Ints, places: Ints) -> None:
        self.length, self.codes, self.places = len(places), codes, places

    def value(self, row: int) -> Any:
        return f"k{self.codes[self.places[row]]:016x}"

    def measure(self, first: int, widths: Ints) -> None:
        for i in range(len(widths)):
            widths[i] += 17

    def fill(self, first: int, places: Ints, out: bytearray) -> None:
        for i in range(len(places)):
            code = self.codes[self.places[first + i]]
            out[places[i]] = 107  # a k
            for place in range(16):
                digit = code >> (4 * place) & 15
                out[places[i] + 16 - place] = digit + (48 if digit < 10 else 87)
            places[i] += 17


class Words(Column):
    """`vocabulary.words[i]` for each index; a negative one is an empty cell."""

    def __init__(
        self, indices: Ints, vocabulary: Vocabulary, read: Callable[[str], Any] = str
    ) -> None:
        self.length, self.indices = len(indices), indices
        self.vocabulary, self.read = vocabulary, read

    def value(self, row: int) -> Any:
        word = self.vocabulary.words[self.indices[row]] if self.indices[row] >= 0 else ""
        return self.read(word) if word else None

    def for_writing(self) -> Column:
        self.vocabulary.encode()
        return self

    def measure(self, first: int, widths: Ints) -> None:
        start = self.vocabulary.start
        for i in range(len(widths)):
            word = self.indices[first + i]
            if word >= 0:
                widths[i] += start[word + 1] - start[word] - 1

    def fill(self, first: int, places: Ints, out: bytearray) -> None:
        start, text = self.vocabulary.start, self.vocabulary.text
        for i in range(len(places)):
            word = self.indices[first + i]
            if word >= 0:
                source, place = start[word], places[i]
                width = start[word + 1] - source - 1
                for byte in range(width):
                    out[place + byte] = text[source + byte]
                places[i] = place + width


class WordLists(Column):
    """Row r lists `members[first[r]:first[r] + listed[r]]`, and says if there are `more[r]`."""

    def __init__(
        self, first: Ints, listed: Ints, more: Ints, members: Ints, vocabulary: Vocabulary
    ) -> None:
        self.length, self.first, self.listed, self.more = len(first), first, listed, more
        self.members, self.vocabulary = members, vocabulary

    def value(self, row: int) -> Any:
        words, first = self.vocabulary.words, self.first[row]
        parts = [words[self.members[i]] for i in range(first, first + self.listed[row])]
        if self.more[row]:
            parts.append(self._ending(row))
        return ",".join(parts) or None

    def _ending(self, row: int) -> str:
        return "(+? more)" if self.more[row] == NOT_COUNTED else f"(+{self.more[row]} more)"

    def for_writing(self) -> Column:
        self.vocabulary.encode()
        return self if self.vocabulary.is_plain else texts(self.values()).for_writing()

    def measure(self, first: int, widths: Ints) -> None:
        start = self.vocabulary.start
        for i in range(len(widths)):
            row = first + i
            for member in range(self.first[row], self.first[row] + self.listed[row]):
                widths[i] += start[self.members[member] + 1] - start[self.members[member]]
            if self.more[row]:
                widths[i] += len(self._ending(row))
            elif self.listed[row]:
                widths[i] -= 1

    def fill(self, first: int, places: Ints, out: bytearray) -> None:
        start, text = self.vocabulary.start, self.vocabulary.text
        for i in range(len(places)):
            row, place = first + i, places[i]
            for member in range(self.first[row], self.first[row] + self.listed[row]):
                source = start[self.members[member]]
                width = start[self.members[member] + 1] - source
                for byte in range(width - 1):
                    out[place + byte] = text[source + byte]
                place += width
                out[place - 1] = 44  # a comma; the end of the cell overwrites the last
            if self.more[row]:
                ending = self._ending(row)
                for byte in range(len(ending)):
                    out[place + byte] = ord(ending[byte])
                place += len(ending)
            elif self.listed[row]:
                place -= 1
            places[i] = place


def cut_lists(
    first: Ints, counts: Ints, limit: int, members: Ints, vocabulary: Vocabulary
) -> Column:
    """Lists of `counts` members, of which each shows at most `limit`."""
    listed, more = counts[:], counts[:]
    shown, hidden = arrays.view(listed), arrays.view(more)
    for row in range(len(shown)):
        shown[row] = min(shown[row], limit)
        hidden[row] -= shown[row]
    return WordLists(first, listed, more, members, vocabulary)


def texts(cells: Sequence[str | None]) -> Column:
    words = [cell or "" for cell in cells]
    return Words(arrays.count(0, len(words)), Vocabulary(words))


def choices(indices: Ints, words: Sequence[str]) -> Column:
    return Words(indices, Vocabulary(words))


def numbers_at(values: Reals, places: Ints, digits: int) -> Column:
    """Real numbers to that many significant digits. NaN, or a negative place, is an empty cell."""
    index = arrays.scratch(len(places), -1)
    value, place = arrays.real_view(values), arrays.view(places)
    distinct: dict[float, int] = {}
    for row in range(len(place)):
        if place[row] >= 0 and value[place[row]] == value[place[row]]:
            index[row] = distinct.setdefault(value[place[row]] + 0.0, len(distinct))
    pattern = f"%.{digits}g"
    return Words(arrays.behind(index), Vocabulary([pattern % number for number in distinct]), float)


# Tables as tab-separated text, laid out column by column in blocks of rows.


ROWS_AT_ONCE, BYTES_AT_ONCE = 2048, 1 << 20


def write_table(stream: TextIO, table: dict[str, Column]) -> None:
    stream.write("\t".join(table) + "\n")
    columns = []
    for column in table.values():
        columns.append(column.for_writing())
    lengths = {column.length for column in columns}
    if len(lengths) != 1:
        raise ValueError("the columns of a table differ in length")
    row_count = lengths.pop()
    for first in range(0, row_count, ROWS_AT_ONCE):
        widths = arrays.long_scratch(min(ROWS_AT_ONCE, row_count - first), len(columns))
        for column in columns:
            column.measure(first, widths)
        done = 0
        while done < len(widths):
            done += _write_some(stream, columns, first + done, widths[done:])


def _write_some(stream: TextIO, columns: list[Column], first: int, widths: Ints) -> int:
    """Write at least one row, and return how many."""
    places = arrays.long_scratch(len(widths), 0)
    count = size = 0
    while count < len(widths) and size < BYTES_AT_ONCE:
        places[count] = size
        size += widths[count]
        count += 1
    block = bytearray(size)
    out, places = block, places[:count]
    for column in columns:
        column.fill(first, places, out)
        for row in range(count):
            out[places[row]] = 9  # a tab
            places[row] += 1
    for row in range(count):
        out[places[row] - 1] = 10  # the end of the line
    stream.write(block.decode())
    return count
