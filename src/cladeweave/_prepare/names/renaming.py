"""The user's own rules for names: `label_pattern` and `synonyms`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._base.wording import counted, excerpt
from cladeweave._prepare.names.marks import remove_marks, without_marks
from cladeweave._prepare.names.spelling import fold
from cladeweave._read.files.tables import Table
from cladeweave._read.formats.clade_labels import BRANCH_TAG
from cladeweave._read.reader import RawTrees

if TYPE_CHECKING:
    from cladeweave._prepare.names.synonym_table import Pair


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
            names = remove_marks(raw.forest, names, accepted, lambda: _has_inner_tags(raw), log)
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

            known = set(self.keys(names)), set(self.keys(other_labels))
            choice = self.settings.synonym_columns
            table = SynonymTable(self.synonyms, *known, self.keys, choice, self.remarks.log)
            pairs, has_samples = (
                table.pairs(),
                self.settings.duplicates in ("individuals", "paralogs"),
            )
            # Samples and species may both be numbered, and then look like a chain.
            is_numbered = all(pair.name.isdecimal() for pair in pairs)
            self._accepted = self._accepted_names(pairs, table.is_mapping or is_numbered)
            if table.is_mapping or has_samples:
                self._warn_of_unmapped(names, self._accepted, table.table.path, has_samples)
        return self._accepted or {}

    def _warn_of_unmapped(
        self, names: list[str], accepted: dict[str, str], path: str, has_samples: bool
    ) -> None:
        left = sorted(
            {n for n, key in zip(names, self.keys(names), strict=True) if key not in accepted}
        )
        mapped = len(set(names)) - len(left)
        if left and mapped >= (1 if has_samples else 4) * len(left):
            self.remarks.log.warn(
                "{path} gives no species for {left:label} of the trees: {left:some}. Each counts "
                "as a species of its own; add any that is a sample.",
                path=path,
                left=left,
            )

    def _accepted_names(self, rows: list[Pair], only_once: bool) -> dict[str, str]:
        """From each name's key to its species, or to the end of its chain of synonyms."""
        keys, targets = self.keys([r.name for r in rows]), self.keys([r.accepted for r in rows])
        step: dict[str, int] = {}
        for i, row in enumerate(rows):
            if keys[i] != targets[i] and targets[step.setdefault(keys[i], i)] != targets[i]:
                raise InputError(
                    f"{row.place}: {excerpt(row.name)} has two accepted names, "
                    f"{excerpt(row.accepted)} and {excerpt(rows[step[keys[i]]].accepted)}. Remove "
                    "one row, or if the columns are the other way round, add the header 'accepted "
                    "name,name'."
                )
        accepted: dict[str, str] = {}
        for target, row in sorted(
            zip(targets, rows, strict=True), key=lambda pair: pair[1].accepted
        ):
            if only_once or target not in step:
                accepted.setdefault(target, row.accepted)
        if only_once:
            return accepted | {key: accepted[targets[i]] for key, i in step.items()}
        for key in step:
            chain: dict[str, None] = {}
            while key not in accepted:
                if key in chain:
                    row = rows[step[key]]
                    raise InputError(
                        f"{row.place}: the synonyms of {excerpt(row.name)} lead back to it. Remove "
                        "the row that starts from the accepted name."
                    )
                chain[key] = None
                key = targets[step[key]]
            accepted.update(dict.fromkeys(chain, accepted[key]))
        return accepted


def _forms(label: str) -> Iterator[str]:
    yield label
    for text in (label, without_marks(label)):
        yield from (text, text.replace(" ", "_"), text.replace("_", " "))


def _has_inner_tags(raw: RawTrees) -> bool:
    return any(BRANCH_TAG.search(label[-200:]) for label in raw.inner_labels)
