"""Matrices that are only names and their states: TNT's `xread`, and FASTA."""

from __future__ import annotations

import re

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._read.characters.matrix import Matrix, without_blanks, wrong_height

TNT_HEADER = re.compile(r"(?is)(?:^|[;\n])\s*xread\s*(?:'[^']*'\s*)?([0-9]{1,9})\s+([0-9]{1,9})\s")
FASTA_HEADER = re.compile(r"\s*>")
_CHARACTER_CODES = re.compile(r"(?i)\bcc(?:ode)?\b[^;]*[/\]]|\banc(?:states)?\b")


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
    return _matrix(path, names, parts, len(without_blanks("".join(parts[0]))))


def _matrix(path: str, names: list[str], parts: list[list[str]], width: int) -> Matrix:
    rows = [without_blanks("".join(own)).replace("-", "?") for own in parts]
    return Matrix(path, names, rows, [""] * width)
