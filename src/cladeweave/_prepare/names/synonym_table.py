"""The pairs of a name and its accepted name, in the layouts in which people keep them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.wording import counted, excerpt
from cladeweave._prepare.names.column_titles import is_header, titled_columns, without_notes
from cladeweave._read.files.tables import Lines, Table, body, cell, shown, two_cells

_AFTER_COLON = re.compile(r"([^:,;\t]+):([^;]+)")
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
        warnings: list[str],
    ) -> None:
        self.table, self.labels, self.keys, self.warnings = table, labels, keys, warnings
        self.taxonomy_labels = taxonomy_labels

    def pairs(self) -> list[Pair]:
        return self._from_mapping_file() or self._from_columns(body(self.table, self.warnings))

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
            return self._from_columns(words) if is_mapping else None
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
            for marks in (("[,\t]", r"[,\s]") if blanks_part else ("[,\t]",))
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
        return pairs

    def _from_columns(self, lines: Lines) -> list[Pair]:
        header: list[str] = []
        for skipped, (_, cells) in enumerate(lines[:5]):
            if self._known(cells):
                break
            if len(lines) > skipped + 1 and is_header(cells):
                for number, title in lines[:skipped]:
                    self.warnings.append(
                        f"{self.table.place(number)}: ignored {shown(title)} as a title."
                    )
                header, lines = cells, lines[skipped + 1 :]
                break
        width = max(2, len(header), *(len(cells) for _, cells in lines))
        if width > 1000:
            return self._from_lists(lines)
        hits = [self._known([cell(cells, i) for _, cells in lines]) for i in range(width)]
        if not header and any(hits[2:]) and not hits[0]:
            return self._from_lists(lines)
        columns = titled_columns(header, hits) or self._columns_by_labels(header, lines, hits)
        self._check_other_cells(header, lines, columns)
        if blank := [n for n, cells in lines if len(header) > 2 and not cell(cells, columns[1])]:
            self.warnings.append(
                f"{self.table.place(blank[0])}: there is no accepted name "
                f"({counted(len(blank), 'row')} in all), so nothing was renamed there."
            )
            lines = [(number, cells) for number, cells in lines if cell(cells, columns[1])]
        places = [(self.table.place(number), cells) for number, cells in lines]
        return [Pair(place, *two_cells(place, cells, columns)) for place, cells in places]

    def _columns_by_labels(
        self, header: list[str], lines: Lines, hits: list[int]
    ) -> tuple[int, int]:
        columns = without_notes(header, len(hits))
        if len(columns) < 2 or (len(columns) > 2 and len(header) > 2):
            raise InputError(
                f"{self.table.path}: the header {shown(header)} does not say which two columns "
                "count. Give them the titles 'name' and 'accepted name'."
            )
        first, second = columns[:2]
        firsts = self.keys([cell(cells, first) for _, cells in lines])
        if hits[first] or not hits[second]:
            return first, second
        # A list of synonyms may well find the trees up to date, so turning it round needs more.
        pairs = {(cell(cells, first), cell(cells, second)) for _, cells in lines}
        has_repeats = [max(Counter(column).values()) > 1 for column in zip(*pairs, strict=True)]
        # It may also be meant for an outdated taxonomy.
        if not has_repeats[0] and not self.taxonomy_labels.isdisjoint(firsts):
            return first, second
        advice = "To settle it, add a header: 'accepted name' over that column."
        if has_repeats[1] or not (has_repeats[0] or 2 * hits[second] > len(self.labels)):
            self.warnings.append(
                f"{self.table.path} renames nothing: only its second column has names of the "
                f"trees, and was taken as the accepted names. {advice}"
            )
            return first, second
        self.warnings.append(
            f"{self.table.path}: the trees' names are in the second column, so the first was taken "
            f"as the accepted names. {advice}"
        )
        return second, first

    def _check_other_cells(self, header: list[str], lines: Lines, columns: tuple[int, int]) -> None:
        """Cells without a title may be notes, or the rest of a name with a comma in it."""
        untitled = max(len(header), max(columns) + 1)
        rest = [(number, cells) for number, cells in lines if len(cells) > untitled]
        for number, cells in rest:
            if self._known(cells[untitled:]):
                raise InputError(
                    f"{self.table.place(number)}: {shown(cells)} has a name of the trees beyond "
                    "its two cells. Give each name a row, and quote a cell with the separator."
                )
        if rest:
            number, cells = rest[0]
            self.warnings.append(
                f"{self.table.place(number)}: ignored {excerpt(cells[-1])} as a note "
                f"({counted(len(rest), 'row')} in all). If it is part of a name, quote that."
            )
