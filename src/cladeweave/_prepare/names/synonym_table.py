"""The pairs of a name and its accepted name, in the layouts in which people keep them."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._prepare.names.synonym_columns import SynonymColumns
from cladeweave._read.files.tables import Lines, Table, shown
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role

_AFTER_COLON = re.compile(r"([^:,;\t]+):(.+)")
_AFTER_BLANK = re.compile(r"([^\t]+(?=\t)|\S+)\s(.+)")


class Pair(NamedTuple):
    place: str
    name: str
    accepted: str


class SynonymTable:
    """The keys of the trees' `labels`, and of a taxonomy's, settle what no header does."""

    def __init__(
        self,
        table: Table,
        labels: set[str],
        taxonomy_labels: set[str],
        keys: Callable[[list[str]], list[str]],
        choice: str | None,
        log: Log,
    ) -> None:
        self.table, self.labels, self.keys, self.choice = table, labels, keys, choice
        self.taxonomy_labels, self.log = taxonomy_labels, log
        self.is_mapping = False
        """Whether it turned out to give samples their species, as opposed to new names."""

    def pairs(self) -> list[Pair]:
        listed = None if self.choice else self._from_mapping_file()
        return listed or self._from_columns(self.table)

    def _in_taxonomy(self, names: list[str]) -> int:
        return len(self.taxonomy_labels.intersection(self.keys(names)))

    def _known(self, names: list[str]) -> int:
        return len(self.labels.intersection(self.keys(names)))

    def _from_mapping_file(self) -> list[Pair] | None:
        """ASTRAL's `species:a,b` and `species 2 a b`, and ASTER's `a species`."""
        numbered = enumerate(map(str.strip, self.table.text.split("\n")), 1)
        lines = [(number, line) for number, line in numbered if line and line[0] != "#"]
        rows = [cells for _, cells in self.table.lines if len(cells) > 1]
        if not lines or self._known([cells[0] for cells in rows]):
            return None
        in_cells = self._known([text for cells in rows for text in cells])
        with_colon = self._lists(lines, _AFTER_COLON)
        is_usual = 2 * len(with_colon) > len(lines)
        if is_usual and (not rows or self._known_members(with_colon) >= max(1, in_cells)):
            return self._from_all_lists(lines, with_colon)
        if not rows:
            words = [(number, line.split()) for number, line in lines]
            is_mapping = self._known([word for _, cells in words for word in cells])
            return self._from_columns(self.table._replace(lines=words)) if is_mapping else None
        # A list after a blank or tab is told from other cells by its commas.
        with_blank = self._lists(lines, _AFTER_BLANK, blanks_part=False)
        if 2 * len(with_blank) > len(lines) and self._known_members(with_blank) > in_cells:
            return self._from_all_lists(lines, with_blank)
        return None

    def _lists(
        self, lines: list[tuple[int, str]], form: re.Pattern[str], blanks_part: bool = True
    ) -> Lines:
        """The lines that have a species and then a list, parted by commas or else by blanks."""
        found = [(number, match) for number, line in lines if (match := form.fullmatch(line))]
        readings = [
            [(n, [m[1].strip(), *map(str.strip, re.split(marks, m[2]))]) for n, m in found]
            for marks in (("[,;\t]", r"[,;\s]") if blanks_part else ("[,\t]",))
        ]
        return max(readings, key=self._known_members)

    def _known_members(self, lists: Lines) -> int:
        return self._known([member for _, cells in lists for member in cells[1:]])

    def _from_all_lists(self, lines: list[tuple[int, str]], lists: Lines) -> list[Pair]:
        if odd := {number for number, _ in lines}.difference(number for number, _ in lists):
            raise InputError(
                f"{self.table.place(min(odd))}: this line is not like the others, a species and "
                "then its individuals. Correct it, or put # before it."
            )
        return self._from_lists(lists)

    def _from_lists(self, lines: Lines) -> list[Pair]:
        """Each line has a species, perhaps a count, and then its individuals."""
        pairs = []
        for number, (species, *members) in lines:
            place, members = self.table.place(number), list(filter(None, members))
            if len(members) > 1 and members[0] == str(len(members) - 1):
                del members[0]
            elif not members or (members[0].isdecimal() and not self._known(members[:1])):
                raise InputError(
                    f"{place}: {shown([species, *members])} does not list as many individuals as "
                    "it should. Correct the count, or add them."
                )
            pairs += [Pair(place, member, species) for member in members]
        self.is_mapping = True
        self.log.note(
            "{path} was read as {count:species}, each with its samples.",
            path=self.table.path,
            count=len(lines),
        )
        return pairs

    def _from_columns(self, table: Table) -> list[Pair]:
        log = Log()
        sheet = Sheet(table, lambda cells: self._known(cells) > 0, log, self.choice)
        if not sheet.rows:
            raise InputError(
                f"{table.path} has no row with two cells. List names and accepted names."
            )
        if not sheet.header and not sheet.choice and self._has_lists(sheet):
            return self._from_lists(sheet.rows)
        self.log += log
        columns = SynonymColumns(sheet, self._known, self._in_taxonomy, len(self.labels), self.log)
        name, accepted = columns.reading()
        self.is_mapping |= sheet.titles[name[-1]].role is Role.SAMPLE
        self._check_other_cells(sheet, name + accepted)
        pairs, blank = [], []
        for row, pair in enumerate(zip(columns.texts(name), columns.texts(accepted), strict=True)):
            is_short = not sheet.written(accepted[-1])[row] and len(sheet.header) < 3
            if is_short or not (pair[0] or sheet.header or sheet.written(name[-1])[row]):
                raise InputError(
                    f"{sheet.place(row)}: {shown(sheet.rows[row][1])} does not have the two cells "
                    f"of {sheet.names(sorted(name + accepted), ' and ')}. Fill them in or remove "
                    "the row."
                )
            if pair[0] and pair[1]:
                pairs.append(Pair(sheet.place(row), *pair))
            elif pair[0]:
                blank.append(row)
        if blank:
            self.log.warn(
                "{place}: there is no accepted name ({row_count:row} in all), so nothing was "
                "renamed there.",
                place=sheet.place(blank[0]),
                row_count=len(blank),
            )
        sheet.tell_of_reading(
            self.log,
            "{count:name} in {name_columns}, and accepted names in {accepted_columns}",
            name + accepted,
            count=len(pairs),
            name_columns=sheet.names(name, " with "),
            accepted_columns=sheet.names(accepted, " with "),
        )
        return pairs

    def _has_lists(self, sheet: Sheet) -> bool:
        if sheet.width > 1000:
            return True
        hits = [self._known(sheet.column(column)) for column in range(sheet.width)]
        return any(hits[2:]) and not hits[0]

    def _check_other_cells(self, sheet: Sheet, used: list[int]) -> None:
        """Cells without a title may be notes, or the rest of a name with a comma in it."""
        untitled = max(len(sheet.header), max(used) + 1)
        rest = [(number, cells) for number, cells in sheet.rows if len(cells) > untitled]
        for number, cells in () if sheet.choice else rest:
            if self._known(cells[untitled:]):
                raise InputError(
                    f"{self.table.place(number)}: {shown(cells)} has a name of the trees beyond "
                    "its two cells. Give each name a row, and quote a cell with the separator."
                )
        if rest and not sheet.choice:
            number, cells = rest[0]
            self.log.warn(
                "{place}: ignored {text:quoted} as a note ({row_count:row} in all). If it is part "
                "of a name, quote that.",
                place=self.table.place(number),
                text=cells[-1],
                row_count=len(rest),
            )
