"""The DATA or CHARACTERS block of a NEXUS file (Maddison, Swofford & Maddison 1997)."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cladeweave._base.errors import InputError
from cladeweave._base.wording import excerpt
from cladeweave._read.characters.matrix import Matrix, without_blanks, wrong_height, wrong_length

_QUOTED = r"'(?:[^'\n]|'')*'"
_STRUCTURE = re.compile(r"[\[\];']")
_QUOTATION = re.compile(_QUOTED)
_WORD = re.compile(rf"""{_QUOTED}|"[^"]*"|[=,/]|[^\s=,/]+""")
_LABEL = re.compile(rf"\s*({_QUOTED}|\S+)")


def matrix_of_nexus(path: str, text: str) -> Matrix:
    block, options, commands, taxa = "", dict[str, str](), dict[str, str](), list[str]()
    for name, rest in _commands(text):
        if name in ("begin", "end", "endblock"):
            block = rest.strip().lower()
        elif block in ("taxa", "data", "characters"):
            if name == "matrix" and name in commands:
                raise InputError(f"{path} holds several matrices. Keep one, or join them.")
            commands[name] = rest
            if name in ("dimensions", "format"):
                options.update(_options(rest))
            elif name == "taxlabels":
                taxa = list(map(_unquoted, _WORD.findall(rest)))
    if "matrix" not in commands or not re.fullmatch("[0-9]{1,9}", options.get("nchar", "")):
        raise InputError(
            f"{path} has no DATA or CHARACTERS block with NCHAR and a MATRIX that ends in a "
            "semicolon. Complete the file, or give it as trees."
        )
    if options.get("labels") == "no" or "nolabels" in options:
        raise InputError(f"{path} is written with NOLABELS. Export it with the species' names.")
    width, is_transposed = min(int(options["nchar"]), len(text)), _is_set(options, "transpose")
    length = len(taxa) if is_transposed else width
    labels, rows = _rows(path, commands["matrix"], length, _is_set(options, "interleave"))
    headings = _headings(commands, width)
    if is_transposed:
        for label, row in zip(labels, rows, strict=True):
            if len(row) != length:
                raise InputError(
                    f"{path}: the transposed character {excerpt(label)} has {len(row):,} states "
                    f"for {length:,} TAXLABELS. Give one for each."
                )
        headings, labels, rows = labels, taxa, list(map("".join, zip(*rows, strict=True)))
    if options.get("ntax", "").isdecimal() and options["ntax"].lstrip("0") != str(len(rows)):
        Matrix(path, labels, rows, headings).checked()
        raise wrong_height(path, len(rows), int(options["ntax"][:18]))
    return Matrix(path, labels, _plain_states(rows, options), headings)


def _commands(text: str) -> Iterator[tuple[str, str]]:
    """Each one's name in lower case and the rest of it, without comments."""
    parts, depth, at = list[str](), 0, 0
    while mark := _STRUCTURE.search(text, at):
        end = mark.end()
        if mark[0] == "'" and not depth and (quotation := _QUOTATION.match(text, mark.start())):
            end = quotation.end()
        if not depth:
            parts.append(text[at : end if mark[0] == "'" else mark.start()])
        depth, at = max(0, depth + (mark[0] == "[") - (mark[0] == "]")), end
        if mark[0] == ";" and not depth:
            command = re.sub(r"(?i)^\s*#\s*nexus", "", "".join(parts))
            name, rest, *_ = *command.split(None, 1), "", ""
            yield name.lower(), rest
            parts = []


def _options(text: str) -> dict[str, str]:
    words, options = _WORD.findall(text), {}
    for i, word in enumerate(words):
        if word != "=" and words[i - 1 : i] != ["="]:
            value = words[i + 2 : i + 3] if words[i + 1 : i + 2] == ["="] else []
            options[word.lower()] = _unquoted("".join(value)).strip('"').lower()
    return options


def _is_set(options: dict[str, str], key: str) -> bool:
    return options.get(key, "no") != "no"


def _unquoted(word: str) -> str:
    return word[1:-1].replace("''", "'") if _QUOTATION.fullmatch(word) else word


def _rows(path: str, text: str, length: int, is_interleaved: bool) -> tuple[list[str], list[str]]:
    """Unless they are interleaved, rows may wrap or share a line."""
    labels, rows, row_of = list[str](), list[str](), dict[str, int]()
    row = -1
    for whole_line in text.split("\n"):
        line = whole_line
        while label := _LABEL.match(line):
            if is_interleaved or row < 0 or len(rows[row]) >= length:
                name, line = _unquoted(label[1]), line[label.end() :]
                row = row_of.setdefault(name, len(rows)) if is_interleaved else len(rows)
                if row == len(rows):
                    labels.append(name)
                    rows.append("")
            elif line is whole_line and len(label[1]) > 1 and re.search("[A-Za-z']{2}", label[1]):
                raise wrong_length(path, labels[row], len(rows[row]), length)
            states, rest = without_blanks(line), ""
            if not is_interleaved and len(rows[row]) + len(states) > length:
                last = re.match(rf"(?:\s*\S){{{length - len(rows[row])}}}\S*", line)
                end = last.end() if last else len(line)
                states, rest = without_blanks(line[:end]), line[end:]
            rows[row], line = rows[row] + states, rest
    return labels, rows


def _headings(commands: dict[str, str], width: int) -> list[str]:
    words = _WORD.findall(commands.get("charlabels", ""))
    names = {str(number): word for number, word in enumerate(words, 1)}
    words = [",", *_WORD.findall(commands.get("charstatelabels", ""))]
    for comma, number, name in zip(words, words[1:], words[2:], strict=False):
        if comma == "," and name not in ",/":
            names[number] = name
    found = (names.get(str(number), "_") for number in range(1, width + 1))
    return ["" if name == "_" else _unquoted(name) for name in found]


def _plain_states(rows: list[str], options: dict[str, str]) -> list[str]:
    for symbol in {options.get("missing") or "?", options.get("gap") or "-"} - {"?"}:
        rows = [row.replace(symbol, "?").replace(symbol.upper(), "?") for row in rows]
    if (same := options.get("matchchar")) and rows:
        first = rows[0]
        rows = [
            "".join(b if a == same else a for a, b in zip(row, first, strict=False))
            + row[len(first) :]
            if same in row
            else row
            for row in rows
        ]
    return rows
