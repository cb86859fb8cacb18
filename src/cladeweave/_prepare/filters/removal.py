"""The settings `exclude`, `outliers` and `min_species`, which act in that order, before rooting."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import ceil

from cladeweave._base.errors import InputError
from cladeweave._base.wording import some_of
from cladeweave._prepare.collection import Screening
from cladeweave._prepare.filters.measures import mean_support
from cladeweave._prepare.reading import Reading
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._read.catalog import Catalog
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.profile import NO_INTS, Profile


class Filters:
    """A tree that is left out stays in its place, empty, so trees keep their numbers as read."""

    def __init__(self, reading: Reading) -> None:
        self.settings, self.remarks = reading.settings, reading.remarks
        self.screening = Screening()
        self._unmatched: dict[str, None] = {}
        self._entries, self._table = reading.given.excluded, reading.given.tables.get("exclude")

    def apply(self, trees: Profile, raw: RawTrees, index: NameIndex) -> Profile:
        files = [document.input_file("trees") for document in raw.documents]
        catalog, given = Catalog(files, raw.first_tree, NO_INTS, {}), trees.forest
        self._update(mean_support=mean_support(given, trees.support))
        if self.settings.exclude is not None:
            trees = self._without_excluded(trees, catalog, index)
        before = trees.forest
        if self.settings.outliers == "drop":
            trees = self._without_outliers(trees)
        else:
            self._update(unscreened=trees)
        if self.settings.min_species not in (0, "0%"):
            trees = self._without_small(trees)
        if given.node_count and not trees.forest.node_count:
            raise InputError("no tree is left. Check exclude, min_species and outliers.")
        if trees.forest is not before:
            had, has = (arrays.tally(f.species, len(trees.names)) for f in (before, trees.forest))
            lost = sorted(
                name for name, a, b in zip(trees.names, had, has, strict=True) if a and not b
            )
            self.remarks.names += [(name, name, "in no tree that was kept") for name in lost]
            if lost:
                self.remarks.log.warn(
                    "min_species and outliers left {lost:species} in no tree: {lost:some}.",
                    lost=lost,
                )
        return trees

    def excluded_species(self, index: NameIndex) -> Ints:
        """Among the names of the index, which may by now hold those of other inputs."""
        if self._table is not None:
            self._read_list(index, {})
        numbers = index.find(index.renamed(self._entries)) if self._entries else NO_INTS
        written = index.find(self._entries)
        found = arrays.ints(0, 0)
        for entry, number in zip(self._entries, map(max, numbers, written), strict=True):
            if number >= 0:
                found.append(number)
                self._unmatched.pop(entry, None)
        names = {*self.screening.excluded_species, *map(index.names.__getitem__, found)}
        self._update(excluded_species=tuple(sorted(names)))
        return found

    def tell(self) -> None:
        """Once every input has been held against `exclude`."""
        names = self.screening.excluded_species
        self.remarks.names += [(name, name, "excluded") for name in names]
        if names:
            self.remarks.log.note("excluded {names:species}: {names:some}.", names=names)
        if unmatched := list(self._unmatched):
            self.remarks.log.warn(
                "exclude names {unmatched:some quoted}, which is no file, species or tree of the "
                "input. Check the spelling against species.tsv and trees.tsv.",
                unmatched=unmatched,
            )

    def _update(self, **fields: object) -> None:
        self.screening = self.screening._replace(**fields)  # type: ignore[arg-type]

    def _read_list(self, index: NameIndex, trees_named: dict[str, list[int]]) -> None:
        from cladeweave._read.tables.lists import listed_names

        def count_known(texts: list[str]) -> int:
            return index.count_known(texts) + len(trees_named.keys() & texts)

        assert self._table is not None
        self._entries, self._table = listed_names(self._table, count_known, self.remarks), None
        self._unmatched = dict.fromkeys(self._entries)

    def _without_excluded(self, trees: Profile, catalog: Catalog, index: NameIndex) -> Profile:
        trees_named: dict[str, list[int]] = {}
        for read in range(trees.forest.tree_count):
            file = catalog.files[catalog.file_of(read)]
            for name in {
                catalog.id_as_read(read),
                catalog.name_as_read(read),
                file.name,
                file.path,
            }:
                trees_named.setdefault(name, []).append(read)
        if self._table is not None:
            self._read_list(index, trees_named)
        elif index.count_known([whole := ",".join(self._entries)]):  # a name may hold a comma
            self._entries = [whole]
        self._entries = list(filter(None, map(str.strip, self._entries)))
        self._unmatched = {entry: None for entry in self._entries if entry not in trees_named}
        reads = {read for entry in self._entries for read in trees_named.get(entry, ())}
        trees = self._without_trees(trees, reads, "excluded")
        self._update(excluded_trees=len(reads))
        keep = arrays.ints(len(trees.names), 1)
        arrays.mark(keep, self.excluded_species(index), 0)
        return self._without_leaves(trees, arrays.gather(keep, trees.forest.species), "excluded")

    def _without_outliers(self, trees: Profile) -> Profile:
        from cladeweave._prepare.filters.outliers import find_outliers

        outliers, leaves = find_outliers(trees.forest, trees.lengths, trees.names)
        self._update(dropped=outliers)
        if not trees.lengths:
            self.remarks.log.warn(
                "outliers=drop can judge only the shapes of the trees, which have no branch "
                "lengths."
            )
        keep = arrays.ints(trees.forest.node_count, 1)
        arrays.mark(keep, leaves, 0)
        whole = {outlier.tree for outlier in outliers if not outlier.species}
        trees = self._without_leaves(trees, keep, "outlier")
        tips = {(o.tree, name) for o in outliers if o.tree not in whole for name in o.species}
        self.remarks.log.note(
            "outliers=drop left out {tree_count:whole tree}, and {tip_count:tip} of other trees. "
            "They are listed in outliers.tsv.",
            tree_count=len(whole),
            tip_count=len(tips),
        )
        return self._without_trees(trees, whole, "outlier")

    def _without_small(self, trees: Profile) -> Profile:
        start, species, least = trees.forest.start, trees.forest.species, self.settings.min_species
        if isinstance(least, str):
            least = ceil(Fraction(least.removesuffix("%")) * len(set(species) - {-1}) / 100)
        counts = (len(set(species[low:high]) - {-1}) for low, high in pairwise(start))
        small = [tree for tree, count in enumerate(counts) if 0 < count < least]
        self._update(small_trees=len(small), least_species=least)
        self.remarks.log.note(
            "min_species left out {tree_count:tree} with fewer than {least_species:,} species.",
            tree_count=len(small),
            least_species=least,
        )
        return self._without_trees(trees, small, f"fewer than {least:,} species")

    def _without_trees(self, trees: Profile, reads: Iterable[int], reason: str) -> Profile:
        keep = arrays.ints(trees.forest.tree_count, 1)
        for read in reads:
            keep[read] = 0
            self.remarks.actions[read].append(f"skipped: {reason}")
        return (
            trees.restricted(arrays.gather(keep, trees.forest.tree_of_nodes()))
            if 0 in keep
            else trees
        )

    def _without_leaves(self, trees: Profile, keep_nodes: Ints, reason: str) -> Profile:
        forest, lost = trees.forest, dict[int, set[str]]()
        tree_of = forest.tree_of_nodes()
        for leaf in arrays.indices_of(keep_nodes, 0):
            lost.setdefault(tree_of[leaf], set()).add(trees.names[forest.species[leaf]])
        trees = trees.restricted(keep_nodes) if lost else trees
        sizes = trees.forest.tree_sizes()
        for read, names in lost.items():
            self.remarks.actions[read].append(f"left out {some_of(sorted(names))} ({reason})")
            if not sizes[read]:
                self.remarks.actions[read].append("skipped: no species left")
        return trees
