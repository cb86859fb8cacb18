"""Dendroscope's own files: Newick in {TREE} sections, among others on how to draw it."""

from __future__ import annotations

import re

from cladeweave._base.errors import InputError
from cladeweave._read.files.decoding import NoTreesError
from cladeweave._read.formats.document import Document

_SECTION = re.compile(
    rb"(?m)^[ \t]*\{(TREE|NETWORK|GRAPH)\b(?:[ \t]*'([^\n]*?)'(?=\s*[(\[;}])|[^\n(]*)"
)
_END = re.compile(rb";\s*\}")
_EMPTY = re.compile(rb"\s*;?\s*\}")


def dendroscope_to_newick(document: Document, text: bytes) -> bytes:
    """The text with all but the trees blanked out, so that places stay as they are."""
    pieces, at, line = [], 0, 1
    while section := _SECTION.search(text, at):
        passed = text[at : section.end()]
        line += passed.count(b"\n")
        pieces += [b"\n" * passed.count(b"\n"), b" " * len(passed.rpartition(b"\n")[2].decode())]
        at = section.end()
        if section[1] != b"TREE":
            document.warn(
                "{path}, line {line}: left out a network, since only trees can be used.",
                line=line,
            )
        elif _EMPTY.match(text, at):
            document.skip_empty_tree(f"line {line}")
        elif end := _END.search(text, at):
            document.given_names.append((section[2] or b"").decode())
            pieces.append(text[at : end.start() + 1])
            line += pieces[-1].count(b"\n")
            at = end.start() + 1
        else:
            raise InputError(
                f"{document.path}, line {line}: this TREE section does not end in a semicolon and "
                "'}'. The file seems cut off: save it again."
            )
    newick = b"".join(pieces)
    if not newick.strip():
        raise NoTreesError(document.path, "is a Dendroscope file without a TREE section")
    return newick
