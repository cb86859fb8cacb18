"""The user's own rules for names: `label_pattern` and `synonyms`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from operator import ne
from typing import TYPE_CHECKING

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._base.wording import counted, excerpt
from cladeweave._prepare.names.marks import remove_copy_marks, remove_marks, without_marks
from cladeweave._prepare.names.spelling import fold
from cladeweave._prepare.names.time_limit import processor_time_limit
from cladeweave._read.files.tables import Table
from cladeweave._read.raw_trees import RawTrees

if TYPE_CHECKING:
    from cladeweave._prepare.names.checklist import AcceptedNames

# Open Tree's name for a node that is no taxon holds the ids of two taxa below it.
_UNNAMED_NODE = re.compile(r"mrcaott[0-9]+ott[0-9]+")
_SECONDS, _SECONDS_FOR_A_LABEL = 1.0, 1e-4
_WITH_SAMPLES = ("individuals", "paralogs")


class Renamer:
    def __init__(self, settings: Settings, synonyms: Table | None, remarks: Remarks) -> None:
        self.settings, self.remarks = settings, remarks
        self._checklists: list[tuple[str, AcceptedNames]] = []
        """With their paths. They apply after the table of `synonyms`."""
        self.from_list: dict[str, str] = {}
        """The names that tips have taken from `species_list`, by key. They apply last."""
        self.kept_apart: set[str] = set()
        """The keys that `synonyms` writes in several ways, for several groups."""
        self.exact = settings.exact_names
        self.pattern = re.compile(settings.label_pattern) if settings.label_pattern else None
        self.synonyms, self._is_checklist = synonyms, False
        self._accepted: dict[str, str] | None = None if synonyms else {}

    def keys(self, names: list[str]) -> list[str]:
        return names if self.exact else fold(names)

    def add_checklist(self, path: str, names: AcceptedNames) -> None:
        self._checklists.append((path, names))

    def warn_of_unsettled(self, names: list[str]) -> None:
        """Of those that a checklist calls synonyms, and did not rename."""
        for path, (_, unsettled) in self._checklists:
            pairs = zip(names, self.keys(names), strict=True) if unsettled else ()
            if found := {name: unsettled[key] for name, key in pairs if key in unsettled}:
                self.remarks.names += [(n, n, "a synonym of no single name") for n in found]
                self.remarks.log.warn(
                    "{path} gives no single accepted name for {names:synonym}, so nothing was "
                    "renamed there: {names:some;}. Settle each in a table of synonyms.",
                    path=path,
                    names=sorted(f"{n} ({' or '.join(own) or 'none'})" for n, own in found.items()),
                )

    def extract(self, label: str) -> str | None:
        """The pattern's group in a label as written, or else with its blanks in the other form."""
        if self.pattern is None:
            return label
        for form in [label] if self.exact else _forms(label):
            match = self.pattern.search(form)
            if match and match[1] and match[1].strip():
                node = _UNNAMED_NODE.search(form) if "mrcaott" in form else None
                is_part = node and node.start() <= match.start(1) and match.end(1) <= node.end()
                return node[0] if node and is_part else match[1]
        return None

    def _extract_all(self, labels: list[str]) -> list[str | None]:
        found: list[str | None] = []
        try:
            with processor_time_limit(_SECONDS + _SECONDS_FOR_A_LABEL * len(labels)):
                found += map(self.extract, labels)
        except TimeoutError:
            label = labels[min(len(found), len(labels) - 1)]
            raise InputError(
                f"label_pattern takes too long on {excerpt(label)}. A repeat within a "
                "repeat, as in (\\w+_?)+, has too many ways to fail: write it as one, such as \\w+."
            ) from None
        return found

    def rename_trees(self, raw: RawTrees, other_labels: list[str]) -> list[str]:
        """The new text of each label; `raw.labels` itself if nothing changes."""
        names, log = raw.labels, self.remarks.log
        if self.pattern is not None:
            names = [name or "" for name in self._extract_all(raw.labels)]
            if "" in names:
                label = names.index("")
                raise InputError(
                    f"{raw.node_place(raw.forest.species.index(label))}: label_pattern does not "
                    f"match {excerpt(raw.labels[label])} ({counted(names.count(''), 'label')} in "
                    "all). Widen the pattern or correct the label."
                )
            self.remarks.counts["label_pattern"] = sum(map(ne, names, raw.labels))
        accepted = self._read_synonyms(names, other_labels)
        if not self.exact:
            names = remove_copy_marks(remove_marks(raw, names, accepted, log), accepted, log)
        renamed = self.apply_synonyms(names)
        if self.synonyms:
            self.remarks.counts["synonyms"] = sum(map(ne, names, renamed))
        self.warn_of_unsettled(renamed)
        if (
            self.synonyms
            and not self._is_checklist
            and accepted.keys().isdisjoint(self.keys(names))
        ):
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
        pairs = zip(self._extract_all(labels), labels, strict=True)
        extracted = self.apply_synonyms([name or label for name, label in pairs])
        known = set(self.keys(tree_names))
        return max(extracted, as_written, key=lambda n: len(known.intersection(self.keys(n))))

    def apply_synonyms(self, names: list[str]) -> list[str]:
        own = self._read_synonyms(names, [])
        checklists = [checklist.single for _, checklist in self._checklists]
        for accepted in filter(None, (own, *checklists, self.from_list)):
            names = list(map(accepted.get, self.keys(names), names))
        return names

    def _read_synonyms(self, names: list[str], other_labels: list[str]) -> dict[str, str]:
        """Read when the first names are at hand, which show how the table is laid out."""
        if self._accepted is None and self.synonyms:
            from cladeweave._prepare.names.synonym_table import SynonymTable

            table = SynonymTable(self.synonyms, names, other_labels, self.keys, self.remarks.log)
            choice = self.settings.synonym_columns
            if checklist := None if choice else table.as_checklist():
                self._checklists.insert(0, (self.synonyms.path, checklist))
                self._accepted, self._is_checklist = {}, True
                return {}
            self._accepted = table.accepted_names(choice)
            self.kept_apart = table.kept_apart
            table.warn_of_unmapped(self._accepted, self.settings.duplicates in _WITH_SAMPLES)
        return self._accepted or {}


def _forms(label: str) -> Iterator[str]:
    yield label
    for text in (label, without_marks(label)):
        yield from (text, text.replace(" ", "_"), text.replace("_", " "))
