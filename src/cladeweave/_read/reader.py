"""Read sources of any format into one forest of labels."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from cladeweave._base import cores, progress
from cladeweave._base.errors import InputError
from cladeweave._base.parallel import map_in_order
from cladeweave._base.remarks import Log, Remarks
from cladeweave._base.wording import SHOWN, some_of
from cladeweave._read.burnin import trees_to_drop
from cladeweave._read.files.compression import compression_of
from cladeweave._read.files.decoding import NoTreesError, decode, warn_of_guess
from cladeweave._read.files.finding import Source, read_bytes, sha256, short_names
from cladeweave._read.formats.document import Document
from cladeweave._read.formats.faults import TextFault
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.formats.newick_file import read_newick_file
from cladeweave._read.formats.recognition import as_newick_or_nexus, is_nexus
from cladeweave._read.formats.scanner import Scanner
from cladeweave._read.raw_trees import RawTrees

BYTES_PER_PROCESS = 8 << 20
_USUAL_RATIO = 8  # of the time for a compressed byte to that for a plain one
_QUOTED_NUMBER = re.compile(rb"\)'[0-9]+'")


def read_trees(
    sources: list[Source],
    parser: NewickParser,
    encoding: str | None,
    remarks: Remarks,
    burnin: int | str | None = None,
) -> RawTrees:
    """`burnin` is None for a file that is not among the trees, such as a taxonomy."""
    outcomes = _read_side_by_side(sources, parser, encoding)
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

    def text_of(index: int) -> bytes:
        text = decode(sources[index].path, read_bytes(sources[index]), encoding)[0]
        return as_newick_or_nexus(Document(sources[index].path), text)

    return RawTrees(parser, documents, dropped, text_of)


def _read_side_by_side(
    sources: list[Source], parser: NewickParser, encoding: str | None
) -> list[Document | str]:
    """A document for each source; or, for a file of a folder, what else it seems to be."""
    contents = map(read_bytes, sources)
    costs = [len(raw) * (_USUAL_RATIO if compression_of(raw) else 1) for raw in contents]
    spare_work = sum(costs) - max(costs, default=0)
    processes = min(cores.available(), 1 + spare_work // BYTES_PER_PROCESS)
    # Trees in memory are numbered through, and so read in turn.
    if processes < 2 or not all(source.location for source in sources):
        return list(_read_part(sources, range(len(sources)), parser, encoding))

    def read_apart(part: range) -> tuple[list[Document | str], tuple[Any, ...]]:
        own = parser.empty_copy()
        return list(_read_part(sources, part, own, encoding)), own.export()

    parts = _even_parts(costs, processes)
    sizes = [sum(costs[part.start : part.stop]) for part in parts]
    outcomes = []
    results = map_in_order(read_apart, parts, sizes, 1)[::-1]
    while results:
        own_outcomes, exported = results.pop()
        outcomes += own_outcomes
        parser.absorb(exported)
    return outcomes


def _read_part(
    sources: list[Source], part: range, parser: NewickParser, encoding: str | None
) -> Iterator[Document | str]:
    trees_in_memory = 0
    for index in part:
        if part.start == 0:
            progress.report("reading files", index * len(sources) // len(part), len(sources))
        source = sources[index]
        document = Document(source.path)
        document.is_only_input = len(sources) == 1
        document.earlier_trees = 0 if source.location else trees_in_memory
        try:
            _read_document(document, read_bytes(source), parser, encoding)
        except NoTreesError as error:
            if not source.found_in_folder:
                raise
            yield error.seems
        else:
            trees_in_memory += 0 if source.location else len(document.marks)
            yield document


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
    document.sha256 = sha256(raw)
    text, guessed = decode(document.path, raw, encoding)
    text = as_newick_or_nexus(document, text)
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
        document.warn(
            "{path}, {place}: a name runs over a line break and was joined. If those are two "
            "names, add a comma.",
            place=document.line_and_column(scanner.first_wrapped_label),
        )
    if guessed:
        labels = map(parser.labels.label, parser.labels.used_since(first_leaf))
        warn_of_guess(document.path, guessed, list(labels), document.log)
    document.has_comments = b"[" in text
    if parser.keep_support and not document.is_converted:
        document.quotes_numbers = _QUOTED_NUMBER.search(text, 0, 1 << 16) is not None
    del document.scanner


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
