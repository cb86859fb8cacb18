"""A table with its header found: columns that have titles, and words for them in messages."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cached_property
from itertools import zip_longest
from typing import Any

from cladeweave._base.errors import InputError, suggestion
from cladeweave._base.remarks import Log
from cladeweave._base.wording import counted, excerpt
from cladeweave._read.files.tables import Lines, Table, cell, shown
from cladeweave._read.tables.header import layout_of, well_divided
from cladeweave._read.tables.missing import MISSING
from cladeweave._read.tables.titles import Role, Title, title_of

NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?")
_SAMPLE = 1_000
_MAX_CELLS = 100_000_000


class Sheet:
    """`is_data` and `sees_all_data` are those of `layout_of`. `choice` is the user's of columns."""

    def __init__(
        self,
        table: Table,
        is_data: Callable[[list[str]], bool],
        log: Log,
        choice: str | None = None,
        sees_all_data: bool = False,
    ) -> None:
        self.table = table = well_divided(table)
        self.path, self.log = table.path, log
        self.choice = [text.strip() for text in choice.split(",")] if choice else []
        wanted = [text.casefold() for text in self.choice if not text.isdecimal()]
        self.header, self.rows, self.is_in_doubt = layout_of(
            table, is_data, log, wanted, sees_all_data
        )
        self.width = max(len(self.header), max((len(cells) for _, cells in self.rows), default=0))
        self._columns: dict[int, list[str]] = {}

    def with_rows(self, rows: Lines) -> Sheet:
        other = copy(self)
        other.rows, other._columns = rows, {}
        vars(other).pop("_written", None)
        return other

    @cached_property
    def titles(self) -> list[Title]:
        return [title_of(cell(self.header, column)) for column in range(self.width)]

    def titled(self, *roles: Role) -> list[int]:
        """The columns with those roles that are not empty; first those with exact titles."""
        found = [i for i, title in enumerate(self.titles) if title.role in roles]
        found.sort(key=lambda i: (self.titles[i].is_id, not self.titles[i].is_exact))
        return [column for column in found if any(self.column(column))]

    @cached_property
    def _written(self) -> list[tuple[str, ...]]:
        if self.width * len(self.rows) > _MAX_CELLS:
            raise InputError(
                f"{self.path} passes the limit of {_MAX_CELLS:,} cells for a table. Remove the "
                "columns or rows that are not needed."
            )
        return list(zip_longest(*(cells for _, cells in self.rows), fillvalue=""))

    def written(self, column: int) -> Sequence[str]:
        return self._written[column] if column < len(self._written) else [""] * len(self.rows)

    def column(self, column: int) -> list[str]:
        """With empty text for every word that means a missing value."""
        if column not in self._columns:
            texts = self.written(column)
            has_gaps = not MISSING.isdisjoint(texts)
            self._columns[column] = (
                ["" if text in MISSING else text for text in texts] if has_gaps else list(texts)
            )
        return self._columns[column]

    def sample(self, column: int) -> list[str]:
        """Some of the values, from all parts of the column."""
        texts = list(filter(None, self.column(column)))
        return texts[:: len(texts) // _SAMPLE + 1]

    def is_numeric(self, column: int) -> bool:
        texts = self.sample(column)
        return 2 * sum(map(bool, map(NUMBER.fullmatch, texts))) > len(texts)

    def place(self, row: int) -> str:
        return self.table.place(self.rows[row][0])

    def name(self, column: int) -> str:
        text = cell(self.header, column)
        is_own = text and self.header.count(text) == 1
        return excerpt(text) if is_own else f"column {column + self.table.margin + 1}"

    def names(self, columns: Iterable[int], separator: str = ", ") -> str:
        return separator.join(map(self.name, columns))

    def chosen(self, setting: str) -> list[int]:
        """The columns of the user's choice."""
        titles, columns = [text.casefold() for text in self.header], []
        for text in self.choice:
            position = int(text) - 1 - self.table.margin if re.fullmatch("[0-9]{1,9}", text) else -1
            if 0 <= position < self.width:
                columns.append(position)
            elif text and titles.count(text.casefold()) == 1:
                columns.append(titles.index(text.casefold()))
            else:
                first = self.header or (self.rows[0][1] if self.rows else [])
                raise InputError(
                    f"{self.path}: {setting} names {excerpt(text)}, which is not the title or "
                    f"position of one column.{suggestion(text, self.header)} The table has "
                    f"{counted(self.width, 'column')}, and begins with {shown(first)}."
                )
        if len(set(columns)) < len(columns):
            raise InputError(f"{self.path}: {setting} names a column twice. Give each once.")
        return columns

    def warn(self, template: str, /, **facts: Any) -> None:
        self.log.warn(template, path=self.path, **facts)

    def tell_of_reading(self, reading: str, used: Iterable[int], **facts: Any) -> None:
        """The one line that tells the user how the table was read. `reading` is a template."""
        taken = set(used)
        ignored = [
            self.name(i) for i in range(self.width) if i not in taken and any(self.column(i))
        ]
        ending = "; ignored {ignored:some}." if ignored else "."
        template = "{path} was read as " + reading + ending
        self.log.note(template, path=self.path, ignored=ignored, **facts)
