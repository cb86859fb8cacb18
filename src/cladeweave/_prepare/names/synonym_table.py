"""The table of synonyms, in the layouts in which people keep it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._base.wording import excerpt
from cladeweave._prepare.names.checklist import AcceptedNames, checklist_in
from cladeweave._prepare.names.spelling import group_keys
from cladeweave._read.files.tables import Lines, Table, shown
from cladeweave._read.tables.binomials import are_epithets, with_genera
from cladeweave._read.tables.ranks import GENUS, SPECIES
from cladeweave._read.tables.scientific import without_authors
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role

_AFTER_COLON = re.compile(r"([^:,;\t]+):(.+)")
_AFTER_BLANK = re.compile(r"([^\t]+(?=\t)|\S+)\s(.+)")
_REMEDY = "Set synonym_columns to the column of the trees' names and that of the accepted names."


class Pair(NamedTuple):
    place: str
    name: str
    accepted: str


class SynonymTable:
    """The `names` of the trees, and those of a taxonomy, settle what no header does."""

    def __init__(
        self,
        table: Table,
        names: list[str],
        taxonomy_names: list[str],
        keys: Callable[[list[str]], list[str]],
        log: Log,
    ) -> None:
        self.table, self.names, self.keys, self.log = table, names, keys, log
        self.labels, self.taxonomy_labels = set(keys(names)), set(keys(taxonomy_names))
        self.is_mapping = False
        """Whether it turned out to give samples their species, as opposed to new names."""
        self.kept_apart: set[str] = set()
        """The keys of accepted names that differ only in the case of a code."""

    def as_checklist(self) -> AcceptedNames | None:
        """Unless the trees have more of another column, such as samples, than of its names."""
        if (checklist := checklist_in(self.table)) is None:
            return None
        sheet, found = checklist.sheet, checklist.accepted_names(self.keys)
        known = len(self.labels & {*self.keys(checklist.names), *found.single})
        others = sheet.titled(Role.SAMPLE, Role.NAME, Role.SYNONYM, Role.UNKNOWN)
        if any(self.known(sheet.column(column)) > known for column in others):
            return None
        (self.log.note if known else self.log.warn)(
            "{path} was read as a checklist of {count:name}, with {synonyms:synonym}. It has "
            "{known:name} of the trees.",
            path=sheet.path, count=len(sheet.rows), synonyms=len(found.single), known=known,
        )  # fmt: skip
        return found

    def accepted_names(self, choice: str | None) -> dict[str, str]:
        """From each name's key to its species, or to the end of its chain of synonyms."""
        rows = (not choice and self._from_mapping_file()) or self._from_columns(self.table, choice)
        # Samples and species may both be numbered, and then look like a chain.
        only_once = self.is_mapping or all(row.name.isdecimal() for row in rows)
        keys, targets = self.keys([r.name for r in rows]), self.keys([r.accepted for r in rows])
        step = self._steps(rows, keys, targets)
        groups = group_keys([row.accepted for row in rows])
        spelling: dict[str, str] = {}
        accepted: dict[str, str] = {}
        for i in sorted(range(len(rows)), key=lambda i: rows[i].accepted):
            spelling.setdefault(groups[i], rows[i].accepted)
            if only_once or targets[i] not in step:
                accepted.setdefault(targets[i], rows[i].accepted)
        ways = Counter(dict(zip(groups, targets, strict=True)).values())
        self.kept_apart = {target for target in targets if ways[target] > 1} & accepted.keys()
        for target in self.kept_apart:
            del accepted[target]
        accepted |= {
            key: spelling[groups[i]] if targets[i] in self.kept_apart else accepted[targets[i]]
            for key, i in step.items()
            if only_once or targets[i] not in step
        }
        for key in step:
            chain: dict[str, None] = {}
            while key not in accepted:
                if key in chain:
                    row = rows[step[key]]
                    raise InputError(
                        f"{row.place}: the synonyms of {excerpt(row.name)} lead back to it. Remove "
                        "the row that starts from the accepted name."
                    )
                chain[key] = None
                key = targets[step[key]]
            accepted.update(dict.fromkeys(chain, accepted[key]))
        return accepted

    def _steps(self, rows: list[Pair], keys: list[str], targets: list[str]) -> dict[str, int]:
        """The row that renames each key. A species that was split keeps its name for one part."""
        stays = {key: i for i, key in enumerate(keys) if key == targets[i]}
        step: dict[str, int] = {}
        for i, (row, key) in enumerate(zip(rows, keys, strict=True)):
            if key == targets[i] or (key in stays and key not in self.labels):
                continue
            other = step.setdefault(key, stays.get(key, i))
            if targets[other] != targets[i]:
                raise InputError(
                    f"{row.place}: {excerpt(row.name)} has two accepted names, "
                    f"{excerpt(row.accepted)} and {excerpt(rows[other].accepted)}. Remove one row, "
                    "or if the columns are the other way round, add the header 'accepted "
                    "name,name'."
                )
        return step

    def warn_of_unmapped(self, accepted: dict[str, str], has_samples: bool) -> None:
        if not (self.is_mapping or has_samples):
            return
        pairs = zip(self.names, self.keys(self.names), strict=True)
        known = accepted.keys() | self.kept_apart
        left = sorted({name for name, key in pairs if key not in known})
        if left and len(set(self.names)) - len(left) >= (1 if has_samples else 4) * len(left):
            self.log.warn(
                "{path} gives no species for {labels:label} of the trees: {labels:some}. Each "
                "counts as a species of its own; add any that is a sample.",
                path=self.table.path,
                labels=left,
            )

    def known(self, names: list[str]) -> int:
        return len(self.labels.intersection(self.keys(names)))

    def _from_mapping_file(self) -> list[Pair] | None:
        """ASTRAL's `species:a,b` and `species 2 a b`, and ASTER's `a species`."""
        numbered = enumerate(map(str.strip, self.table.text.split("\n")), 1)
        lines = [(number, line) for number, line in numbered if line and line[0] != "#"]
        rows = [cells for _, cells in self.table.lines if len(cells) > 1]
        if not lines or self.known([cells[0] for cells in rows]):
            return None
        in_cells = self.known([text for cells in rows for text in cells])
        with_colon = self._lists(lines, _AFTER_COLON)
        is_usual = 2 * len(with_colon) > len(lines)
        if is_usual and (not rows or self._known_members(with_colon) >= max(1, in_cells)):
            return self._from_all_lists(lines, with_colon)
        if not rows:
            words = [(number, line.split()) for number, line in lines]
            is_mapping = self.known([word for _, cells in words for word in cells])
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
        return self.known([member for _, cells in lists for member in cells[1:]])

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
            elif not members or (members[0].isdecimal() and not self.known(members[:1])):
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

    def _from_columns(self, table: Table, choice: str | None = None) -> list[Pair]:
        told_before = len(self.log)
        sheet = Sheet(table, lambda cells: self.known(cells) > 0, self.log, choice)
        if not sheet.rows:
            raise InputError(
                f"{table.path} has no row with two cells. List names and accepted names."
            )
        if not sheet.header and not sheet.choice and self._has_lists(sheet):
            del self.log[told_before:]  # of titles and footnotes
            return self._from_lists(sheet.rows)
        columns = _Columns(sheet, self)
        name, accepted = columns.reading()
        self.is_mapping |= sheet.titles[name[-1]].role is Role.SAMPLE
        if not sheet.choice:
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
                blank.append(sheet.rows[row])
        sheet.table.warn_of(
            blank,
            "{place}: there is no accepted name ({count:row} in all), so nothing was renamed "
            "there.",
            self.log,
        )
        sheet.tell_of_reading(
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
        hits = [self.known(sheet.column(column)) for column in range(sheet.width)]
        return any(hits[2:]) and not hits[0]

    def _check_other_cells(self, sheet: Sheet, used: list[int]) -> None:
        """Cells without a title may be notes, or the rest of a name with a comma in it."""
        untitled = max(len(sheet.header), max(used) + 1)
        rest = [(number, cells) for number, cells in sheet.rows if len(cells) > untitled]
        for number, cells in rest:
            if self.known(cells[untitled:]):
                raise InputError(
                    f"{self.table.place(number)}: {shown(cells)} has a name of the trees beyond "
                    "its two cells. Give each name a row, and quote a cell with the separator."
                )
        if rest:
            self.table.warn_of(
                rest,
                "{place}: ignored {note:quoted} as a note ({count:row} in all). If it is part of a "
                "name, quote that.",
                self.log,
                note=rest[0][1][-1],
            )


class _Columns:
    """Which columns hold the names in the trees, and which the accepted ones."""

    def __init__(self, sheet: Sheet, table: SynonymTable) -> None:
        self.sheet, self.table, self.known = sheet, table, table.known
        self.hits = [self.known(self.texts(self._with_genus(i))) for i in range(sheet.width)]

    def texts(self, columns: list[int]) -> list[str]:
        last = self.sheet.column(columns[-1])
        if len(columns) > 1:
            return with_genera(self.sheet.column(columns[0]), last, self.known)
        return without_authors(last, self.known)

    def reading(self) -> tuple[list[int], list[int]]:
        """Each is one column, or those of a genus and an epithet."""
        sheet = self.sheet
        if sheet.choice:
            name, *accepted = sheet.chosen("synonym_columns")
            if len(accepted) not in (1, 2):
                raise InputError(
                    "synonym_columns needs two columns: the name in the trees, then the accepted "
                    "name. For the latter, a genus and an epithet will do."
                )
            return [name], accepted if accepted[1:] else self._with_genus(accepted[0])
        name, target = self._by_titles() or self._by_labels()
        accepted = self._with_genus(target, other_than=name)
        if not sheet.header and target + 1 < sheet.width and self._looks_divided(target):
            accepted = [target, target + 1]
            sheet.warn(
                "{path}: took {columns} for a genus and an epithet. If they are not, set "
                "synonym_columns.",
                columns=sheet.names(accepted, " and "),
            )
        elif len(accepted) == 1 and self._is_bare_epithet(target):
            sheet.warn(
                "{path}: {column} seems to hold epithets, and no column gives their genus, so "
                "species of different genera may be merged. Write whole names, or set "
                "synonym_columns to the name, the genus and the epithet.",
                column=sheet.name(target),
            )
        return self._with_genus(name, other_than=target), accepted

    def _looks_divided(self, column: int) -> bool:
        genera, epithets = self.sheet.sample(column), self.sheet.sample(column + 1)
        is_genus = all(text.isalpha() and text.istitle() for text in genera)
        return is_genus and are_epithets(epithets) and len(set(epithets)) > 1

    def _is_bare_epithet(self, column: int) -> bool:
        sheet = self.sheet
        is_titled = sheet.titles[column].level == SPECIES
        return is_titled and sheet.width > 2 and are_epithets(sheet.sample(column))

    def _with_genus(self, column: int, other_than: int = -1) -> list[int]:
        titles = self.sheet.titles
        genera = [
            other
            for other, title in enumerate(titles)
            if title.level == GENUS and title.role is titles[column].role and other != other_than
        ]
        return [*genera[:1], column] if titles[column].level == SPECIES else [column]

    def _names(self, *roles: Role) -> list[int]:
        """The columns with those roles that may hold species."""
        titles = self.sheet.titles
        return [i for i in self.sheet.titled(*roles) if titles[i].level in (None, SPECIES)]

    def _by_titles(self) -> tuple[int, int] | None:
        sheet, hits = self.sheet, self.hits.__getitem__
        accepted, synonyms = self._names(Role.ACCEPTED), self._names(Role.SYNONYM)
        species, samples = self._names(Role.TAXON), self._names(Role.SAMPLE, Role.NAME)
        if sheet.width > 2 and any(not sheet.titles[i].is_id for i in species + samples):
            accepted = [i for i in accepted if not sheet.titles[i].is_id]
        if not species and self._names(Role.SAMPLE):  # a sample sheet with `scientific name`
            species = [i for i in self._names(Role.NAME) if not sheet.titles[i].is_id]
        others = [i for i in self._candidates() if i not in accepted]
        if accepted and others:
            self._warn_of_rivals([i for i in accepted if not sheet.titles[i].is_id])
            return max(synonyms or [*species, *samples, *others], key=hits), accepted[0]
        if synonyms and (rest := [i for i in [*species, *samples, *others] if i not in synonyms]):
            return max(synonyms, key=hits), rest[0]
        labels = max((i for i in others if i not in species), key=hits, default=None)
        if not species or labels is None:
            return None
        if hits(labels) > hits(species[0]) or (labels in samples and not hits(species[0])):
            self._warn_of_rivals(species)
            return labels, species[0]
        return None

    def _warn_of_rivals(self, columns: list[int]) -> None:
        sheet = self.sheet
        names = [
            [t.lower().replace("_", " ") for t in self.texts(self._with_genus(i))]
            for i in columns[:2]
        ]
        if len(names) > 1 and not all(a in b or b in a for a, b in zip(*names, strict=True)):
            sheet.warn(
                "{path}: both {columns} could hold the accepted names, and the first was taken. "
                + _REMEDY,
                columns=sheet.names(columns[:2], " and "),
            )

    def _candidates(self) -> list[int]:
        unwanted = (Role.OTHER, Role.STATUS, Role.RANK, Role.PARENT, Role.RELATIVE)
        return [i for i, title in enumerate(self.sheet.titles) if title.role not in unwanted]

    def _by_labels(self) -> tuple[int, int]:
        sheet, table, hits, columns = self.sheet, self.table, self.hits, self._candidates()
        if len(columns) > 2:  # a column that only numbers the rows is no name
            columns = [i for i in columns if hits[i] or not sheet.is_numeric(i)]
        if len(columns) < 2 and not sheet.header:
            raise InputError(
                f"{sheet.path} has no row with two cells. Give two columns, separated by a comma, "
                "semicolon or tab."
            )
        if len(columns) < 2 or (len(columns) > 2 and len(sheet.header) > 2):
            raise InputError(
                f"{sheet.path}: the header {shown(sheet.header)} does not say which two columns "
                f"count. {_REMEDY}"
            )
        first, second = columns[:2]
        if hits[first] or not hits[second]:
            return first, second
        # A list of synonyms may well find the trees up to date, so turning it round needs more.
        pairs = set(zip(sheet.column(first), sheet.column(second), strict=True))
        has_repeats = [max(Counter(column).values()) > 1 for column in zip(*pairs, strict=True)]
        # It may also be meant for an outdated taxonomy.
        if not has_repeats[0] and table.taxonomy_labels & set(table.keys(sheet.column(first))):
            return first, second
        advice = "To settle it, add a header: 'accepted name' over that column."
        if has_repeats[1] or not (has_repeats[0] or 2 * hits[second] > len(table.labels)):
            sheet.warn(
                "{path} renames nothing: only its second column has names of the trees, and was "
                "taken as the accepted names. " + advice,
            )
            return first, second
        sheet.warn(
            "{path}: the trees' names are in the second column, so the first was taken as the "
            "accepted names. " + advice,
        )
        return second, first
