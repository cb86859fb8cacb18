"""Labels from outside the tips of the trees, matched with the names that those have."""

from __future__ import annotations

from array import array
from functools import cached_property
from itertools import count, filterfalse, repeat

from cladeweave._base.remarks import Log
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.names.spelling import tidy
from cladeweave._read.tables.scientific import Outline
from cladeweave._trees.arrays import Ints


class NameIndex:
    """Compares as the trees' own labels are compared. New names are added to `names` itself."""

    def __init__(self, names: list[str], renamer: Renamer) -> None:
        self.names, self.renamer = names, renamer
        self._outline = Outline([])

    @property
    def outline(self) -> Outline:
        if len(self._outline.genera) < len(self.names):
            self._outline.extend(self.names[len(self._outline.genera) :])
        return self._outline

    @cached_property
    def by_key(self) -> dict[str, int]:
        return dict(zip(self.renamer.keys(self.names), range(len(self.names)), strict=True))

    @cached_property
    def _by_spelling(self) -> dict[str, int]:
        """Only where a tree has kept apart names that differ in case or spacing."""
        if len(self.by_key) == len(self.names):
            return {}
        return {name.replace("_", " "): number for number, name in enumerate(self.names)}

    def renamed(self, labels: list[str]) -> list[str]:
        """After `label_pattern`, if that fits them better, and `synonyms`."""
        renamed = self.renamer.rename_taxonomy(labels, self.names)
        return renamed if self.renamer.exact else tidy(renamed)

    def find(self, names: list[str]) -> Ints:
        """The number of each, or -1."""
        return self._find(names, self.renamer.keys(names))

    def _find(self, names: list[str], keys: list[str]) -> Ints:
        found = array("i", list(map(self.by_key.get, keys, repeat(-1))))
        if self._by_spelling:
            for i, name in enumerate(names):
                found[i] = self._by_spelling.get(name.replace("_", " "), found[i])
        return found

    def count_known(self, labels: list[str]) -> int:
        return (
            len(set(self.find(self.renamed(list(dict.fromkeys(labels))))) - {-1}) if labels else 0
        )

    def add(self, names: list[str]) -> Ints:
        """The number of each, which is new if need be."""
        keys = self.renamer.keys(names)
        first_spelling = dict(zip(reversed(keys), reversed(names), strict=True))
        new = list(filterfalse(self.by_key.__contains__, dict.fromkeys(keys)))
        self.by_key.update(zip(new, count(len(self.names))))
        self.names += map(first_spelling.__getitem__, new)
        return self._find(names, keys)

    def rename(self, number: int, name: str) -> None:
        """What is read later finds it under either name."""
        old, new = self.renamer.keys([self.names[number], name])
        self.outline.replace(number, name)
        self.by_key.pop(old, None)
        self.by_key[new], self.names[number], self.renamer.from_list[old] = number, name, name

    def relations(self, labels: list[str], numbers: Ints) -> list[tuple[str, str, str]]:
        """The rows for names.tsv of labels that are not written as their species is."""
        rows = []
        for label, key, number in zip(labels, self.renamer.keys(labels), numbers, strict=True):
            if label.replace("_", " ") != self.names[number].replace("_", " "):
                is_same = self.by_key.get(key) == number
                relation = "spelling" if is_same else "label_pattern or synonyms"
                rows.append((label, self.names[number], relation))
        return rows


def warn_of_taxa_at_tips(names: list[str], log: Log) -> None:
    if names:
        log.warn(
            "leaves of the trees bear the names of higher taxa: {names:some}. Each counts as a "
            "species of its own, and may be placed far from its members. To let it stand for them, "
            "set nested_taxa.",
            about="names",
            names=sorted(names),
        )
