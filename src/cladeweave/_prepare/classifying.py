"""The part of the taxonomy, of the list and of the genera in names, once the trees are named."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from cladeweave._base.remarks import Log, Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.taxonomy.classification import Fitting, empty_classification
from cladeweave._prepare.taxonomy.genera import Classifier
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._prepare.taxonomy.other_genera import OtherGenera
from cladeweave._prepare.taxonomy.surroundings import Surroundings
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._read.tables.ranks import without_prefix

if TYPE_CHECKING:
    from cladeweave._prepare.species_list import Listed
    from cladeweave._prepare.taxonomy.file import TaxonomyFile


class Classifying:
    """The taxonomy, if any, with the names of the index that it lacks and that can be added."""

    def __init__(
        self, file: TaxonomyFile | None, index: NameIndex, settings: Settings, remarks: Remarks
    ) -> None:
        self.file, self.index, self.settings, self.remarks = file, index, settings, remarks
        given = file.classification(index, remarks.log) if file else empty_classification()
        self.fitting = Fitting(given, index, remarks)
        self.classifier = Classifier(self.fitting)
        self.beside: dict[str, str] = {}
        """For some listed names, the species or the relative that places them."""
        self.is_used = settings.taxonomy_species == "used"

    def add_trees(self, genera_at_tips: list[str]) -> None:
        """Without a list, a genus counts only where the taxonomy or a tip ends at it."""
        classifier = self.classifier
        if self.fitting.given.ends_at_genera and self._classifies_by_genus():
            classifier.add_by_genus(classifier.loose, new_genera=False)
            self.is_used = True
        if genera := {genus.lower() for genus in genera_at_tips}:
            members = [n for n in classifier.loose if classifier.genera[n].lower() in genera]
            classifier.add_by_genus(members, new_genera=True)
            classifier.add_higher_taxa(classifier.loose, len(self.index.names))
        lacking = {number for number in classifier.loose if number not in classifier.taxon_of}
        for number, species in classifier.add_by_species().items() if classifier.loose else ():
            if number in lacking:
                self.remarks.names.append(
                    (species, self.index.names[number], "its name in taxonomy")
                )

    def add_list(self, listed: Listed, trees: Surroundings) -> None:
        """Every name is classified, if only by its own parts."""
        classifier, names, self.is_used = self.classifier, self.index.names, True
        genera, new = classifier.genera, list(range(listed.in_trees, len(names)))
        classifier.add_lineages(listed.lineages)
        # The tips of a genus that gains species may belong to another genus of that name.
        gaining = {number: listed.lineages[number] for number in new if number in listed.lineages}
        doubtful = []
        if homonyms := classifier.doubtful_genera(gaining, trees):
            loose = (n for n in range(listed.in_trees) if n not in classifier.taxon_of)
            doubtful = [tip for tip in loose if genera[tip].lower() in homonyms]
        classifier.add_by_genus(sorted(set(classifier.loose).difference(doubtful)), new_genera=True)
        classifier.add_homonyms(doubtful, trees)
        classifier.add_higher_taxa([n for n, g in enumerate(genera) if not g], listed.in_trees)
        classifier.add_named_clades(new, trees)
        for number, species in classifier.add_by_species().items():
            if number >= listed.in_trees and (name := names[number]) in listed.inexact:
                self.beside[name] = species
                self.remarks.names.append((name, name, "placed with its species"))
        absent = [number for number in new if names[number] not in listed.inexact]
        self._follow_families({n: gaining[n] for n in absent if n in gaining}, listed.in_trees)
        if not self.index.renamer.exact:
            OtherGenera(classifier, trees, listed.in_trees).warn(
                absent, set(listed.species), self.remarks
            )
        self._add_relatives({n: listed.relatives[n] for n in absent if n in listed.relatives})

    def taxonomy(self, trees_have_taxa: bool) -> Taxonomy | None:
        taxonomy = self.fitting.taxonomy(self.is_used, self.settings.nested_taxa, trees_have_taxa)
        if self.file and taxonomy is None:
            self.remarks.log.warn(
                "the taxonomy has no part in the result: {path} places no species of the trees. "
                "Check that both write names in the same way, or set label_pattern.",
                path=self.file.source.path,
            )
        return taxonomy

    def _classifies_by_genus(self) -> bool:
        """Whether more of the trees' names begin with one of its taxa than are one."""
        keys = self.index.renamer.keys
        taxa = set(keys(self.fitting.given.names))
        by_genus = sum(map(taxa.__contains__, keys(self.classifier.genera)))
        return by_genus > len(set(self.fitting.matched) - {-1})

    def _add_relatives(self, relatives: dict[int, list[str]]) -> None:
        unknown, written = [], list(set[str]().union(*relatives.values()))
        renamed = dict(zip(written, self.index.renamed(written), strict=True))
        for number, names in relatives.items():
            own = list(map(renamed.__getitem__, names))
            if taken := next((r for r in own if self.classifier.add_relative(number, r)), ""):
                self.beside[self.index.names[number]] = taken
            else:
                unknown.append(f"{own[0]} (for {self.index.names[number]})")
        if unknown:
            self.remarks.log.warn(
                "the trees lack {unknown:relative} that species_list names: {unknown:some}. Those "
                "species are placed by their own names.",
                unknown=unknown,
            )

    def _follow_families(self, lineages: dict[int, list[str]], in_trees: int) -> None:
        if kept := self.classifier.follow_families(lineages, in_trees):
            self.remarks.log.warn(
                "the genus of {found:listed species} is in another family than the listed one, and "
                "was followed: {found:some}. To overrule it, add a column genus.relative.",
                found=[f"{self.index.names[n]} ({family})" for n, family in kept.items()],
            )


def warn_of_genera_at_tips(genera: list[str], log: Log) -> None:
    log.warn(
        "leaves of the trees are genera whose species are leaves too: {genera:some}. Each counts "
        "as a species of its own, and may be placed far from its members. To let it stand for "
        "them, set nested_taxa.",
        about="names",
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
        classifying = Classifying(self.file, index, settings, Remarks())
        classifying.add_trees([])
        return classifying.taxonomy(trees_have_taxa=False)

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
