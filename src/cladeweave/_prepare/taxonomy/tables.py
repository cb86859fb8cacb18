"""Tables with a column for each rank, or with lineages as GTDB, SILVA and QIIME write them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._prepare.names.checklist import rows_of_species
from cladeweave._prepare.names.spelling import number_distinct
from cladeweave._prepare.taxonomy.lineages import Lineages, unify_spellings
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._prepare.taxonomy.nesting import Nesting
from cladeweave._read.files.tables import Table
from cladeweave._read.tables import binomials
from cladeweave._read.tables.missing import is_placeholder, placeholders_among
from cladeweave._read.tables.ranks import (
    GENUS,
    INFORMAL,
    RANK_PREFIX,
    SPECIES,
    UNRANKED,
    level_of_letter,
    without_prefix,
)
from cladeweave._read.tables.scientific import without_authors
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role

BETWEEN_RANKS = re.compile(r";|\|(?=\w)| ?> ?|(?<=[a-z]{2})/(?=[A-Z])|,(?=[a-z]:)")
_CONFIDENCE = re.compile(r" ?\([\d.]+\)$")  # mothur's Bacteria(100)


def lineages_of_table(table: Table, index: NameIndex, choice: str | None, log: Log) -> Lineages:
    def is_row(cells: list[str]) -> bool:
        return any(map(RANK_PREFIX.match, cells)) or index.count_known(cells) > 0

    sheet = rows_of_species(Sheet(table, is_row, log, choice))
    lineages = TaxonColumns(sheet, index).read() if sheet.rows else Lineages([], [], None)
    if not any(map(any, lineages.rows)):
        raise InputError(
            f"{table.path} is no taxonomy. Give a tree, a table with a column for each rank (such "
            "as family, genus and species), or lineages such as Felidae;Felis;Felis catus."
        )
    return lineages


class TaxonColumns:
    """Finds the ranks and the tips of a sheet, and says in a note what it took them to be."""

    def __init__(self, sheet: Sheet, index: NameIndex) -> None:
        self.sheet, self.index = sheet, index

    def read(self) -> Lineages:
        sheet = self.sheet
        if sheet.choice:
            chosen = sheet.chosen("taxonomy_columns")
            if self._has_lineages(chosen[0]):
                return self._of_lineages(chosen[0], chosen[1:])
            return self._of_chosen(chosen)
        ranks = self.rank_columns()
        is_ranked = any(sheet.titles[column].level != SPECIES for column in ranks)
        lineages = [i for i in range(sheet.width) if self._has_lineages(i)]
        if lineages and len(ranks) < 2:
            column = max(lineages, key=lambda i: sheet.titles[i].role is Role.LINEAGE)
            return self._of_lineages(column, [i for i in range(sheet.width) if i != column])
        if is_ranked:
            return self._of_ranks(ranks)
        if sheet.titled(Role.PARENT):
            raise InputError(
                f"{sheet.path} lists each taxon's parent, which is not read. Give a column for "
                "each rank, lineages, or a tree."
            )
        return self._of_unknown_ranks() if sheet.width > 1 else Lineages([], [], None)

    def rank_columns(self) -> dict[int, list[str]]:
        """The taxa of each column whose title names a rank; of two for one rank, the better."""
        sheet, of_rank = self.sheet, dict[object, int]()
        titled = [i for i in sheet.titled(Role.TAXON) if not sheet.is_numeric(i)]
        for column in sorted(titled, key=lambda i: "generic" in sheet.titles[i].words):
            title = sheet.titles[column]
            rank = column if title.level == UNRANKED else title.level
            rival = of_rank.setdefault(rank, column)
            if rank == SPECIES and self._hits(column) > self._hits(rival):
                of_rank[rank] = column
            elif rank != SPECIES and "generic" not in title.words and self._differ(column, rival):
                sheet.warn(
                    "{path}: both {columns} name the {rank}, and the first was taken. To choose, "
                    "set taxonomy_columns.",
                    columns=sheet.names((rival, column), " and "),
                    rank=title.rank,
                )
        return self._taxa(sorted(of_rank.values()))

    def _differ(self, column: int, other: int) -> bool:
        is_as_plain = self.sheet.titles[column].is_exact == self.sheet.titles[other].is_exact
        return is_as_plain and self.sheet.column(column) != self.sheet.column(other)

    def _hits(self, column: int) -> int:
        return self.index.count_known(self._names(column))

    def _names(self, column: int) -> list[str]:
        return without_authors(self.sheet.column(column), self.index.count_known)

    def _taxa(self, columns: list[int]) -> dict[int, list[str]]:
        """Placeholders become gaps, and an epithet gets the genus or species before it."""
        sheet, index = self.sheet, self.index
        taxa = {column: _cleaned_names(sheet.column(column)) for column in columns}
        at = {sheet.titles[column].level: column for column in columns}
        for level in sorted(level for level in at if level is not None and level >= SPECIES):
            column, above = at[level], at.get(GENUS if level == SPECIES else SPECIES)
            if above is not None:
                taxa[column] = binomials.with_genera(taxa[above], taxa[column], index.count_known)
            elif binomials.are_epithets(taxa[column]) and not index.count_known(taxa[column]):
                sheet.warn(
                    "{path}: {column} seems to hold epithets, and no column gives their genus. "
                    "Write whole names, or give that column the title 'genus'.",
                    column=sheet.name(column),
                )
            taxa[column] = without_authors(taxa[column], index.count_known)
        for column in () if index.renamer.exact else columns:
            taxa[column] = unify_spellings(taxa[column])
        return taxa

    def _of_ranks(self, taxa: dict[int, list[str]]) -> Lineages:
        sheet = self.sheet
        order = Nesting(sheet, taxa).in_order()
        # A separator in a cell without quotes moves the later cells under other titles.
        sheet.table.warn_of(
            [line for line in sheet.rows if len(line[1]) > len(sheet.header) > 0],
            "{place}: {cells:quoted} has more cells than the header ({count:row} in all), so some "
            "may stand under the wrong title. Give each column a title, and quote any cell that "
            "holds the separator.",
            sheet.log,
        )
        others = [column for column in range(sheet.width) if column not in taxa]
        tips = max(others, key=self._hits, default=None)
        known = _count_known([taxa[column] for column in order], self.index)
        if tips is not None and self._hits(tips) <= known:
            tips = None
        return self._finish(order, taxa, tips)

    def _of_chosen(self, order: list[int]) -> Lineages:
        taxa, last = self._taxa(order), order[-1]
        if len(order) > 1 and self.sheet.titles[last].level is None:
            taxa[last] = binomials.with_genera(taxa[order[-2]], taxa[last], self.index.count_known)
        Nesting(self.sheet, taxa).check(order)
        if self.sheet.titles[last].role is Role.TAXON or len(order) == 1:
            return self._finish(order, taxa, None)
        return self._finish(order[:-1], taxa, last)

    def _of_unknown_ranks(self) -> Lineages:
        """Every column of words is a rank, and one with more distinct names is lower."""
        sheet = self.sheet
        if sheet.is_in_doubt:
            sheet.log.note("{place} was taken for a header.", place=sheet.place(0))
            sheet = self.sheet = sheet.with_rows(sheet.rows[1:])
        if all(RANK_PREFIX.match(t) for i in range(sheet.width) for t in sheet.sample(i)):
            lineages = _by_prefix([cells for _, cells in sheet.rows], self.index)
            return self._tell(lineages, range(sheet.width))
        columns = [i for i in range(sheet.width) if self._hits(i) or not sheet.is_numeric(i)]
        columns = [i for i in columns if sheet.titles[i].role is not Role.OTHER] or columns
        taxa = self._taxa(columns)
        ends = [(len(set(taxa[i])), self._hits(i)) for i in (columns[:1] + columns[-1:])]
        order = columns[::-1] if ends[:1] > ends[1:] else columns
        if order[1:]:
            low, genus = order[-1], order[-2]
            whole = binomials.with_genera(taxa[genus], taxa[low], self.index.count_known)
            taxa[low] = max(taxa[low], whole, key=self.index.count_known)
        return self._finish(Nesting(sheet, taxa).without_titles(order), taxa, None)

    def _finish(self, order: list[int], taxa: dict[int, list[str]], tips: int | None) -> Lineages:
        titles = [self.sheet.titles[column] for column in order]
        levels = [UNRANKED if t.level is None or t.rank in INFORMAL else t.level for t in titles]
        number_of_row, rows = number_distinct(zip(*(taxa[i] for i in order), strict=True))
        named = None
        if tips is not None:
            named = list(zip(taxa.get(tips) or self._names(tips), number_of_row, strict=True))
        return self._tell(Lineages(levels, list(map(list, rows)), named), order, tips)

    def _tell(self, lineages: Lineages, used: Sequence[int], tips: int | None = None) -> Lineages:
        sheet = self.sheet
        reading, facts = "a taxonomy in {ranks}", {"ranks": sheet.names(used)}
        if tips is not None:
            reading += ", with tips in {tip_column}"
            used, facts["tip_column"] = [*used, tips], sheet.name(tips)
        sheet.tell_of_reading(reading, used, **facts)
        return lineages

    def _has_lineages(self, column: int) -> bool:
        texts = self.sheet.sample(column)
        marked = sum(BETWEEN_RANKS.search(text) is not None for text in texts)
        return self.sheet.titles[column].role is not Role.OTHER and 3 * marked >= len(texts) > 0

    def _of_lineages(self, column: int, others: list[int]) -> Lineages:
        sheet, index = self.sheet, self.index
        if sheet.is_in_doubt and not BETWEEN_RANKS.search(sheet.written(column)[0]):
            sheet = self.sheet = sheet.with_rows(sheet.rows[1:])
        row_of_line, texts = number_distinct(sheet.column(column))
        divided = [list(map(str.strip, BETWEEN_RANKS.split(text))) for text in texts]
        lineages = _by_prefix(divided, index)
        tips = max(others, key=self._hits, default=None)
        if tips is None or not (
            sheet.choice or self._hits(tips) or not _count_known(lineages.rows, index)
        ):
            return self._tell(lineages, [column])
        named = list(zip(self._names(tips), row_of_line, strict=True))
        return self._tell(lineages._replace(tips=named), [column], tips)


def _by_prefix(lineages: list[list[str]], index: NameIndex) -> Lineages:
    """Names go by the rank of their prefix if all have one, and otherwise by their position."""
    cleaned = {name: _cleaned_name(name) for name in set[str]().union(*lineages)}
    level_of = {
        name: level_of_letter(found[1]) if (found := RANK_PREFIX.match(name)) else None
        for name in filter(cleaned.get, cleaned)
    }
    if None in level_of.values():
        levels = [UNRANKED] * max(map(len, lineages), default=0)
        rows = [lineage + [""] * (len(levels) - len(lineage)) for lineage in lineages]
    else:
        levels = sorted({level for level in level_of.values() if level is not None})
        at_level = ({level_of.get(name): name for name in lineage} for lineage in lineages)
        rows = [[names.get(level, "") for level in levels] for names in at_level]
    columns = [[cleaned.get(name, "") for name in column] for column in zip(*rows, strict=True)]
    for column, level in enumerate(levels):
        if level >= SPECIES and (above := GENUS if level == SPECIES else SPECIES) in levels:
            columns[column] = list(
                map(binomials.joined, columns[levels.index(above)], columns[column])
            )
    if not index.renamer.exact:
        columns = list(map(unify_spellings, columns))
    return Lineages(levels, list(map(list, zip(*columns, strict=True))) or rows, None)


def _cleaned_names(texts: list[str]) -> list[str]:
    """A plain word needs no second look, unless it is short or one such as `Unclassified`."""
    distinct = list(set(texts))
    odd = [text for text in distinct if len(text) < 7 or not text.isalpha()]
    odd += map(distinct.__getitem__, placeholders_among(distinct))
    return list(map({text: _cleaned_name(text) for text in odd}.get, texts, texts))


def _cleaned_name(text: str) -> str:
    text = _CONFIDENCE.sub("", text) if text.endswith(")") else text
    bare = without_prefix(text)
    return "" if is_placeholder(bare) else bare if text.startswith("D_") else text


def _count_known(groups: list[list[str]], index: NameIndex) -> int:
    names = list(set[str]().union(*groups) - {""})
    bare = [without_prefix(name) for name in names if "__" in name]
    return max(index.count_known(names), index.count_known(bare))
