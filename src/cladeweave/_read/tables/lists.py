"""A list of names: one on each line, all on one line, or in a column of a table."""

from __future__ import annotations

import re
from collections.abc import Callable

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log, Remarks
from cladeweave._read.files.tables import Table
from cladeweave._read.tables.ranks import SPECIES
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role, title_of

# In `Felis catus Linnaeus, 1758` the comma parts no cells.
_YEAR = re.compile(r",\s*(?:1[789]|20)\d\d\)?$")
_BINOMIAL = re.compile(r"([A-Z][a-z]+)[ _](?!(?:list|names?|species)\b)[a-z]+")
_BULLET = re.compile(r"^(?:[-*\u2022]|\d+[.)]) +")


def sheet_of_list(table: Table, count_known: Callable[[list[str]], int], remarks: Remarks) -> Sheet:
    """Cells without a header become one column, if they are all names or parts of names."""

    def read(table: Table, log: Log) -> Sheet:
        is_plain = all(len(cells) == 1 for _, cells in table.lines)

        def is_data(cells: list[str]) -> bool:
            return count_known(cells) > 0 or (is_plain and _is_binomial(cells[0]))

        return Sheet(table, is_data, log)

    sheet = read(table, Log())
    if not sheet.header and sheet.width > 1:
        lines = table.text.split("\n")
        whole = [(n, [lines[n - 1].strip()]) for n, _ in sheet.rows] if table.text else []
        hits = [count_known(sheet.column(column)) for column in range(sheet.width)]
        has_years = any(_YEAR.search(text) and " " in text.split(",")[0] for _, (text,) in whole)
        if has_years or count_known([text for _, (text,) in whole]) > sum(hits):
            table = table._replace(lines=whole, text="\n")
        elif len(sheet.rows) == 1 or sum(map(bool, hits)) > 1:
            cells = [(number, [text]) for number, row in sheet.rows for text in row if text]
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
    """That with most names that are known; failing those, that whose title says so."""
    titled = [i for i in sheet.titled(Role.TAXON) if sheet.titles[i].level == SPECIES]
    titled += sheet.titled(Role.NAME, Role.SAMPLE, Role.TREE)
    return max(
        [*titled, *range(sheet.width)],
        key=lambda column: (count_known(sheet.column(column)), not sheet.is_numeric(column)),
    )


def listed_names(
    table: Table, count_known: Callable[[list[str]], int], remarks: Remarks
) -> list[str]:
    """Each once, as written. `count_known` says how many of some texts are names that matter."""
    sheet = sheet_of_list(table, count_known, remarks)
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
    sheet.tell_of_reading(reading, used, count=len(names), columns=columns)
    return names
