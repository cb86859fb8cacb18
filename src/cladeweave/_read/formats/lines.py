"""The usual Newick file, with one tree to a line, read in pieces side by side."""

from __future__ import annotations

from contextlib import ExitStack
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from cladeweave._base import cores
from cladeweave._base.parallel import meanwhile
from cladeweave._read.formats.faults import TextFault
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.formats.scanner import Scanner
from cladeweave._trees.arrays import Ints, IntVector

BYTES_PER_PROCESS = 4 << 20


class _Piece(NamedTuple):
    trees: tuple[Any, ...]
    offsets: Ints
    end: int
    first_wrapped_label: int


def read_in_pieces(parser: NewickParser, scanner: Scanner, offsets: Ints) -> None:
    """Reads what it can of the lines that follow, and adds where their trees start to `offsets`.

    A piece counts only if the text before it was read up to exactly its beginning. So a cut that
    falls within a comment or a quoted name does no harm.
    """
    text, low = scanner.source, scanner.at
    count = min(cores.available(), (len(text) - low) // BYTES_PER_PROCESS)
    found = (text.find(b";\n(", low + (len(text) - low) * i // count) for i in range(1, count))
    cuts = sorted({at + 1 for at in found if at >= 0})
    with ExitStack() as stack:
        pieces = [
            stack.enter_context(meanwhile(partial(_read_apart, parser, text, *ends), True))
            for ends in pairwise([*cuts, len(text)])
        ]
        read_lines(parser, scanner, offsets, cuts[0] if cuts else len(text))
        for cut, result in zip(cuts, pieces, strict=True):
            if scanner.at != cut or (piece := result()) is None:
                break
            parser.absorb(piece.trees)
            offsets += piece.offsets
            scanner.at = piece.end
            if scanner.first_wrapped_label < 0:
                scanner.first_wrapped_label = piece.first_wrapped_label


def read_lines(parser: NewickParser, scanner: Scanner, offsets: Ints, end: int) -> None:
    found = IntVector()
    try:
        parser.read_lines(scanner, found, end)
    finally:
        offsets += found.to_array()


def _read_apart(like: NewickParser, text: bytes, low: int, end: int) -> _Piece | None:
    """None for a piece with a fault, which is met again when the text is read in turn."""
    parser, scanner, offsets = like.empty_copy(), Scanner(text), IntVector()
    scanner.at = low
    try:
        parser.read_lines(scanner, offsets, end)
    except TextFault:
        return None
    return _Piece(parser.export(), offsets.to_array(), scanner.at, scanner.first_wrapped_label)
