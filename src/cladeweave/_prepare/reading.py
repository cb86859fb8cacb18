"""The first step: every input file is read, as it is written."""

from __future__ import annotations

from collections.abc import Sequence
from os.path import realpath

from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.support.weak_edges import divide
from cladeweave._read.catalog import InputFile
from cladeweave._read.files.finding import Source, locate
from cladeweave._read.files.tables import Table, read_rows
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.program_output import best_trees
from cladeweave._read.reader import RawTrees, read_trees
from cladeweave._read.sources import single_source, tree_sources, with_archives_opened
from cladeweave._read.tables.objects import source_of_frame, table_of_object


class Reading:
    """Relative paths start from `root`. Read the trees last, so that other files are known."""

    def __init__(
        self,
        settings: Settings,
        remarks: Remarks,
        root: str,
        paths_only: bool,
        checksums: bool,
        screens: bool,
    ) -> None:
        """With `screens`, outliers are sought, and the values that describe a gene are read."""
        self.screens = screens or settings.outliers == "drop"
        self.settings, self.remarks, self.root = settings, remarks, root
        self.paths_only, self.checksums = paths_only, checksums
        self.other_files: list[InputFile] = []

    def find(self, trees: Sequence[object]) -> list[Source]:
        return tree_sources(trees, self.root, self.paths_only, self.remarks.log)

    def table(self, role: str, given: object) -> Table | None:
        """The library may give the content, a data frame, a dict or a list in place of a path."""
        if given is None:
            return None
        if isinstance(given, str | bytes):
            is_path = isinstance(given, str) and (self.paths_only or "\n" not in given)
            source = single_source(given, self.root, is_path, role)
            table = read_rows(source, self.settings.encoding, self.remarks.log)
        else:
            table = table_of_object(role, given, self.remarks.log)
        self.other_files.append(InputFile(table.path, table.path, role, table.sha256))
        return table

    def source(self, role: str, given: object) -> Source:
        frame = source_of_frame(role, given)
        return frame or single_source(given, self.root, self.paths_only, role)

    def single_tree(self, role: str, source: Source, parser: NewickParser) -> RawTrees:
        """The file of a setting such as `taxonomy`."""
        raw = self._read(with_archives_opened([source], self.remarks.log), parser, None)
        document = raw.documents[0]
        self.other_files.append(InputFile(document.path, document.name, role, document.sha256))
        return raw

    def trees(self, sources: list[Source]) -> RawTrees:
        settings, remarks = self.settings, self.remarks
        needs_support = uses_support(settings)
        are_genes = self.screens and not settings.policy.needs_roots
        parser = NewickParser(
            self.screens or uses_lengths(settings), needs_support or are_genes, settings.nested_taxa
        )
        if not needs_support and (settings.support_field or settings.support_max):
            remarks.log.warn(
                "support_field and support_max have no effect unless min_support is set, or "
                "clade_weights is support."
            )
        sources = with_archives_opened(self._without_other_files(sources), remarks.log)
        raw = self._read(best_trees(sources, needs_support, remarks), parser, settings.burnin)
        if settings.branch_lengths == "ages":
            self._divide_by_clock_rates(raw)
        return raw

    def _divide_by_clock_rates(self, raw: RawTrees) -> None:
        """MrBayes samples lengths in substitutions, and writes the rate that makes them times."""
        for document, low, _ in raw.spans():
            for position, rate in document.clock_rates.items():
                if (tree := low + position - document.earlier_trees) >= low:
                    divide(raw.lengths, raw.forest.start[tree], raw.forest.start[tree + 1], rate)
        if files := [document.name for document in raw.documents if document.clock_rates]:
            self.remarks.log.note(
                "divided the lengths by the clock rate in {files:some}.", files=files
            )

    def _read(
        self, sources: list[Source], parser: NewickParser, burnin: int | str | None
    ) -> RawTrees:
        encoding = self.settings.encoding
        return read_trees(sources, parser, encoding, self.remarks, self.checksums, burnin)

    def _without_other_files(self, sources: list[Source]) -> list[Source]:
        """A taxonomy or table that lies in the folder of trees is not one of the trees."""
        others = {realpath(locate(file.path, self.root)) for file in self.other_files}
        if not others:
            return sources
        return [s for s in sources if not (s.found_in_folder and realpath(s.location) in others)]


def uses_support(settings: Settings) -> bool:
    return settings.min_support > 0 or settings.clade_weights == "support"


def uses_lengths(settings: Settings) -> bool:
    return (
        settings.unrooted in ("midpoint", "infer")
        or not settings.policy.needs_roots
        or settings.clade_weights == "length"
        or settings.min_length is not None
        or settings.branch_lengths != "none"
        or settings.duplicates in ("paralogs", "individuals")
    )
