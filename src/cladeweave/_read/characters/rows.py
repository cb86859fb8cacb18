"""Matrices that are only names and their states: PHYLIP, FASTA, and TNT's `xread`."""

from __future__ import annotations

import re

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._read.characters.matrix import Matrix, wrong_height

TNT_HEADER = re.compile(r"(?is)(?:^|[;\n])\s*xread\s*(?:'[^']*'\s*)?([0-9]{1,9})\s+([0-9]{1,9})\s")
FASTA_HEADER = re.compile(r"\s*>")
_CHARACTER_CODES = re.compile(r"(?i)\bcc(?:ode)?\b[^;]*[/\]]|\banc(?:states)?\b")
PHYLIP_HEADER = re.compile(r"\s*([0-9]{1,9})[ \t]+([0-9]{1,9})[ \tA-Za-z]*\n")
_STRICT_NAME = 10


def matrix_of_tnt(path: str, text: str, header: re.Match[str], log: Log) -> Matrix:
    """A name that comes again continues its row, as in interleaved blocks."""
    body, semicolon, rest = text[header.end() :].partition(";")
    if not semicolon:
        raise InputError(f"{path}: the matrix does not end in a semicolon. Complete the file.")
    parts: dict[str, list[str]] = {}
    for line in filter(None, map(str.strip, body.split("\n"))):
        if not line.startswith("&"):
            name, *states = line.split()
            parts.setdefault(name, []).extend(states)
    matrix = _matrix(path, list(parts), list(parts.values()), min(int(header[1]), len(text)))
    if len(parts) != int(header[2]):
        raise wrong_height(path, len(matrix.checked().rows), int(header[2]))
    if _CHARACTER_CODES.search(rest):
        log.warn(
            "{path}: the weights, exclusions or ancestral states after the matrix were not "
            "applied. Recode or remove such columns, or set weights.",
            path=path,
        )
    return matrix


def matrix_of_fasta(path: str, text: str) -> Matrix:
    records = [record.strip().split("\n") for record in re.split(r"(?m)^\s*>", text)[1:]]
    names, parts = [lines[0].strip() for lines in records], [lines[1:] for lines in records]
    return _matrix(path, names, parts, len(_without_blanks("".join(parts[0]))))


def _matrix(path: str, names: list[str], parts: list[list[str]], width: int) -> Matrix:
    rows = [_without_blanks("".join(own)).replace("-", "?") for own in parts]
    return Matrix(path, names, rows, [""] * width)


def matrix_of_phylip(path: str, text: str, header: re.Match[str]) -> Matrix:
    """Sequential or interleaved, with names of any length or of ten characters.

    The file does not say which of the four it is: the first reading that fits is taken.
    """
    height, width = int(header[1]), int(header[2])
    lines = [line for line in text[header.end() :].split("\n") if line.strip()]
    if not 0 < height <= len(lines):
        raise wrong_height(path, len(lines), height)
    errors: list[tuple[int, int, InputError]] = []
    for is_interleaved in (True, False):
        for is_strict in (False, True):
            labels, parts, filled = [], list[list[str]](), width
            for i, line in enumerate(lines):
                if i < height if is_interleaved else filled >= width:
                    name = line[:_STRICT_NAME] if is_strict else line.split(None, 1)[0]
                    labels.append(name.strip())
                    parts.append([])
                    states, filled = _without_blanks(line.partition(name)[2]), 0
                else:
                    states = _without_blanks(line)
                parts[i % height if is_interleaved else -1].append(states)
                filled += len(states)
            matrix = _matrix(path, labels, parts, min(width, len(text)))
            rows = matrix.rows
            try:
                matrix.checked()
            except InputError as error:
                errors.append((sum(len(row) != width for row in rows), len(errors), error))
                continue
            if len(rows) == height:
                return matrix
            errors.append((0, len(errors), wrong_height(path, len(rows), height)))
    raise min(errors)[2]


def _without_blanks(text: str) -> str:
    return text.replace(" ", "").replace("\t", "")
