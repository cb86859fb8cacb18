"""Where the header of a table is, if it has one, and which lines are its rows."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

from cladeweave._base.remarks import Log
from cladeweave._read.files.tables import SEPARATORS, Lines, Table, cell
from cladeweave._read.tables.missing import MISSING
from cladeweave._read.tables.ranks import RANK_PREFIX, SPECIES
from cladeweave._read.tables.titles import Role, title_of

_TOP, _SAMPLE, _WIDEST = 30, 200, 200
_MARKUP = re.compile(r"```.*|:?-{3,}:?")
_PROSE = re.compile(r"\S+: .*|[*\u2020].*|(?:\S+ ){4,}\S+\.|(?i:totals?|sum)")
_DIGITS = re.compile(r"\d+")
_SHAPES = re.compile(
    r"(?P<number>[-+]?[\d.,]+)|(?P<lineage>.*;.*)|(?P<code>.*\d.*)|(?P<family>\w+(?:idae|aceae))"
    r"|(?P<words>\S+[ _].+)|(?P<epithet>[a-z].*)|(?P<word>.*)"
)


def well_divided(table: Table) -> Table:
    """Divided anew, if only another separator makes titles of one of its first lines."""
    if not table.text or any(_exact_titles(cells) > 1 for _, cells in table.lines[:_TOP]):
        return table
    top = table.top(_TOP)
    is_divided = any(len(cells) > 1 for _, cells in top.lines[-2:])
    for separator in SEPARATORS if is_divided else f"{SEPARATORS} ":
        rows = [cells for _, cells in top.divided(separator).lines]
        for header, below in pairwise(rows):
            if 1 < _exact_titles(header) <= len(below) and (separator != " " or _is_wide(header)):
                return table.divided(separator)
    return table


def _is_wide(header: list[str]) -> bool:
    """Whether words with blanks between them are several titles, unlike `Species name`."""
    titles = list(map(title_of, header))
    return any(title.level is not None and title.level < SPECIES for title in titles)


def layout_of(
    table: Table,
    is_data: Callable[[list[str]], bool],
    log: Log,
    wanted: Sequence[str] = (),
    sees_all_data: bool = False,
) -> tuple[list[str], Lines, bool]:
    """The header, or none; the rows; and whether the first of those may be a header after all.

    `is_data` knows some rows for what they are; with `sees_all_data`, it knows every one.
    `wanted` has titles that the user gave.
    """
    lines = [line for line in table.lines[:_TOP] if not _is_markup(line[1])] + table.lines[_TOP:]
    sample = [cells for _, cells in lines[: _TOP + _SAMPLE] if not _is_comment(cells, is_data)]
    is_wide = 2 * sum(len(cells) > 1 for cells in sample[-_SAMPLE // 2 :]) >= len(sample[-100:])
    is_wide |= any(len(cells) > 1 for cells in sample[-2:])
    above: list[int] = []  # the lines before the first that is surely a row
    for place, (number, cells) in enumerate(lines[:_TOP]):
        if is_wide and _filled(cells) < 2 and not _is_quoted(table, number) and not is_data(cells):
            continue
        if _titles_given(cells, wanted):
            above = [place]
            break
        below = [row for _, row in lines[place + 1 : place + _SAMPLE] if row != cells]
        if not _is_comment(cells, is_data):
            if _exact_titles(cells) < max(2, _filled(cells)) and is_data(cells):
                break
            if not sees_all_data and _exact_titles(cells) < 2 and _recurs(cells, below):
                break
        above.append(place)
    else:
        place = len(lines) if len(lines) <= _TOP else 0

    found, is_in_doubt = _titled_line(lines, above, wanted, is_data), False
    plain = [i for i in above if not _is_comment(lines[i][1], is_data)]
    if found is None and plain and sees_all_data:
        found = max(plain, key=lambda i: (len(lines[i][1]), i))
    elif found is None and plain:
        contrast = _contrast(lines[plain[0]][1], [c for _, c in lines[plain[0] + 1 :][:_SAMPLE]])
        found, is_in_doubt = plain[0] if contrast > 0 else None, contrast == 0
    start = found + 1 if found is not None else min([*plain, place])
    header = _uncommented(lines[found][1]) if found is not None else []
    for number, cells in lines[: start if found is None else found]:
        if not cells[0].startswith("#") and (not header or _filled(cells) >= _filled(header)):
            table.warn_of([(number, cells)], "{place}: ignored {cells:quoted} as a title.", log)

    repeated = lines[found][1] if found is not None else None
    rows = [
        line
        for line in lines[start:]
        if line[1] != repeated and not (line[1][0][:1] in "#`" and _is_comment(line[1], is_data))
    ]
    footnote = "{place}: ignored {cells:quoted} as a footnote ({count:line} in all)."
    table.warn_of(_pop_footer(rows, is_data), footnote, log)
    if found is not None and _lacks_corner(header, rows, _is_quoted(table, lines[found][0])):
        header = ["", *header]
    return header, rows, is_in_doubt


def _titled_line(
    lines: Lines, places: list[int], wanted: Sequence[str], is_data: Callable[[list[str]], bool]
) -> int | None:
    """The line with most titles. One that is not the first of its width needs two exact ones."""
    best, best_score, widest = None, 0, 0
    for place in places:
        cells = _uncommented(lines[place][1])
        if _titles_given(cells, wanted):
            return place
        exact, is_comment = _exact_titles(cells), _is_comment(lines[place][1], is_data)
        score = exact + sum(title_of(text).role is not Role.UNKNOWN for text in cells[:_WIDEST])
        is_first = len(cells) > widest and not is_comment
        is_sure = exact >= min(2, len(cells)) or (exact and len(cells) > max(widest, 1))
        if score >= max(1, best_score) and (is_first or is_sure) and (best is None or exact):
            best, best_score = place, score
        widest = widest if is_comment else max(widest, len(cells))
    return best


def _lacks_corner(header: list[str], rows: Lines, is_quoted: bool) -> bool:
    """R writes no title over the names of the rows. But the last cells may also be notes."""
    longer = sum(len(cells) == len(header) + 1 for _, cells in rows)
    if not longer or max(len(cells) for _, cells in rows) > len(header) + 1:
        return False
    firsts = [cells[0] for _, cells in rows]
    if not all(firsts) or len(set(firsts)) < len(firsts):
        return False
    if all(map(str.isdecimal, firsts)) and 2 * longer > len(rows):
        return not title_of(header[0]).is_id or is_quoted or longer == len(rows)
    if longer < len(rows):
        return False
    first = title_of(header[0])
    names_rows = first.level == SPECIES or (first.is_exact and first.role is not Role.TAXON)
    is_copied = all(a.replace("_", " ") == b.replace("_", " ") for _, (a, b, *_) in rows)
    return is_quoted or is_copied or not (names_rows or not header[0])


def _pop_footer(rows: Lines, is_data: Callable[[list[str]], bool]) -> Lines:
    footer = []
    while len(rows) > 1 and _PROSE.fullmatch((cells := rows[-1][1])[0][:500]):
        is_total = cells[0].lower() in ("total", "totals", "sum")
        if (len(cells) > 1 and not is_total) or is_data(cells[:1]):
            break
        footer.append(rows.pop())
    return footer[::-1]


def _recurs(cells: list[str], below: list[list[str]]) -> bool:
    """Whether a cell comes again in its column, if only with other digits, as no title does."""
    for column, text in enumerate(cells[:_WIDEST]):
        if RANK_PREFIX.match(text):
            return True
        stem = _DIGITS.sub("0", text)
        if text not in MISSING and any(
            _DIGITS.sub("0", cell(row, column)) == stem for row in below
        ):
            return True
    return False


def _contrast(cells: list[str], below: list[list[str]]) -> int:
    """How many more of the cells are unlike those below them than like them, in their shape."""
    contrast = 0
    for column, text in enumerate(cells[:_WIDEST]):
        texts = [found for row in below if (found := cell(row, column)) not in MISSING]
        shapes = Counter(map(_shape, texts))
        if text and texts:
            own = _shape(text)
            contrast += 1 if not shapes[own] else 0 if own in ("word", "epithet") else -1
    return contrast


def _shape(text: str) -> str | None:
    match = _SHAPES.fullmatch(text[:200])
    return match and match.lastgroup


def _exact_titles(cells: list[str]) -> int:
    return sum(title_of(text).is_exact for text in cells[:_WIDEST])


def _titles_given(cells: list[str], wanted: Sequence[str]) -> bool:
    return bool(wanted) and {text.casefold() for text in _uncommented(cells)}.issuperset(wanted)


def _filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")


def _is_markup(cells: list[str]) -> bool:
    """The fence of a block, or the rule under a header, as pasted from Markdown."""
    return all(map(_MARKUP.fullmatch, cells))


def _is_comment(cells: list[str], is_data: Callable[[list[str]], bool]) -> bool:
    first = cells[0]
    return first.startswith("```") or (
        first.startswith("#")
        and first not in MISSING
        and (first[1:2] in " #" or not is_data(cells))
    )


def _uncommented(cells: list[str]) -> list[str]:
    return [cells[0].lstrip("# "), *cells[1:]]


def _is_quoted(table: Table, number: int) -> bool:
    """R quotes every title, needed or not."""
    line = "".join(table.text[: 1 << 20].split("\n", number)[number - 1 : number])
    return bool(re.match(r'"[\w.]+"(?:$|[\t,; ]")', line))
