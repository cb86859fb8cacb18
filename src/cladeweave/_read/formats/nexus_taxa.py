"""The list of taxa to which the numbers in a NEXUS tree refer."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from cladeweave._read.formats.nexus_tokens import matrix_rows, name_key
from cladeweave._read.formats.scanner import Scanner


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
        # One row a line, interleaved or not; or else a name after every NCHAR states.
        names = list(dict.fromkeys(name for name, _ in self._rows(None)))
        if len(names) != self.declared_taxa and (width := self.declared_characters):
            rows = list(self._rows(width))
            if all(len(states) == width for _, states in rows):
                return [name for name, _ in rows]
        return names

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

    def _rows(self, length: int | None) -> Iterator[tuple[str, str]]:
        scanner = Scanner(self._text)
        scanner.at = self.matrix_at
        return matrix_rows(scanner, length)
