"""From the tokens of a NEXUS tree to taxa: the blocks that list them, and the TRANSLATE table."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from cladeweave._base.wording import excerpt
from cladeweave._read.formats.faults import TextFault
from cladeweave._read.formats.nexus_tokens import (
    Word,
    is_mark,
    is_number,
    matrix_rows,
    name_key,
    next_token,
)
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


def read_translation(scanner: Scanner) -> dict[str, str]:
    entries: list[list[str]] = [[]]
    at = line_start = scanner.at
    while (token := next_token(scanner)) is not None and not is_mark(token, ";"):
        on_new_line = b"\n" in scanner.source[line_start : scanner.at]
        line_start = scanner.at
        if is_mark(token, ","):
            entries.append([])
        elif on_new_line and len(entries[-1]) >= 2 and is_number(token):
            entries.append([token])  # some programs leave out the commas
        elif isinstance(token, Word):
            entries[-1].append(token)
        else:
            raise TextFault(
                scanner.at - 1,
                f"'{token}' stands in the TRANSLATE table. End the table with a semicolon, or put "
                "single quotes around the name.",
            )
    if token is None:
        raise TextFault(at, "the TRANSLATE table never ends. The file seems cut off: restore it.")
    translation: dict[str, str] = {}
    for key, *words in filter(None, entries):
        name = " ".join(words)
        if not name.strip() or translation.setdefault(key, name) != name:
            raise TextFault(
                at,
                f"the TRANSLATE table gives key {excerpt(key)} no name or two names. Give each key "
                "one name, with commas between the entries.",
            )
    return translation


class Translator:
    """`problem` says why `taxa` cannot be trusted to give the taxon of a number."""

    def __init__(self, translation: dict[str, str], taxa: TaxaBlock | None, problem: str) -> None:
        self._translation, self._taxa, self._problem = translation, taxa, problem
        labels = taxa.labels if taxa else []
        self._listed = set(labels)
        self._literal = {*labels, *translation.values()}
        self._by_key = {name_key(name): name for name in labels}
        self._by_key.update((name_key(key), name) for key, name in translation.items())
        self.used_numbers = False

    def taxon(self, token: str) -> str:
        """Raises ValueError, with the remedy."""
        name = self._translation.get(token)
        if name is None:
            name = token if token in self._literal else self._by_key.get(name_key(token))
        elif self._listed and name not in self._listed and is_number(name):
            name = self._numbered(name)  # a table may itself name a taxon by its number
        name = name or self._numbered(token)
        if not name.strip() or min(name.replace("\t", " ")) < " ":
            raise ValueError(f"taxon {excerpt(name)} has no usable name. Rename it.")
        return str(name)

    def _numbered(self, token: str) -> str:
        if not is_number(token) or not (self._taxa or self._translation or self._problem):
            return token
        names = self._taxa.names if self._taxa else []
        if self._taxa and not self._taxa.labels and not self._listed:
            self._listed = set(names)
        if token in self._listed:
            return token
        if problem := self._problem or (self._taxa and self._taxa.count_problem()):
            raise ValueError(
                f"{problem}, so taxon number {token} is uncertain. Correct that; a name with a "
                "blank in it needs single quotes."
            )
        if not 1 <= int(token) <= len(names):
            raise ValueError(
                f"leaf {token} is in neither the TRANSLATE table nor the list of taxa. Add it."
            )
        self.used_numbers = True
        return names[int(token) - 1]
