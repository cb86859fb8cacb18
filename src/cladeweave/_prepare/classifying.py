"""The part of the taxonomy, of the list and of the genera in names, once the trees are named."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from cladeweave._base.remarks import Log, Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.taxonomy.classification import (
    Classification,
    Fitting,
    empty_classification,
)
from cladeweave._prepare.taxonomy.genera import add_by_genus, genera_of, genus_of
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._read.tables.ranks import without_prefix

if TYPE_CHECKING:
    from cladeweave._prepare.taxonomy.file import TaxonomyFile


def fitted_taxonomy(
    file: TaxonomyFile | None,
    index: NameIndex,
    lineages: dict[str, list[str]] | None,
    genera_at_tips: list[str],
    trees_have_taxa: bool,
    settings: Settings,
    remarks: Remarks,
) -> Taxonomy | None:
    """With the `lineages` of a list, every species is classified, if only by its own name."""
    given = file.classification(index, remarks.log) if file else empty_classification()
    is_used = settings.taxonomy_species == "used"
    if lineages is not None:
        add_by_genus(given, _unclassified(given, index), lineages, new_genera=True)
        is_used = True
    elif given.ends_at_genera and _classifies_by_genus(given, index):
        add_by_genus(given, _unclassified(given, index), {}, new_genera=False)
        is_used = True
    if genera_at_tips:
        genera = {genus.lower() for genus in genera_at_tips}
        members = [n for n in _unclassified(given, index) if genus_of(n).lower() in genera]
        add_by_genus(given, members, {}, new_genera=True)
    taxonomy = Fitting(given, index, remarks).taxonomy(
        is_used, settings.nested_taxa, trees_have_taxa
    )
    if file and taxonomy is None:
        remarks.log.warn(
            "the taxonomy has no part in the result: {path} places no species of the trees. Check "
            "that both write names in the same way, or set label_pattern.",
            path=file.source.path,
        )
    return taxonomy


def _unclassified(given: Classification, index: NameIndex) -> list[str]:
    known = set(index.find(index.renamed(given.names + [name for name, _ in given.aliases])))
    return [name for number, name in enumerate(index.names) if number not in known]


def _classifies_by_genus(given: Classification, index: NameIndex) -> bool:
    """Whether more of the trees' names begin with one of its taxa than are one."""
    taxa = set(index.renamer.keys(given.names))
    by_genus = sum(map(taxa.__contains__, index.renamer.keys(genera_of(index.names))))
    return by_genus > index.count_known(given.names)


def warn_of_genera_at_tips(genera: list[str], log: Log) -> None:
    log.warn(
        "leaves of the trees are genera whose species are leaves too: {genera:some}. Each counts "
        "as a species of its own, and may be placed far from its members. To let it stand for "
        "them, set nested_taxa.",
        genera=genera,
    )


class RootingGuide:
    """The taxonomy on the species of the trees, for the roots. It is fitted only if they ask."""

    def __init__(self, file: TaxonomyFile, names: list[str], renamer: Renamer) -> None:
        self.file, self.names, self.renamer = file, names, renamer

    @cached_property
    def taxonomy(self) -> Taxonomy | None:
        settings = self.file.settings._replace(taxonomy_species="used", nested_taxa=False)
        index = NameIndex(list(self.names), self.renamer)
        return fitted_taxonomy(self.file, index, None, [], False, settings, Remarks())

    def members(self, name: str) -> list[int]:
        """The species of the highest taxon of that name."""
        if (taxonomy := self.taxonomy) is None:
            return []
        key, *keys = self.renamer.keys(list(map(without_prefix, [name, *taxonomy.taxa])))
        if key not in keys:
            return []
        node = taxonomy.nodes[keys.index(key)]
        below = taxonomy.tree.species[node : taxonomy.tree.subtree_ends()[node]]
        return [species for species in below if species >= 0]
