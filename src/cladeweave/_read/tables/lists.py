"""A list of names: one on each line, all on one line, or in a column of a table."""

from __future__ import annotations

import re
from collections.abc import Callable, Container

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log, Remarks
from cladeweave._read.files.tables import Table, cell
from cladeweave._read.tables.ranks import SPECIES
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role, title_of

# In `Felis catus Linnaeus, 1758` the comma parts no cells.
_YEAR = re.compile(r",\s*(?:1[789]|20)\d\d\)?$")
_BINOMIAL = re.compile(r"([A-Z][a-z]+)[\s_](?!(?:list|names?|species)\b)[a-z]+")
_BULLET = re.compile(r"^(?:[-*\u2022]|\d+[.)]) +")
_YES, _NO = {"yes", "y", "true", "t", "1", "x"}, {"no", "n", "false", "f", "0", ""}
_GOES = re.compile(r"(?i)exclu|drop|remov|omit|delet|discard|prune|outlier|rogue")
_STAYS = re.compile(r"(?i)inclu|keep|retain|\buse")


def sheet_of_list(
    table: Table,
    count_known: Callable[[list[str]], int],
    remarks: Remarks,
    genera: Container[str] = (),
) -> Sheet:
    """Cells without a header become one column, if they are all names or parts of names.

    `genera` has those of the trees, in lower case.
    """

    def read(table: Table, log: Log) -> Sheet:
        is_plain = all(len(cells) == 1 for _, cells in table.lines)

        def is_data(cells: list[str]) -> bool:
            is_genus = cells[0].lower() in genera and not title_of(cells[0]).is_exact
            return count_known(cells) > 0 or is_genus or (is_plain and _is_binomial(cells[0]))

        return Sheet(table, is_data, log)

    sheet = read(table, Log())
    if not sheet.header and sheet.width > 1:
        lines = table.text.split("\n")
        whole = [(n, [lines[n - 1].strip()]) for n, _ in table.lines] if table.text else []
        hits = [count_known(sheet.column(column)) for column in range(sheet.width)]
        has_years = any(_YEAR.search(text) and " " in text.split(",")[0] for _, (text,) in whole)
        if has_years or count_known([text for _, (text,) in whole]) > sum(hits):
            table = table._replace(lines=whole, text="\n")
        elif len(sheet.rows) == 1 or sum(map(bool, hits)) > 1:
            cells = [(number, [text]) for number, row in sheet.rows for text in row if text]
            cells[:0] = [line for line in table.lines if line[0] < sheet.rows[0][0]]
            table = table._replace(lines=cells, text=table.text and "\n")
    if all(len(cells) == 1 for _, cells in table.lines):
        table = table._replace(lines=[(n, [_BULLET.sub("", c[0])]) for n, c in table.lines])
    sheet = read(table, remarks.log)
    if sheet.width == 1 and sheet.header and not sheet.titles[0].is_exact:
        sheet.warn(
            "{path}: took {column} for the title of the list. If it is a name, put a line with the "
            "word 'name' above it.",
            column=sheet.name(0),
        )
    if not sheet.rows:
        raise InputError(f"{table.path} lists no name. Write one on each line.")
    return sheet


def _is_binomial(text: str) -> bool:
    """A species that no tree has is no title, even if its epithet is a word of titles."""
    found = _BINOMIAL.match(text)
    return bool(found and title_of(found[1]).role is Role.UNKNOWN)


def column_of_names(sheet: Sheet, count_known: Callable[[list[str]], int]) -> int:
    """The title decides if its column has a name that is known; else most such names do."""
    if sheet.width == 1:
        return 0
    titles = sheet.titles
    titled = [i for i in sheet.titled(Role.TAXON) if titles[i].level == SPECIES]
    titled += sheet.titled(Role.NAME, Role.SAMPLE, Role.TREE)
    renamed = sheet.titled(Role.ACCEPTED, Role.SYNONYM)
    others = range(sheet.width)

    def merit(column: int) -> tuple[bool, int, bool]:
        role = titles[column].role
        is_foreign = role is Role.RELATIVE or (role is Role.OTHER and bool(titled))
        known = -1 if is_foreign else count_known(sheet.column(column))
        is_meant = known > 0 and titles[column].is_exact and column in titled + renamed
        return is_meant, known, not sheet.is_numeric(column)

    return max(dict.fromkeys([*titled, *others]), key=merit)


def listed_names(
    table: Table, count_known: Callable[[list[str]], int], remarks: Remarks
) -> list[str]:
    """Those to exclude. `count_known` says how many of some texts are names that matter."""
    sheet, marks = _marked_for_exclusion(sheet_of_list(table, count_known, remarks))
    used = [column_of_names(sheet, count_known)]
    # A list of trees and species may keep them in two columns.
    used += (
        column
        for column in sheet.titled(Role.TREE, Role.TAXON)
        if column != used[0] and count_known(sheet.column(column))
    )
    names = list(dict.fromkeys(name for column in used for name in sheet.column(column) if name))
    reading = "a list of {count:name}" + " in {columns}" * (sheet.width > 1)
    columns = sheet.names(used, " and ")
    reading += ", as marked in {marks}" * bool(marks)
    sheet.tell_of_reading(
        reading, used + marks, count=len(names), columns=columns, marks=sheet.names(marks)
    )
    return names


def _marked_for_exclusion(sheet: Sheet) -> tuple[Sheet, list[int]]:
    """Only the rows that a column such as `exclude`, `keep` or `action` marks; and that column."""
    for column in sorted(range(sheet.width), key=lambda i: not _says_which(sheet, i)):
        texts = [text.lower().rstrip(".") for text in sheet.column(column)]
        words, says_which = set(texts), _says_which(sheet, column)
        if sheet.width > 1 and says_which and words <= _YES | _NO:
            # A blank is the opposite of a mark, unless there are both marks.
            is_for_going = _GOES.search(cell(sheet.header, column))
            goes = _YES if is_for_going else (words & _NO) - {""} or {""}
        elif words & {"keep", "include", "retain"} and len(words) <= 3:
            goes = set(filter(_GOES.match, words))
        elif words & {"no", "false"} and sheet.width > 1 and (says_which or words <= _YES | _NO):
            raise InputError(
                f"{sheet.path}: it is unclear which rows {sheet.name(column)} excludes. "
                "Give it the title 'exclude' or 'keep' and only yes and no, or remove it."
            )
        else:
            continue
        rows = [row for row, text in zip(sheet.rows, texts, strict=True) if text in goes]
        return sheet.with_rows(rows), [column]
    return sheet, []


def _says_which(sheet: Sheet, column: int) -> bool:
    title = cell(sheet.header, column)
    return bool(any(sheet.column(column)) and (_GOES.search(title) or _STAYS.search(title)))
