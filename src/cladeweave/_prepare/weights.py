"""The weight of each tree: its share of its source's vote, what its file says, and the table."""

from __future__ import annotations

import math
import os
import re
import unicodedata
from collections import defaultdict

from cladeweave._base.errors import InputError, suggestion
from cladeweave._base.remarks import Remarks
from cladeweave._base.wording import counted, excerpt
from cladeweave._read.catalog import Catalog
from cladeweave._read.files.tables import Table, cell, shown
from cladeweave._read.raw_trees import RawTrees
from cladeweave._read.tables.missing import MISSING
from cladeweave._read.tables.sheet import Sheet
from cladeweave._read.tables.titles import Role
from cladeweave._trees import arrays
from cladeweave._trees.components import vote_shares
from cladeweave._trees.profile import NO_REALS, Profile

_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}([,.])\d{3}")
_NUMERIC = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?")
_POSITION = re.compile("[1-9][0-9]{0,12}")


def with_weights(
    trees: Profile,
    table: Table | None,
    catalog: Catalog,
    raw: RawTrees | None,
    of_characters: dict[int, float],
    remarks: Remarks,
) -> Profile:
    """A file's row multiplies its trees' weights, and a tree's row replaces one.

    Where a source has several trees as read, their written weights say how they share its vote.
    The parts of one gene family are loci of their own, and keep their weights: they share their
    vote only where quartets are counted for support.
    """
    written = {**(_written_weights(raw, remarks) if raw else {}), **of_characters}
    shares = NO_REALS
    if names := source_names(trees, catalog):
        shared = [own for own in trees.by_source() if trees.source[own[0]] in names]
        given = arrays.reals(0, 0)
        given.extend(written.get(read, 1) for read in trees.read_as)
        shares, described = vote_shares(trees.forest, shared, given), []
        for own in shared:
            reads = set(map(trees.read_as.__getitem__, own))
            described.append(f"{len(reads):,} with {names[trees.source[own[0]]]}")
            written.update(dict.fromkeys(reads, 1))
        remarks.log.note(
            "the trees of one source share one vote: {sources:some}.", sources=described
        )
    elif table is None and not written:
        return trees
    of_files, of_trees = _listed_weights(table, catalog, remarks) if table else ({}, {})
    trees, weights = trees._replace(shares=shares), arrays.reals(0, 0)
    weights.extend(
        share * of_trees.get(read, of_files.get(read, 1) * written.get(read, 1))
        for read, share in zip(catalog.used, trees.votes, strict=True)
    )
    if divided := [
        trees.source[own[0]]
        for own in trees.sampled()
        if 0.5 < of_files.get(trees.source[own[0]], 1) * len(own) < 1.5 and len(own) > 2
    ]:
        remarks.log.warn(
            "weights leaves {files:some} only a small part of one vote, which the trees of a "
            "sample share already. For a whole vote, give each file a weight of 1.",
            files=[catalog.files[catalog.file_of(read)].name for read in divided],
        )
    return trees._replace(weights=weights)


def source_names(trees: Profile, catalog: Catalog) -> dict[int, str]:
    """By their numbers: the first file of those that have several trees as read."""
    several = dict.fromkeys(s for s, r in zip(trees.source, trees.read_as, strict=True) if s != r)
    return {source: catalog.files[catalog.file_of(source)].name for source in several}


def _written_weights(raw: RawTrees, remarks: Remarks) -> dict[int, float]:
    """Those of [&W] that are not 1."""
    written, files = {}, []
    for document, low, _ in raw.spans():
        own = {low + i: w for i, w in enumerate(document.weights) if w != 1 and not math.isnan(w)}
        if own:
            written.update(own)
            files.append(document.name)
    if files:
        remarks.log.note(
            "trees count by their [&W] weights in {files:file}: {files:some}.", files=files
        )
    return written


class _Keys:
    """The trees that a cell may name. Those dropped as burn-in are known, and are no trees."""

    def __init__(self, catalog: Catalog) -> None:
        self.files: dict[str, list[tuple[range, int]]] = defaultdict(list)
        self.named_trees: dict[str, int] = {}
        first = catalog.first_tree
        for file, low, high in zip(catalog.files, first, first[1:], strict=False):
            for key in {_file_key(file.path), _file_key(file.name)}:
                self.files[key].append((range(low, high), file.earlier_trees))
            self.named_trees.update(zip(file.tree_names, range(low, high), strict=False))

    def find(self, key: str) -> tuple[list[int], bool] | None:
        """The trees, and whether the key names a whole file."""
        if _file_key(key) in self.files:
            return [tree for trees, _ in self.files[_file_key(key)] for tree in trees], True
        name, _, position = key.rpartition(":")
        if _POSITION.fullmatch(position):
            for trees, earlier in self.files.get(_file_key(name), []):
                place = int(position) - 1 - earlier
                if place < len(trees):
                    return [trees[place]] if place >= 0 else [], False
        return ([self.named_trees[key]], False) if key in self.named_trees else None


