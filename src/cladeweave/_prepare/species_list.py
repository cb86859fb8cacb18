"""The setting `species_list`: the names that the result is to have, and any ranks beside them."""

from __future__ import annotations

from itertools import compress
from operator import or_

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._prepare.names.likely_mistakes import warn_of_near_twins
from cladeweave._prepare.taxonomy import conspecifics
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._prepare.taxonomy.nesting import Nesting
from cladeweave._prepare.taxonomy.tables import TaxonColumns
from cladeweave._read.files.tables import Table
from cladeweave._read.tables.lists import column_of_names, sheet_of_list
from cladeweave._read.tables.ranks import GENUS, SPECIES
from cladeweave._read.tables.scientific import genus_of, without_authors
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest, single_tree
from cladeweave._trees.reshape import concatenate


class Listed:
    """`species` are numbers of the index, to which the names that no tree has are added.

    Those begin at `in_trees`. `lineages` has the ranks that the table gives for a name, from its
    genus up, and `relatives` the species and genera beside which it belongs, the closest first.
    """

    def __init__(self, table: Table, index: NameIndex, remarks: Remarks) -> None:
        self.index, self.remarks, self.in_trees = index, remarks, len(index.names)
        self._genera = set(map(str.lower, set(index.outline.genera)))
        self.inexact: set[str] = set()
        """The names whose species the trees have under a longer or shorter name."""
        sheet = sheet_of_list(table, self._count_known, remarks, self._genera)
        labels, ranks, relatives = self._read(sheet)
        rows = [row for row, label in enumerate(labels) if label]
        sheet.table.warn_of(
            [sheet.rows[row] for row, label in enumerate(labels) if not label],
            "{place}: there is no species ({count:row} in all), so nothing was listed there.",
            remarks.log,
        )
        if not rows:
            raise InputError(f"{table.path} lists no name. Write one on each line.")
        labels = [labels[row] for row in rows]
        self.species = self._find(labels)
        self._tell_of_merged(labels)
        self.lineages = self._lineages(rows, ranks) if ranks else {}
        self.relatives: dict[int, list[str]] = {}
        for row, species in zip(rows, self.species, strict=True):
            if species >= self.in_trees and (near := [own[row] for own in relatives if own[row]]):
                self.relatives.setdefault(species, without_authors(near))
        self._warn_of_typing_errors(self.in_trees)

    def _lineages(self, rows: list[int], ranks: dict[int, list[str]]) -> dict[int, list[str]]:
        """The column of genera outranks the genus in a name, unless the trees have only that."""
        columns = [ranks[level] for level in sorted(ranks, reverse=True) if level != GENUS]
        genera = [ranks[GENUS][row] if GENUS in ranks else "" for row in rows]
        pairs = zip(genera, self.species, strict=True)
        known = self._genera | {genus.lower() for genus, own in pairs if own < self.in_trees}
        lineages: dict[int, list[str]] = {}
        for row, species, genus in zip(rows, self.species, genera, strict=True):
            higher, name = [own[row] for own in columns if own[row]], self.index.names[species]
            if genus or higher:
                choices = list(filter(None, (genus, genus_of(name) or name)))
                genus = next((own for own in choices if own.lower() in known), choices[0])
                lineages.setdefault(species, [genus, *higher])
        return lineages

    def _find(self, labels: list[str]) -> Ints:
        """As written; else without authors; else by the other parts of each name."""
        index, notes = self.index, self.remarks.names
        found = index.find(index.renamed(labels))
        bare = without_authors(labels, lambda names: index.count_known(names + labels))
        bare_of = {a: b for a, b, number in zip(labels, bare, found, strict=True) if number < 0}
        plain = list(map(bare_of.get, labels, labels))
        names = index.renamed(plain)
        numbers, taken = index.find(names), dict[str, int]()
        absent = [name for name, number in zip(names, numbers, strict=True) if number < 0]
        absent = list(dict(zip(index.renamer.keys(absent), absent, strict=True)).values())
        index.renamer.warn_of_unsettled(absent)
        listed = set(numbers)
        for entries, tips in conspecifics.tips_of_species(absent, index):
            self.inexact.update(entries)
            if not index.renamer.exact:
                taken |= conspecifics.pairs(entries, tips, index.names, listed)
        for name, tip in taken.items():
            notes.append((index.names[tip], name, "the tip of a listed name"))
            index.rename(tip, name)
        species = index.add(names)
        self.inexact = {index.names[number] for number in index.find(sorted(self.inexact))}
        notes += sorted(set(index.relations(plain, species)))
        for label, name, number in sorted(set(zip(labels, plain, species, strict=True))):
            if label != name:
                notes.append((label, index.names[number], "without authors or subgenus"))
        return species

    def _count_known(self, texts: list[str]) -> int:
        """A name that no tree has is still recognised by its genus."""
        by_genus = sum(
            genus_of(text).lower() in self._genera for text in set(texts) if genus_of(text)
        )
        return self.index.count_known(without_authors(texts, self.index.count_known)) + by_genus

    def _read(self, sheet: Sheet) -> tuple[list[str], dict[int, list[str]], list[list[str]]]:
        """The names, the higher taxa by their level, and the columns of relatives."""
        known, log = self._count_known, self.remarks.log
        titles = [text.replace(".", " ") for text in sheet.header]
        if sheet.width > 3 and known(titles) > max(known(sheet.column(i)) for i in range(2)) + 1:
            log.note("{path} was read as a list of the species in its header.", path=sheet.path)
            return [title for title in titles if " " in title.replace("_", " ")], {}, []
        taxa = TaxonColumns(sheet, self.index).rank_columns()
        order = Nesting(sheet, taxa).in_order()
        levels = {column: sheet.titles[column].level or 0 for column in order}
        higher = [column for column in order if levels[column] < SPECIES]
        column = column_of_names(sheet, known)
        labels = sheet.column(column)
        if lower := [other for other in order if levels[other] >= SPECIES]:
            rows = zip(*(taxa[other] for other in reversed(lower)), strict=True)
            whole = [next(filter(None, row), "") for row in rows]
            is_rival = sheet.titles[column].is_exact > sheet.titles[lower[0]].is_exact
            if (known(whole) >= known(labels) and not is_rival) or column in higher:
                column, labels = lower[0], whole
        higher = [other for other in higher if other != column]
        relatives = sorted(
            sheet.titled(Role.RELATIVE), key=lambda i: sheet.titles[i].level == GENUS
        )
        sheet.tell_of_reading(
            "a list of {count:name}"
            + " in {column}" * (sheet.width > 1)
            + ", classified by {ranks}" * bool(higher)
            + ", with relatives in {relatives}" * bool(relatives),
            [column, *higher, *lower, *relatives],
            relatives=sheet.names(relatives),
            count=len(set(labels) - {""}),
            column=sheet.name(column),
            ranks=sheet.names(higher),
        )
        # Only the order of the other ranks matters.
        ranks = {
            GENUS if levels[c] == GENUS else i - len(higher): taxa[c]
            for i, c in enumerate(higher)
            if levels[c] <= GENUS
        }
        return labels, ranks, list(map(sheet.column, relatives))

    def _tell_of_merged(self, labels: list[str]) -> None:
        first: dict[int, str] = {}
        keys = self.index.renamer.keys(labels)
        pairs = zip(self.species, keys, strict=True)
        if merged := sorted(
            {self.index.names[s] for s, key in pairs if first.setdefault(s, key) != key}
        ):
            self.remarks.log.warn(
                "several names of species_list are one species, and give one tip: {merged:some}.",
                merged=merged,
            )

    def _warn_of_typing_errors(self, in_trees: int) -> None:
        """Only names of one genus, or with one epithet, are compared."""
        names, count = self.index.names, len(self.index.names)
        if self.index.renamer.exact or count == in_trees:
            return
        words = {
            word for name in names[in_trees:] for word in name.lower().replace("_", " ").split()
        }
        outline = self.index.outline
        genera = {genus for genus in set(outline.genera) if not genus or genus.lower() in words}
        lasts = {last for last in set(outline.last_words) if last.lower() in words}
        is_near = map(
            or_,
            map(genera.__contains__, outline.genera),
            map(lasts.__contains__, outline.last_words),
        )
        near = compress(range(in_trees), is_near)
        compared = [names[s] for s in [*near, *range(in_trees, count)]]
        old = len(compared) - (count - in_trees)
        forest = concatenate([_star(0, old), _star(old, len(compared))], len(compared))
        warn_of_near_twins(forest, compared, self.remarks)


def _star(low: int, high: int) -> Forest:
    parents = arrays.ints(1, -1) + arrays.ints(high - low, 0)
    return single_tree(parents, arrays.ints(1, -1) + arrays.count(low, high), high)
