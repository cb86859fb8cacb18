"""The second step: from labels as written to species."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.names import likely_mistakes
from cladeweave._prepare.names.affixes import warn_of_affixes
from cladeweave._prepare.names.marks import without_marks
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.names.spelling import number_distinct, unify
from cladeweave._read.catalog import Catalog
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import concatenate


class Named(NamedTuple):
    forest: Forest
    """The trees as written, on species."""
    species_of_label: Ints
    """The taxonomy's labels come last."""
    names: list[str]


def name_species(
    raw: RawTrees,
    raw_taxonomy: RawTrees | None,
    renamer: Renamer,
    settings: Settings,
    remarks: Remarks,
) -> Named:
    written, everything = raw.labels, raw.forest
    renamed = renamer.rename_trees(raw, raw_taxonomy.labels if raw_taxonomy else [])
    if raw_taxonomy is not None:
        written = written + raw_taxonomy.labels
        renamed = renamed + renamer.rename_taxonomy(raw_taxonomy.labels, renamed)
        shifted = raw_taxonomy.forest.relabel(arrays.count(len(raw.labels), len(written)), 0)
        everything = concatenate([raw.forest, shifted], len(written))
    all_distinct = renamed is raw.labels
    final = unify(
        everything, renamed, all_distinct, settings.exact_names, renamer.kept_apart, remarks.log
    )
    if final is raw.labels:
        return Named(raw.forest, arrays.count(0, len(final)), final)
    remarks.names += {
        (label, name, _relation(label, between, settings))
        for label, between, name in zip(written, renamed, final, strict=True)
        if label != name
    }
    species_of_label, names = number_distinct(final)
    return Named(raw.forest.relabel(species_of_label, len(names)), species_of_label, names)


def _relation(label: str, renamed: str, settings: Settings) -> str:
    if label == renamed:
        return "spelling"
    is_mark = not settings.label_pattern and without_marks(label) == renamed
    return "mark removed" if is_mark else "label_pattern or synonyms"


def warn_of_likely_mistakes(
    forest: Forest, names: list[str], catalog: Catalog, settings: Settings, remarks: Remarks
) -> None:
    if not settings.exact_names:
        likely_mistakes.warn_of_near_twins(forest, names, remarks)
        likely_mistakes.refuse_networks(forest, names, catalog)
    if forest.tree_count > 1:
        are_meant = settings.exact_names or settings.label_pattern is not None
        warn_of_affixes(forest, names, catalog, are_meant, remarks.log)
