"""The setting `characters`: the columns of a matrix join the trees, and rank after them."""

from __future__ import annotations

from array import array
from collections import Counter

from cladeweave._base.errors import InputError
from cladeweave._base.wording import excerpt, some_of
from cladeweave._prepare.reading import Reading, input_file
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._read.characters.columns import column_trees
from cladeweave._read.characters.formats import read_matrix
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import (
    AS_GIVEN,
    Profile,
    concatenate_edges,
)


class Characters:
    def __init__(self, reading: Reading) -> None:
        self.remarks = reading.remarks
        source = reading.given.sources["characters"]
        self.matrix = read_matrix(source, reading.settings.encoding, self.remarks.log)
        file = input_file(source, "characters")
        self.file = file._replace(tree_names=self.matrix.column_ids(file.name))
        reading.other_files.append(self.file)
        self.weights: dict[int, float] = {}
        """Those that the file gives, by the number of the column as a tree."""

    def add_to(self, trees: Profile, trees_read: int, index: NameIndex) -> Profile:
        self._turn_if_need_be(index)
        matrix, species = self.matrix, self._species(index)
        self.weights = {trees_read + i: w for i, w in enumerate(matrix.weights) if w != 1}
        self.remarks.log.note(
            "{path} was read as {species_count:species} by {character_count:character}"
            + (", with weights." if self.weights else "."),
            path=matrix.path,
            species_count=len(matrix.labels),
            character_count=len(matrix.headings),
        )
        cells = "".join(matrix.rows).encode()
        columns, used = column_trees(cells, species, len(index.names))
        if not (used or trees.read_as):
            raise InputError(f"{matrix.path} has no state but ?. Fill in 0 and 1.")
        self._tell_of_gaps(set(used), trees_read)

        reads = array("i", (trees_read + column for column in used))
        return _with_columns(trees, columns)._replace(
            roots=trees.roots + arrays.ints(len(used), AS_GIVEN),
            read_as=trees.read_as + reads,
            source=trees.source + reads,
            is_sampled=trees.is_sampled + arrays.ints(len(used), 0),
            names=index.names,
            outgroup=trees.outgroup + arrays.ints(len(index.names) - len(trees.outgroup), -1),
            samples=trees.samples and _with_columns(trees.samples, columns),
        )

    def _turn_if_need_be(self, index: NameIndex) -> None:
        matrix = self.matrix
        in_rows, in_columns = map(index.count_known, (matrix.labels, matrix.headings))
        if in_columns > in_rows or (matrix.may_be_turned and not in_rows and all(matrix.headings)):
            self.matrix = matrix.turned()
            self.file = self.file._replace(tree_names=self.matrix.column_ids(self.file.name))
            reason = "the trees' species" if in_columns else "its first title"
            self.remarks.log.warn(
                "{path} was turned round: by {reason}, its columns are the species. To read it as "
                "written, give the first column the title 'species' and check the names.",
                path=matrix.path,
                reason=reason,
            )

    def _species(self, index: NameIndex) -> arrays.Ints:
        labels = self.matrix.labels
        species = index.add(index.renamed(labels))
        for number, count in Counter(species).most_common(1):
            if count > 1:
                rows = [excerpt(a) for a, s in zip(labels, species, strict=True) if s == number]
                raise InputError(
                    f"{self.matrix.path}: the rows {some_of(rows, ' and ')} are one species. "
                    "Remove or rename all but one."
                )
        self.remarks.names += index.relations(labels, species)
        return species

    def _tell_of_gaps(self, used: set[int], trees_read: int) -> None:
        matrix, log = self.matrix, self.remarks.log
        empty = [column for column in range(len(matrix.headings)) if column not in used]
        for column in empty:
            self.remarks.actions[trees_read + column].append("skipped: every state is missing")
        if empty:
            ids = [self.file.tree_names[column] for column in empty]
            log.warn("skipped {ids:character} with no state: {ids:some}.", ids=ids)
        rows = zip(matrix.labels, matrix.rows, strict=True)
        if blank := [label for label, row in rows if not row.strip("?")]:
            log.warn(
                "{path} says nothing of {blank:species} with no state: {blank:some}.",
                path=matrix.path,
                blank=blank,
            )


def _with_columns(trees: Profile, columns: Forest) -> Profile:
    return trees.with_edges(*concatenate_edges([trees, Profile(columns)], columns.species_count))
