"""Read sources of any format into one forest of labels."""

from __future__ import annotations

import re
from typing import Any

from cladeweave._base import cores, progress
from cladeweave._base.errors import InputError
from cladeweave._base.parallel import map_in_order
from cladeweave._base.remarks import Log, Remarks
from cladeweave._base.wording import SHOWN, some_of
from cladeweave._read.burnin import trees_to_drop
from cladeweave._read.files.decoding import NoTreesError, decode, warn_of_guess
from cladeweave._read.files.finding import Source, read_bytes, sha256, short_names
from cladeweave._read.formats.document import Document
from cladeweave._read.formats.faults import TextFault
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.formats.newick_file import read_newick_file
from cladeweave._read.formats.recognition import as_newick_or_nexus, is_nexus
from cladeweave._read.formats.scanner import Scanner
from cladeweave._read.raw_trees import RawTrees
from cladeweave._read.sources import reading_cost

__all__ = ["RawTrees", "read_trees"]

BYTES_PER_PROCESS = 8 << 20
_SAMPLED_ANCESTOR = re.compile(rb"\)('[^'\n]+'|[^\s(),:;\[\]']+)(?=\[&[^\]]*sampled_ancestor=true)")
_QUOTED_NUMBER = re.compile(rb"\)'[0-9]+'")


def read_trees(
    sources: list[Source],
    parser: NewickParser,
    encoding: str | None,
    remarks: Remarks,
    burnin: int | str | None = None,
) -> RawTrees:
    """`burnin` is None for a file that is not among the trees, such as a taxonomy."""
    outcomes = _Reader(sources, encoding).read_all(parser)
    pairs = list(zip(sources, outcomes, strict=True))
    skipped = [(source.path, seems) for source, seems in pairs if isinstance(seems, str)]
    sources = [source for source, outcome in pairs if isinstance(outcome, Document)]
    documents = [outcome for outcome in outcomes if isinstance(outcome, Document)]
    if not documents:
        listed = some_of([f"{path} ({seems})" for path, seems in skipped])
        raise InputError(f"no file holds a tree: {listed}. Check the path given as trees.")
    _warn_of_skipped(skipped, remarks.log)
    paths = list(dict.fromkeys(document.path for document in documents))
    names = dict(zip(paths, short_names(paths), strict=True))
    for document in documents:
        document.name = names[document.path]
        remarks.log += document.log
    dropped = [0] * len(documents) if burnin is None else trees_to_drop(documents, burnin, remarks)

    def load_text(index: int) -> None:
        source = sources[index]
        text = decode(source.path, read_bytes(source), encoding)[0]
        again = Document(source.path)
        documents[index].scanner = Scanner(
            _with_ancestors_as_tips(as_newick_or_nexus(again, text), again)
        )

    return RawTrees(parser, documents, dropped, load_text)


class _Reader:
    """Gives a document for each source; or, for a file of a folder, what else it seems to be."""

    def __init__(self, sources: list[Source], encoding: str | None) -> None:
        self.sources, self.encoding = sources, encoding
        self.trees_in_memory = 0

    def read_all(self, parser: NewickParser) -> list[Document | str]:
        costs = list(map(reading_cost, self.sources))
        processes = min(
            cores.available(), 1 + (sum(costs) - max(costs, default=0)) // BYTES_PER_PROCESS
        )
        # Trees in memory are numbered through, and so read in turn.
        if processes < 2 or not all(source.location for source in self.sources):
            return self._read(range(len(costs)), parser)

        def read_apart(part: range) -> tuple[list[Document | str], tuple[Any, ...]]:
            own = parser.empty_copy()
            return self._read(part, own), own.export()

        parts = _even_parts(costs, processes)
        sizes = [sum(costs[part.start : part.stop]) for part in parts]
        outcomes = []
        results = map_in_order(read_apart, parts, sizes, 1)[::-1]
        while results:
            own_outcomes, exported = results.pop()
            outcomes += own_outcomes
            parser.absorb(exported)
        return outcomes

    def _read(self, part: range, parser: NewickParser) -> list[Document | str]:
        outcomes: list[Document | str] = []
        for index in part:
            if part.start == 0:
                progress.report(
                    "reading files", index * len(self.sources) // len(part), len(self.sources)
                )
            source = self.sources[index]
            document = Document(source.path)
            document.is_only_input = len(self.sources) == 1
            if not source.location:
                document.earlier_trees = self.trees_in_memory
            try:
                raw = read_bytes(source)
                document.sha256 = sha256(raw)
                _read_document(document, raw, parser, self.encoding)
            except NoTreesError as error:
                if not source.found_in_folder:
                    raise
                outcomes.append(error.seems)
            else:
                outcomes.append(document)
                self.trees_in_memory += 0 if source.location else len(document.marks)
        return outcomes


