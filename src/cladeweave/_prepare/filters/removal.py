"""The settings `exclude`, `outliers` and `min_species`, which act in that order, before rooting."""

from __future__ import annotations

from fractions import Fraction
from itertools import compress, filterfalse, pairwise
from math import ceil

from cladeweave._base.errors import InputError
from cladeweave._base.wording import some_of
from cladeweave._prepare.collection import Screening
from cladeweave._prepare.filters.measures import FEWEST_TREES, mean_support
from cladeweave._prepare.reading import Reading
from cladeweave._prepare.roots.rooting import Rooting
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._read.catalog import Catalog
from cladeweave._read.formats.document import ROOTED
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_INTS, NO_REALS, Profile
from cladeweave._trees.reshape import suppress_unary

SEVERAL_TIPS = ("individuals", "paralogs")
"""The values of `duplicates` under which a label is a tip's own, and no name of its species."""


class Filters:
    """A tree that is left out stays in its place, empty, so trees keep their numbers as read."""

    def __init__(self, reading: Reading) -> None:
        self.settings, self.remarks = reading.settings, reading.remarks
        self.screening = Screening()
        self._unmatched: dict[str, None] = {}
        self._entries, self._table = reading.given.excluded, reading.given.tables.get("exclude")

    def apply(
        self, trees: Profile, raw: RawTrees, index: NameIndex, marks: bytearray, rooting: Rooting
    ) -> Profile:
        """`marks` say which trees have a root."""
        files = [document.input_file("trees") for document in raw.documents]
        catalog, given = Catalog(files, raw.first_tree, NO_INTS, {}), trees.forest
        self._update(mean_support=mean_support(given, trees.support))
        if index.names is not raw.labels:
            on_labels = suppress_unary(raw.forest, NO_REALS, NO_REALS)[0]
            self._update(written=Profile(on_labels, names=raw.labels))
        if self.settings.exclude is not None:
            trees = self._without_excluded(trees, catalog, index)
        before = trees.forest
        if self.settings.outliers == "drop":
            trees = self._without_outliers(trees, marks, rooting)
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
        elif self._is_one_name(whole := ",".join(self._entries), index):
            self._entries = [whole]
        self._entries = list(filter(None, map(str.strip, self._entries)))
        self._unmatched = {entry: None for entry in self._entries if entry not in trees_named}
        reads = {read for entry in self._entries for read in trees_named.get(entry, ())}
        self._update(excluded_trees=len(reads))
        keep = arrays.ints(len(trees.names), 1)
        individuals = self._individuals(trees, index)
        arrays.mark(keep, self.excluded_species(index), 0)
        keep_nodes = arrays.gather(keep, trees.forest.species)
        arrays.mark(keep_nodes, individuals, 0)
        rest = self._without(trees, keep_nodes, reads, "excluded")
        if (written := self.screening.written) and rest is not trees:
            self._update(written=written.restricted(keep_nodes))
        return rest

    def _is_one_name(self, text: str, index: NameIndex) -> bool:
        """A name may hold a comma. But `label_pattern` would find a species in a whole list too."""
        if self.settings.label_pattern and (written := self.screening.written):
            return max(NameIndex([*written.names, *index.names], index.renamer).find([text])) >= 0
        return index.count_known([text]) > 0

    def _individuals(self, trees: Profile, index: NameIndex) -> Ints:
        """The leaves of the entries that name one of several tips of a species, which stays."""
        found, written = arrays.ints(0, 0), self.screening.written
        if written is None:
            return found
        labels, species = written.forest.species, trees.forest.species
        of_label, of_species = Groups(labels, len(written.names)), Groups(species, len(trees.names))
        tree_of, entries = trees.forest.tree_of_nodes(), self._entries
        numbers = NameIndex(written.names, index.renamer).find(entries)
        named = []
        for entry, label, as_species in zip(entries, numbers, index.find(entries), strict=True):
            if label < 0 or as_species >= 0 or not (own := of_label.of(label)):
                continue
            tips = of_species.of(species[own[0]])
            meet = len(set(arrays.gather(tree_of, tips))) < len(tips)
            if len(own) < len(tips) and (meet or self.settings.duplicates in SEVERAL_TIPS):
                found += own
                named.append(entry)
                self._unmatched.pop(entry, None)
                self.remarks.names.append(
                    (written.names[label], trees.names[species[own[0]]], "excluded")
                )
        if named:
            self._entries = list(filterfalse(set(named).__contains__, entries))
            self._update(excluded_labels=tuple(sorted(named)))
            self.remarks.log.note(
                "excluded the tips with {labels:label}, but not the other tips of their species: "
                "{labels:some}.",
                labels=sorted(named),
            )
        return found

    def _without_outliers(self, trees: Profile, marks: bytearray, rooting: Rooting) -> Profile:
        from cladeweave._prepare.filters.outliers import find_outliers, judged_trees

        outliers, leaves = find_outliers(trees, self.screening.written)
        self._update(dropped=[outlier._replace(is_dropped=True) for outlier in outliers])
        stands_for = judged_trees(trees)
        self._warn_of_unjudged(trees.subset(arrays.ints_of(stands_for)))
        keep = arrays.ints(trees.forest.node_count, 1)
        arrays.mark(keep, leaves, 0)
        whole = {tree for own in outliers if not own.species for tree in stands_for[own.tree]}
        if rooting.policy == "error":
            rootless = _losing_outgroup(trees.forest, keep, rooting.outgroup.choices) - whole
            if rootless := {tree for tree in rootless if marks[tree] != ROOTED}:
                whole |= rootless
                self.remarks.log.warn(
                    "outliers=drop took the outgroup of {tree_count:tree}, and so the whole of "
                    "those. To keep the rest of them, set unrooted to auto.",
                    tree_count=len(rootless),
                )
        tips = {(o.tree, label) for o in outliers if o.tree not in whole for label in o.labels}
        self._update(dropped_trees=len(whole), dropped_tips=len(tips))
        self.remarks.log.note(
            "outliers=drop left out {tree_count:whole tree}, and {tip_count:tip} of other trees. "
            "They are listed in outliers.tsv.",
            tree_count=len(whole),
            tip_count=len(tips),
        )
        return self._without(trees, keep, whole, "outlier")

    def _warn_of_unjudged(self, trees: Profile) -> None:
        forest, log = trees.forest, self.remarks.log
        uses = arrays.tally(forest.species, forest.species_count)
        rare = sorted(
            name for name, n in zip(trees.names, uses, strict=False) if 0 < n < FEWEST_TREES
        )
        if forest.tree_count < FEWEST_TREES:
            log.warn(
                "outliers=drop cannot judge fewer than {least} trees, and left out nothing. Use "
                "exclude for what you know to be wrong.",
                least=FEWEST_TREES,
            )
        elif not trees.lengths:
            log.warn(
                "outliers=drop can judge only the shapes of the trees, which have no branch "
                "lengths."
            )
        elif rare:
            log.warn(
                "outliers=drop could not judge the branches of {rare:species} in fewer than "
                "{least} trees: {rare:some}.",
                rare=rare,
                least=FEWEST_TREES,
            )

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
        return self._without(
            trees, arrays.ints(len(species), 1), set(small), f"fewer than {least:,} species"
        )

    def _without(self, trees: Profile, keep_nodes: Ints, reads: set[int], reason: str) -> Profile:
        """Leaves out the unmarked leaves and the trees `reads`, which become unmarked too."""
        forest, lost = trees.forest, dict[int, set[str]]()
        tree_of, named = forest.tree_of_nodes(), trees
        if (written := self.screening.written) and self.settings.duplicates in SEVERAL_TIPS:
            named = written
        for leaf in arrays.indices_of(keep_nodes, 0):
            if tree_of[leaf] not in reads:
                lost.setdefault(tree_of[leaf], set()).add(named.names[named.forest.species[leaf]])
        for read in reads:
            low, high = forest.start[read : read + 2]
            keep_nodes[low:high] = arrays.ints(high - low, 0)
            self.remarks.actions[read].append(f"skipped: {reason}")
        trees = trees.restricted(keep_nodes) if lost or reads else trees
        sizes = trees.forest.tree_sizes()
        for read, names in lost.items():
            self.remarks.actions[read].append(f"left out {some_of(sorted(names))} ({reason})")
            if not sizes[read]:
                self.remarks.actions[read].append("skipped: no species left")
        return trees


def _losing_outgroup(forest: Forest, keep_nodes: Ints, outgroup: Ints) -> set[int]:
    tips = arrays.marked(arrays.where_not(arrays.gather(outgroup, forest.species), -1))
    trees = arrays.gather(forest.tree_of_nodes(), tips)
    return set(trees).difference(compress(trees, arrays.gather(keep_nodes, tips)))
