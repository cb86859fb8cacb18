"""Checklists such as Darwin Core's, whose rows are accepted names or synonyms, of any rank."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable

from cladeweave._base.remarks import Log
from cladeweave._read.files.tables import Table
from cladeweave._read.tables.binomials import joined, without_authors
from cladeweave._read.tables.ranks import GENUS, LEVELS, SPECIES
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role, title_of

_SYNONYM = re.compile(
    r"(?i)synonym|basionym|unaccepted|not.accepted|invalid|illegitimate|orthographic"
)
_MISAPPLIED = re.compile(r"(?i)misapplied|excluded")


def accepted_rows(sheet: Sheet) -> Sheet:
    """Without the rows of synonyms, nor those of higher taxa, which would pass for species."""
    is_other = _marked(sheet, _SYNONYM, _MISAPPLIED)
    if count := sum(is_other):
        sheet.log.note(
            "{path}: {count:row} of synonyms add no species.", path=sheet.path, count=count
        )
    for column in sheet.titled(Role.RANK)[:1]:
        levels = [LEVELS.get(rank.lower(), SPECIES) for rank in sheet.column(column)]
        if max(levels) >= SPECIES:
            is_other = [a or level < SPECIES for a, level in zip(is_other, levels, strict=True)]
    if not any(is_other):
        return sheet
    return sheet.with_rows(
        [row for row, other in zip(sheet.rows, is_other, strict=True) if not other]
    )


def accepted_names(table: Table, keys: Callable[[list[str]], list[str]]) -> dict[str, str]:
    """From the key of each synonym to its accepted name, unless it has several or is one itself."""
    if not any(
        title_of(t).role is Role.STATUS for _, cells in table.lines[:30] for t in cells[:200]
    ):
        return {}
    sheet = Sheet(table, lambda cells: False, Log())
    is_synonym, names = _marked(sheet, _SYNONYM), _names(sheet)
    if not (any(is_synonym) and names):
        return {}
    targets, own_keys = _targets(sheet, names), keys(names)
    accepted, found = set(), defaultdict(set)
    for key, target, is_one, is_void in zip(
        own_keys, targets, is_synonym, _marked(sheet, _MISAPPLIED), strict=True
    ):
        if is_one and key and target:
            found[key].add(target)
        elif not (is_one or is_void):
            accepted.add(key)
    return {key: min(own) for key, own in found.items() if len(own) == 1 and key not in accepted}


def _marked(sheet: Sheet, *patterns: re.Pattern[str]) -> list[bool]:
    columns = [sheet.column(column) for column in sheet.titled(Role.STATUS)]
    words = {w for column in columns for w in set(column) if any(p.search(w) for p in patterns)}
    if not words:
        return [False] * len(sheet.rows)
    return [not words.isdisjoint(row) for row in zip(*columns, strict=True)]


def _names(sheet: Sheet) -> list[str]:
    """What each row is about: from its genus and epithets, or else from its whole name."""
    at: dict[int | None, list[str]] = {}
    for column in sorted(
        sheet.titled(Role.TAXON), key=lambda i: "generic" not in sheet.titles[i].words
    ):
        at.setdefault(sheet.titles[column].level, sheet.column(column))
    whole = [i for i in sheet.titled(Role.NAME) if not sheet.titles[i].is_id]
    if whole:
        return _bare(sheet.column(max(whole, key=lambda i: "canonical" in sheet.titles[i].words)))
    if GENUS not in at or SPECIES not in at:
        return at.get(SPECIES, [])
    names = list(map(joined, at[GENUS], at[SPECIES]))
    lower = at.get(SPECIES + 1, [""] * len(names))
    return [joined(name, more) or name for name, more in zip(names, lower, strict=True)]


def _targets(sheet: Sheet, names: list[str]) -> list[str]:
    """The accepted name of each row: by its id, or as it is written."""
    accepted, titles = sheet.titled(Role.ACCEPTED), sheet.titles
    for pointer in (i for i in accepted + sheet.titled(Role.PARENT) if titles[i].is_id):
        wanted = set(sheet.column(pointer)) - {""}
        ids = [i for i in sheet.titled(Role.NAME) if titles[i].is_id]
        if best := max(
            (sheet.column(i) for i in ids), key=lambda c: len(wanted.intersection(c)), default=None
        ):
            name_of = dict(zip(best, names, strict=True))
            return [name_of.get(key, "") if key else "" for key in sheet.column(pointer)]
    written = [i for i in accepted if not titles[i].is_id and titles[i].level in (None, SPECIES)]
    return _bare(sheet.column(written[0])) if written else [""] * len(names)


def _bare(names: list[str]) -> list[str]:
    return without_authors(names, lambda reading: reading is not names)
