"""The setting `taxonomy`: telling its formats apart, and fitting it to the trees."""

from __future__ import annotations

import re

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log, Remarks
from cladeweave._base.wording import SHOWN
from cladeweave._build.buildst.expansion import higher_taxa
from cladeweave._prepare.names.checklist import checklist_in
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.names.spelling import fold
from cladeweave._prepare.reading import Reading, input_file
from cladeweave._prepare.taxonomy import ncbi
from cladeweave._prepare.taxonomy.classification import (
    Classification,
    classification_of_tree,
    dissolve_placeholders,
)
from cladeweave._prepare.taxonomy.lineages import classify
from cladeweave._prepare.taxonomy.matching import NameIndex, warn_of_taxa_at_tips
from cladeweave._prepare.taxonomy.tables import lineages_of_table
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._read.files.archives import is_archive, is_office_document, unpack
from cladeweave._read.files.decoding import NoTreesError, decode
from cladeweave._read.files.finding import read_bytes
from cladeweave._read.files.tables import CHECKLIST_FILE, Table, read_rows
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.raw_trees import RawTrees
from cladeweave._read.tables.scientific import species_of
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest

# A taxonomy that adds more species than this for each of the trees', and in all, is worth a word.
MANY_FOR_EACH, MANY = 10, 50
_HEAD = 1 << 16
_TREE = re.compile(rb"(?im)\A\s*[<{\[]|^\s*(?:\(|\[&|#\s*nexus|begin\s+trees)|\(\s*\(")


class TaxonomyFile:
    """What is taken from it depends on the names of the trees."""

    def __init__(self, reading: Reading) -> None:
        self.settings, self.remarks = reading.settings, reading.remarks
        self.source = reading.given.sources["taxonomy"]
        self.dump = reading.given.dump
        self.open_tree = reading.given.open_trees.get("taxonomy")
        self.tree: RawTrees | None = None
        self.table: Table | None = None
        if self.open_tree:
            return
        if not self.dump:
            if is_archive(self.source) and ncbi.holds_dump(self.source):
                self.dump = [self.source]
            elif self._is_tree():
                parser = NewickParser(keep_inner_labels=True)
                self.tree = reading.single_tree("taxonomy", parser)
                return
            else:
                self.table = self._read_table()
        for file in self.dump or [self.source]:
            reading.other_files.append(input_file(file, "taxonomy"))

    def give_synonyms(self, renamer: Renamer) -> None:
        if checklist := self.open_tree or (self.table and checklist_in(self.table)):
            renamer.add_checklist(self.source.path, checklist.accepted_names(renamer.keys))

    def classification(self, index: NameIndex, log: Log) -> Classification:
        settings = self.settings
        if self.tree is not None:
            return classification_of_tree(self.tree)
        if self.table is not None:
            lineages = lineages_of_table(self.table, index, settings.taxonomy_columns, log)
            return classify(lineages, log)
        if self.open_tree:
            given = self.open_tree.classification(index, log)
        else:
            has_list, names = settings.species_list is not None, index.names
            above = {species_of(names[place]) for place in index.outline.longer}
            above.update(index.outline.genera if has_list else ())
            given = ncbi.classification_of_dump(
                self.dump,
                NameIndex(sorted(above - {""}) + names, index.renamer),
                has_list or settings.taxonomy_species == "used",
            )
        dissolve_placeholders(given)
        return given

    def _read_table(self) -> Table:
        table = read_rows(self.source, self.settings.encoding, self.remarks.log, "\t,;|")
        if "\t|\t" in table.text[:_HEAD]:
            raise InputError(
                f"{table.path} looks like a part of NCBI's dump. Give the folder or archive that "
                f"holds both {ncbi.NODES} and {ncbi.NAMES}, under those names."
            )
        return table

    def _is_tree(self) -> bool:
        """What is no table is left to the reader of trees, which says what it is."""
        source = self.source
        if is_archive(source) and (files := unpack(source, Log())):
            source = next((file for file in files if CHECKLIST_FILE.search(file.path)), files[0])
        if is_office_document(raw := read_bytes(source)):
            return False
        try:
            # Only brackets and separators count here, so no code page need be guessed.
            head = decode(source.path, raw, self.settings.encoding or "latin-1")[0][:_HEAD].strip()
        except NoTreesError:
            return True
        return bool(_TREE.search(head)) or not re.search(rb'[\t,;|/>].*[^\s;]|" "', head)


def tell_of_coverage(
    taxonomy: Taxonomy, forest: Forest, names: list[str], is_plain_tree: bool, remarks: Remarks
) -> None:
    """Which of the trees' species the taxonomy lacks, and whether it swamps them."""
    tips = arrays.indices_of(higher_taxa(forest), 0)
    uses = arrays.tally(taxonomy.tree.species + taxonomy.numbers, len(names))
    unplaced = arrays.indices_of(arrays.gather(uses, tips), 0)
    missing = sorted(map(names.__getitem__, arrays.gather(tips, unplaced)))
    added = taxonomy.tree.leaf_count() - (len(tips) - len(missing))
    if missing:
        remarks.log.warn(
            "the taxonomy lacks {missing:species} of the trees: {missing:some}"
            + " (see names.tsv)" * (len(missing) > SHOWN)
            + ". Only the trees place them; if they have other names there, list them in synonyms.",
            about="names",
            missing=missing,
        )
        if len(missing) > SHOWN or not is_plain_tree:
            remarks.names += [(name, name, "not in the taxonomy") for name in missing]
    if missing and is_plain_tree:
        higher = set(fold(taxonomy.taxa))
        clashes = [name for name, key in zip(missing, fold(missing), strict=True) if key in higher]
        warn_of_taxa_at_tips(clashes, remarks.log)
    if added > max(MANY, MANY_FOR_EACH * len(tips)):
        remarks.log.warn(
            "the taxonomy adds {species_count:species} to the {tips:,} of the trees. To keep only "
            "those of the trees, set taxonomy_species to used.",
            species_count=added,
            tips=len(tips),
        )
