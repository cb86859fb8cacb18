"""Tables with a column for each rank, or with lineages as GTDB, SILVA and QIIME write them."""

from __future__ import annotations

import re
from functools import cache

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.wording import some_of
from cladeweave._prepare.names.spelling import number_distinct
from cladeweave._prepare.taxonomy.classification import Classification
from cladeweave._prepare.taxonomy.lineages import Lineages, classify, unify_spellings
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._prepare.taxonomy.ranks import (
    GENUS,
    RANK_PREFIX,
    SPECIES,
    UNRANKED,
    level_of_heading,
    level_of_letter,
    without_prefix,
)
from cladeweave._read.files.tables import Table, cell

_SAMPLE = 1_000
_BETWEEN_RANKS = re.compile(r";|\|(?=[a-z]__)")
_CONFIDENCE = re.compile(r"\([\d.]+\)$")  # mothur's Bacteria(100)
_GAP = re.compile(
    r"(?i)[\W_]*|n/?a|nan|null|none|spp?\.?|not[ _]assigned|incertae[ _]sedis|metagenome"
    r"|(?:unassigned|unclassified|uncultured|unidentified|unknown)(?:[ _].*)?"
)
_EPITHET = re.compile(r"[a-z][a-z-]*")


def classification_of_table(table: Table, index: NameIndex, remarks: Remarks) -> Classification:
    rows = [cells for _, cells in table.lines]
    heading = next((i for i, cells in enumerate(rows[:20]) if _rank_count(cells) > 1), None)
    if heading is None:
        rows = [cells for cells in rows if not cells[0].startswith("#")]
    else:
        rows = [rows[heading], *(r for r in rows[heading + 1 :] if not r[0].startswith("#"))]
    width = max(map(len, rows), default=0)
    marks = [
        sum(bool(_BETWEEN_RANKS.search(cell(cells, column))) for cells in rows[:_SAMPLE])
        for column in range(width)
    ]
    if heading is None and marks and 3 * max(marks) >= len(rows[:_SAMPLE]):
        columns = _of_lineages(rows, marks.index(max(marks)), width, index)
    elif width > 1:
        columns = _of_ranks(rows, width, index, table.path, remarks)
    else:
        columns = Lineages([], [], None)
    if not any(map(any, columns.rows)):
        raise InputError(
            f"{table.path} is no taxonomy. Give a tree, a table with a column for each rank (such "
            "as family, genus and species), or lineages such as Felidae;Felis;Felis catus."
        )
    if not index.renamer.exact:
        unify_spellings(columns.rows)
    return classify(columns, remarks)


def _rank_count(cells: list[str]) -> int:
    return sum(level_of_heading(text) is not None for text in cells)


def _of_lineages(rows: list[list[str]], column: int, width: int, index: NameIndex) -> Lineages:
    first = cell(rows[0], column)
    if not (_BETWEEN_RANKS.search(first) or RANK_PREFIX.match(first)):
        rows = rows[1:]
    row_of_line, texts = number_distinct([cell(cells, column) for cells in rows])
    levels, lineages = _by_prefix([list(map(str.strip, _BETWEEN_RANKS.split(t))) for t in texts])
    others = [[cell(cells, c) for cells in rows] for c in range(width) if c != column]
    known = list(map(index.count_known, others))
    if not others or (not any(known) and _count_known(lineages, index)):
        return Lineages(levels, lineages, None)
    tips = others[known.index(max(known))]
    return Lineages(levels, lineages, list(zip(tips, row_of_line, strict=True)))


