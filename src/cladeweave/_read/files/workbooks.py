"""The cells of an Excel workbook, read by openpyxl."""

from __future__ import annotations

import io

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._read.files.archives import checked_zip
from cladeweave._read.files.compression import MAX_BYTES, reporting_damage

MAX_WORKBOOK_BYTES = 256 << 20
MAX_CELLS = 20_000_000
_MAX_ROWS = 1 << 20  # Excel's own


def workbook_lines(path: str, raw: bytes, log: Log) -> list[tuple[int, list[str]]]:
    """The numbered rows of the first visible sheet that has a row of two cells, or else any."""
    entries = checked_zip(path, raw, MAX_BYTES).infolist()
    if not any(entry.filename == "xl/workbook.xml" for entry in entries):
        raise InputError(f"{path} is not an Excel workbook. Save the table as .xlsx or as CSV.")
    if sum(entry.file_size for entry in entries) > MAX_WORKBOOK_BYTES:
        raise _too_large(path, "256 MiB, unpacked,")

    from warnings import catch_warnings

    from openpyxl import load_workbook

    tables, lists = {}, {}
    cells_left = MAX_CELLS
    with catch_warnings(action="ignore"), reporting_damage(path, "workbook"):
        for sheet in load_workbook(io.BytesIO(raw), read_only=True, data_only=True).worksheets:
            if sheet.sheet_state != "visible":
                continue
            sheet.reset_dimensions()  # the stated ones may be wrong, and would cut the table
            lines = []
            for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
                cells_left -= len(row)
                if cells_left < 0 or number > _MAX_ROWS:
                    raise _too_large(path, f"{MAX_CELLS:,} cells")
                if any(value is not None for value in row):
                    lines.append((number, [_text(value) for value in row]))
            if any(sum(map(bool, cells)) > 1 for _, cells in lines):
                tables[sheet.title] = lines
            elif lines:
                lists[sheet.title] = lines
    # A sheet of a few lines is a read-me, and a longer one may be the list that is meant.
    tables |= {title: lines for title, lines in lists.items() if len(lines) > 3 or not tables}
    if len(tables) > 1:
        first, *others = tables
        log.warn(
            "{path}: read the sheet {sheet:quoted}, and not {other_sheets:all quoted}. If the "
            "table is on another sheet, move that to the front.",
            path=path,
            sheet=first,
            other_sheets=others,
        )
    return next(iter(tables.values()), [])


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return "" if value is None else str(value).strip()


def _too_large(path: str, limit: str) -> InputError:
    return InputError(f"{path} passes the limit of {limit} for a workbook. Save the table as CSV.")
