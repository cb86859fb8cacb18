"""From sources and settings to a collection: reading, naming and shaping, in that order."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cladeweave._base.errors import InputError
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.automatic import Automatic
from cladeweave._prepare.backbone import Backbone, read_backbone
from cladeweave._prepare.collection import Collection, SpeciesList
from cladeweave._prepare.diagnosis import Diagnosis
from cladeweave._prepare.filters.measures import root_to_tip_variances
from cladeweave._prepare.filters.other_inputs import without_names
from cladeweave._prepare.filters.removal import Filters
from cladeweave._prepare.groups import read_groups
from cladeweave._prepare.inner_taxa import InnerTaxa, refuse_other_settings
from cladeweave._prepare.loading import Input
from cladeweave._prepare.names.likely_mistakes import genera_at_tips
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.naming import name_species, warn_of_likely_mistakes
from cladeweave._prepare.reading import Reading
from cladeweave._prepare.reference import prepare_reference
from cladeweave._prepare.shaping import shape_trees
from cladeweave._prepare.taxonomy.matching import NameIndex, warn_of_taxa_at_tips
from cladeweave._prepare.taxonomy.numbering import names_of
from cladeweave._prepare.taxonomy.surroundings import Surroundings
from cladeweave._prepare.taxonomy.tree import Taxonomy, prepare_taxonomy
from cladeweave._prepare.weights import with_weights
from cladeweave._read.catalog import Catalog
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, inverse
from cladeweave._trees.components import find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_INTS, Profile
from cladeweave._trees.semi_labelled import without_inner_names

if TYPE_CHECKING:
    from cladeweave._prepare.characters import Characters
    from cladeweave._prepare.taxonomy.file import TaxonomyFile


def prepare(given: Input, settings: Settings) -> Collection:
    """Leaves the input as it is, so that it can be prepared again for another policy."""
    if settings.nested_taxa and settings.duplicates in ("paralogs", "individuals"):
        raise InputError(
            f"duplicates={settings.duplicates} cannot be used with nested_taxa: the inner nodes of "
            "such trees are no taxa. Leave out one of the two."
        )
    if settings.nested_taxa and settings.backbone is not None:
        raise InputError(
            "backbone cannot be used with nested_taxa: it binds species, and not higher taxa. "
            "Leave out one of the two, or give it as the first tree with on_conflict=ranked."
        )
    return _Preparation(Reading(given, settings)).run()


class _Preparation:
    def __init__(self, reading: Reading) -> None:
        self.reading, self.settings, self.remarks = reading, reading.settings, reading.remarks
        self.tables = reading.given.tables
        self.renamer = Renamer(self.settings, self.tables.get("synonyms"), self.remarks)
        self.list_table = self.tables.get("species_list")
        self.filters = Filters(reading)
        self.taxonomy_file: TaxonomyFile | None = None
        self.characters: Characters | None = None
        if open_tree := reading.given.open_trees.get("synonyms"):
            self.renamer.add_checklist("synonyms", open_tree.accepted_names(self.renamer.keys))
        if self.settings.taxonomy is not None:
            from cladeweave._prepare.taxonomy import file

            self.taxonomy_file = file.TaxonomyFile(reading)
            self.taxonomy_file.give_synonyms(self.renamer)
        if self.settings.characters is not None:
            from cladeweave._prepare import characters

            self.characters = characters.Characters(reading)
        self.reference: RawTrees | None = None
        if self.settings.reference is not None:
            self.reference = reading.single_tree("reference", NewickParser())
        self.backbone: Backbone | None = None
        self.names: list[str] = []
        self.automatic = Automatic(self.settings, Diagnosis("studies", "there are only characters"))
        self.inner: InnerTaxa | None = None
        self.surroundings = Surroundings(Forest(arrays.ints(1, 0), NO_INTS, NO_INTS, 0), [])
        self.taxonomy: Taxonomy | None = None

    def run(self) -> Collection:
        raw, shaped = None, Profile(Forest(arrays.ints(1, 0), NO_INTS, NO_INTS, 0))
        if self.reading.given.trees:
            raw, shaped = self._read_trees()
        else:
            self.automatic.choose_for_characters()
        if not raw and self.settings.outgroup is not None:
            self.remarks.log.warn(
                "outgroup has no effect on characters, in which 0 is always the ancestral state. "
                "Recode any column in which the outgroup has 1."
            )
        if self.characters is not None:
            index = NameIndex(self.names, self.renamer)
            shaped = self.characters.add_to(shaped, raw.first_tree[-1] if raw else 0, index)
            shaped = self._without_excluded(shaped, index)
        if not raw:
            self._read_backbone(self.names)
        catalog = self._catalog(raw, shaped.read_as)
        of_characters = self.characters.weights if self.characters else {}
        table = self.tables.get("weights")
        shaped = with_weights(shaped, table, catalog, raw, of_characters, self.remarks)
        del raw

        screening = self.filters.screening
        is_as_screened = screening.unscreened and screening.unscreened.forest is shaped.forest
        # Numbering the species by first appearance keeps neighbours close in memory.
        shaped, species = shaped.take(arrays.count(0, shaped.forest.tree_count))
        forest, names = shaped.forest, shaped.names
        variances = root_to_tip_variances(forest, shaped.lengths)
        if self.backbone is not None:
            excluded = self.filters.excluded_species(NameIndex(self.names, self.renamer))
            self.backbone, species = self.backbone.numbered(species, excluded, self.names)
            if self.automatic.settings.policy.is_for_genes:
                self.backbone = self.backbone.among_genes()
        tip_count = len(species)
        if self.taxonomy is not None:
            species = arrays.joined(species, names_of(self.taxonomy.tree))
            tree = self.taxonomy.tree.relabel(inverse(species, len(self.names)), len(species))
            self.taxonomy = self.taxonomy._replace(tree=tree)
        names += map(self.names.__getitem__, species[len(names) :])
        if self.list_table:
            self.surroundings.renumber(inverse(species, len(self.names)), len(species))
        self.names = names
        index = NameIndex(names, self.renamer)
        tips = names[:tip_count] if self.taxonomy else names
        warn_of_likely_mistakes(forest, tips, catalog, self.settings, self.remarks)

        nested = False
        if self.inner is not None and self.inner.labels:
            if nested := self.settings.nested_taxa:
                shaped = self.inner.attach(shaped, index, catalog)
            else:
                warn_of_taxa_at_tips(self.inner.tips_among(index), self.remarks.log)
        taxonomy, listed = self._classify(shaped.forest, index, nested)
        if self.settings.exclude is not None:
            excluded = self.filters.excluded_species(NameIndex(names, self.renamer))
            shaped, taxonomy, listed = without_names(excluded, shaped, taxonomy, listed)
            names = shaped.names
            self.filters.tell()
        remarks = self.remarks
        nested = nested or (taxonomy is not None and max(taxonomy.numbers, default=-1) >= 0)
        reference, prune = None, self.settings.duplicates == "prune"
        if (given := self.reference) is not None:
            reference = prepare_reference(
                given, names, forest.species_count, self.renamer, prune, remarks
            )
        table = self.tables.get("groups")
        groups = read_groups(table, NameIndex(names, self.renamer), remarks) if table else {}
        screening = self.filters.screening._replace(root_to_tip_variance=variances)
        if is_as_screened and not nested:
            screening = screening._replace(unscreened=None)
        collection = Collection(
            shaped, find_components(shaped.forest), catalog, self.automatic.settings, taxonomy,
            (), sorted(remarks.names), reference, nested, listed,
            screening, groups, dict(remarks.counts),
            self.automatic.diagnosis, self.automatic.chosen, self.backbone,
        )  # fmt: skip
        if nested:
            refuse_other_settings(collection, remarks.log)
        return collection._replace(remarks=tuple(remarks.log))

    def _read_trees(self) -> tuple[RawTrees, Profile]:
        settings, remarks = self.settings, self.remarks
        raw = self.reading.trees()
        # A tree that is taken whole has a say in how species are spelt, like any other.
        is_whole = settings.taxonomy_species == "all" and not (
            settings.nested_taxa or self.list_table
        )
        whole = self.taxonomy_file.tree if self.taxonomy_file and is_whole else None
        named = name_species(raw, whole, self.renamer, settings, remarks)
        guide = None
        if self.taxonomy_file is not None:
            from cladeweave._prepare.classifying import RootingGuide

            guide = RootingGuide(self.taxonomy_file, named.names, self.renamer)
        self._read_backbone(named.names)
        shaped, self.automatic = shape_trees(
            self.reading, raw, named, self.renamer, guide, self.filters, self.backbone
        )
        self.inner = InnerTaxa(raw)
        if self.list_table:
            self.surroundings = Surroundings(named.forest, self.inner.on_nodes())
        if whole is not None:
            species, prune = (
                named.species_of_label[len(raw.labels) :],
                settings.duplicates == "prune",
            )
            self.taxonomy = prepare_taxonomy(whole, species, self.names, prune, remarks.log)
        if settings.nested_taxa and self.inner.labels:
            self.inner.follow(raw, named.forest, shaped, remarks)
        return raw, shaped

    def _read_backbone(self, names: list[str]) -> None:
        """`self.names` become these, and then any that only the backbone has."""
        self.names = names
        if self.settings.backbone is not None:
            raw = self.reading.single_tree("backbone", NewickParser(True))
            self.backbone, self.names = read_backbone(
                raw, names, self.renamer, self.settings, self.remarks
            )

    def _without_excluded(self, trees: Profile, index: NameIndex) -> Profile:
        """For the columns of a matrix, which join the trees after those were filtered."""
        if self.settings.exclude is None:
            return trees
        keep = arrays.ints(len(index.names), 1)
        arrays.mark(keep, self.filters.excluded_species(index), 0)
        return trees.restricted_to_species(keep).without_empty_trees()

    def _catalog(self, raw: RawTrees | None, read_as: Ints) -> Catalog:
        documents, first_tree = (raw.documents, raw.first_tree) if raw else ([], [0])
        files = [document.input_file("trees") for document in documents]
        if self.characters is not None:
            files.append(self.characters.file)
            first_tree = [*first_tree, first_tree[-1] + len(self.characters.file.tree_names)]
        files += [file for file in self.reading.other_files if file.role != "characters"]
        return Catalog(files, first_tree, read_as, dict(self.remarks.actions))

    def _classify(
        self, forest: Forest, index: NameIndex, nested: bool
    ) -> tuple[Taxonomy | None, SpeciesList | None]:
        settings, remarks, file = self.settings, self.remarks, self.taxonomy_file
        genera = genera_at_tips(without_inner_names(forest), self.names[: forest.species_count])
        if not (file or genera or self.list_table):
            return None, None
        from cladeweave._prepare import classifying, species_list
        from cladeweave._prepare.taxonomy.file import tell_of_coverage

        if genera and not settings.nested_taxa:
            classifying.warn_of_genera_at_tips(genera, remarks.log)
        genera = genera if settings.nested_taxa else []
        listed = self.list_table and species_list.Listed(self.list_table, index, remarks)
        taxonomy = self.taxonomy
        if listed:
            classes = classifying.Classifying(file, index, settings, remarks)
            classes.add_list(listed, self.surroundings)
            taxonomy, is_listed = classes.taxonomy(nested), arrays.ints(len(self.names), 0)
            arrays.mark(is_listed, listed.species)
            beside, inexact = classes.beside, frozenset(listed.inexact)
            own = SpeciesList(is_listed, taxonomy, inexact, beside)
            return taxonomy if file or genera else None, own
        if taxonomy is None and (file or genera):
            classes = classifying.Classifying(file, index, settings, remarks)
            classes.add_trees(genera)
            taxonomy = classes.taxonomy(nested)
        if file and taxonomy:
            tell_of_coverage(taxonomy, forest, self.names, taxonomy is self.taxonomy, remarks)
        return taxonomy, None
