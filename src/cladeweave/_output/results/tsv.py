"""Tables as tab-separated text, laid out column by column in blocks of rows."""

from __future__ import annotations

from typing import TextIO

from cladeweave._output.results.columns import Column
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints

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
        widths = arrays.long_view(arrays.longs(min(ROWS_AT_ONCE, row_count - first), len(columns)))
        for column in columns:
            column.measure(first, widths)
        done = 0
        while done < len(widths):
            done += _write_some(stream, columns, first + done, widths[done:])


def _write_some(stream: TextIO, columns: list[Column], first: int, widths: Ints) -> int:
    """Write at least one row, and return how many."""
    places = arrays.long_view(arrays.longs(len(widths), 0))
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
