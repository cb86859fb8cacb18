"""The user's own rules for names: `label_pattern` and `synonyms`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._base.wording import counted, excerpt
from cladeweave._prepare.names.marks import remove_marks, without_marks
from cladeweave._prepare.names.spelling import fold
from cladeweave._read.files.tables import Table
from cladeweave._read.raw_trees import RawTrees

_WITH_SAMPLES = ("individuals", "paralogs")


class Renamer:
    def __init__(self, settings: Settings, synonyms: Table | None, remarks: Remarks) -> None:
        self.settings, self.remarks = settings, remarks
        self.from_checklist: dict[str, str] = {}
        """The accepted names that the taxonomy gives, by key. They apply after `synonyms`."""
        self.exact = settings.exact_names
        self.pattern = re.compile(settings.label_pattern) if settings.label_pattern else None
        self.synonyms = synonyms
        self._accepted: dict[str, str] | None = None if synonyms else {}

    def keys(self, names: list[str]) -> list[str]:
        return names if self.exact else fold(names)

    def extract(self, label: str) -> str | None:
        """The pattern's group in a label as written, or else with its blanks in the other form."""
        if self.pattern is None:
            return label
        for form in [label] if self.exact else _forms(label):
            match = self.pattern.search(form)
            if match and match[1] and match[1].strip():
                return match[1]
        return None

    def rename_trees(self, raw: RawTrees, other_labels: list[str]) -> list[str]:
        """The new text of each label; `raw.labels` itself if nothing changes."""
        names, log = raw.labels, self.remarks.log
        if self.pattern is not None:
            names = [self.extract(label) or "" for label in raw.labels]
            if "" in names:
                label = names.index("")
                raise InputError(
                    f"{raw.node_place(raw.forest.species.index(label))}: label_pattern does not "
                    f"match {excerpt(raw.labels[label])} ({counted(names.count(''), 'label')} in "
                    "all). Widen the pattern or correct the label."
                )
        accepted = self._read_synonyms(names, other_labels)
        if not self.exact:
            names = remove_marks(raw, names, accepted, log)
        renamed = self.apply_synonyms(names)
        if self.synonyms and accepted.keys().isdisjoint(self.keys(names)):
            log.warn(
                "no name in {path} occurs in the trees. Check that synonyms has the columns name, "
                "accepted name.",
                path=self.synonyms.path,
            )
        return renamed

    def rename_taxonomy(self, labels: list[str], tree_names: list[str]) -> list[str]:
        """A taxonomy may have bare names or labels like the trees': take whichever fits them."""
        as_written = self.apply_synonyms(labels)
        if self.pattern is None:
            return as_written
        extracted = self.apply_synonyms([self.extract(label) or label for label in labels])
        known = set(self.keys(tree_names))
        return max(extracted, as_written, key=lambda n: len(known.intersection(self.keys(n))))

    def apply_synonyms(self, names: list[str]) -> list[str]:
        for accepted in filter(None, (self._read_synonyms(names, []), self.from_checklist)):
            names = list(map(accepted.get, self.keys(names), names))
        return names

    def _read_synonyms(self, names: list[str], other_labels: list[str]) -> dict[str, str]:
        """Read when the first names are at hand, which show how the table is laid out."""
        if self._accepted is None and self.synonyms:
            from cladeweave._prepare.names.synonym_table import SynonymTable

            table = SynonymTable(self.synonyms, names, other_labels, self.keys, self.remarks.log)
            self._accepted = table.accepted_names(self.settings.synonym_columns)
            table.warn_of_unmapped(self._accepted, self.settings.duplicates in _WITH_SAMPLES)
        return self._accepted or {}


def _forms(label: str) -> Iterator[str]:
    yield label
    for text in (label, without_marks(label)):
        yield from (text, text.replace(" ", "_"), text.replace("_", " "))
