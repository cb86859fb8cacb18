"""TNT's and Hennig86's tread command: trees parted by *, and taxa by blanks."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cladeweave._base.errors import InputError
from cladeweave._base.wording import excerpt
from cladeweave._read.files.decoding import NoTreesError
from cladeweave._read.formats.document import Document
from cladeweave._trees.newick_writer import quoted

_COMMAND = re.compile(r"(?is)[\s;]*+(?:(tread|xread|tt|tta|ttags?)\b)?\s*(?:'[^']*')?([^;]*)(;?)")
_TOKEN = re.compile(r"'[^'()\n]+'(?![^\s(),=:])|[()*]|[=:][^\s(),*:]*|[^\s(),*=:]+")
_DIMENSIONS = re.compile(r"\s*[0-9]{1,9}\s+([0-9]{1,9})\b")
_TAG = re.compile(r"\s*\+\s*[0-9]")


def tnt_to_newick(document: Document, raw: bytes) -> bytes:
    text = raw.decode()
    trees: list[list[str]] = []
    taxa: list[str] = []
    has_tags = lacks_names = False
    for command in _COMMAND.finditer(text):
        word = (command[1] or "").lower()
        if word == "xread":
            taxa = _matrix_taxa(command[2])
        elif word.startswith("tt"):
            has_tags = has_tags or _TAG.match(command[2]) is not None
        elif word == "tread":
            try:
                for tokens in _trees(document, command[2]):
                    trees.append(list(_newick(tokens, taxa)))
                    lacks_names = lacks_names or (not taxa and _is_numbered(tokens))
            except ValueError as error:
                line = text.count("\n", 0, command.start(1)) + 1
                raise InputError(
                    f"{document.path}, tree {len(trees) + 1} (tread on line {line}): {error}"
                ) from None
            if not command[3]:
                document.warn(
                    "{path}: tread has no semicolon. Check that the file is whole.",
                )
    if not trees:
        raise NoTreesError(document.path, "seems to be for TNT, but has no tree under tread")
    if lacks_names:
        document.warn(
            "{path}: the taxa are numbers, which refer to a matrix that is not in this file and "
            "may mean other species elsewhere. Save the trees again after 'taxname =;', put the "
            "xread command before them, or name the numbers in synonyms.",
        )
    if has_tags:
        document.warn(
            "{path}: the values of its ttags commands were not read. If support is needed, give a "
            "file that has it within the trees.",
        )
    return "".join(piece for tree in trees for piece in tree).encode()


def _matrix_taxa(matrix: str) -> list[str]:
    """The first word of each row. Interleaved blocks open with &, and repeat the names."""
    dimensions = _DIMENSIONS.match(matrix)
    if dimensions is None:
        return []
    rows = (line.split() for line in matrix[dimensions.end() :].splitlines())
    names = dict.fromkeys(
        row[0].partition("@")[0] for row in rows if len(row) > 1 and row[0][0] != "&"
    )
    return list(names) if len(names) == int(dimensions[1]) else []


def _trees(document: Document, text: str) -> Iterator[list[str]]:
    parts = text.split("*")
    for number, part in enumerate(parts, 1):
        if tokens := _TOKEN.findall(part):
            yield tokens
        elif number < len(parts):
            document.skip_empty_tree(f"number {number} under tread")


def _is_numbered(tokens: list[str]) -> bool:
    return all(token.isdecimal() for token in tokens if token[0] not in "()=:")


def _newick(tokens: list[str], taxa: list[str]) -> Iterator[str]:
    depth, previous = 0, "("
    for place, token in enumerate(tokens):
        if token[0] in "=:":  # a tag, or a length
            if token[0] == ":":
                yield token
            elif previous == ")" and token[1:]:
                yield quoted(token[1:])
            continue
        if not depth and (place or token != "("):
            raise ValueError(
                f"{excerpt(token)} stands outside the tree's brackets. Balance them, and put * "
                "between trees."
            )
        if token != ")" and place and previous != "(":
            yield ","
        depth += (token == "(") - (token == ")")
        previous = token
        yield token if token in ("(", ")") else quoted(_taxon(token, taxa))
    if depth or previous == "(":
        raise ValueError(
            "a '(' is still open at its end. The file seems cut off: restore the rest."
        )
    yield ";\n"


def _taxon(token: str, taxa: list[str]) -> str:
    if len(token) > 2 and token[0] == token[-1] == "'":
        return token[1:-1]
    if not (taxa and token.isascii() and token.isdigit()):
        return token
    if len(token) > 9 or int(token) >= len(taxa):
        raise ValueError(f"taxon {excerpt(token)} is not in the matrix. Correct the number.")
    return taxa[int(token)]
