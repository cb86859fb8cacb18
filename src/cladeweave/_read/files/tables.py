"""Tables as spreadsheets save them: delimited text, or an Excel workbook."""

from __future__ import annotations

import csv
import io
import re
from typing import NamedTuple, TypeAlias

from cladeweave._base.errors import InputError
from cladeweave._base.wording import counted, excerpt
from cladeweave._read.files.archives import is_archive, is_office_document, loaded, unpack
from cladeweave._read.files.decoding import NoTreesError, decode, warn_of_guess
from cladeweave._read.files.finding import Source, read_bytes, sha256

Lines: TypeAlias = list[tuple[int, list[str]]]

_CONTROL = re.compile(r"[\0-\x08\x0e-\x1f]")
_LINE_BREAK = re.compile(r"[\n\v\f\r]+")
_SAMPLE = 1 << 18
_DECLARED_SEPARATOR = re.compile(r'(?i)"?sep=([^\w"\n])"?[,;\t]*\n')


class Table(NamedTuple):
    path: str
    sha256: str
    lines: Lines
    """Numbered; without blank ones, padding, line breaks in cells or empty cells at the sides."""
    text: str
    """Empty for a workbook."""

    def place(self, number: int) -> str:
        return f"{self.path}, {'line' if self.text else 'row'} {number}"


def read_rows(
    source: Source, encoding: str | None, warnings: list[str], separators: str = "\t;,"
) -> Table:
    """The separator is the one that most lines have; of equals, the first."""
    source = loaded(source)
    path, checksum = source.path, sha256(read_bytes(source))
    if is_archive(source):
        found = unpack(source, warnings)
        if len(found) != 1:
            raise InputError(f"{path} holds {counted(len(found), 'file')}. Give the table alone.")
        source = found[0]
    raw = read_bytes(source)
    if is_office_document(raw):
        from cladeweave._read.files.workbooks import workbook_lines

        return Table(path, checksum, _trimmed(workbook_lines(path, raw, warnings)), "")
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
    sample = text[: text.find("\n", _SAMPLE) + 1 or None]
    separator = max(separators, key=lambda mark: _divided_lines(sample, mark))
    try:
        lines = _split(text, separator)
    except csv.Error as error:
        raise InputError(f"{path} is not a table ({error}). Save it as CSV text.") from None
    if guessed:
        warn_of_guess(path, guessed, [cell for _, cells in lines for cell in cells], warnings)
    return Table(path, checksum, lines, text)


def body(table: Table, warnings: list[str]) -> Lines:
    """The lines from the first with two cells on, without those that `#` makes comments."""
    lines: Lines = []
    for number, cells in table.lines:
        is_divided = sum(map(bool, cells)) > 1
        if cells[0].startswith("#") and (len(cells) != 2 or cells[0].startswith("# ")):
            continue
        if cells[0].startswith("```"):  # as pasted from Markdown
            continue
        if lines or is_divided:
            lines.append((number, cells))
        else:
            warnings.append(f"{table.place(number)}: ignored {shown(cells)} as a title.")
    if not lines:
        raise InputError(
            f"{table.path} has no row with two cells. Give two columns, separated by a comma, "
            "semicolon or tab."
        )
    return lines


def cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def two_cells(place: str, cells: list[str], columns: tuple[int, int]) -> tuple[str, str]:
    first, second = (cell(cells, column) for column in columns)
    if not (first and second):
        raise InputError(
            f"{place}: {shown(cells)} does not have the two cells of columns {min(columns) + 1} "
            f"and {max(columns) + 1}. Fill them in or remove the row."
        )
    return first, second


def shown(cells: list[str]) -> str:
    return excerpt(" | ".join(cells))


def _split(text: str, separator: str) -> Lines:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t")
    return _trimmed([(reader.line_num, list(map(str.strip, cells))) for cells in reader])


def _trimmed(lines: Lines) -> Lines:
    lines = [(number, cells) for number, cells in lines if any(cells)]
    rows = [cells for _, cells in lines if len(cells) - cells.count("") > 1]
    margin = min((next(i for i, cell in enumerate(cells) if cell) for cells in rows), default=0)
    for _, cells in lines:
        if not any(cells[:margin]):
            del cells[:margin]
        while not cells[-1]:
            cells.pop()
        if not "".join(cells).isprintable():
            cells[:] = (_LINE_BREAK.sub(" ", cell) for cell in cells)
    return lines


def _divided_lines(text: str, separator: str) -> int:
    try:
        return sum(len(cells) > 1 for _, cells in _split(text, separator))
    except csv.Error:
        return -1