def _of_ranks(
    rows: list[list[str]], width: int, index: NameIndex, path: str, remarks: Remarks
) -> Lineages:
    header = [cell(rows[0], column) for column in range(width)]
    level_of: dict[int, int] = {}
    for column, level in enumerate(map(level_of_heading, header)):
        if level is not None and (level == UNRANKED or level not in level_of.values()):
            level_of[column] = level
    if not level_of or list(level_of.values()) == [SPECIES]:
        if any(text.casefold().startswith("parent") for text in header):
            raise InputError(
                f"{path} lists each taxon's parent, which is not read. Give a column for each "
                "rank, lineages, or a tree."
            )
        return _of_unknown_ranks(rows, width, bool(level_of), index)

    chosen = list(level_of)
    ranked = [level for level in level_of.values() if level != UNRANKED]
    if len(ranked) == len(chosen):
        chosen.sort(key=level_of.__getitem__)
    elif level_of[chosen[0]] >= SPECIES or ranked[:1] > ranked[-1:]:
        chosen.reverse()
    levels = [level_of[column] for column in chosen]
    joined = ["\0".join([cell(cells, column) for column in chosen]) for cells in rows[1:]]
    row_of_line, texts = number_distinct(joined)
    lineages = _cleaned(levels, [text.split("\0")[: len(levels)] for text in texts])
    known = {
        column: index.count_known([cell(cells, column) for cells in rows[1:]])
        for column in range(width)
        if column not in level_of
    }
    tips = None
    if known and max(known.values()) > _count_known(lineages, index):
        chosen.append(max(known, key=known.__getitem__))
        tips = list(zip((cell(cells, chosen[-1]) for cells in rows[1:]), row_of_line, strict=True))
    if ignored := [text for column, text in enumerate(header) if text and column not in chosen]:
        remarks.notes.append(
            f"{path}: the taxonomy is in the columns {', '.join(header[c] for c in chosen)}; "
            f"ignored {some_of(ignored)}."
        )
    return Lineages(levels, lineages, tips)


def _of_unknown_ranks(
    rows: list[list[str]], width: int, has_header: bool, index: NameIndex
) -> Lineages:
    """Every column is a rank, and the side with more distinct names is the lower."""
    first = rows[0]
    is_data = any(map(RANK_PREFIX.match, first)) or index.count_known(first) > 0
    is_data |= any(a and a == b for cells in rows[1:] for a, b in zip(first, cells, strict=False))
    if has_header or not is_data:
        rows = rows[1:]
    firsts, lasts = ([cells[side] for cells in rows] for side in (0, -1))
    if (len(set(firsts)), index.count_known(firsts)) > (len(set(lasts)), index.count_known(lasts)):
        rows = [[cell(cells, column) for column in reversed(range(width))] for cells in rows]
    return Lineages(*_by_prefix(rows), None)


def _by_prefix(lineages: list[list[str]]) -> tuple[list[int], list[list[str]]]:
    """Names go by the rank of their prefix if all have one, and otherwise by their position."""
    distinct = filter(_cleaned_name, set().union(*lineages))
    level_of = {n: level_of_letter(m[1]) if (m := RANK_PREFIX.match(n)) else None for n in distinct}
    if None in level_of.values():
        levels = [UNRANKED] * max(map(len, lineages), default=0)
        rows = [lineage + [""] * (len(levels) - len(lineage)) for lineage in lineages]
    else:
        levels = sorted({level for level in level_of.values() if level is not None})
        at_level = ({level_of.get(name): name for name in lineage} for lineage in lineages)
        rows = [[names.get(level, "") for level in levels] for names in at_level]
    return levels, _cleaned(levels, rows)


def _cleaned(levels: list[int], rows: list[list[str]]) -> list[list[str]]:
    """Placeholders become gaps, and an epithet gets the genus or species before it."""
    clean = cache(_cleaned_name)
    rows = [list(map(clean, row)) for row in rows]
    for column, level in enumerate(levels):
        above = GENUS if level == SPECIES else SPECIES
        if level >= SPECIES and above in levels:
            first_part = levels.index(above)
            for row in rows:
                if _EPITHET.fullmatch(epithet := without_prefix(row[column])):
                    prefix, before = (
                        row[column].removesuffix(epithet),
                        without_prefix(row[first_part]),
                    )
                    row[column] = before and f"{prefix}{before} {epithet}"
    return rows


def _cleaned_name(text: str) -> str:
    text = _CONFIDENCE.sub("", text)
    return (
        ""
        if _GAP.fullmatch(without_prefix(text))
        else without_prefix(text)
        if text.startswith("D_")
        else text
    )


def _count_known(rows: list[list[str]], index: NameIndex) -> int:
    names = list({name for row in rows for name in row if name})
    return max(index.count_known(names), index.count_known(list(map(without_prefix, names))))
