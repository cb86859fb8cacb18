"""A matrix in a table: a species and then its states in each row."""

from __future__ import annotations

import re

from cladeweave._base.errors import InputError
from cladeweave._read.characters.matrix import STATES, Matrix, bad_state, wrong_length
from cladeweave._read.files.tables import Table

_SPELLINGS = {
    **{state: state for state in STATES},
    "0.0": "0",
    "1.0": "1",
    **dict.fromkeys(("", "-", "NA", "N/A", "NaN", "nan"), "?"),
}
_FIRST_HEADING = re.compile(r"(?i)#? ?(?:species|tax(?:on|a)|names?|labels?|cells?|samples?|id|)")


def matrix_of_table(table: Table) -> Matrix:
    lines = [line for line in table.lines if not _is_comment(line[1])]
    if not lines:
        return Matrix(table.path, [], [], [])
    first, width = lines[0][1], max(len(cells) for _, cells in lines)
    states = sum(text in _SPELLINGS for text in first[1:])
    if 2 * states < len(first) - 1 or _FIRST_HEADING.fullmatch(first[0]):
        lines = lines[1:]
        # R leaves out the heading of the first column.
        lacks_corner = all(len(cells) == len(first) + 1 for _, cells in lines)
        headings = first if lacks_corner and not _FIRST_HEADING.fullmatch(first[0]) else first[1:]
    else:
        headings = [""] * (width - 1)

    rows, written = [], table.text.split("\n")
    for number, (label, *cells) in lines:
        place = table.place(number)
        if not label:
            raise InputError(f"{place}: the first cell is empty. Write the species there.")
        ends_in_blanks = not table.text or written[number - 1].rstrip(' "').endswith((*",;\t",))
        if len(cells) > len(headings) or (len(cells) < len(headings) and not ends_in_blanks):
            raise wrong_length(place, label, len(cells), len(headings))
        if not _SPELLINGS.keys() >= (distinct := set(cells)):
            column = next(i for i, text in enumerate(cells) if text not in _SPELLINGS)
            raise bad_state(place, label, column, headings, cells[column])
        row = "".join(cells if distinct <= set(STATES) else map(_SPELLINGS.__getitem__, cells))
        rows.append(row.ljust(len(headings), "?"))
    return Matrix(table.path, [cells[0] for _, cells in lines], rows, headings)


def _is_comment(cells: list[str]) -> bool:
    return len(cells) == 1 and cells[0].startswith("#")