def _listed_weights(
    table: Table, catalog: Catalog, remarks: Remarks
) -> tuple[dict[int, float], dict[int, float]]:
    keys = _Keys(catalog)
    if table.is_list_of_numbers:
        return {}, _by_position(table, catalog)

    def is_row(cells: list[str]) -> bool:
        return len(cells) > 1 and any(keys.find(t) or _NUMERIC.fullmatch(t) for t in cells)

    sheet = Sheet(table, is_row, remarks.log, sees_all_data=True)
    if not sheet.rows or sheet.width < 2:
        raise InputError(f"{table.path} gives no weight. Use the columns file or tree id, weight.")
    columns, blank = _columns(sheet, keys), []
    names, texts = sheet.written(columns[0]), sheet.written(columns[1])
    has_commas = any("," in text for text in texts)
    of_files: dict[int, float] = {}
    of_trees: dict[int, float] = {}
    for row, (key, text) in enumerate(zip(names, texts, strict=True)):
        place = sheet.place(row)
        if not (key and text):
            raise InputError(
                f"{place}: {shown(sheet.rows[row][1])} does not have the two cells of "
                f"{sheet.names(sorted(columns), ' and ')}. Fill them in or remove the row."
            )
        found = keys.find(key)
        if found is None:
            raise InputError(
                f"{place}: {excerpt(key)} is no input file or tree id."
                f"{suggestion(key, keys.files)} Write a file's name, or an id like genes.nwk:17."
            )
        if text in MISSING:
            blank.append(key)
            continue
        weight, given = _weight(place, text, has_commas), of_files if found[1] else of_trees
        if any(given.setdefault(tree, weight) != weight for tree in found[0]):
            raise InputError(f"{place}: {excerpt(key)} has two weights. Remove one row.")
    if blank:
        remarks.log.warn(
            "{path} gives no weight for {blank:some}, so 1 counts.", path=table.path, blank=blank
        )
    sheet.tell_of_reading(
        "trees in {tree_column} and weights in {weight_column}",
        columns,
        tree_column=sheet.name(columns[0]),
        weight_column=sheet.name(columns[1]),
    )
    return of_files, of_trees


def _by_position(table: Table, catalog: Catalog) -> dict[int, float]:
    if len(table.lines) != catalog.first_tree[-1]:
        raise InputError(
            f"weights lists {counted(len(table.lines), 'number')} for "
            f"{counted(catalog.first_tree[-1], 'tree')}. Give one for each, or a dict by tree id."
        )
    return {i: _weight(table.place(n), c[0], False) for i, (n, c) in enumerate(table.lines)}


def _columns(sheet: Sheet, keys: _Keys) -> tuple[int, int]:
    """Those of the key and the weight."""
    table, header, lines = sheet.table, sheet.header, sheet.rows
    rows = [cells for _, cells in lines[:100]]
    columns = range(max(2, *map(len, rows)))
    key = max(columns, key=lambda i: sum(bool(keys.find(cell(row, i))) for row in rows))
    others = [column for column in columns if column != key]
    titled = [column for column in sheet.titled(Role.WEIGHT) if column != key]
    for number, cells in lines:
        numeric = [i for i, text in enumerate(cells) if i != key and _NUMERIC.fullmatch(text)]
        # Without a title of its own, a further number may be the rest of 2,5.
        if len(numeric) > 1 and not (titled and numeric[-1] < len(header)):
            raise InputError(
                f"{table.place(number)}: {shown(cells)} has several numbers. Write the weight with "
                "a decimal point, and give its column the title 'weight'."
            )
    counts = {i: sum(bool(_NUMERIC.fullmatch(cell(row, i))) for row in rows) for i in others}
    return key, titled[0] if titled else max(others, key=counts.__getitem__)


def _file_key(path: str) -> str:
    return unicodedata.normalize("NFC", os.path.normpath(path))


def _weight(place: str, text: str, has_commas: bool) -> float:
    if has_commas and (match := _THOUSANDS_OR_DECIMALS.fullmatch(text)):
        raise InputError(
            f"{place}: the '{match[1]}' in {text} may mark decimals or thousands. Write all "
            "weights with decimal points, and nothing between the thousands."
        )
    try:
        weight = float(text.replace(",", "."))
    except ValueError:
        weight = math.nan
    if not 0 <= weight < 1e100:
        raise InputError(
            f"{place}: {excerpt(text)} is no weight. Write a number that is 0 or more."
        )
    return weight