def _even_parts(costs: list[int], count: int) -> list[range]:
    """Consecutive sources, so that the parts join up in the input's order."""
    parts: list[range] = []
    low, done, total = 0, 0, sum(costs)
    for index, cost in enumerate(costs):
        if index > low and (done + cost // 2) * count >= total * (len(parts) + 1):
            parts.append(range(low, index))
            low = index
        done += cost
    return [*parts, range(low, len(costs))]


def _read_document(
    document: Document, raw: bytes, parser: NewickParser, encoding: str | None
) -> None:
    text, guessed = decode(document.path, raw, encoding)
    text = _with_ancestors_as_tips(as_newick_or_nexus(document, text), document)
    scanner = document.scanner = Scanner(text)
    first_leaf = parser.labels.count()
    has_blocks = not document.is_converted and is_nexus(text)
    try:
        if has_blocks:
            from cladeweave._read.formats.nexus import NexusReader

            NexusReader(document, parser).read()
            document.has_translated_labels = True
        else:
            read_newick_file(document, parser)
    except TextFault as fault:
        if not (document.marks or has_blocks or b"(" in text or b"," in text):
            raise NoTreesError(document.path, "seems to be plain text") from None
        raise document.error(fault) from None

    document.finish()
    if scanner.first_wrapped_label >= 0:
        document.log.warn(
            "{path}, {place}: a name runs over a line break and was joined. If those are two "
            "names, add a comma.",
            path=document.path,
            place=document.line_and_column(scanner.first_wrapped_label),
        )
    if guessed:
        labels = map(parser.labels.label, parser.labels.used_since(first_leaf))
        warn_of_guess(document.path, guessed, list(labels), document.log)
    if parser.keep_support and not document.is_converted:
        document.quotes_numbers = _QUOTED_NUMBER.search(text, 0, 1 << 16) is not None
    del document.scanner


def _with_ancestors_as_tips(text: bytes, document: Document) -> bytes:
    """RevBayes writes a sampled ancestor as the label of a node, which would be no species."""
    if b"sampled_ancestor=true" not in text:
        return text
    text, count = _SAMPLED_ANCESTOR.subn(rb",\1:0)", text)
    if count:
        document.log.warn(
            "{path}: {ancestor_count:sampled ancestor} became tips on branches of length 0.",
            path=document.path,
            ancestor_count=count,
        )
    return text


def _warn_of_skipped(skipped: list[tuple[str, str]], log: Log) -> None:
    paths_by_kind: dict[str, list[str]] = {}
    for path, seems in skipped:
        paths_by_kind.setdefault(seems, []).append(path)
    for seems, paths in paths_by_kind.items():
        rest = (
            " {seems}. If it should hold one, correct it; to leave it out quietly, give trees as a "
            "glob."
        )
        if len(paths) > SHOWN:
            subject = "skipped {paths:file} without a tree ({paths:some}): each"
            log.warn(subject + rest, paths=paths, seems=seems)
        else:
            for path in paths:
                log.warn("skipped {path}, which holds no tree: it" + rest, path=path, seems=seems)
