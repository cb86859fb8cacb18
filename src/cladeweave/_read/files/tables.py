"""Tables as spreadsheets save them: delimited text, or an Excel workbook."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, Literal, NamedTuple, TypeAlias

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._base.wording import counted, excerpt
from cladeweave._read.files.archives import is_archive, is_office_document, loaded, unpack
from cladeweave._read.files.decoding import NoTreesError, decode, warn_of_guess
from cladeweave._read.files.finding import Source, read_bytes, sha256

Lines: TypeAlias = list[tuple[int, list[str]]]

SEPARATORS = "\t;,|"
# The table of taxa in an archive of Darwin Core, the Catalogue of Life or Kew's checklist.
CHECKLIST_FILE = re.compile(r"(?i)(?:^|[/_])(?:taxon|taxa|nameusage|wcvp_names)\.(?:txt|tsv|csv)$")
_CONTROL = re.compile(r"[\0-\x08\x0e-\x1f]")
_LINE_BREAK = re.compile(r"[\n\v\f\r]+")
_SAMPLE = 1 << 18
_QUOTED_WITH_BLANKS = re.compile(r'"[^"\n]*" "')  # as R writes by default
_DECLARED_SEPARATOR = re.compile(r'(?i)"?sep=([^\w"\n])"?[,;\t]*\n')


class Table(NamedTuple):
    path: str
    sha256: str
    lines: Lines
    """Numbered; without blank ones, padding, line breaks in cells or empty cells at the sides."""
    text: str
    """Empty for a workbook."""
    margin: int = 0
    """How many empty columns were cut from the left."""
    is_list_of_numbers: bool = False
    """Whether it stands for a list that the library was given, with a number for each tree."""

    def place(self, number: int) -> str:
        return f"{self.path}, {'line' if self.text else 'row'} {number}"

    def warn_of(self, lines: Lines, template: str, log: Log, /, **facts: Any) -> None:
        """If there are any lines, with their `count`, and the `place` and `cells` of the first."""
        for number, cells in lines[:1]:
            text = " | ".join(cells)
            log.warn(template, place=self.place(number), cells=text, count=len(lines), **facts)

    def divided(self, separator: str) -> Table:
        try:
            return self.with_lines(_split(self.text, separator))
        except csv.Error as error:
            raise InputError(
                f"{self.path} is not a table ({error}). Save it as CSV text."
            ) from None

    def with_lines(self, lines: Lines) -> Table:
        lines = [line for line in lines if any(line[1])]
        rows = (cells for _, cells in lines if len(cells) - cells.count("") > 1)
        margin = _margin(rows, _margin((cells for _, cells in lines), 0))
        for _, cells in lines:
            if margin and not any(cells[:margin]):
                del cells[:margin]
            while not cells[-1]:
                cells.pop()
            if not "".join(cells).isprintable():
                cells[:] = (_LINE_BREAK.sub(" ", cell) for cell in cells)
        return self._replace(lines=lines, margin=margin)

    def top(self, count: int) -> Table:
        """The first lines of its text, to try separators on."""
        text = "\n".join(self.text[:_SAMPLE].split("\n", count)[:count])
        return self._replace(text=text, lines=self.lines[:count])


def read_rows(
    source: Source, encoding: str | None, log: Log, separators: str = SEPARATORS
) -> Table:
    source = loaded(source)
    path, checksum = source.path, sha256(read_bytes(source))
    if is_archive(source):
        source = _table_in_archive(source, log)
    raw = read_bytes(source)
    if is_office_document(raw):
        from cladeweave._read.files.workbooks import workbook_lines

        return Table(path, checksum, [], "").with_lines(workbook_lines(path, raw, log))
    try:
        encoded, guessed = decode(path, raw, encoding)
    except NoTreesError as error:
        raise InputError(f"{path} {error.seems}. Save the table as .xlsx or as CSV.") from None
    text = encoded.decode()
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"{path}, line {line}: a control character stands in the table. Remove it."
        )
    if declared := _DECLARED_SEPARATOR.match(text):
        separators, text = declared[1], text[declared.end() - 1 :]
    table = Table(path, checksum, [], text).divided(_separator(text, separators))
    if guessed:
        warn_of_guess(path, guessed, [cell for _, cells in table.lines for cell in cells], log)
    return table


def cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def shown(cells: list[str]) -> str:
    return excerpt(" | ".join(cells))


def _table_in_archive(archive: Source, log: Log) -> Source:
    found = unpack(archive, log)
    if len(found) > 1:
        found = [file for file in found if CHECKLIST_FILE.search(file.path)] or found
    if len(found) != 1:
        raise InputError(
            f"{archive.path} holds {counted(len(found), 'file')}. Give the table alone."
        )
    return found[0]


def _separator(text: str, separators: str) -> str:
    """The one that most lines have; of equals, the first.

    Cells often hold blanks, commas and semicolons, and hardly ever tabs. So a tab needs only half
    of the lines, and a blank counts only if no other has as many as that.
    """
    if _QUOTED_WITH_BLANKS.match(text):
        return " "
    sample = text[: text.find("\n", _SAMPLE) + 1 or None]
    if len(present := [mark for mark in separators if mark in sample]) == 1:
        return present[0]
    counts = {mark: _divided_lines(sample, mark) if mark in sample else 0 for mark in separators}
    most = max(counts.values())
    if 2 * counts.get("\t", 0) > most:
        return "\t"
    best = max(separators, key=lambda mark: -1 if mark == " " else counts[mark])
    return best if 2 * counts[best] >= most else " "


def _split(text: str, separator: str) -> Lines:
    """A quote that is never closed ends with its line, and does not swallow the later rows."""
    pads = separator != "\t"
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=pads, strict=True)
    with suppress(csv.Error):
        return [(reader.line_num, list(map(str.strip, cells))) for cells in reader]
    lines, pending = [], text.split("\n")
    number = 0
    while number < len(pending):
        last = _end_of_record(pending, number, separator)
        record = "\n".join(pending[number : last + 1])
        quoting: Literal[0, 3] = csv.QUOTE_NONE if record.count('"') % 2 else csv.QUOTE_MINIMAL
        cells = csv.reader([record], delimiter=separator, skipinitialspace=pads, quoting=quoting)
        number = last + 1
        lines.append((number, [cell.strip() for cell in next(cells)]))
    return lines


def _end_of_record(lines: list[str], first: int, separator: str) -> int:
    """The line that closes a cell which this one opens, if one does so properly and soon."""
    if lines[first].count('"') % 2:
        reader = csv.reader(lines[first : first + 20], delimiter=separator, strict=True)
        with suppress(csv.Error):
            next(reader)
            return first + reader.line_num - 1
    return first


def _margin(rows: Iterable[list[str]], default: int) -> int:
    least = None
    for cells in rows:
        if cells[0]:
            return 0
        least = min(least or len(cells), next(i for i, cell in enumerate(cells) if cell))
    return default if least is None else least


def _divided_lines(text: str, separator: str) -> int:
    try:
        return sum(len(cells) > 1 for _, cells in _split(text, separator))
    except csv.Error:
        return 0
