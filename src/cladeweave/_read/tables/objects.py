"""What the library takes in place of a table's file: a data frame, a dict or a list."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._read.files.finding import Source, sha256
from cladeweave._read.files.tables import Table, read_rows

# What the keys and values of a dict are, and the items of a list.
_TITLES = {"synonyms": ["name", "accepted name"], "weights": ["tree", "weight"]}


def source_of_frame(role: str, given: Any) -> Source | None:
    """A data frame of pandas or Polars as CSV, without numbers that only count rows or columns."""
    if hasattr(given, "write_csv"):
        return Source(role, content=given.write_csv().encode())
    if not (hasattr(given, "to_csv") and hasattr(given, "columns")):
        return None
    has_labels = not _only_counts(given.index)
    has_titles = has_labels or not _only_counts(given.columns)
    return Source(role, content=given.to_csv(index=has_labels, header=has_titles).encode())


def table_of_object(role: str, given: Any, log: Log) -> Table:
    if source := source_of_frame(role, given):
        return read_rows(source, None, log, ",")
    if hasattr(given, "to_csv") and not _only_counts(given.index):  # a series with labels
        rows: list[Any] = list(given.items())
    elif isinstance(given, Mapping):
        rows = [
            row
            for key, value in given.items()
            for row in ([(m, key) for m in _items(value)] if _is_many(value) else [(key, value)])
        ]
    elif _is_many(given):
        rows = [_items(item) if _is_many(item) else [item] for item in _items(given)]
    else:
        raise InputError(
            f"{role} cannot be a {type(given).__name__}. Give a path, a data frame, a dict or a "
            "list."
        )
    cells = [[_text(value) for value in row] for row in rows]
    width = max(map(len, cells), default=2)
    table = Table(role, sha256(repr(cells).encode()), [], "")
    if role == "weights" and width == 1:
        return table._replace(lines=list(enumerate(cells, 1)), is_list_of_numbers=True)
    titles = _TITLES.get(role, ["name"] if width == 1 else [])[-width:]
    lines = [(0, titles[:]), *enumerate(cells, 1)]
    return table.with_lines(lines)


def _only_counts(labels: Any) -> bool:
    return type(labels).__name__ == "RangeIndex"


def _is_many(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _items(given: Iterable[Any]) -> list[Any]:
    """A set has no order of its own, and results must not depend on chance."""
    return sorted(given, key=str) if isinstance(given, set | frozenset) else list(given)


def _text(value: object) -> str:
    return "NA" if value is None else " ".join(str(value).replace("\0", " ").splitlines()).strip()
