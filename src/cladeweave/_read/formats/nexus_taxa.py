"""The list of taxa to which the numbers in a NEXUS tree refer."""

from __future__ import annotations

import re
from functools import cached_property

from cladeweave._read.formats.nexus_tokens import is_mark, name_key, next_token
from cladeweave._read.formats.scanner import Scanner

_STATE = rb"(?:\s|\[[^\]]*\])*+(?:\{[^};]*\}|\([^);]*\)|[^\s;\[])"


class TaxaBlock:
    """A TAXA block, or another that defines taxa: by TAXLABELS, or by the rows of its matrix."""

    def __init__(self, text: bytes, kind: str) -> None:
        self._text, self.kind = text, kind
        self.titles: set[str] = set()
        self.labels: list[str] = []
        self.declared_taxa = self.declared_characters = 0
        self.matrix_at = -1
        self.has_new_taxa = kind == "taxa"

    @cached_property
    def names(self) -> list[str]:
        if self.labels or self.matrix_at < 0:
            return self.labels
        rows = self._first_words()
        if len(rows) != self.declared_taxa and self.declared_characters:
            return self._counted_rows() or rows
        return rows

    def count_problem(self) -> str:
        """Why the taxa cannot be numbered, if so."""
        if len(self.names) == self.declared_taxa or (self.labels and not self.declared_taxa):
            return ""
        listing = "TAXLABELS lists" if self.labels else "the matrix seems to have"
        return (
            f"the {self.kind.upper()} block has NTAX={self.declared_taxa or '?'}, but {listing} "
            f"{len(self.names):,} names"
        )

    def has_all_of(self, other: TaxaBlock) -> bool:
        """Rows that cannot be told apart count as present."""
        known = set(map(name_key, self.names))
        return bool(other.count_problem()) or known.issuperset(map(name_key, other.names))

    def _first_words(self) -> list[str]:
        """One row a line, interleaved or not."""
        scanner, rows = self._matrix(), {}
        while (token := next_token(scanner)) is not None and not is_mark(token, ";"):
            rows[str(token)] = True
            end = self._text.find(b"\n", scanner.at)
            if end < 0 or b";" in self._text[scanner.at : end]:
                break
            scanner.at = end
        return list(rows)

    def _counted_rows(self) -> list[str]:
        """A name after every NCHAR states, wherever the lines break."""
        row = re.compile(rb"(?:%s){%d}+" % (_STATE, min(self.declared_characters, 1 << 30)))
        scanner, rows = self._matrix(), []
        while (token := next_token(scanner)) is not None and not is_mark(token, ";"):
            states = row.match(self._text, scanner.at)
            if states is None:
                return []
            rows.append(str(token))
            scanner.at = states.end()
        return rows

    def _matrix(self) -> Scanner:
        scanner = Scanner(self._text)
        scanner.at = self.matrix_at
        return scanner
