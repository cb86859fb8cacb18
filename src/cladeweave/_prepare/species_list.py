"""The setting `species_list`: the names that the result is to have, and any ranks beside them."""

from __future__ import annotations

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._prepare.names.likely_mistakes import warn_of_near_twins
from cladeweave._prepare.taxonomy.genera import genera_of, genus_of
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._prepare.taxonomy.nesting import Nesting
from cladeweave._prepare.taxonomy.tables import TaxonColumns
from cladeweave._read.files.tables import Table
from cladeweave._read.tables.binomials import without_authors
from cladeweave._read.tables.lists import column_of_names, sheet_of_list
from cladeweave._read.tables.ranks import GENUS, SPECIES
from cladeweave._read.tables.sheet import Sheet
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest, single_tree
from cladeweave._trees.reshape import concatenate


class Listed:
    """`species` are numbers of the index, to which the names that no tree has are added.

    `lineages` has the ranks that the table gives for a name, from its genus up.
    """

    def __init__(self, table: Table, index: NameIndex, remarks: Remarks) -> None:
        self.index, self.remarks, in_trees = index, remarks, len(index.names)
        self._genera = set(map(str.lower, set(genera_of(index.names))))
        sheet = sheet_of_list(table, self._count_known, remarks)
        labels, ranks = self._read(sheet)
        rows = [row for row, label in enumerate(labels) if label]
        sheet.table.warn_of(
            [sheet.rows[row] for row, label in enumerate(labels) if not label],
            "{place}: there is no species ({count:row} in all), so nothing was listed there.",
            remarks.log,
        )
        if not rows:
            raise InputError(f"{table.path} lists no name. Write one on each line.")
        labels = [labels[row] for row in rows]
        self.species = index.add(index.renamed(labels))
        remarks.names += sorted(set(index.relations(labels, self.species)))
        self._tell_of_merged(labels)
        self.lineages: dict[str, list[str]] = {}
        for row, species in zip(rows, self.species, strict=True):
            name = index.names[species]
            if lineage := [
                ranks[level][row] for level in sorted(ranks, reverse=True) if ranks[level][row]
            ]:
                has_genus = GENUS in ranks and ranks[GENUS][row]
                own = [] if has_genus or not genus_of(name) else [genus_of(name)]
                self.lineages.setdefault(name, own + lineage)
        self._warn_of_typing_errors(in_trees)

    def _count_known(self, texts: list[str]) -> int:
        """A name that no tree has is still recognised by its genus."""
        by_genus = sum(
            genus_of(text).lower() in self._genera for text in set(texts) if genus_of(text)
        )
        return self.index.count_known(texts) + by_genus

    def _read(self, sheet: Sheet) -> tuple[list[str], dict[int, list[str]]]:
        """The names, and the higher taxa by their level."""
        known, log = self._count_known, self.remarks.log
        titles = [text.replace(".", " ") for text in sheet.header]
        if sheet.width > 3 and known(titles) > max(known(sheet.column(i)) for i in range(2)) + 1:
            log.note("{path} was read as a list of the species in its header.", path=sheet.path)
            return [title for title in titles if " " in title.replace("_", " ")], {}
        taxa = TaxonColumns(sheet, self.index).rank_columns()
        order = Nesting(sheet, taxa).in_order()
        levels = {column: sheet.titles[column].level or 0 for column in order}
        higher = [column for column in order if levels[column] < SPECIES]
        column = column_of_names(sheet, known)
        labels = without_authors(sheet.column(column), self.index.count_known)
        if lower := [other for other in order if levels[other] >= SPECIES]:
            rows = zip(*(taxa[other] for other in reversed(lower)), strict=True)
            whole = [next(filter(None, row), "") for row in rows]
            if known(whole) >= known(labels) or column in higher:
                column, labels = lower[0], whole
        higher = [other for other in higher if other != column]
        sheet.tell_of_reading(
            "a list of {count:name}"
            + " in {column}" * (sheet.width > 1)
            + ", classified by {ranks}" * bool(higher),
            [column, *higher, *lower],
            count=len(set(labels) - {""}),
            column=sheet.name(column),
            ranks=sheet.names(higher),
        )
        # Only the order of the other ranks matters.
        return labels, {
            GENUS if levels[c] == GENUS else i - len(higher): taxa[c]
            for i, c in enumerate(higher)
            if levels[c] <= GENUS
        }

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
        plain = "\0".join(names[:in_trees]).lower().replace("_", " ").split("\0")[:in_trees]
        near = [s for s, name in enumerate(plain) if not words.isdisjoint(name.split())]
        near += [s for s, name in enumerate(plain) if " " not in name]
        compared = [names[s] for s in [*dict.fromkeys(near), *range(in_trees, count)]]
        old = len(compared) - (count - in_trees)
        forest = concatenate([_star(0, old), _star(old, len(compared))], len(compared))
        warn_of_near_twins(forest, compared, self.remarks)


def _star(low: int, high: int) -> Forest:
    parents = arrays.ints(1, -1) + arrays.ints(high - low, 0)
    return single_tree(parents, arrays.ints(1, -1) + arrays.count(low, high), high)
