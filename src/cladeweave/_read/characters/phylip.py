"""PHYLIP's matrices: sequential or interleaved, with names of any length or of ten characters."""

from __future__ import annotations

import re

from cladeweave._base.errors import InputError
from cladeweave._read.characters.matrix import Matrix, without_blanks, wrong_height

PHYLIP_HEADER = re.compile(r"\s*([0-9]{1,9})[ \t]+([0-9]{1,9})[ \tA-Za-z]*\n")
_STRICT_NAME = 10


def matrix_of_phylip(path: str, text: str, header: re.Match[str]) -> Matrix:
    """The file does not say which of the four it is: the first reading that fits is taken."""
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
                    states, filled = without_blanks(line.partition(name)[2]), 0
                else:
                    states = without_blanks(line)
                parts[i % height if is_interleaved else -1].append(states)
                filled += len(states)
            rows = ["".join(part).replace("-", "?") for part in parts]
            try:
                matrix = Matrix(path, labels, rows, [""] * min(width, len(text))).checked()
            except InputError as error:
                errors.append((sum(len(row) != width for row in rows), len(errors), error))
                continue
            if len(rows) == height:
                return matrix
            errors.append((0, len(errors), wrong_height(path, len(rows), height)))
    raise min(errors)[2]
