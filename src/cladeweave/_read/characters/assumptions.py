"""What the ASSUMPTIONS of a NEXUS file say of its characters: weights, exclusions and ancestors."""

from __future__ import annotations

import re

from cladeweave._base.remarks import Log
from cladeweave._read.characters.matrix import Matrix

COMMANDS = ("wtset", "exset", "ancstates", "charset", "weights", "exclude", "typeset")
_RANGE = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}|\.)(?:\\([1-9][0-9]{0,8}))?)?")
# Mesquite names the matrix in the title: EXSET * UNTITLED (CHARACTERS = 'Matrix') = 1.
_DEFINED = re.compile(r"((?:\([^()]*\)|[^=])*+)=?(.*)", re.DOTALL)
_FLIPPED = str.maketrans("01", "10")


def with_assumptions(matrix: Matrix, commands: list[tuple[str, str]], log: Log) -> Matrix:
    """Only a set with a star is in force. Each command is its name and the text after that."""
    width, sets = len(matrix.headings), dict[str, list[int]]()
    sets.update((name.lower(), [i]) for i, name in enumerate(matrix.headings) if name)
    sets["all"] = list(range(width))
    weights, columns = [1.0] * width, matrix.turned().rows
    for command, text in commands:
        title, definition = _DEFINED.findall(text)[0]
        try:
            if command == "charset":
                sets[title.partition("(")[0].replace("*", "").strip()] = _characters(
                    definition, sets, width
                )
                continue
            if "*" not in title or command not in ("wtset", "exset", "ancstates"):
                raise ValueError
            values = _values(definition, "vector" in title, command != "exset", sets, width)
            if command == "wtset":
                weights = [_weight(values.get(i, "1")) for i in range(width)]
            elif command == "ancstates" and not set(values.values()) <= {"0", "1"}:
                raise ValueError
            for i in (i for i, value in values.items() if value == "1" and command != "wtset"):
                columns[i] = (
                    columns[i].translate(_FLIPPED)
                    if command == "ancstates"
                    else "?" * len(columns[i])
                )
        except ValueError:
            if command != "charset" and definition.strip() + title.strip():
                log.warn(
                    "{path}: {command} {title} was not applied. Only a WTSET, an EXSET and "
                    "ANCSTATES of 0 and 1 are, where a star puts them in force.",
                    path=matrix.path,
                    command=command.upper(),
                    title=title.strip(),
                )
    rows = list(map("".join, zip(*columns, strict=True)))
    return matrix._replace(rows=rows, weights=tuple(weights))


def _values(
    text: str, is_vector: bool, has_values: bool, sets: dict[str, list[int]], width: int
) -> dict[int, str]:
    if is_vector:
        values = text.split() if len(text.split()) == width else list("".join(text.split()))
        return dict(zip(range(width), values, strict=True))
    if not has_values:
        return dict.fromkeys(_characters(text, sets, width), "1")
    found: dict[int, str] = {}
    for group in filter(str.strip, text.split(",")):
        value, members = group.split(":")
        found |= dict.fromkeys(_characters(members, sets, width), value.strip())
    return found


def _characters(text: str, sets: dict[str, list[int]], width: int) -> list[int]:
    found: list[int] = []
    for word in re.sub(r" *([-\\]) *", r"\1", text).split():
        if word in sets and not word.isdecimal():
            found += sets[word]
            continue
        if not (span := _RANGE.fullmatch(word)):
            raise ValueError
        last = width if span[2] == "." else int(span[2] or span[1])
        if not 1 <= int(span[1]) <= last <= width:
            raise ValueError
        found += range(int(span[1]) - 1, last, int(span[3] or 1))
    return found


def _weight(text: str) -> float:
    if not 0 <= float(text) < 1e100:
        raise ValueError
    return float(text)
