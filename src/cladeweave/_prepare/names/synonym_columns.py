"""Which columns of a table of synonyms hold the names in the trees, and the accepted ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._read.files.tables import shown
from cladeweave._read.tables.binomials import are_epithets, with_genera, without_authors
from cladeweave._read.tables.ranks import GENUS, SPECIES
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role

_REMEDY = "Set synonym_columns to the column of the trees' names and that of the accepted names."


class Reading(NamedTuple):
    name: list[int]
    accepted: list[int]
    """Each is one column, or those of a genus and an epithet."""


class SynonymColumns:
    """`known` counts the trees' labels among some texts, and `in_taxonomy` a taxonomy's."""

    def __init__(
        self,
        sheet: Sheet,
        known: Callable[[list[str]], int],
        in_taxonomy: Callable[[list[str]], int],
        label_count: int,
        log: Log,
    ) -> None:
        self.sheet, self.known, self.in_taxonomy = sheet, known, in_taxonomy
        self.label_count, self.log = label_count, log
        self.hits = [known(self.texts(self._with_genus(i))) for i in range(sheet.width)]

    def texts(self, columns: list[int]) -> list[str]:
        last = self.sheet.column(columns[-1])
        if len(columns) > 1:
            return with_genera(self.sheet.column(columns[0]), last, self.known)
        return without_authors(last, self.known)

    def reading(self) -> Reading:
        sheet = self.sheet
        if sheet.choice:
            name, *accepted = sheet.chosen("synonym_columns")
            if len(accepted) not in (1, 2):
                raise InputError(
                    "synonym_columns needs two columns: the name in the trees, then the accepted "
                    "name. For the latter, a genus and an epithet will do."
                )
            return Reading([name], accepted if accepted[1:] else self._with_genus(accepted[0]))
        name, target = self._by_titles() or self._by_labels()
        accepted = self._with_genus(target, other_than=name)
        if not sheet.header and target + 1 < sheet.width and self._looks_divided(target):
            accepted = [target, target + 1]
            self.log.warn(
                "{path}: took {columns} for a genus and an epithet. If they are not, set "
                "synonym_columns.",
                path=sheet.path,
                columns=sheet.names(accepted, " and "),
            )
        elif len(accepted) == 1 and self._is_bare_epithet(target):
            self.log.warn(
                "{path}: {column} seems to hold epithets, and no column gives their genus, so "
                "species of different genera may be merged. Write whole names, or set "
                "synonym_columns to the name, the genus and the epithet.",
                path=sheet.path,
                column=sheet.name(target),
            )
        return Reading(self._with_genus(name, other_than=target), accepted)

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
            self.log.warn(
                "{path}: both {columns} could hold the accepted names, and the first was taken. "
                + _REMEDY,
                path=sheet.path,
                columns=sheet.names(columns[:2], " and "),
            )

    def _candidates(self) -> list[int]:
        unwanted = (Role.OTHER, Role.STATUS, Role.RANK, Role.PARENT)
        return [i for i, title in enumerate(self.sheet.titles) if title.role not in unwanted]

    def _by_labels(self) -> tuple[int, int]:
        sheet, hits, columns = self.sheet, self.hits, self._candidates()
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
        if not has_repeats[0] and self.in_taxonomy(sheet.column(first)):
            return first, second
        advice = "To settle it, add a header: 'accepted name' over that column."
        if has_repeats[1] or not (has_repeats[0] or 2 * hits[second] > self.label_count):
            self.log.warn(
                "{path} renames nothing: only its second column has names of the trees, and was "
                "taken as the accepted names. " + advice,
                path=sheet.path,
            )
            return first, second
        self.log.warn(
            "{path}: the trees' names are in the second column, so the first was taken as the "
            "accepted names. " + advice,
            path=sheet.path,
        )
        return second, first
