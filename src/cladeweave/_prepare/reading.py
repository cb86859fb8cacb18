"""The first step: every input file is read, as it is written."""

from __future__ import annotations

from collections.abc import Sequence
from os.path import realpath

from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._read.catalog import InputFile
from cladeweave._read.files.finding import Source, locate, printable
from cladeweave._read.files.tables import Table, read_rows
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.program_output import best_trees
from cladeweave._read.reader import RawTrees, read_trees
from cladeweave._read.sources import single_source, tree_sources, with_archives_opened


class Reading:
    """Relative paths start from `root`. Read the trees last, so that other files are known."""

    def __init__(
        self, settings: Settings, remarks: Remarks, root: str, paths_only: bool, checksums: bool
    ) -> None:
        self.settings, self.remarks, self.root = settings, remarks, root
        self.paths_only, self.checksums = paths_only, checksums
        self.other_files: list[InputFile] = []

    def find(self, trees: Sequence[object]) -> list[Source]:
        return tree_sources(trees, self.root, self.paths_only, self.remarks.warnings)

    def table(self, role: str, path: str | None) -> Table | None:
        if path is None:
            return None
        source = Source(printable(path), locate(path, self.root))
        table = read_rows(source, self.settings.encoding, self.remarks.warnings)
        self.other_files.append(InputFile(table.path, table.path, role, table.sha256))
        return table

    def source(self, role: str, given: object) -> Source:
        return single_source(given, self.root, self.paths_only, role)

    def single_tree(self, role: str, source: Source, parser: NewickParser) -> RawTrees:
        """The file of a setting such as `taxonomy`."""
        raw = self._read(with_archives_opened([source], self.remarks.warnings), parser, None)
        document = raw.documents[0]
        self.other_files.append(InputFile(document.path, document.name, role, document.sha256))
        return raw

    def trees(self, sources: list[Source]) -> RawTrees:
        settings, remarks = self.settings, self.remarks
        needs_support = settings.min_support > 0 or settings.clade_weights == "support"
        parser = NewickParser(_needs_lengths(settings), needs_support, settings.nested_taxa)
        if not needs_support and (settings.support_field or settings.support_max):
            remarks.warnings.append(
                "support_field and support_max have no effect unless min_support is set, or "
                "clade_weights is support."
            )
        sources = with_archives_opened(self._without_other_files(sources), remarks.warnings)
        return self._read(best_trees(sources, needs_support, remarks), parser, settings.burnin)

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


def _needs_lengths(settings: Settings) -> bool:
    return (
        settings.unrooted in ("midpoint", "infer")
        or not settings.policy.needs_roots
        or settings.clade_weights == "length"
        or settings.min_length is not None
        or settings.branch_lengths != "none"
        or settings.duplicates in ("paralogs", "individuals")
    )
