"""A matrix in a table: a species and then its states in each row."""

from __future__ import annotations

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._read.characters.matrix import STATES, Matrix, bad_state, wrong_length
from cladeweave._read.files.tables import Lines, Table, cell
from cladeweave._read.tables.missing import MISSING
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role, title_of

_SPELLINGS = {
    **dict.fromkeys(MISSING, "?"),
    **dict.fromkeys(("0", "0.0", "FALSE", "False"), "0"),
    **dict.fromkeys(("1", "1.0", "TRUE", "True"), "1"),
}
_NAMES_ROWS = (Role.TAXON, Role.NAME, Role.SAMPLE, Role.CHARACTER)


def _names_rows(text: str) -> bool:
    title = title_of(text)
    return title.is_exact and title.role in _NAMES_ROWS


def _with_names_first(sheet: Sheet) -> tuple[list[str], Lines]:
    """Titles may put the names in a later column, and mark others as notes, if those hold words."""

    def has_words(column: int) -> bool:
        return all(text not in _SPELLINGS for text in sheet.sample(column))

    titled = range(len(sheet.header))
    names = next((i for i in titled if _names_rows(sheet.header[i]) and has_words(i)), 0)
    notes = [
        i for i in titled if i != names and sheet.titles[i].role is Role.OTHER and has_words(i)
    ]
    if names and has_words(0):  # as when samples stand before their species
        names = 0
    if not (names or notes):
        return sheet.header, sheet.rows
    if notes:
        sheet.warn("{path}: ignored {columns}, which holds no states.", columns=sheet.names(notes))
    order = [names, *(i for i in range(sheet.width) if i != names and i not in notes)]
    rows = [(number, [cell(cells, i) for i in order]) for number, cells in sheet.rows]
    return [cell(sheet.header, i) for i in order], rows


def matrix_of_table(table: Table, log: Log) -> Matrix:
    def is_row(cells: list[str]) -> bool:
        is_titled = not cells[0] or _names_rows(cells[0].lstrip("# "))
        states = sum(text in _SPELLINGS for text in cells[1:])
        return len(cells) > 1 and 2 * states >= len(cells) - 1 and not is_titled

    sheet = Sheet(table, is_row, log, sees_all_data=True)
    header, lines = _with_names_first(sheet)
    corner = title_of(cell(header, 0))
    headings = header[1:] or [""] * (sheet.width - 1)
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
    labels = [cells[0] for _, cells in lines]
    lists_characters = corner.role is Role.CHARACTER or "gene" in corner.words
    return Matrix(table.path, labels, rows, headings, may_be_turned=lists_characters)
