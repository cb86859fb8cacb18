"""XML, read safely, and the formats of trees that use it."""

from __future__ import annotations

from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from cladeweave._base.errors import InputError
from cladeweave._read.files.decoding import NoTreesError
from cladeweave._read.formats.document import Document
from cladeweave._read.formats.nexml import nexml_trees
from cladeweave._read.formats.phyloxml import phyloxml_trees

MAX_XML_BYTES = 256 << 20
MAX_XML_DEPTH = 1_000_000
_PIECE = 1 << 18
_READERS = {"phyloxml": phyloxml_trees, "nexml": nexml_trees}
_TEXT_AFTER_THE_END = {
    expat.errors.codes[expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT],
    expat.errors.codes[expat.errors.XML_ERROR_MISPLACED_XML_PI],
}


def xml_to_newick(document: Document, text: bytes) -> bytes:
    trees: list[str] = []
    for root in _roots(document.path, text):
        if root.tag not in _READERS and not trees:
            raise NoTreesError(document.path, f"seems to be XML of another kind, <{root.tag}>")
        try:
            if root.tag not in _READERS:
                raise ValueError(f"<{root.tag}> follows the end of the document")
            for tree in _READERS[root.tag](document, root):
                trees.append(tree)
        except ValueError as error:
            raise InputError(
                f"{document.path}, tree {len(trees) + 1}: {error}. Correct it or export it again."
            ) from None
    if not trees:
        raise NoTreesError(document.path, f"is a <{root.tag}> document without trees")
    return "".join(trees).encode()


def _roots(path: str, text: bytes) -> Iterator[Element]:
    """One for each document, where several were joined end to end."""
    if len(text) > MAX_XML_BYTES:
        raise InputError(f"{path} passes the limit of 256 MiB for XML. Convert it to Newick.")
    start = len(text) - len(text.lstrip())
    while start < len(text):
        root, start = _parse(path, text, start)
        yield root


def _parse(path: str, text: bytes, offset: int) -> tuple[Element, int]:
    """Elements under their local names, and where they end. Entities are never fetched."""
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")
    depth, is_whole = 0, False

    def line() -> int:
        return parser.CurrentLineNumber + text.count(b"\n", 0, offset)

    def refuse(problem: str) -> InputError:
        return InputError(f"{path}, line {line()}: {problem}")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_XML_DEPTH:
            raise refuse(f"XML nests past the limit of {MAX_XML_DEPTH:,}. Convert it to Newick.")
        builder.start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        nonlocal depth, is_whole
        depth -= 1
        is_whole = not depth
        builder.end(tag.rpartition(":")[2])

    def entity(*_: object) -> None:
        raise refuse("XML entities are never loaded. Write their text out in full.")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        for low in range(offset, len(text), _PIECE):
            parser.Parse(text[low : low + _PIECE], low + _PIECE >= len(text))
    except expat.ExpatError as error:
        end_offset = offset + parser.ErrorByteIndex
        if is_whole and error.code in _TEXT_AFTER_THE_END and text.startswith(b"<", end_offset):
            return builder.close(), end_offset
        if b"<phylogeny" not in text and b"nexml" not in text and b"phyloxml" not in text:
            raise NoTreesError(path, "seems to be HTML or XML of another kind") from None
        raise InputError(
            f"{path}, line {line()}, column {error.offset + 1}: the XML is damaged "
            f"({expat.ErrorString(error.code)}). Export the file again."
        ) from None
    return builder.close(), len(text)
