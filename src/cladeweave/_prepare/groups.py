"""The setting `groups`: a table that says which species share a colour in the figure."""

from __future__ import annotations

from collections import Counter, defaultdict

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.wording import excerpt
from cladeweave._prepare.names.spelling import group_keys
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._read.files.tables import Table
from cladeweave._read.tables.sheet import Sheet


def read_groups(table: Table, index: NameIndex, remarks: Remarks) -> dict[str, str]:
    """The group of each species. It is in the first other column that has words."""
    sheet = Sheet(table, lambda cells: index.count_known(cells) > 0, remarks.log)
    known = [index.count_known(sheet.column(column)) for column in range(sheet.width)]
    if sheet.width < 2 or not any(known):
        raise InputError(
            f"{table.path} needs a column of species that are in the trees, and one of their "
            "groups. Check the names against species.tsv."
        )
    tips = known.index(max(known))
    others = (column for column in range(sheet.width) if column != tips)
    group = max(others, key=lambda own: (any(sheet.column(own)), not sheet.is_numeric(own)))
    written = _unified(sheet.column(group), sheet)
    rows = zip(index.find(index.renamed(sheet.column(tips))), written, strict=True)
    groups: dict[str, str] = {}
    for row, (species, name) in enumerate(rows):
        if species >= 0 and name and groups.setdefault(index.names[species], name) != name:
            raise InputError(f"{sheet.place(row)}: this species has two groups. Keep one.")
    sheet.tell_of_reading(
        "groups in {group_column} for {count:species} of the trees in {tip_column}",
        [tips, group],
        group_column=sheet.name(group),
        count=len(groups),
        tip_column=sheet.name(tips),
    )
    return groups


def _unified(groups: list[str], sheet: Sheet) -> list[str]:
    """Each in its most common spelling."""
    keys, uses = group_keys(groups), Counter(groups)
    spellings: dict[str, list[str]] = defaultdict(list)
    for name, key in sorted(set(zip(groups, keys, strict=True)), key=lambda p: (-uses[p[0]], p[0])):
        spellings[key].append(name)
    if merged := sorted(" = ".join(map(excerpt, own)) for own in spellings.values() if own[1:]):
        sheet.warn(
            "{path}: merged different spellings of {merged:group}: {merged:some;}.", merged=merged
        )
    return [spellings[key][0] for key in keys]
