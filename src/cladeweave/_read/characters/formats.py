"""Telling the formats of a matrix apart."""

from __future__ import annotations

import re

from cladeweave._base.remarks import Log
from cladeweave._read.characters import rows
from cladeweave._read.characters.delimited import matrix_of_table
from cladeweave._read.characters.matrix import Matrix
from cladeweave._read.characters.nexus import matrix_of_nexus
from cladeweave._read.files.decoding import NoTreesError, decode, warn_of_guess
from cladeweave._read.files.finding import Source, read_bytes
from cladeweave._read.files.tables import read_rows

_NEXUS = re.compile(r"(?im)^\s*(?:#\s*nexus\b|begin\s+(?:taxa|data|characters)\s*[;\[])")


def read_matrix(source: Source, encoding: str | None, log: Log) -> Matrix:
    """`source` has its bytes at hand."""
    try:
        encoded, guessed = decode(source.path, read_bytes(source), encoding)
    except NoTreesError:  # perhaps a workbook
        encoded, guessed = b"", None
    text = encoded.decode()
    if _NEXUS.search(text, 0, 1 << 16):
        matrix = matrix_of_nexus(source.path, encoded, log)
    elif header := rows.TNT_HEADER.search(text, 0, 1 << 16):
        matrix = rows.matrix_of_tnt(source.path, text, header, log)
    elif rows.FASTA_HEADER.match(text):
        matrix = rows.matrix_of_fasta(source.path, text)
    elif header := rows.PHYLIP_HEADER.match(text):
        matrix = rows.matrix_of_phylip(source.path, text, header)
    else:
        del encoded, text
        return matrix_of_table(read_rows(source, encoding, log, "\t,; "), log).checked()
    if guessed:
        warn_of_guess(source.path, guessed, matrix.labels, log)
    return matrix.checked()
