"""The weight of each tree: what its file says, and the table of weights."""

from __future__ import annotations

import math
import os
import re
import unicodedata
from collections import defaultdict

from cladeweave._base.errors import InputError, suggestion
from cladeweave._base.remarks import Remarks
from cladeweave._base.wording import counted, excerpt, some_of
from cladeweave._read.catalog import Catalog
from cladeweave._read.files.tables import Lines, Table, body, cell, shown, two_cells
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Reals

_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}([,.])\d{3}")
_NUMERIC = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?")
_WEIGHT_TITLE = re.compile(r"(?i)(?:tree[ _.]?)?weights?")
_POSITION = re.compile("[1-9][0-9]{0,12}")


def tree_weights(
    table: Table | None, catalog: Catalog, raw: RawTrees | None, remarks: Remarks
) -> Reals | None:
    """For each used tree. A file's row multiplies its trees' weights; a tree's row replaces one."""
    written = _written_weights(raw, remarks) if raw else {}
    if table is None and not written:
        return None
    of_files, of_trees = _listed_weights(table, catalog, remarks) if table else ({}, {})
    weights = arrays.reals(0, 0)
    weights.extend(
        of_trees.get(tree, of_files.get(tree, 1) * written.get(tree, 1)) for tree in catalog.used
    )
    return weights


def _written_weights(raw: RawTrees, remarks: Remarks) -> dict[int, float]:
    """Those of [&W] that are not 1."""
    written, files = {}, []
    for document, low, _ in raw.spans():
        own = {low + i: w for i, w in enumerate(document.weights) if w != 1 and not math.isnan(w)}
        if own:
            written.update(own)
            files.append(document.name)
    if files:
        remarks.notes.append(
            f"trees count by their [&W] weights in {counted(len(files), 'file')}: {some_of(files)}."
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
    keys, lines = _Keys(catalog), body(table, remarks.warnings)
    header: list[str] = []
    while lines and not any(keys.find(text) or _NUMERIC.fullmatch(text) for text in lines[0][1]):
        header = lines.pop(0)[1]
    if not lines:
        raise InputError(f"{table.path} gives no weight. Use the columns file or tree id, weight.")
    columns = _columns(table, header, lines, keys)
    has_commas = any("," in cell(cells, columns[1]) for _, cells in lines)
    of_files: dict[int, float] = {}
    of_trees: dict[int, float] = {}
    for number, cells in lines:
        place = table.place(number)
        key, text = two_cells(place, cells, columns)
        found = keys.find(key)
        if found is None:
            raise InputError(
                f"{place}: {excerpt(key)} is no input file or tree id."
                f"{suggestion(key, keys.files)} Write a file's name, or an id like genes.nwk:17."
            )
        weight, given = _weight(place, text, has_commas), of_files if found[1] else of_trees
        if any(given.setdefault(tree, weight) != weight for tree in found[0]):
            raise InputError(f"{place}: {excerpt(key)} has two weights. Remove one row.")
    return of_files, of_trees


def _columns(table: Table, header: list[str], lines: Lines, keys: _Keys) -> tuple[int, int]:
    """Those of the key and the weight."""
    rows = [cells for _, cells in lines[:100]]
    columns = range(max(2, *map(len, rows)))
    key = max(columns, key=lambda i: sum(bool(keys.find(cell(row, i))) for row in rows))
    others = [column for column in columns if column != key]
    titled = [column for column in others if _WEIGHT_TITLE.fullmatch(cell(header, column))]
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
