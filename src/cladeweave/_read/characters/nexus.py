"""The DATA or CHARACTERS block of a NEXUS file (Maddison, Swofford & Maddison 1997)."""

from __future__ import annotations

import re
from contextlib import suppress

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._base.wording import excerpt
from cladeweave._read.characters.assumptions import COMMANDS, with_assumptions
from cladeweave._read.characters.matrix import Matrix, wrong_height
from cladeweave._read.formats import nexus_tokens as lexer
from cladeweave._read.formats.faults import TextFault
from cladeweave._read.formats.scanner import Scanner

_NAME = re.compile(rb"[^\s;\[]*?[A-Za-z']{2}|'")  # which states of 0 and 1 never look like


def matrix_of_nexus(path: str, text: bytes, log: Log) -> Matrix:
    scanner, block = Scanner(text), ""
    options, commands, lines = dict[str, str](), dict[str, list[str]](), None
    assumptions = []
    with suppress(TextFault):  # a comment that is never closed takes the rest of the file
        while (token := lexer.next_token(scanner)) is not None:
            name = token.lower()
            if name in ("begin", "end", "endblock"):
                block = "".join(lexer.rest_of_command(scanner)).lower()
            elif name == "matrix" and block in ("taxa", "data", "characters"):
                if lines is not None:
                    raise InputError(f"{path} holds several matrices. Keep one, or join them.")
                found = _rows(scanner, options, len(commands.get("taxlabels", [])))
                lines = found if scanner.peek() >= 0 else None
            elif block and name != ";":
                words = lexer.rest_of_command(scanner, lexer.OF_CHARACTERS)
                if name in COMMANDS:
                    assumptions.append((name, " ".join(words).lower()))
                if block in ("taxa", "data", "characters"):
                    commands[name] = words
                    if name in ("dimensions", "format"):
                        options |= {k: v.lower() for k, v in lexer.options(words).items()}
    if lines is None or not _width(options):
        raise InputError(
            f"{path} has no DATA or CHARACTERS block with NCHAR and a MATRIX that ends in a "
            "semicolon. Complete the file, or give it as trees."
        )
    if options.get("labels") == "no" or "nolabels" in options:
        raise InputError(f"{path} is written with NOLABELS. Export it with the species' names.")
    labels, rows = [label for label, _ in lines], [row for _, row in lines]
    headings = _headings(commands, min(_width(options), len(text)))
    if _is_set(options, "transpose"):
        taxa = list(map(str, commands.get("taxlabels", [])))
        length = len(taxa)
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
    matrix = Matrix(path, labels, _plain_states(rows, options), headings)
    if "eliminate" in commands:
        assumptions.append(("exset", f"* eliminate = {' '.join(commands['eliminate'])}"))
    return with_assumptions(matrix.checked(), assumptions, log) if assumptions else matrix


def _is_set(options: dict[str, str], key: str) -> bool:
    return options.get(key, "no") != "no"


def _width(options: dict[str, str]) -> int:
    return int(options["nchar"]) if re.fullmatch("[0-9]{1,9}", options.get("nchar", "")) else 0


def _rows(scanner: Scanner, options: dict[str, str], taxa: int) -> list[tuple[str, str]]:
    if not _is_set(options, "interleave"):
        length = taxa if _is_set(options, "transpose") else _width(options)
        return list(lexer.matrix_rows(scanner, length or None, _NAME))
    parts: dict[str, list[str]] = {}
    for label, states in lexer.matrix_rows(scanner, None):
        parts.setdefault(label, []).append(states)
    return [(label, "".join(states)) for label, states in parts.items()]


def _headings(commands: dict[str, list[str]], width: int) -> list[str]:
    names = {str(number): word for number, word in enumerate(commands.get("charlabels", []), 1)}
    words = [",", *commands.get("charstatelabels", [])]
    for comma, number, name in zip(words, words[1:], words[2:], strict=False):
        if lexer.is_mark(comma, ",") and isinstance(name, lexer.Word):
            names[number] = name
    found = (names.get(str(number), "_") for number in range(1, width + 1))
    return ["" if name == "_" else str(name) for name in found]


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
