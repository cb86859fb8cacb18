"""The trees of the input, parsed as they are written."""

from __future__ import annotations

import os

from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.loading import Input
from cladeweave._prepare.support.weak_edges import divide
from cladeweave._read.catalog import InputFile
from cladeweave._read.files.finding import Source, read_bytes, sha256
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.raw_trees import RawTrees
from cladeweave._read.reader import read_trees
from cladeweave._read.sources import with_archives_opened


def input_file(source: Source, role: str) -> InputFile:
    digest = sha256(read_bytes(source))
    return InputFile(source.path, os.path.basename(source.path), role, digest)


class Reading:
    """`other_files` lists what was given beside the trees."""

    def __init__(self, given: Input, settings: Settings) -> None:
        self.given, self.settings, self.remarks = given, settings, Remarks()
        self.remarks.log += given.log
        self.other_files = [
            InputFile(table.path, table.path, key, table.sha256)
            for key, table in given.tables.items()
        ]
        for key, open_tree in given.open_trees.items():
            self.other_files += [input_file(file, key) for file in open_tree.files.values()]

    def single_tree(self, key: str, parser: NewickParser) -> RawTrees:
        """The file of a setting such as `taxonomy`."""
        sources = with_archives_opened([self.given.sources[key]], self.remarks.log)
        raw = read_trees(sources, parser, self.settings.encoding, self.remarks)
        document = raw.documents[0]
        self.other_files.append(InputFile(document.path, document.name, key, document.sha256))
        return raw

    def trees(self) -> RawTrees:
        settings, remarks = self.settings, self.remarks
        keeps_support = settings.uses_support or settings.on_conflict == "coalescent"
        parser = NewickParser(True, keeps_support, settings.nested_taxa)
        raw = read_trees(self.given.trees, parser, settings.encoding, remarks, settings.burnin)
        if settings.branch_lengths == "ages":
            self._divide_by_clock_rates(raw)
        return raw

    def with_support_texts(self, raw: RawTrees) -> RawTrees:
        """They are costly where every node has a comment, and only genes need them unasked."""
        if raw.has_support_texts or not raw.may_have_support:
            return raw
        return Reading(self.given, self.settings._replace(clade_weights="support")).trees()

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
