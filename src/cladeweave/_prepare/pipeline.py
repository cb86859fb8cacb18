"""From sources and settings to a collection: reading, naming and shaping, in that order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.inner_taxa import InnerTaxa, refuse_other_settings
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.naming import name_species, warn_of_likely_mistakes
from cladeweave._prepare.reading import Reading
from cladeweave._prepare.reference import prepare_reference
from cladeweave._prepare.shaping import shape_trees
from cladeweave._prepare.taxonomy.matching import NameIndex, warn_of_taxa_at_tips
from cladeweave._prepare.taxonomy.numbering import inverse, names_of
from cladeweave._prepare.taxonomy.tree import Taxonomy, prepare_taxonomy
from cladeweave._prepare.weights import tree_weights
from cladeweave._read.catalog import Catalog, InputFile
from cladeweave._read.files.finding import Source
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.reader import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.components import find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_INTS, Profile

if TYPE_CHECKING:
    from cladeweave._prepare.characters import Characters
    from cladeweave._prepare.taxonomy.file import TaxonomyFile


def prepare(
    trees: Sequence[object],
    settings: Settings,
    root: str = "",
    paths_only: bool = True,
    checksums: bool = False,
) -> Collection:
    """Read and prepare the input. Relative paths start from `root`."""
    if settings.nested_taxa and settings.duplicates in ("paralogs", "individuals"):
        raise InputError(
            f"duplicates={settings.duplicates} cannot be used with nested_taxa: the inner nodes of "
            "such trees are no taxa. Leave out one of the two."
        )
    return _Preparation(Reading(settings, Remarks(), root, paths_only, checksums)).run(trees)


class _Preparation:
    def __init__(self, reading: Reading) -> None:
        self.reading, self.settings, self.remarks = reading, reading.settings, reading.remarks
        self.renamer = Renamer(self.settings, reading.table("synonyms", self.settings.synonyms))
        self.weight_table = reading.table("weights", self.settings.weights)
        self.taxonomy_file: TaxonomyFile | None = None
        self.characters: Characters | None = None
        if self.settings.taxonomy is not None:
            from cladeweave._prepare.taxonomy import file

            self.taxonomy_file = file.TaxonomyFile(reading)
        if self.settings.characters is not None:
            from cladeweave._prepare import characters

            self.characters = characters.Characters(reading)
        self.reference: RawTrees | None = None
        if self.settings.reference is not None:
            source = reading.source("reference", self.settings.reference)
            self.reference = reading.single_tree("reference", source, NewickParser())
        self.names: list[str] = []
        self.inner: InnerTaxa | None = None
        self.taxonomy: Taxonomy | None = None

    def run(self, trees: Sequence[object]) -> Collection:
        raw, shaped = None, Profile(Forest(arrays.ints(1, 0), NO_INTS, NO_INTS, 0))
        if trees or self.characters is None:
            raw, shaped = self._read_trees(self.reading.find(trees))
        elif self.settings.outgroup is not None:
            self.remarks.warnings.append(
                "outgroup has no effect on characters, in which 0 is always the ancestral state. "
                "Recode any column in which the outgroup has 1."
            )
        if self.characters is not None:
            index = NameIndex(self.names, self.renamer)
            shaped = self.characters.add_to(shaped, raw.first_tree[-1] if raw else 0, index)
        catalog = self._catalog(raw, shaped.read_as)
        shaped = shaped._replace(
            weights=tree_weights(self.weight_table, catalog, raw, self.remarks)
        )
        del raw

        # Numbering the species by first appearance keeps neighbours close in memory.
        shaped, species = shaped.take(arrays.count(0, shaped.forest.tree_count))
        forest, names = shaped.forest, shaped.names
        if self.taxonomy is not None:
            species = arrays.joined(species, names_of(self.taxonomy.tree))
            tree = self.taxonomy.tree.relabel(inverse(species, len(self.names)), len(species))
            self.taxonomy = self.taxonomy._replace(tree=tree)
            names += map(self.names.__getitem__, species[len(names) :])
        self.names = names
        tip_count, index = forest.species_count, NameIndex(names, self.renamer)
        tips = names[:tip_count] if self.taxonomy else names
        warn_of_likely_mistakes(forest, tips, catalog, self.settings, self.remarks)

        nested = False
        if self.inner is not None and self.inner.labels:
            if nested := self.settings.nested_taxa:
                shaped = self.inner.attach(shaped, index, catalog)
            else:
                warn_of_taxa_at_tips(self.inner.tips_among(index), self.remarks.warnings)
        taxonomy, remarks = self._fit_taxonomy(shaped.forest, index, nested), self.remarks
        nested = nested or (taxonomy is not None and max(taxonomy.numbers, default=-1) >= 0)
        reference, prune = None, self.settings.duplicates == "prune"
        if (given := self.reference) is not None:
            reference = prepare_reference(given, names, tip_count, self.renamer, prune, remarks)
        collection = Collection(
            shaped, find_components(shaped.forest), catalog, self.settings, taxonomy,
            remarks.warnings, remarks.notes, sorted(remarks.names), reference, nested,
        )  # fmt: skip
        if nested:
            refuse_other_settings(collection)
        return collection

    def _read_trees(self, sources: list[Source]) -> tuple[RawTrees, Profile]:
        settings, remarks = self.settings, self.remarks
        raw = self.reading.trees(sources)
        # A tree that is taken whole has a say in how species are spelt, like any other.
        is_whole = settings.taxonomy_species == "all" and not settings.nested_taxa
        whole = self.taxonomy_file.tree if self.taxonomy_file and is_whole else None
        named = name_species(raw, whole, self.renamer, settings, remarks)
        shaped = shape_trees(raw, named, self.renamer, settings, remarks)
        self.names, self.inner = named.names, InnerTaxa(raw)
        if whole is not None:
            species, prune = (
                named.species_of_label[len(raw.labels) :],
                settings.duplicates == "prune",
            )
            self.taxonomy = prepare_taxonomy(whole, species, self.names, prune, remarks.warnings)
        if settings.nested_taxa and self.inner.labels:
            self.inner.follow(raw, named.forest, shaped, remarks)
        return raw, shaped

    def _catalog(self, raw: RawTrees | None, read_as: Ints) -> Catalog:
        documents, first_tree = (raw.documents, raw.first_tree) if raw else ([], [0])
        files = [InputFile(d.path, d.name, "trees", d.sha256, d.earlier_trees) for d in documents]
        if self.characters is not None:
            files.append(self.characters.file)
            first_tree = [*first_tree, first_tree[-1] + len(self.characters.file.tree_names)]
        files += [file for file in self.reading.other_files if file.role != "characters"]
        return Catalog(files, first_tree, read_as, dict(self.remarks.actions))

    def _fit_taxonomy(self, forest: Forest, index: NameIndex, nested: bool) -> Taxonomy | None:
        if self.taxonomy_file is None:
            return None
        from cladeweave._prepare.taxonomy.file import tell_of_coverage

        taxonomy = self.taxonomy or self.taxonomy_file.fit(index, nested)
        if taxonomy is not None:
            is_plain_tree = taxonomy is self.taxonomy
            tell_of_coverage(taxonomy, forest, self.names, is_plain_tree, self.remarks)
        return taxonomy
