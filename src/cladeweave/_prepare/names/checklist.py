"""Checklists such as Darwin Core's, whose rows are accepted names or synonyms, of any rank."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from cladeweave._base.remarks import Log
from cladeweave._read.files.tables import Table
from cladeweave._read.tables.binomials import joined
from cladeweave._read.tables.ranks import GENUS, LEVELS, SPECIES
from cladeweave._read.tables.scientific import parse, species_of, without_authors
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role, Title, title_of

_ACCEPTED = re.compile(r"(?i)(?:provisionally.)?(?:accepted|valid)")
_SYNONYM = re.compile(
    r"(?i)synonym|basionym|unaccepted|not.accepted|invalid|illegitimate|orthographic|superseded"
    r"|misspel|homonym|alternat\w+.representation|incorrect|unjustified|unavailable"
)
_MISAPPLIED = re.compile(r"(?i)misappli|excluded")
_SUBMITTED = {"verbatim", "submitted", "supplied", "search", "query", "input"}


class AcceptedNames(NamedTuple):
    """By the keys of synonyms."""

    single: dict[str, str]
    unsettled: dict[str, list[str]]
    """Those with several accepted names, or none."""


def settled(
    synonyms: Iterable[tuple[str, str]], accepted: list[str], keys: Callable[[list[str]], list[str]]
) -> AcceptedNames:
    """A name that is accepted stays, even if a homonym of it is a synonym."""
    pairs, stays, found = list(synonyms), set(keys(accepted)), defaultdict[str, set[str]](set)
    for key, (_, target) in zip(keys([name for name, _ in pairs]), pairs, strict=True):
        if key not in stays:
            found[key].update([target] if target else ())
    return AcceptedNames(
        {key: min(own) for key, own in found.items() if len(own) == 1},
        {key: sorted(own) for key, own in found.items() if len(own) != 1},
    )


def checklist_in(table: Table) -> Checklist | None:
    titles = (title_of(text) for _, cells in table.lines[:30] for text in cells[:200])
    if any(title.role is Role.STATUS or _is_pointer(title) for title in titles):
        checklist = Checklist(Sheet(table, lambda cells: False, Log()))
        return checklist if checklist.is_one else None
    return None


def _is_pointer(title: Title) -> bool:
    return title.is_id and _says_accepted(title)


def _says_accepted(title: Title) -> bool:
    is_of_species = title.level in (None, SPECIES)
    return (
        title.role is Role.ACCEPTED and is_of_species and bool(title.words & {"accepted", "valid"})
    )


class Checklist:
    """Each row has a name. An id of another row, or else its status, makes that a synonym."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, titles = sheet, sheet.titles
        self.blank = [""] * len(sheet.rows)
        # Names also have a nomenclatural status, and species a status of conservation.
        statuses = [
            i
            for i in sheet.titled(Role.STATUS)
            if titles[i].is_exact or any(word.startswith("taxon") for word in titles[i].words)
        ]
        self.status = sheet.column(statuses[0]) if statuses else self.blank
        self.whole = [i for i in sheet.titled(Role.NAME) if not titles[i].is_id]
        self.whole.sort(key=lambda i: ("canonical" not in titles[i].words, not titles[i].is_exact))
        self.written = [
            i
            for i in sheet.titled(Role.ACCEPTED)
            if not titles[i].is_id and titles[i].level in (None, SPECIES)
            if titles[i].is_exact or (_says_accepted(titles[i]) and "name" in titles[i].words)
        ]
        self.written.sort(key=lambda i: not _says_accepted(titles[i]))

    @property
    def is_one(self) -> bool:
        """Whether it has names, and a way to tell which are accepted."""
        has_pointer = any(map(_is_pointer, self.sheet.titles)) and bool(self._ids or self.written)
        words = set(self.status)
        is_ranked = self.sheet.titled(Role.RANK) and any(map(_ACCEPTED.fullmatch, words))
        has_others = any(_SYNONYM.search(word) or _MISAPPLIED.search(word) for word in words)
        return bool(has_pointer or is_ranked or has_others) and any(self.names)

    @cached_property
    def names(self) -> list[str]:
        """What each row is about: its whole name, or else its genus and epithets."""
        sheet, at = self.sheet, dict[int | None, list[str]]()
        if columns := self._own_columns or self._submitted_columns:
            return without_authors(sheet.column(columns[-1]))
        for column in sorted(
            sheet.titled(Role.TAXON), key=lambda i: "generic" not in sheet.titles[i].words
        ):
            at.setdefault(sheet.titles[column].level, sheet.column(column))
        if GENUS not in at or SPECIES not in at:
            return without_authors(at.get(SPECIES, self.blank))
        names = list(map(joined, at[GENUS], at[SPECIES]))
        lower = at.get(SPECIES + 1, self.blank)
        return [joined(name, more) or name for name, more in zip(names, lower, strict=True)]

    @cached_property
    def is_void(self) -> list[bool]:
        return self._marked(_MISAPPLIED.search)

    @cached_property
    def is_synonym(self) -> list[bool]:
        pointers = self._pointers(Role.ACCEPTED) if self._ids else self.blank
        rows = zip(
            self._marked(_ACCEPTED.fullmatch), self._marked(_SYNONYM.search),
            pointers, self._ids or self.blank, self.names, self._written, strict=True,
        )  # fmt: skip
        return [
            not is_accepted
            and (pointer != own if pointer else is_marked or written not in ("", name))
            for is_accepted, is_marked, pointer, own, name, written in rows
        ]

    @cached_property
    def targets(self) -> list[str]:
        """The accepted name of each row: by its id, as it is written, or as its `species`."""
        row_of = {key: row for row, key in enumerate(self._ids) if key}
        # The Catalogue of Life hangs a synonym below its accepted name.
        pointers = self._pointers(Role.ACCEPTED)
        pointers = pointers if any(pointers) else self._pointers(Role.PARENT)
        titles = self.sheet.titles
        species = [i for i in self.sheet.titled(Role.TAXON) if titles[i].level == SPECIES]
        classified = self.sheet.column(species[0]) if species else self.blank
        targets = []
        for first, name in enumerate(self.names):
            row, seen = first, set()
            while self.is_synonym[row] and pointers[row] in row_of and row not in seen:
                seen.add(row)
                row = row_of[pointers[row]]
            if not self.is_synonym[row]:
                targets.append(self.names[row])
            else:
                own = species_of(classified[row])
                targets.append(self._written[row] or ("" if own == species_of(name) else own))
        return targets

    def accepted_names(self, keys: Callable[[list[str]], list[str]]) -> AcceptedNames:
        rows = zip(self.names, self.is_synonym, self.is_void, strict=True)
        accepted = [name for name, is_synonym, is_void in rows if not (is_synonym or is_void)]
        return settled(self._synonyms(), accepted, keys)

    def accepted_rows(self) -> Sheet:
        """A synonym's row stands for its accepted name, if that has no row of its own."""
        sheet, is_other = self.sheet, list(map(max, self.is_synonym, self.is_void))
        if not any(is_other):
            return sheet
        sheet.log.note(
            "{path}: {count:row} of synonyms add no species.", path=sheet.path, count=sum(is_other)
        )
        seen = {name for name, other in zip(self.names, is_other, strict=True) if not other}
        rows = []
        for line, other, is_void, target in zip(
            sheet.rows, is_other, self.is_void, self.targets, strict=True
        ):
            if not other:
                rows.append(line)
            elif not is_void and target not in seen and species_of(target):
                seen.add(target)
                rows.append((line[0], self._renamed(line[1], target)))
        return sheet.with_rows(rows)

    def _synonyms(self) -> Iterator[tuple[str, str]]:
        """A name that was submitted for matching is one too, unless it only matched a genus."""
        rows = [row for row, is_void in enumerate(self.is_void) if not is_void]
        names, targets = self.names, self.targets
        yield from ((names[r], targets[r]) for r in rows if self.is_synonym[r] and names[r])
        for column in self._own_columns[:-1] + self._submitted_columns:
            asked = without_authors(self.sheet.column(column))
            for row in rows:
                is_other = self.is_synonym[row] or species_of(asked[row]) != species_of(names[row])
                if asked[row] and is_other and species_of(targets[row]):
                    yield asked[row], targets[row]

    def _renamed(self, cells: list[str], name: str) -> list[str]:
        parts, cells = parse(name), cells + [""] * (self.sheet.width - len(cells))
        for column, title in enumerate(self.sheet.titles):
            level = title.level if title.role is Role.TAXON and title.level is not None else -1
            if column in self.whole and title.is_exact:
                cells[column] = name
            elif level == SPECIES:
                cells[column] = species_of(name) if " " in cells[column] else parts.epithet
            elif level >= GENUS:
                cells[column] = {GENUS: parts.genus, SPECIES + 1: parts.below}.get(level, "")
        return cells

    @cached_property
    def _own_columns(self) -> list[int]:
        """WoRMS writes the name that was asked for and then its own, under one title."""
        header = self.sheet.header
        return [i for i in self.whole if header[i] == header[self.whole[0]]]

    @cached_property
    def _submitted_columns(self) -> list[int]:
        titles = self.sheet.titles
        found = (i for i in self.sheet.titled(Role.SYNONYM) if titles[i].words & _SUBMITTED)
        return [i for i in found if titles[i].is_exact and not (titles[i].is_id or titles[i].rank)]

    @cached_property
    def _written(self) -> list[str]:
        return without_authors(self.sheet.column(self.written[0])) if self.written else self.blank

    @cached_property
    def _ids(self) -> list[str]:
        """The column of ids to which most pointers lead."""
        sheet = self.sheet
        wanted = {*self._pointers(Role.ACCEPTED), *self._pointers(Role.PARENT)} - {""}
        columns = [sheet.column(i) for i in sheet.titled(Role.NAME) if sheet.titles[i].is_id]
        return max(columns, key=lambda ids: len(wanted.intersection(ids)), default=[])

    def _pointers(self, role: Role) -> list[str]:
        sheet, titles = self.sheet, self.sheet.titles
        found = [i for i in sheet.titled(role) if titles[i].is_id]
        found = [i for i in found if role is Role.PARENT or _is_pointer(titles[i])]
        return sheet.column(found[0]) if found else self.blank

    def _marked(self, test: Callable[[str], object]) -> list[bool]:
        return list(map(set(filter(test, set(self.status))).__contains__, self.status))


def rows_of_species(sheet: Sheet) -> Sheet:
    """Without the rows of synonyms, nor those of higher taxa, which would pass for species."""
    if (checklist := Checklist(sheet)).is_one:
        sheet = checklist.accepted_rows()
    for column in sheet.titled(Role.RANK)[:1]:
        levels = [LEVELS.get(rank.lower(), SPECIES) for rank in sheet.column(column)]
        if min(levels) < SPECIES <= max(levels):
            rows = zip(sheet.rows, levels, strict=True)
            return sheet.with_rows([row for row, level in rows if level >= SPECIES])
    return sheet
